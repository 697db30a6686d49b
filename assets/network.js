// Colours the network from clusterings worked out ahead, and regroups it when the slider rests.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc ??= {};

(() => {
  const MOST_ANIMATED = 600;
  const PADDING = 8;
  let placed = null; // the placement now on the canvas
  let linked = null;
  let known = null; // the nodes of the screen that these belong to
  let wanted = []; // the elements as they should look now
  let dragged = new Set();
  let cy = null;

  // dash-cytoscape passes this on even at its default, and Cytoscape warns whenever it is given.
  delete window.dash_cytoscape?.Cytoscape.defaultProps?.wheelSensitivity;

  // dash-cytoscape offers no handle, but Cytoscape leaves one on its container.
  function canvas() {
    const found = document.getElementById("network")?._cyreg?.cy;
    if (found && found !== cy) {
      cy = found;
      cy.on("dragfree", "node[kind = 'protein']", (event) => dragged.add(event.target.id()));
      cy.on("tap", (event) => event.target === cy && bngc.go({ protein: null, cluster: null }));
      cy.on("tap", "node", (event) => bngc.tapNode(event.target.data()));
      cy.on("resize", () => placed && cy.viewport(framing(placed)));
    }
    return found;
  }

  function framing({ boxes }) {
    const width = Math.max(...boxes.map((box) => box.x + box.width));
    const height = Math.max(...boxes.map((box) => box.y + box.height));
    const zoom = Math.min((cy.width() - 2 * PADDING) / width, (cy.height() - 2 * PADDING) / height, 1.6);
    return { zoom, pan: { x: (cy.width() - zoom * width) / 2, y: (cy.height() - zoom * height) / 2 } };
  }

  const point = ([x, y]) => ({ x, y });
  const centre = (box) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });

  // Straight to the canvas: through React, a step of the slider would take twice as long.
  function paint() {
    canvas()?.batch(() => {
      for (const { data } of wanted) {
        const element = cy.getElementById(data.id);
        const held = element.data();
        if (held && Object.keys(data).some((key) => held[key] !== data[key])) element.data(data);
      }
    });
  }

  function arrange(placement, animate) {
    if (placement !== placed || !document.getElementById("network")) return;
    if (!canvas() || cy.nodes().length < placement.positions.length) {
      return requestAnimationFrame(() => arrange(placement, animate));
    }
    paint();
    cy.stop().viewport(framing(placement));
    if (!animate) return;
    const moving = cy.nodes("[kind = 'protein']").filter((node) => !dragged.has(node.id()));
    moving.stop();
    const positions = (node) => point(placement.positions[node.id()]);
    const smooth = moving.length <= MOST_ANIMATED;
    moving.layout({ name: "preset", positions, fit: false, animate: smooth, animationDuration: 300 }).run();
  }

  bngc.tidy = () => {
    dragged = new Set();
    arrange(placed, true);
  };

  // In a large network the names are too small to read, so go to the one that was asked for.
  bngc.reveal = (index) => {
    if (!canvas() || Math.abs(cy.zoom() - 1) < 0.4) return;
    cy.zoom(1.2);
    cy.center(cy.getElementById(String(index)));
  };

  bngc.positions = () => {
    if (!canvas() || !dragged.size) return [];
    return placed.positions.map((xy, i) =>
      dragged.has(String(i)) ? Object.values(cy.getElementById(String(i)).position()) : xy);
  };

  // Every data key is sent every time: Cytoscape would keep one that was left out.
  bngc.drawNetwork = (step, selection, placement, links, nodes) => {
    const labels = nodes.path[step];
    const lineage = nodes.lineages[step];
    const style = (cluster, choices, otherwise) =>
      cluster >= 1 && cluster <= lineage.length ? choices[lineage[cluster - 1] % choices.length] : otherwise;
    const protein = Number(selection.protein) - 1;
    const cluster = labels[protein] ?? Number(selection.cluster);
    const touches = ([a, b]) => a === protein || b === protein;
    const neighbours = new Set(links.filter(touches).flatMap(([a, b]) => [a, b]));
    const inFocus = (i) => !cluster || labels[i] === cluster || neighbours.has(i);

    const first = nodes !== known;
    if (first) [known, placed, dragged] = [nodes, null, new Set()];
    const rebuilt = placement !== placed || links !== linked;
    linked = links;
    if (placement !== placed) {
      placed = placement;
      if (first) canvas()?.viewport(framing(placement));
      requestAnimationFrame(() => arrange(placement, !first));
    }
    const proteins = nodes.labels.map((label, i) => ({
      data: {
        id: String(i),
        kind: "protein",
        label,
        cluster: labels[i],
        colour: style(labels[i], nodes.palette, nodes.grey),
        shape: style(labels[i], nodes.shapes, "ellipse"),
        size: i === protein ? 17 : 11,
        ring: i === protein ? 3 : 0,
        opacity: (nodes.opacity?.[step][i] ?? 1) * (inFocus(i) ? 1 : 0.3),
      },
      ...(first && { position: point(placement.positions[i]) }),
    }));
    // Boxes belong to the step they were laid out for, and hide while the slider is away from it.
    const boxes = placement.boxes.map((box) => ({
      data: {
        id: `box-${placement.step}-${box.cluster}`,
        kind: "box",
        label: box.label,
        cluster: box.cluster,
        colour: style(box.cluster, nodes.palette, nodes.grey),
        ink: style(box.cluster, nodes.palette, nodes.muted),
        width: box.width,
        height: box.height,
        ring: box.cluster === cluster ? 2 : 0,
        display: placement.step === step ? "element" : "none",
      },
      position: centre(box),
      grabbable: false,
      pannable: true,
    }));
    const edges = links.map((link) => {
      const [a, b, r] = link;
      const within = labels[a] === labels[b];
      const chosen = protein >= 0 ? touches(link) : labels[a] === cluster || labels[b] === cluster;
      const opacity = cluster ? (chosen ? 0.85 : 0.05) : within ? 0.5 : 0.13;
      const width = 0.6 + 3 * Math.abs(r);
      return { data: { id: `${a}-${b}`, source: String(a), target: String(b), r, width, opacity } };
    });
    wanted = [...boxes, ...proteins, ...edges];
    if (!first) paint();
    return rebuilt ? structuredClone(wanted) : dash_clientside.no_update;
  };
})();
