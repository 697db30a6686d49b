// Clientside callbacks: controls write to the URL, and follow it when it changes.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc ??= {};

(() => {
  const SETTLE_MS = 350;
  let settling = null;
  let written = null; // the step that the slider itself has just put in the URL
  let lastWritten = null; // the address that the slider wrote, until it is taken up afresh
  const skip = () => dash_clientside.no_update;
  const nearest = ({ lambdas }, value) =>
    lambdas.reduce((best, held, i) => (Math.abs(held - value) < Math.abs(lambdas[best] - value) ? i : best), 0);
  const stepInAddress = (ladder) => nearest(ladder, Number(bngc.address().lambda) || ladder.saved);

  // Anything that reads λ from the URL calls this first.
  bngc.settle = () => settling?.now();

  bngc.forgetScreen = () => {
    clearTimeout(settling?.timer);
    settling = written = null;
    bngc.live.leave();
  };

  for (const type of ["pointerdown", "focusout"]) document.addEventListener(type, () => (lastWritten = null), true);

  bngc.slide = (step, ladder, shown) => {
    clearTimeout(settling?.timer);
    settling = null;
    bngc.live.moveTo(step);
    if (step !== stepInAddress(ladder)) {
      // Clusters are numbered by size, so an open one is followed by its hub from here on.
      const scene = bngc.scene();
      if (scene?.hub && scene.cluster === Number(bngc.address().cluster)) bngc.go({ cluster: null, around: scene.hub }, { replace: true });
      const now = () => {
        clearTimeout(settling?.timer);
        settling = null;
        written = step;
        // One drag, or one run of keys, is one step back.
        bngc.go({ lambda: ladder.lambdas[step] }, { replace: lastWritten === location.search });
        lastWritten = location.search;
      };
      settling = { now, timer: setTimeout(now, SETTLE_MS) };
    }
    const readout = `λ = ${ladder.lambdas[step]} · ${ladder.counts[step]}`;
    document.querySelector("[role=slider]")?.setAttribute("aria-valuetext", readout);
    return [step === shown ? skip() : step, readout];
  };

  // For Back and Forward. Following its own write would undo a key pressed just after it.
  bngc.restoreSlider = (_, ladder, step) => {
    const wanted = stepInAddress(ladder);
    const own = wanted === written;
    written = null;
    return own || settling || wanted === step ? skip() : wanted;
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
    const view = { id: members[cell.x], lambda: ladder.lambdas[step], cluster: cell.customdata };
    bngc.open(view);
  };
})();
