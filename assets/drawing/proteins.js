// Keeps a scene's proteins and their edges as Cytoscape's elements. A protein's ID is its index.
window.drawing ??= {};

drawing.proteins = (cy) => {
  const LEAN_EDGES = 25;
  const shrunk = (length) => length / drawing.SHRINK;
  const STYLES = {
    "node, edge": { "overlay-opacity": 0 },
    // At its default of "none", Cytoscape 3.28 styles every node twice more whenever it draws it.
    node: { "background-image": [], width: "data(size)", height: "data(size)", "background-color": "data(paint)", "border-width": shrunk(0.8), "border-color": "white" },
    "node.hovered": { "border-color": drawing.INK, "border-width": shrunk(1.5) },
    "node[?chosen]": { "border-color": drawing.INK, "border-width": shrunk(2.5), "z-index": 1 },
    edge: { "curve-style": "haystack", "haystack-radius": 0, width: "data(width)", "line-color": "data(colour)", "line-opacity": "data(opacity)" },
    "edge[?dashed]": { "line-style": "dashed", "line-dash-pattern": [5, 3].map(shrunk) },
    "edge.hovered": { "line-opacity": 1 },
    core: { "active-bg-opacity": 0 },
  };
  cy.style(Object.entries(STYLES).map(([selector, style]) => ({ selector, style })));
  cy.autounselectify(true);
  cy.boxSelectionEnabled(false);
  let parts = new Map(); // the scene's nodes and edges, by their elements' IDs
  let marked = cy.collection();

  const positionOf = ({ now: { points: [[x, y]] } }) => ({ x: shrunk(x), y: shrunk(y) });

  function dataOf(part) {
    if (!part.ends) return { size: shrunk(2 * part.radius), paint: drawing.onWhite(part), chosen: part.chosen };
    const { width, colour, opacity, dashed } = part;
    return { width: shrunk(width), colour, opacity, dashed };
  }

  function elementOf([id, part]) {
    if (!part.ends) return { data: { id, ...dataOf(part) }, position: positionOf(part) };
    const [source, target] = part.ends.map(({ number }) => String(number));
    return { data: { id, source, target, ...dataOf(part) } };
  }

  return {
    partOf: (element) => parts.get(element.id()),

    // Styling is the slow part, so only what differs is touched. If `lean`, the weaker edges wait.
    show({ name, nodes, edges: all }, lean) {
      const edges = lean ? all.toSorted((a, b) => b.width - a.width).slice(0, LEAN_EDGES) : all;
      for (const edge of edges) edge.ends = [nodes[edge.source], nodes[edge.target]];
      const idOf = (part) => (part.ends ?? [part]).map(({ number }) => number).join("~");
      parts = new Map((name === "map" ? [] : [...nodes, ...edges]).map((part) => [idOf(part), part]));
      cy.batch(() => {
        cy.elements().filter((element) => !parts.has(element.id())).remove();
        cy.elements().forEach((element) => {
          const data = dataOf(parts.get(element.id()));
          if (Object.keys(data).some((key) => data[key] !== element.data(key))) element.data(data);
        });
        cy.add([...parts].filter(([id]) => cy.getElementById(id).empty()).map(elementOf));
      });
    },

    move() {
      cy.nodes().positions((node) => positionOf(parts.get(node.id())));
    },

    // Pick out a protein with its edges, or an edge. Any other part picks out nothing.
    mark(part) {
      marked.removeClass("hovered");
      const own = cy.elements().filter((element) => parts.get(element.id()) === part);
      marked = own.union(own.nodes().connectedEdges()).addClass("hovered");
    },
  };
};
