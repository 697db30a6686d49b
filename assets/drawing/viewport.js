// Zoom and pan of the network, kept within bounds so that it can never be lost.
window.drawing ??= {};

// Below a zoom of 8, Cytoscape first paints everything to textures, which is slow for what changes
// in every frame. So it is given the scene this many times smaller, and zooms in as much.
drawing.SHRINK = 64;

drawing.viewport = (cy) => {
  const STEP = 1.5;
  const MOST_AT_FIRST = 1.9;
  const DEEPEST = { least: 3, most: 10 };
  const USUAL = { width: 960, height: 620 };
  const LEAST = { width: 700, height: 375 }; // the canvas that labels are placed for
  const LARGEST_TEXT = 2.2;
  const { SHRINK } = drawing;
  let scene = null;
  let wanted = null; // the box that is kept in view, until the user moves away from it

  const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
  const scale = () => cy.zoom() / SHRINK; // pixels to a unit of the scene
  const inView = () => ["x1", "y1", "x2", "y2"].map((side) => cy.extent()[side] * SHRINK);
  const timesAsLarge = ({ width, height }) => Math.min(cy.width() / width, cy.height() / height);
  // Larger text has the room of a lower zoom. So a talk gets a laptop's few labels, in large type.
  const textScale = () => clamp(timesAsLarge(drawing.isPresenting() ? LEAST : USUAL), 1, LARGEST_TEXT);
  const zoomFor = ([left, top, right, bottom]) =>
    Math.min(cy.width() / (right - left), cy.height() / (bottom - top), MOST_AT_FIRST * textScale() * (scene.name === "map" ? 3 : 1));

  function centreOn(x, y, zoom) {
    cy.viewport({ zoom: zoom * SHRINK, pan: { x: cy.width() / 2 - zoom * x, y: cy.height() / 2 - zoom * y } });
  }

  function confine(zoom = scale()) {
    const [left, top, right, bottom] = scene.box;
    const [x1, y1, x2, y2] = inView();
    centreOn(clamp((x1 + x2) / 2, left, right), clamp((y1 + y2) / 2, top, bottom), clamp(zoom, cy.minZoom() / SHRINK, cy.maxZoom() / SHRINK));
  }

  function refresh() {
    if (!scene || !cy.width() || !cy.height()) return;
    const allNamed = 1.01 * textScale() * Math.max(0, ...scene.labels.map((label) => label.zoom));
    cy.minZoom(1e-3); // or a most below the last scene's least would be refused
    cy.maxZoom(SHRINK * Math.max(clamp(allNamed, DEEPEST.least, DEEPEST.most), zoomFor(scene.focus)));
    cy.minZoom(SHRINK * 0.8 * zoomFor(scene.box));
    if (!wanted) return confine();
    const [left, top, right, bottom] = scene[wanted];
    centreOn((left + right) / 2, (top + bottom) / 2, zoomFor(scene[wanted]));
  }

  cy.on("resize", refresh);
  cy.on("dragpan scrollzoom pinchzoom", () => {
    wanted = null;
    if (scene) confine();
  });

  // The wheel alone scrolls the page. With Ctrl or ⌘ it zooms, and a pinch counts as Ctrl.
  cy.container().parentElement.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) event.stopPropagation();
  }, { capture: true, passive: true });

  return {
    scale,
    textScale,

    // To `refocus` is to bring the scene's own part into view, whatever the user's zoom.
    show(next, refocus) {
      if (refocus) wanted = "focus";
      scene = next;
      const { clientWidth, clientHeight } = cy.container();
      if (clientWidth !== cy.width() || clientHeight !== cy.height()) cy.resize();
      else refresh();
    },

    fit() {
      wanted = "box";
      refresh();
    },

    zoom(way) {
      wanted = null;
      confine(scale() * (way === "in" ? STEP : 1 / STEP));
    },

    // The part of the scene that is in view, and the zoom that its labels have.
    frame() {
      const [x1, y1, x2, y2] = inView();
      const [left, top, right, bottom] = scene.box;
      return [Math.max(x1, left), Math.max(y1, top), Math.min(x2, right), Math.min(y2, bottom), scale() / textScale()];
    },
  };
};
