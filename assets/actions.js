// Buttons carry their action in a data attribute (see web/components/widgets.py), and menus close themselves.

(() => {
  bngc.closeMenus = (except) => {
    for (const menu of document.querySelectorAll("details.menu[open]")) menu.open = menu === except;
  };

  // A change to the analysis on screen keeps its λ, its libraries, its labels and its question.
  bngc.request = (request) => {
    bngc.settle();
    const lam = Number(bngc.address().lambda);
    if (request.settings && lam) request.settings.lam = lam;
    const sets = bngc.address().sets?.split(",");
    if (request.settings && sets) request.settings.library = sets.filter((key) => key !== "own" && key !== "built-in");
    const { ask, label } = bngc.address();
    if (request.source?.analysis) request.source.ask = ask ?? null;
    if (request.source?.analysis && request.settings && label != null) request.settings.label = label.split(",").filter(Boolean);
    bngc.visit += 1;
    bngc.set("request", { data: { request, at: Date.now() } });
  };

  const ACTIONS = {
    go: (changes) => {
      bngc.settle();
      bngc.go(changes);
    },
    open: (address) => bngc.open(address),
    fill: (controls) => Object.entries(controls).forEach(([id, props]) => bngc.set(id, props)),
    detach: (role) => bngc.set("removed-file", { data: { role, at: Date.now() } }),
    request: (request) => bngc.request(request),
    upload: (purpose) => bngc.upload(purpose),
    download: (file) => bngc.download(file),
    figure: (file) => bngc.figure(file),
    select: (place) => bngc.select(place),
    zoom: (way) => bngc.network()?.zoom(way),
    tidy: () => bngc.network()?.tidy(),
    present: () => {
      drawing.present();
      bngc.live.catchUp(); // with no card beside it, the canvas has another shape
    },
    copy: (text, button) => bngc.copy(text, button),
    dismiss: () => bngc.tell(null),
    delete: (id) => {
      if (confirm("Delete this from the server? Links to it will stop working.")) {
        bngc.set("recent-action", { data: { delete: id } });
      }
    },
  };

  // An error is about what was last tried, so it goes when something else is.
  for (const type of ["click", "input"]) {
    document.addEventListener(type, ({ target }) => {
      if (target.closest("button, input") && document.getElementById("notice")?.textContent) bngc.tell(null);
    }, true);
  }

  document.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || !event.target.matches("input[type=number], .dialog, .preview")) return;
    const main = event.target.closest(".dialog, .menu-body, .lesson, .card")?.querySelector("button.primary");
    setTimeout(() => main?.click()); // once Dash has taken the field's value
  });

  document.addEventListener("click", ({ target }) => {
    // A dropdown's options are drawn outside the menu that holds it.
    if (target.isConnected && target.closest("header, main") && !target.closest(".dash-dropdown-content")) {
      bngc.closeMenus(target.closest("details.menu"));
    }
    for (const [name, value] of Object.entries(target.closest("button")?.dataset ?? {})) {
      ACTIONS[name]?.(JSON.parse(value), target.closest("button"));
    }
  });

  document.addEventListener("keydown", ({ key, target }) => {
    if ((key === "Enter" || key === " ") && target.matches(":is(#cluster-table, #edge-table, #effect-table) .ag-cell")) target.click();
  });

  document.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || document.querySelector(".dash-dropdown-content")) return;
    if (!document.querySelector("details.menu[open], .dialog")) return bngc.goUp();
    document.querySelector("details.menu[open] > summary")?.focus();
    bngc.closeMenus();
    document.querySelector(".dialog .footer [data-go]")?.click();
  }, true);

  // Dash reaches a dropdown through an input that screen readers cannot see.
  // style.css removes that input, so the dropdown's own button must take the focus.
  function mendControls() {
    for (const button of document.querySelectorAll("button.dash-dropdown[tabindex='-1']")) button.tabIndex = 0;
  }

  // Dash leaves the focus outside a list that opens with no options, as the search does.
  function focusSearch() {
    const list = document.querySelector(".dash-dropdown-content:not(:focus-within)");
    if (list && !list.querySelector("[role=option]")) list.querySelector("[type=search]")?.focus({ preventScroll: true });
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

  // A new result or card replaces the control that had the focus. It passes to the same control
  // there, or to the nearest thing to it, so that the keyboard does not start again from the top.
  const HOMES = {
    "#details": () => (bngc.place().replaceAll(",", "") ? "#details" : "[data-zoom]"), // a card may come late
    "#panel": () => ".tabs [aria-pressed=true]",
    "#screen": () => "#headline",
  };
  let focused = null;
  const nameOf = (element) => element.id || element.getAttribute("aria-label") || element.textContent;
  document.addEventListener("focusin", ({ target }) => {
    const control = target.closest(".menu-body")?.parentElement.querySelector("summary") ?? target;
    const home = HOMES[Object.keys(HOMES).find((part) => target.closest(part))];
    focused = home ? { control, name: nameOf(control), home } : null;
  });

  function keepFocus() {
    if (!focused || focused.control.isConnected || document.activeElement !== document.body) return;
    const { name, home } = focused;
    const visible = (selector) => [...document.querySelectorAll(selector)].filter((found) => found.offsetParent);
    const same = visible("#screen :is(button, summary, [role=slider])").find((found) => nameOf(found) === name);
    (same ?? visible(home())[0])?.focus({ preventScroll: true });
  }

  new MutationObserver(() => {
    mendControls();
    focusSearch();
    holdFocus();
    keepFocus();
  }).observe(document.documentElement, { childList: true, subtree: true });
})();
