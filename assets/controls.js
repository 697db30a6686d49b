// Clientside callbacks: controls write to the URL, and follow it when it changes.

(() => {
  const SETTLE_MS = 350;
  let slider = null; // see drawing/slider.js
  let ladder = null;
  let settling = null;
  let lastWritten = null; // the address that the slider wrote, until it is taken up afresh

  function stepInAddress() {
    const { lambdas, saved } = ladder;
    const away = (step) => Math.abs(lambdas[step] - (Number(bngc.address().lambda) || saved));
    return lambdas.reduce((best, _, step) => (away(step) < away(best) ? step : best), 0);
  }

  function stopSettling() {
    clearTimeout(settling);
    settling = null;
  }

  // The URL follows once the slider rests. Anything that reads λ from the URL calls this first.
  bngc.settle = () => {
    if (!settling) return;
    stopSettling();
    if (slider.step() === stepInAddress()) return;
    bngc.set("step", { data: slider.step() });
    // One drag, or one run of keys, is one step back.
    bngc.go({ lambda: ladder.lambdas[slider.step()] }, { replace: lastWritten === location.search });
    lastWritten = location.search;
  };

  bngc.forgetScreen = () => {
    stopSettling();
    slider?.pause();
    slider = null;
    bngc.live.leave();
  };

  for (const type of ["pointerdown", "focusout"]) document.addEventListener(type, () => (lastWritten = null), true);

  function slide(step) {
    if (!slider) return;
    stopSettling();
    settling = setTimeout(bngc.settle, SETTLE_MS);
    // A screen with no network follows by a callback.
    if (!bngc.live.moveTo(step)) bngc.set("step", { data: step });
    bngc.go(bngc.following(), { replace: true });
    bngc.live.catchUp();
  }

  bngc.makeSlider = (given, route) => {
    const holder = document.getElementById("slider");
    if (!holder || route.id !== bngc.address().id) return dash_clientside.no_update;
    ladder = given;
    slider = drawing.slider(holder, ladder, slide);
    bngc.restoreSlider();
    return slider.step();
  };

  // For Back, Forward and links to another λ.
  bngc.restoreSlider = () => {
    if (!slider) return;
    if (!settling && slider.step() !== stepInAddress()) {
      slider.set(stepInAddress());
      bngc.set("step", { data: slider.step() });
    }
    bngc.live.moveTo(slider.step());
  };

  bngc.markTab = ({ tab }, ids) => {
    const open = Math.max(ids.findIndex((id) => id.tab === tab), 0);
    return ids.map((_, index) => String(index === open));
  };

  bngc.pickCohort = (cohort, id) => {
    if (!cohort) return;
    bngc.request({ kind: "analysis", source: { cohort } });
    bngc.set(id, { value: null });
  };

  // Choosing the set that is on the other side swaps the two.
  bngc.chooseFlow = (from, to, [shownFrom, shownTo]) => {
    if (from === shownFrom && to === shownTo) return;
    bngc.go(from === to ? { from: shownTo, to: shownFrom } : { from, to }, { replace: true });
  };

  bngc.openCell = (click, members, step, ladder) => {
    const cell = click?.points[0];
    if (!cell?.customdata) return;
    bngc.settle();
    const ask = bngc.address().ask ?? null;
    bngc.open({ id: members[cell.x], lambda: ladder.lambdas[step], cluster: cell.customdata, ask });
  };
})();
