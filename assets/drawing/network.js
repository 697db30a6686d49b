// Draws scenes (see figures/scenes/model.py) on a Cytoscape instance, and answers the pointer.
// `select` is told the place that was clicked, and `point` the one that the pointer has come to.
window.drawing ??= {};

drawing.network = (cy, { select, point }) => {
  const GLIDE_MS = 240;
  const FRAME_MS = 17;
  const MANY_EDGES = 100; // Cytoscape takes several frames to move more
  const TIP_OFFSET = 14;
  const FAINTEST_EDGE = 0.3; // fainter ones would catch clicks that are meant for the cluster behind
  const reducedMotion = matchMedia("(prefers-reduced-motion: reduce)");
  const viewport = drawing.viewport(cy);
  const painter = drawing.painter(cy, viewport);
  const proteins = drawing.proteins(cy);
  const tip = cy.container().parentElement.appendChild(drawing.make(["div", { id: "tip", hidden: "" }]));
  let scene = null;
  let hovered = null;
  let dragged = new Map(); // where the user has put proteins
  let began = 0;
  let hurried = false; // this scene came hard on the last, as in a drag
  let pause = null;
  let due = null; // the frame that has been asked for

  const rowsOf = (columns) => (Object.values(columns)[0] ?? []).map((_, row) => {
    const part = {};
    for (const name in columns) part[name] = columns[name][row];
    return part;
  });

  const inScene = ({ x, y }) => [x * drawing.SHRINK, y * drawing.SHRINK];

  // A large network is drawn only in part until the drag slows.
  const isLean = () => hurried && scene.name !== "map" && scene.edges.length > MANY_EDGES;

  function advance() {
    const time = scene.gliding ? Math.min((performance.now() + FRAME_MS - began) / GLIDE_MS, 1) : 1;
    drawing.motion.advance(scene, time);
    scene.arrived = time === 1;
  }

  // Cytoscape paints earlier in the same frame. So this paints what that did, and then moves both on.
  function frame() {
    due = null;
    if (cy.destroyed()) return;
    painter.paint(scene, hovered, isLean());
    scene.painted = true;
    scene.gliding = !scene.arrived || hurried;
    clearTimeout(pause);
    // In a hurry, time is left between frames for the slider's next move.
    if (hurried) pause = setTimeout(moveOn, isLean() ? 2 * FRAME_MS : FRAME_MS);
    else if (scene.gliding) moveOn();
  }

  function moveOn() {
    if (cy.destroyed()) return;
    advance();
    if (hurried && performance.now() - began > GLIDE_MS) proteins.show(scene, (hurried = false));
    proteins.move();
    repaint();
  }

  function repaint() {
    if (scene) due ??= requestAnimationFrame(frame);
  }

  function pin(node) {
    if (node.kind === "protein" && dragged.has(node.number)) node.from = node.now = node.to = { ...node.to, points: [dragged.get(node.number)] };
  }

  // `step` is the slider's stop, and `place` names the selection. A new selection brings its own
  // part into view, and a new λ leaves the user's zoom alone.
  function show(data, step, place) {
    const last = scene;
    scene = { ...data, step, place };
    for (const name of ["nodes", "edges", "outlines", "labels"]) scene[name] = rowsOf(data[name]);
    // An open cluster has another number at another stop.
    const kindOf = ({ name }) => (step === last.step ? name : name.split("-")[0]);
    const continues = Boolean(last) && kindOf(last) === kindOf(scene);
    if (!continues) dragged = new Map();
    hover(null);
    const [zoom, pan] = [viewport.scale(), { ...cy.pan() }];
    viewport.show(scene, !continues || (place !== last.place && step === last.step));
    const carry = ({ points, radius }) => ({
      points: points.map(([x, y]) => [(x * zoom + pan.x - cy.pan().x) / viewport.scale(), (y * zoom + pan.y - cy.pan().y) / viewport.scale()]),
      radius: (radius * zoom) / viewport.scale(),
    });
    drawing.motion.settle(scene);
    scene.gliding = continues && step !== last.step && !reducedMotion.matches;
    if (scene.gliding) drawing.motion.start(last, scene, carry);
    scene.nodes.forEach(pin);
    hurried = continues && step !== last.step && performance.now() - began < GLIDE_MS;
    clearTimeout(pause);
    began = performance.now();
    advance();
    proteins.show(scene, isLean());
    proteins.move();
    repaint();
  }

  function partUnder({ target, position, renderedPosition }) {
    const own = target === cy ? null : proteins.partOf(target);
    if (own?.kind) return own;
    const edge = own?.hint && own.opacity >= FAINTEST_EDGE ? own : null;
    return painter.labelledAt(renderedPosition) ?? edge ?? painter.partAt(scene, inScene(position)) ?? null;
  }

  // In a place, as in the URL, proteins count from 1.
  function placeOf({ kind, number, ends }) {
    if (!ends) return { [kind]: kind === "protein" ? number + 1 : number };
    const [first, second] = ends[1].chosen && !ends[0].chosen ? [ends[1], ends[0]] : ends;
    return { protein: first.number + 1, partner: second.number + 1 };
  }

  function hover(part) {
    if (part === hovered) return;
    hovered = part;
    Object.assign(tip, { textContent: part?.hint ?? "", hidden: !part });
    proteins.mark(part);
    if (part?.kind === "cluster") point?.(placeOf(part));
    if (scene.name === "map") repaint();
  }

  cy.on("mousemove", (event) => {
    const { buttons, clientX, clientY, target } = event.originalEvent;
    if (!scene || buttons || !cy.container().contains(target)) return;
    hover(partUnder(event));
    if (!hovered) return;
    tip.style.left = `${Math.min(clientX + TIP_OFFSET, innerWidth - tip.offsetWidth - TIP_OFFSET)}px`;
    tip.style.top = `${clientY + TIP_OFFSET}px`;
  });
  cy.on("tap", (event) => {
    if (!scene) return;
    const part = partUnder(event);
    select(part ? placeOf(part) : scene.blank);
  });
  cy.on("drag", "node", ({ target }) => {
    const node = proteins.partOf(target);
    dragged.set(node.number, inScene(target.position()));
    pin(node);
    repaint();
  });
  cy.on("viewport resize", repaint);
  cy.on("tapstart zoom", () => hover(null));
  for (const type of ["mouseleave", "wheel"]) cy.container().parentElement.addEventListener(type, () => hover(null), { capture: type === "wheel", passive: true });

  return {
    cy,
    show,
    zoom: viewport.zoom,
    scene: () => scene,

    // The labels and the nodes as they are painted, in the canvas's pixels.
    labels: () => painter.labels().map(({ text, size, left, top, right, bottom }) => ({ text, size, left, top, right, bottom })),
    discs: () => scene.nodes.map(({ kind, number, now }) => {
      const [x, y] = painter.onScreen(now.points[0]);
      return { kind, number, x, y, r: now.radius * viewport.scale() };
    }),

    // Put dragged proteins back, and show everything.
    tidy() {
      dragged = new Map();
      drawing.motion.settle(scene);
      proteins.move();
      viewport.fit();
      repaint();
    },

    // What it takes to draw the same picture as a figure.
    onScreen: () => ({ positions: dragged.size ? scene.nodes.map(({ to }) => to.points[0]) : [], frame: viewport.frame() }),
  };
};
