// Works out how one scene turns into the next, so that clusters are seen to merge and split.
// Each node and outline gets a shape `from` and `to`, and its shape `now` lies between them.
// A shape is a list of points and a radius.
window.drawing ??= {};

(() => {
  const shapeOf = (part) => (part.corners ? { points: part.corners, radius: 0 } : { points: [[part.x, part.y]], radius: part.radius });

  // Each protein's cluster. A map is sent them, and any other scene's nodes say theirs.
  function membershipOf(scene) {
    if (scene.membership) return scene.membership;
    const clusters = [];
    for (const node of scene.nodes) clusters[node.number] = node.cluster;
    return clusters;
  }

  // For each of the clusters `own`, the one of the `others` that has most of its proteins.
  function counterparts(own, ownMembership, others, otherMembership) {
    const shared = new Map(own.map(({ number }) => [number, new Map()]));
    const byNumber = new Map(others.map((other) => [other.number, other]));
    ownMembership.forEach((number, protein) => {
      const [counts, other] = [shared.get(number), byNumber.get(otherMembership[protein])];
      if (counts && other) counts.set(other, (counts.get(other) ?? 0) + 1);
    });
    const largest = (counts) => [...counts].reduce((best, next) => (next[1] > best[1] ? next : best), [null, 0])[0];
    return new Map(own.map((part) => [part, largest(shared.get(part.number))]));
  }

  const isCluster = (part) => part.kind === "cluster";
  const partsOf = (scene) => [...scene.nodes, ...scene.outlines];

  drawing.motion = {
    // Put every part in its place at once.
    settle(scene) {
      for (const part of partsOf(scene)) part.from = part.now = part.to = shapeOf(part);
      scene.leaving = [];
    },

    // Start each part of `next` where its proteins are seen in `last`. `carry` takes a shape from
    // the zoom and pan of the one to those of the other.
    start(last, next, carry) {
      const [before, after] = [last, next].map((scene) => partsOf(scene).filter(isCluster));
      const [had, has] = [last, next].map(membershipOf);
      const [sources, heirs] = [counterparts(after, has, before, had), counterparts(before, had, after, has)];
      const same = new Map(partsOf(last).map((part) => [`${part.kind} ${part.number}`, part]));
      for (const part of partsOf(next)) {
        const source = isCluster(part) ? sources.get(part) : same.get(`${part.kind} ${part.number}`);
        part.from = source?.now.points.length === part.to.points.length ? carry(source.now) : { ...part.to, radius: 0 };
        // A disc that splits off comes out of its parent, at its own size.
        if (source && isCluster(part) && heirs.get(source) !== part) part.from.radius = Math.min(part.from.radius, part.radius);
      }
      // A disc that is taken up runs into its heir, and one that falls apart shrinks away.
      next.leaving = last.nodes.filter((disc) => isCluster(disc) && sources.get(heirs.get(disc)) !== disc).map((disc) => {
        const [from, heir] = [carry(disc.now), heirs.get(disc)];
        return { ...disc, from, to: { points: (heir?.to ?? from).points, radius: heir ? Math.min(from.radius, heir.radius) : 0 } };
      });
    },

    // Move every part to the share `time` of the way's duration.
    advance(scene, time) {
      const share = 1 - (1 - time) ** 3;
      const between = (from, to) => from + share * (to - from);
      if (time === 1) scene.leaving = [];
      for (const part of [...partsOf(scene), ...scene.leaving]) {
        const { from, to } = part;
        const points = to.points.map(([x, y], at) => [between(from.points[at][0], x), between(from.points[at][1], y)]);
        part.now = time === 1 ? to : { points, radius: between(from.radius, to.radius) };
      }
    },
  };
})();
