// Makes the scenes that the file does not carry: a cluster up close, and an overview with a part lit.
// They have the shape of those of figures/stops.py.
window.explorer ??= {};

(() => {
  const [MOST_MEMBERS, MOST_PARTNERS, EDGES_EACH] = [80, 12, 2];
  const [SPACING, ASIDE, PITCH] = [27, 50, 30];
  const [NAME_SIZE, DIMMED] = [12, 0.25];
  const [NEW, KNOWN, NEGATIVE, GREY, FAINT_INK] = ["#7b8ba0", "#000000", "#d1352b", "#aab2bc", "#8d98a5"];
  const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
  const SIDES = [[0, 1], [0, -1], [1, 0], [-1, 0]];
  const pen = document.createElement("canvas").getContext("2d");
  pen.font = `bold ${NAME_SIZE}px Helvetica, Arial, 'Liberation Sans', sans-serif`;

  const columnsOf = (rows) => Object.fromEntries(Object.keys(rows[0] ?? {}).map((name) => [name, rows.map((row) => row[name])]));
  const around = (points, across, down) => {
    const [xs, ys] = [0, 1].map((axis) => points.map((point) => point[axis]));
    return [Math.min(...xs) - across, Math.min(...ys) - down, Math.max(...xs) + across, Math.max(...ys) + down];
  };

  // Evenly spread seats, which proteins swap for as long as that shortens their edges.
  function seat(members, links, stretch) {
    const seats = new Map(members.map((protein, rank) => {
      const [reach, turn] = [SPACING * Math.sqrt(rank + 0.5), rank * GOLDEN_ANGLE];
      return [protein, [stretch * reach * Math.cos(turn), reach * Math.sin(turn)]];
    }));
    const own = new Map(members.map((protein) => [protein, links.filter(({ i, j }) => i === protein || j === protein)]));
    const length = ({ i, j }) => Math.hypot(seats.get(i)[0] - seats.get(j)[0], seats.get(i)[1] - seats.get(j)[1]);
    const strain = (a, b) => [...own.get(a), ...own.get(b)].reduce((sum, link) => sum + length(link) ** 1.5, 0);
    const swap = (a, b, held = seats.get(a)) => seats.set(a, seats.get(b)).set(b, held);
    for (let round = 0; round < 5; round++) {
      for (const [at, a] of members.entries()) {
        for (const b of members.slice(0, at)) {
          const before = strain(a, b);
          swap(a, b);
          if (strain(a, b) >= before) swap(a, b);
        }
      }
    }
    return seats;
  }

  // Each name takes the side that clears soonest, by the rule of figures/scenes/label_placing.py.
  function name(nodes, wishes, box) {
    const taken = nodes.map(({ x, y, radius }) => ({ at: [x, y], side: [0, 0], half: [0, 0], radius }));
    const parting = (one, other) => Math.min(...[0, 1].map((axis) => {
      const apart = other.at[axis] - one.at[axis];
      const reach = one.half[axis] * (1 + one.side[axis] * Math.sign(apart)) + other.half[axis] * (1 - other.side[axis] * Math.sign(apart));
      return (reach + 2) / Math.max(Math.abs(apart) - (other.radius ?? 0), 1e-3);
    }));
    const inside = ({ at, side, half }) => Math.max((half[0] * (1 - side[0])) / (at[0] - box[0]), (half[0] * (1 + side[0])) / (box[2] - at[0]));
    // The selected protein is named however crowded it is: outside the outline, with a leader.
    function callOut(wish, x, y, half) {
      const [at, side] = [wish.calledTo, [0, Math.sign(wish.calledTo[1])]];
      for (let share = 0; share < 0.95; share += 0.05) taken.push({ at: [at[0] + share * (x - at[0]), at[1] + share * (y - at[1])], side: [0, 0], half: [0, 0], radius: 4 });
      taken.push({ at, side, half, zoom: 0 });
      return { ...wish, title: false, size: NAME_SIZE, fill: null, x: at[0], y: at[1], side, zoom: 0, leader: [x, y] };
    }
    return wishes.map((wish) => {
      const { x, y, radius } = nodes[wish.owner];
      const half = [pen.measureText(wish.text).width / 2, 0.55 * NAME_SIZE];
      if (wish.calledTo) return callOut(wish, x, y, half);
      const others = taken.filter((_, at) => at !== wish.owner);
      const spots = SIDES.map((side) => ({ at: [x + side[0] * radius, y + side[1] * radius], side, half }));
      for (const spot of spots) spot.zoom = Math.max(inside(spot), ...others.map((other) => parting(spot, other)).filter((zoom, at) => zoom > (others[at].zoom ?? 0)));
      const { at, side, zoom } = spots.reduce((best, spot) => (spot.zoom < 0.9 * best.zoom ? spot : best));
      taken.push({ at, side, half, zoom });
      return { ...wish, title: false, size: NAME_SIZE, fill: null, x: at[0], y: at[1], side, zoom, leader: null };
    });
  }

  // `stretch` is how much wider than high the members may stand.
  explorer.closeUp = (study, stop, { cluster, protein, partner }, stretch) => {
    const everyone = stop.clusters[cluster - 1]?.members ?? [protein];
    const picked = protein === undefined ? [] : study.linksOf(protein).filter((link, rank) => (link.listed && rank < MOST_PARTNERS) || link.other === partner);
    const lit = new Set(protein === undefined ? everyone : [protein, ...picked.map(({ other }) => other)]);
    const members = everyone.filter((member, rank) => rank < MOST_MEMBERS || (protein !== undefined && lit.has(member)) || study.marked.includes(member));
    const inner = members.flatMap((member) => study.linksOf(member).filter(({ other, weight }) => weight && members.includes(other)).slice(0, EDGES_EACH));
    const seats = seat(members, inner, stretch);
    const reach = SPACING * Math.sqrt(members.length) + 14;
    const outside = picked.map(({ other }) => other).filter((other) => !seats.has(other));
    outside.forEach((other, at) => {
      const rows = Math.ceil(outside.length / 2);
      seats.set(other, [(at % 2 ? -1 : 1) * (stretch * reach + ASIDE), PITCH * (Math.floor(at / 2) - (rows - 1) / 2)]);
    });

    const shown = [...seats.keys()];
    const clusterOf = (member) => stop.clusters[stop.membership[member] - 1];
    const nodes = shown.map((number, rank) => ({
      kind: "protein", number, cluster: stop.membership[number], x: seats.get(number)[0], y: seats.get(number)[1],
      radius: rank < members.length ? 5 + 4 * (1 - rank / members.length) ** 2 : 5,
      colour: study.effect?.colours[number] ?? clusterOf(number)?.colour ?? GREY,
      opacity: lit.has(number) ? 1 : DIMMED,
      chosen: [protein, partner, ...study.marked].includes(number),
      hint: `${study.labels[number]}\n${clusterOf(number)?.name ?? "in no cluster of four or more"}`,
      rim: 0,
    }));
    const edges = [...new Map([...inner, ...picked].map((link) => [link.row, link])).values()].map((link) => ({
      source: shown.indexOf(link.i), target: shown.indexOf(link.j), width: 0.7 + 1.6 * link.weight,
      colour: link.partial_correlation < 0 ? NEGATIVE : link.known ? KNOWN : NEW,
      opacity: protein === undefined ? 0.6 : picked.includes(link) && [undefined, link.other].includes(partner) ? 0.85 : 0.2,
      dashed: link.partial_correlation < 0,
      hint: `${study.labels[link.i]} and ${study.labels[link.j]}\npartial correlation ${link.partial_correlation}, probability ${link.probability}`,
    }));
    const corners = Array.from({ length: 48 }, (_, at) => [stretch * reach * Math.cos((at * Math.PI) / 24), reach * Math.sin((at * Math.PI) / 24)]);
    const rim = { kind: "cluster", number: cluster, corners, colour: stop.clusters[cluster - 1]?.colour, opacity: study.effect ? 0.03 : 0.11, chosen: true, hint: stop.clusters[cluster - 1]?.name };
    const box = around([...corners, ...seats.values()], outside.length ? 70 : 16, protein === undefined ? 16 : 30);
    const wishes = nodes.map((node, owner) => ({
      owner, text: (study.effect?.arrows[node.number] ?? "") + study.labels[node.number], bold: node.chosen,
      colour: node.opacity === 1 ? drawing.INK : FAINT_INK, urgency: 2 * (node.number === protein) + node.chosen + node.opacity,
      calledTo: node.number === protein && [node.x / 2, (node.y > 0 ? 1 : -1) * (reach + 4)],
    })).sort((a, b) => b.urgency - a.urgency);
    const keys = [["line", NEW, "rise together; thicker is stronger"], ["line", KNOWN, "already known"], ["dashes", NEGATIVE, "one rises, the other falls"]]
      .filter(([, colour]) => edges.some((edge) => edge.colour === colour));
    if (members.length < everyone.length) keys.push(["none", GREY, `${members.length} of ${everyone.length} are drawn`]);
    const parts = { nodes, edges, outlines: cluster ? [rim] : [], labels: name(nodes, wishes, box) };
    const columns = Object.fromEntries(Object.entries(parts).map(([kind, rows]) => [kind, columnsOf(rows)]));
    const scene = { name: `cluster-${cluster}`, box, focus: box, ...columns, blank: cluster ? { cluster } : {} };
    return { scene, keys: [...keys, ...(study.effect?.keys ?? [])] };
  };

  // The overview with only some `proteins` lit, or the clusters that hold a fair part of them.
  // Of the names with a leader, only that of the open `finding` stays.
  explorer.lit = (scene, stop, proteins, { theme, finding }) => {
    const [own, held] = [new Set(proteins), new Map()];
    for (const protein of proteins) held.set(stop.membership[protein], (held.get(stop.membership[protein]) ?? 0) + 1);
    const enough = Math.min(2, Math.ceil(proteins.length / 8));
    const isLit = scene.nodes.number.map((number, at) => (scene.nodes.kind[at] === "protein" ? own.has(number) : held.get(number) >= enough));
    const { labels, outlines } = scene;
    const isOwn = (text) => finding.name.includes(text.replace(/^[↑↓] /, "").replaceAll("\n", " "));
    const corners = outlines.corners[outlines.number.indexOf(theme)];
    const fades = labels.owner.map((owner, at) => (labels.title[at] ? outlines.number[owner] !== theme : !isLit[owner]));
    return {
      ...scene,
      focus: corners ? around(corners, 60, 50) : scene.box,
      nodes: { ...scene.nodes, opacity: isLit.map((is) => (is ? 1 : DIMMED)) },
      labels: {
        ...labels,
        zoom: labels.zoom.map((zoom, at) => (labels.leader[at] && !(finding ? isOwn(labels.text[at]) : !fades[at]) ? Infinity : zoom)),
        colour: labels.colour.map((colour, at) => (fades[at] ? FAINT_INK : colour)),
        fill: labels.fill.map((fill, at) => (fades[at] ? null : fill)),
      },
    };
  };
})();
