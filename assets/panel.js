// The open tab is below the fold, and its plots take longer to draw than the network. So while it is
// out of sight, it follows the slider and the selection only once the user has come to rest.

(() => {
  const QUIET_MS = 2000;
  let due = null; // what brings the tab up to date
  let quiet = null;

  const isInSight = () => (document.getElementById("panel")?.getBoundingClientRect().top ?? 0) < innerHeight - 40;

  function catchUp() {
    const update = due;
    due = null;
    clearTimeout(quiet);
    update?.();
  }

  function wait() {
    if (!due) return;
    if (isInSight()) return catchUp();
    clearTimeout(quiet);
    quiet = setTimeout(catchUp, QUIET_MS);
  }

  for (const type of ["scroll", "resize", "pointermove", "keydown"]) window.addEventListener(type, wait, { passive: true });

  bngc.whenPanelIsWanted = (update) => {
    due = update;
    wait();
  };
})();
