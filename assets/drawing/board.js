// Shows one stop of the slider (see figures/stops.py): its words, network, card and heatmap.
// It fills the elements that have the IDs of the stop's `words`, and #details, #heatmap and #slider.
window.drawing ??= {};

drawing.board = (cy, actions) => {
  // A plot takes several frames to draw, so it waits until the slider rests.
  const REST_MS = { held: 80, free: 40, retry: 10 };
  const network = drawing.network(cy, actions);
  const byId = (id) => document.getElementById(id);
  const shown = new Map(); // what each element was last given, as text
  let cardPlots = [];
  let heatmap = null;
  let resting = null;
  let isHeld = false; // the slider, by a pointer

  function isNew(key, content) {
    const text = JSON.stringify(content);
    return text !== shown.get(key) && Boolean(shown.set(key, text));
  }

  // While λ moves, each plot stays until its successor is drawn, so that the card does not blink.
  function showCard(card, follows) {
    const details = byId("details");
    details.hidden = !card;
    if (!isNew("details", card)) return;
    const old = cardPlots.map(({ holder }) => holder.firstChild);
    cardPlots = drawing.fill(details, card ?? []);
    old.forEach((plot, at) => {
      if (plot && follows && cardPlots[at]) cardPlots[at].holder.append(plot);
      else if (plot) Plotly.purge(plot);
    });
    if (!follows) details.scrollTop = 0;
  }

  function markRange(holds) {
    const slider = byId("slider");
    slider?.classList.toggle("ranged", Boolean(holds));
    holds?.forEach((step, end) => slider.style.setProperty(end ? "--last" : "--first", step));
  }

  // One plot at a time, so that a new move of the slider waits for one at most.
  function drawPlots() {
    resting = null;
    if (cy.destroyed()) return;
    // The network comes first, and Plotly may be loaded later than these scripts.
    if (!network.scene().painted || !window.Plotly) return rest(REST_MS.retry);
    const waiting = cardPlots.find(({ figure }) => figure);
    if (heatmap && isNew("heatmap", heatmap)) {
      drawing.plot(byId("heatmap"), heatmap, ({ customdata }) => customdata && actions.select({ cluster: customdata }));
    } else if (waiting) {
      drawing.plot(waiting.holder, waiting.figure);
      waiting.figure = null;
    } else return;
    heatmap = null;
    rest(0);
  }

  function rest(delay = isHeld ? REST_MS.held : REST_MS.free) {
    clearTimeout(resting);
    resting = setTimeout(drawPlots, delay);
  }

  for (const type of ["pointerdown", "pointermove", "pointerup"]) {
    byId("slider")?.addEventListener(type, ({ buttons }) => {
      isHeld = Boolean(buttons);
      if (isHeld && resting) rest();
    });
  }

  return {
    network,

    // `place` is any text that names the selection. The stop's figures are written in.
    show(stop, place) {
      showCard(stop.card, stop.step !== network.scene()?.step); // first, as it narrows the canvas
      for (const [id, parts] of Object.entries(stop.words)) {
        if (isNew(id, parts)) drawing.fill(byId(id), parts);
      }
      markRange(stop.holds);
      network.show(stop.scene, stop.step, place);
      heatmap = stop.heatmap;
      rest();
    },
  };
};
