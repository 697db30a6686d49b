// The Answer tab, and the menu of My proteins.

(() => {
  // A point or a row says what it stands for, as in "cluster=3".
  const open = (place) => bngc.select(Object.fromEntries(new URLSearchParams(place)));

  bngc.clickEffect = (click, id) => {
    const place = click?.points[0].customdata;
    if (!place) return;
    open(place);
    bngc.set(id, { clickData: null }); // or the same point could not be clicked twice
  };

  bngc.pickEffect = (cell) => {
    if (cell) open(cell.rowId.split("#")[0]);
  };

  bngc.pickLabel = (picked, text) => {
    if (!picked) throw dash_clientside.PreventUpdate;
    return [text?.trim() ? `${text.trim()}, ${picked}` : picked, null];
  };

  document.addEventListener("click", ({ target }) => {
    if (target.closest("[data-scroll]")) scrollTo({ top: 0 });
  });

  // The tabs are at the foot of the first screen, so a menu beside them opens out of sight.
  document.addEventListener("toggle", ({ target }) => {
    if (target.open && target.matches("#tab-tools .menu")) target.querySelector(".menu-body").scrollIntoView({ block: "nearest" });
  }, true);
})();
