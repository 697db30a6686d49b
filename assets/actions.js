// Buttons carry their action in a data attribute (see web/widgets.py), and menus close themselves.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc ??= {};

(() => {
  bngc.closeMenus = (except) => {
    for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu === except;
  };

  // A change to the analysis on screen keeps its λ.
  bngc.request = (request) => {
    bngc.settle();
    const lam = Number(bngc.address().lambda);
    if (request.settings && lam) request.settings.lam = lam;
    bngc.set("request", { data: { request, at: Date.now() } });
  };

  const ACTIONS = {
    go: (changes) => {
      bngc.settle();
      bngc.go(changes);
    },
    open: (address) => {
      bngc.closeMenus();
      bngc.tell(null);
      bngc.go(address, { fresh: true });
    },
    request: (request) => bngc.request(request),
    upload: (purpose) => bngc.upload(purpose),
    download: (file) => bngc.download(file),
    figure: (file) => bngc.figure(file),
    tidy: () => bngc.tidy(),
    dismiss: () => bngc.tell(null),
    delete: (id) => {
      if (confirm("Delete this result from the server? Links to it will stop working.")) {
        bngc.set("recent-action", { data: { delete: id } });
      }
    },
  };

  document.addEventListener("click", ({ target }) => {
    // A dropdown's options are drawn outside the menu that holds it.
    if (target.isConnected && target.closest("header, main") && !target.closest(".dash-dropdown-content")) {
      bngc.closeMenus(target.closest("details.menu"));
    }
    for (const [name, value] of Object.entries(target.closest("button")?.dataset ?? {})) {
      ACTIONS[name]?.(JSON.parse(value));
    }
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if ((key === "Enter" || key === " ") && target.matches("#cluster-table .ag-cell")) target.click();
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || document.querySelector(".dash-dropdown-content")) return;
    document.querySelector("details.menu[open] > summary")?.focus();
    bngc.closeMenus();
    document.querySelector(".dialog .footer [data-go]")?.click();
  }, true);

  // Dash gives no way to name a slider, and reaches a dropdown through an input that screen readers
  // cannot see. style.css removes that input, so the dropdown's own button must take the focus.
  function mendControls() {
    for (const button of document.querySelectorAll("button.dash-dropdown[tabindex='-1']")) button.tabIndex = 0;
    document.querySelector("[role=slider]:not([aria-label])")?.setAttribute("aria-label", "λ, the size of clusters");
  }

  // While the preview is open, the keyboard stays in it, and then goes back to where it was.
  let shown = null;
  let opener = null;
  function holdFocus() {
    const dialog = document.querySelector(".dialog");
    if (dialog === shown) return;
    if (!shown) opener = document.activeElement;
    shown = dialog;
    for (const behind of document.querySelectorAll("header, #screen")) behind.inert = Boolean(dialog);
    (dialog ?? opener)?.focus();
  }

  new MutationObserver(() => {
    mendControls();
    holdFocus();
  }).observe(document.documentElement, { childList: true, subtree: true });
})();
