// Paints what is not a protein or its edge: outlines, a map's discs and lines, and labels.
// Its canvas lies over Cytoscape's, and follows its zoom and pan.
window.drawing ??= {};

drawing.INK = "#1c2733";

// A faint node stays solid, so that edges do not show through it.
drawing.onWhite = ({ colour, opacity }) => {
  if (opacity === 1) return colour;
  return `rgb(${[1, 3, 5].map((at) => Math.round(255 - (255 - parseInt(colour.slice(at, at + 2), 16)) * opacity))})`;
};

drawing.painter = (cy, { scale, textScale }) => {
  const FONT = "Helvetica, Arial, 'Liberation Sans', sans-serif";
  const [LINE_HEIGHT, PADDING] = [1.1, 2]; // as in figures/scenes/labels.py
  const pen = cy.container().appendChild(drawing.make(["canvas", { class: "painted" }])).getContext("2d");
  let boxes = []; // of the labels that were last painted, in pixels

  const onScreen = ([x, y]) => [x * scale() + cy.pan().x, y * scale() + cy.pan().y];
  const middleOf = (points) => [0, 1].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);

  function clear() {
    const [width, height] = [cy.width(), cy.height()].map((pixels) => Math.round(pixels * devicePixelRatio));
    if (pen.canvas.width !== width || pen.canvas.height !== height) Object.assign(pen.canvas, { width, height });
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
  }

  function trace(points) {
    pen.beginPath();
    for (const [x, y] of points) pen.lineTo(x, y);
  }

  function circle([x, y], radius) {
    pen.beginPath();
    pen.arc(x, y, Math.max(radius, 0), 0, 2 * Math.PI);
  }

  function fill(fillStyle, globalAlpha = 1) {
    Object.assign(pen, { fillStyle, globalAlpha }).fill();
  }

  function stroke(strokeStyle, lineWidth, globalAlpha = 1) {
    Object.assign(pen, { strokeStyle, lineWidth, globalAlpha }).stroke();
  }

  function outline({ now, colour, opacity, chosen }) {
    trace(now.points);
    pen.closePath();
    fill(colour, opacity);
    stroke(colour, 1, chosen ? 0.9 : 0.3);
  }

  function disc(node, hovered) {
    const { points: [centre], radius } = node.now;
    const rim = (node.rim * radius) / node.radius;
    circle(centre, radius - rim / 2 - 0.4);
    fill(rim ? "white" : drawing.onWhite(node));
    if (rim) stroke(drawing.onWhite(node), rim);
    if (!node.chosen && node !== hovered) return;
    circle(centre, radius);
    stroke(drawing.INK, node.chosen ? 2.5 : 1.5);
  }

  function map({ nodes, edges, leaving }, hovered) {
    for (const { source, target, colour, width, opacity } of edges) {
      const ends = [nodes[source], nodes[target]];
      trace(ends.map((end) => end.now.points[0]));
      stroke(colour, width, ends.includes(hovered) ? 1 : opacity);
    }
    for (const node of [...leaving, ...nodes]) disc(node, hovered);
  }

  // A label keeps its size on the screen, and moves with its owner.
  function write(label, owner) {
    const [home, now] = [middleOf(owner.corners ?? [[owner.x, owner.y]]), middleOf(owner.now.points)];
    const placed = ([x, y]) => onScreen([x + now[0] - home[0], y + now[1] - home[1]]);
    const [size, lines, anchor] = [label.size * textScale(), label.text.split("\n"), placed([label.x, label.y])];
    pen.font = `${label.bold ? "bold " : ""}${size}px ${FONT}`;
    const padding = label.fill ? 2 * PADDING * textScale() : 0;
    const width = Math.max(...lines.map((line) => pen.measureText(line).width)) + padding;
    const height = lines.length * size * LINE_HEIGHT + padding;
    const [x, y] = [anchor[0] + (label.side[0] * width) / 2, anchor[1] + (label.side[1] * height) / 2];
    const [left, top] = [x - width / 2, y - height / 2];
    if (Math.min(left, top, cy.width() - left - width, cy.height() - top - height) < -0.5) return []; // it would be cut
    if (label.leader) {
      trace([anchor, placed(label.leader)]);
      stroke(drawing.INK, 1);
      circle(placed(label.leader), 2);
      fill(drawing.INK);
    }
    if (label.fill) {
      pen.beginPath();
      pen.roundRect(left, top, width, height, 3);
      fill(label.fill);
    }
    Object.assign(pen, { globalAlpha: 1, fillStyle: label.colour, strokeStyle: "#ffffffd9", lineWidth: 3 });
    const heightOf = (row) => y + (row - (lines.length - 1) / 2) * size * LINE_HEIGHT + 0.35 * size;
    if (!label.fill) lines.forEach((line, row) => pen.strokeText(line, x, heightOf(row)));
    lines.forEach((line, row) => pen.fillText(line, x, heightOf(row)));
    return { text: label.text, size, left, top, right: left + width, bottom: top + height, label, owner };
  }

  function isInside([x, y], corners) {
    const sides = corners.map(([x1, y1], at) => {
      const [x2, y2] = corners[(at + 1) % corners.length];
      return (y1 > y) !== (y2 > y) && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1);
    });
    return sides.filter(Boolean).length % 2 === 1;
  }

  return {
    onScreen,
    labels: () => boxes,

    // If `lean`, only the bold labels are written.
    paint(scene, hovered, lean) {
      const isMap = scene.name === "map";
      clear();
      pen.save();
      pen.transform(scale(), 0, 0, scale(), cy.pan().x, cy.pan().y);
      for (const part of scene.outlines) outline(part);
      if (isMap) map(scene, hovered);
      pen.restore();
      cy.container().classList.toggle("one-canvas", isMap); // Cytoscape's are empty, yet take time
      Object.assign(pen, { textAlign: "center", lineJoin: "round" });
      boxes = scene.labels
        .filter((label) => label.zoom <= scale() / textScale() && (label.bold || !lean))
        .flatMap((label) => write(label, (label.title ? scene.outlines : scene.nodes)[label.owner]));
    },

    // The owner of the label at a point of the screen. A disc's plain name is not in the way.
    labelledAt({ x, y }) {
      const isSolid = ({ label, owner }) => label.title || label.fill || owner.kind === "protein";
      return boxes.findLast((box) => isSolid(box) && box.left < x && x < box.right && box.top < y && y < box.bottom)?.owner;
    },

    // The disc or else the outline at a point of the scene.
    partAt(scene, [x, y]) {
      const covers = ({ now: { points: [centre], radius } }) => scene.name === "map" && Math.hypot(centre[0] - x, centre[1] - y) <= radius;
      return scene.nodes.findLast(covers) ?? scene.outlines.findLast(({ now }) => isInside([x, y], now.points));
    },
  };
};
