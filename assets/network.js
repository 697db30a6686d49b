// Draws a scene (see figures/scenes/model.py) on the Cytoscape canvas. Elements go straight to
// Cytoscape: through React, each step of the slider would take twice as long.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc ??= {};

(() => {
  const GLIDE_MS = 260;
  const HOLD_MS = 400;
  const PADDING = 2; // around a title's text, as in figures/scenes/labels.py
  const NEVER_DRAWN = new Set(["hint", "select", "label", "cluster"]);
  const OF_LABELS = new Set(["ink", "weight", "fill", "halign", "valign", "dx", "dy", "text", "font", "halo", "pad"]);
  let cy = null;
  let scene = null;
  let carriers = []; // the elements that show a label, each with its label
  let dragged = new Set();
  let gliding = 0;
  let waiting = []; // the moves that have not begun
  let lateEdges = null; // those of a map, which follow its discs once these have been painted
  let holding = null; // the timer of a pause in drawing

  // dash-cytoscape passes this on even at its default, and Cytoscape warns whenever it is given.
  delete window.dash_cytoscape?.Cytoscape.defaultProps?.wheelSensitivity;

  // dash-cytoscape offers no handle, but Cytoscape leaves one on its container.
  function connect() {
    const found = document.getElementById("network")?._cyreg?.cy;
    if (!found || found === cy) return found;
    release();
    [cy, scene, dragged] = [found, null, new Set()];
    cy.off("add remove dragfree tap mouseover"); // with these it copies every element back to Dash
    cy.on("dragfree", "node", ({ target }) => dragged.add(target.id()));
    cy.on("tap", ({ target }) => {
      const place = target === cy ? scene.blank : target.data("select");
      if (scene.name === "map" && place?.cluster) hold();
      bngc.select(place);
    });
    cy.on("mouseover", "node", ({ target }) => target.data("select")?.cluster && bngc.live.expect(target.data("select")));
    cy.on("zoom", sizeLabels);
    drawDirectly(cy.renderer());
    styleQuietly(cy.style());
    bngc.viewport.attach(cy);
    bngc.hover.attach(cy);
    return cy;
  }

  // A map that is about to be replaced is not worth drawing again for the pointer's sake.
  function hold() {
    if (holding) return;
    cy.startBatch();
    holding = setTimeout(release, HOLD_MS);
  }

  function release() {
    if (holding) cy.endBatch();
    clearTimeout(holding);
    holding = null;
  }

  // Cytoscape paints each element to a texture first. For a few hundred plain shapes that change at
  // every step, that costs more than it saves.
  function drawDirectly(renderer) {
    if (!renderer.drawElements) return;
    renderer.drawLayeredElements = renderer.drawCachedElements = renderer.drawElements;
  }

  // Cytoscape announces an element's new bounds after every property of its style, which is half
  // the time of styling it. Once is enough, and adding an element has done that.
  function styleQuietly(style) {
    const { applyContextStyle, checkBoundsTrigger } = style;
    if (!applyContextStyle || !checkBoundsTrigger) return;
    const styled = new WeakSet();
    let [styling, announced] = [false, false];
    style.checkBoundsTrigger = (element, name, from, to) => {
      if (announced) return;
      announced = styling && style.properties[name].triggersBounds?.(from, to);
      checkBoundsTrigger.call(style, element, name, from, to);
    };
    style.applyContextStyle = (meta, context, element) => {
      [styling, announced] = [true, !styled.has(element)];
      const changes = applyContextStyle.call(style, meta, context, element);
      [styling, announced] = [false, false];
      styled.add(element);
      return changes;
    };
  }

  const nodeId = (node) => (node.kind === "protein" ? String(node.number) : `cluster-${node.identity}`);
  const selecting = (kind, number) => ({ [kind]: kind === "protein" ? number + 1 : number });
  const fixed = { grabbable: false, pannable: true };

  // A faint node stays solid, so that edges do not show through it.
  function onWhite(colour, opacity) {
    if (opacity === 1) return colour;
    const channels = [1, 3, 5].map((at) => 255 - (255 - parseInt(colour.slice(at, at + 2), 16)) * opacity);
    return `rgb(${channels.map(Math.round)})`;
  }

  function outlineElement({ kind, number, corners, colour, opacity, chosen, hint }) {
    const [xs, ys] = [0, 1].map((axis) => corners.map((corner) => corner[axis]));
    const [left, top] = [Math.min(...xs), Math.min(...ys)];
    const [width, height] = [Math.max(...xs) - left, Math.max(...ys) - top];
    const points = corners.flatMap(([x, y]) => [(2 * (x - left)) / width - 1, (2 * (y - top)) / height - 1]);
    const data = { id: `outline-${kind}-${number}`, kind: "outline", width, height, colour, opacity, hint };
    const more = { points: points.map((p) => p.toFixed(3)).join(" "), rim: chosen ? 0.9 : 0.3 };
    const position = { x: left + width / 2, y: top + height / 2 };
    return { data: { ...data, ...more, select: selecting(kind, number) }, position, ...fixed };
  }

  function nodeElement(node) {
    const { kind, number, cluster, x, y, radius, colour, opacity, chosen, hint, rim } = node;
    const data = { id: nodeId(node), kind, cluster, colour, opacity, hint, size: 2 * radius - rim, ring: chosen ? 2.5 : 0 };
    const more = { paint: onWhite(colour, opacity), label: hint.split("\n")[0], select: selecting(kind, number) };
    return { data: { ...data, ...more, band: rim }, position: { x, y }, ...(kind !== "protein" && fixed) };
  }

  function edgeElement({ source, target, width, colour, opacity, dashed, hint }, nodes) {
    const ends = [nodes[source], nodes[target]];
    if (ends[1].chosen && !ends[0].chosen) ends.reverse();
    const [a, b] = [nodes[source], nodes[target]].map(nodeId);
    const select = hint ? { protein: ends[0].number + 1, partner: ends[1].number + 1 } : null;
    const style = { width, colour, opacity, line: dashed ? "dashed" : "solid" };
    // The faint ones would catch clicks that are meant for the cluster behind them.
    const events = hint && opacity >= 0.3 ? "yes" : "no";
    return { data: { id: `${a}~${b}`, source: a, target: b, ...style, hint, select, events } };
  }

  // A protein shows its own name. Other labels are elements in front of all the nodes, added when
  // they first have room.
  function carrierOf(label, owner) {
    const [across, down] = label.side;
    const inset = owner.data.kind === "protein" && across && down ? 0.14 * owner.data.size : 0;
    const look = {
      ink: label.colour,
      weight: label.bold ? "bold" : "normal",
      fill: label.fill,
      halign: ["left", "center", "right"][across + 1],
      valign: ["top", "center", "bottom"][down + 1],
      dx: -across * inset,
      dy: -down * inset,
    };
    if (owner.data.kind === "protein") return Object.assign(owner, { data: { ...owner.data, ...look } });
    const { id, select, hint } = owner.data;
    const data = { id: `label-${id}`, kind: "label", select, hint, events: label.title || label.fill ? "yes" : "no", ...look };
    return { data, position: { x: label.x, y: label.y }, ...fixed };
  }

  // Text keeps its size on the screen, and shows from the zoom at which it has room.
  function labelSizes(label, zoom) {
    if (label.zoom > zoom) return { text: "", font: 1, halo: 0, pad: 0 };
    return { text: label.text, font: label.size / zoom, halo: label.fill ? 0 : 1.5 / zoom, pad: PADDING / zoom };
  }

  const withoutLabel = (data) => Object.fromEntries(Object.entries(data).filter(([key]) => !OF_LABELS.has(key)));

  function update(element, data) {
    const held = element.data();
    const differs = (key) => held[key] !== data[key] && JSON.stringify(held[key]) !== JSON.stringify(data[key]);
    const unlabelled = !held.text && !data.text;
    const shows = (key) => !NEVER_DRAWN.has(key) && !(unlabelled && OF_LABELS.has(key));
    if (Object.keys(data).some((key) => shows(key) && differs(key))) element.data(data);
    else Object.assign(held, data); // without styling it afresh
  }

  function sizeLabels() {
    const zoom = bngc.viewport.textZoom();
    cy.batch(() => {
      for (const [carrier, label] of carriers) {
        const held = cy.$id(carrier.data.id);
        if (held.nonempty()) update(held, labelSizes(label, zoom));
        else if (label.zoom <= zoom) cy.add({ ...carrier, data: { ...carrier.data, ...labelSizes(label, zoom) } });
      }
    });
  }

  // Proteins keep their old places until the plots have been drawn, which would make them stutter.
  bngc.glide = (start = null) => {
    const moves = waiting.splice(0);
    if (lateEdges) {
      match(cy.edges(), lateEdges);
      [lateEdges, scene.gliding] = [null, false];
    }
    if (!moves.length) return;
    cy.batch(() => moves.forEach(([node, , , data]) => update(node, data)));
    sizeLabels();
    gliding = requestAnimationFrame(function frame() {
      start ??= performance.now(); // once the names have been styled
      const time = Math.min((performance.now() - start) / GLIDE_MS, 1);
      const part = 1 - (1 - time) ** 3;
      cy.batch(() => {
        for (const [node, from, to] of moves) {
          node.position({ x: from.x + part * (to.x - from.x), y: from.y + part * (to.y - from.y) });
        }
      });
      scene.gliding = time < 1;
      if (scene.gliding) gliding = requestAnimationFrame(frame);
    });
  };

  // Make the elements `held` into those `wanted`, with as little change as can be.
  function match(held, wanted) {
    const ids = new Set(wanted.map(({ data }) => data.id));
    cy.batch(() => {
      held.filter((element) => !ids.has(element.id())).remove();
      const fresh = wanted.filter(({ data, position }) => {
        const element = cy.$id(data.id);
        if (element.empty()) return true;
        const from = { ...element.position() };
        const moves = position && !dragged.has(data.id) && (from.x !== position.x || from.y !== position.y);
        const glides = moves && data.kind === "protein";
        // A name's new side suits the new place, so it waits too.
        update(element, glides ? withoutLabel(data) : data);
        if (glides) waiting.push([element, from, position, data]);
        else if (moves) element.position(position);
        return false;
      });
      cy.add(fresh);
    });
  }

  function draw(next) {
    release();
    const same = next.name === scene?.name;
    if (!same) dragged = new Set();
    const outlines = next.outlines.map(outlineElement);
    const nodes = next.nodes.map(nodeElement);
    carriers = [];
    if (!same) cy.elements().remove();
    bngc.viewport.show(next, same);
    const zoom = bngc.viewport.textZoom();
    carriers = next.labels.map((label) => {
      const carrier = carrierOf(label, (label.title ? outlines : nodes)[label.owner]);
      Object.assign(carrier.data, labelSizes(label, zoom));
      return [carrier, label];
    });
    const added = carriers.map(([carrier]) => carrier).filter(({ data }) => data.kind === "label" && data.text);
    const edges = next.edges.map((edge) => edgeElement(edge, next.nodes));
    const underWay = scene?.gliding; // as when the slider is dragged
    cancelAnimationFrame(gliding);
    waiting = [];
    lateEdges = same && next.name === "map" ? edges : null;
    match(lateEdges ? cy.nodes() : cy.elements(), [...outlines, ...nodes, ...added, ...(lateEdges ? [] : edges)]);
    scene = next;
    scene.gliding = waiting.length > 0 || Boolean(lateEdges);
    if (underWay) bngc.glide(performance.now());
  }

  let latest = null;
  bngc.drawScene = (message) => {
    const next = { ...message, place: bngc.place() };
    latest = next;
    (function attempt() {
      if (next !== latest) return;
      if (connect()) draw(next);
      else if (bngc.address().id) requestAnimationFrame(attempt);
    })();
  };

  // The scene on the screen, if there is one.
  bngc.scene = () => (cy && !cy.destroyed() && cy.container()?.isConnected ? scene : null);

  bngc.tidy = () => {
    dragged = new Set();
    draw(scene);
    bngc.glide();
    bngc.viewport.fit();
  };

  // What the server needs to draw the same picture.
  bngc.onScreen = () => {
    if (!bngc.scene()) return {};
    const place = (node) => (dragged.has(nodeId(node)) ? cy.$id(nodeId(node)).position() : node);
    const positions = dragged.size ? scene.nodes.map(place).map(({ x, y }) => [x, y]) : [];
    return { ...bngc.shape(), positions: JSON.stringify(positions), frame: JSON.stringify(bngc.viewport.frame()) };
  };
})();
