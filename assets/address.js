// The URL is the page's state. Its parameters are copied into Dash stores, which callbacks follow.

(() => {
  const STORES = {
    settled: ["lambda", "ask"],
    asked: ["ask"],
    "panel-at": ["lambda", "ask"],
    selection: ["protein", "partner", "cluster", "around", "theme", "finding"],
    tab: ["tab"],
    "table-chosen": ["table"],
    display: ["edges", "colour", "term", "label", "shape"],
    flow: ["from", "to"],
    "trait-chosen": ["trait"],
    "bars-chosen": ["bars"],
    job: ["job"],
    upload: ["upload"], // and the settings for reading it, which the server names
    previewed: ["upload"],
    route: ["page", "id", "sets"], // last, as a new screen reads the others
  };
  const OF_PANEL = ["panel-at", "selection"]; // see panel.js
  const sent = {};
  const only = (names, address) => Object.fromEntries(names.filter((n) => address[n] != null).map((n) => [n, address[n]]));

  bngc.address = () => Object.fromEntries(new URLSearchParams(location.search));
  // Beside a card and the plots, the network of a middling window is no wider than it is high.
  bngc.shape = () => (!drawing.isPresenting() && innerWidth >= 1400 && 0.7 * innerWidth - 410 < 1.2 * (innerHeight - 290) ? { shape: "tall" } : {});
  bngc.place = () => STORES.selection.map((name) => bngc.address()[name]).join();
  bngc.nowhere = () => Object.fromEntries(STORES.selection.map((name) => [name, null]));
  // The parameters that the network's picture depends on, beside the route and the slider.
  bngc.picture = (address) => only([...STORES.selection, ...STORES.display, ...STORES.asked], { ...address, ...bngc.shape() });
  bngc.set = (id, props) => dash_clientside.set_props(id, props);
  bngc.tell = (text) => bngc.set("notice", { children: text });

  function fill(stores, address) {
    for (const store of stores) {
      const data = only(STORES[store], address);
      if (JSON.stringify(data) !== sent[store]) {
        sent[store] = JSON.stringify(data);
        bngc.set(store, { data });
      }
    }
  }

  function sync() {
    const address = { ...bngc.address(), ...bngc.shape() };
    const moved = JSON.stringify(STORES.route.map((name) => address[name])) !== sent.screen;
    sent.screen = JSON.stringify(STORES.route.map((name) => address[name]));
    if (moved) bngc.forgetScreen();
    // A closed preview, and the reminder of it, go without waiting for the server.
    if (address.upload !== sent.draft || (moved && !address.upload)) {
      bngc.saveDraft();
      bngc.set("preview", { children: null });
    }
    sent.draft = address.upload;
    bngc.restoreSlider();
    bngc.live.catchUp();
    const opened = moved || JSON.stringify(only(STORES.tab, address)) !== sent.tab;
    fill(Object.keys(STORES).filter((store) => opened || !OF_PANEL.includes(store)), address);
    bngc.whenPanelIsWanted(() => fill(OF_PANEL, address));
  }

  // Change some parameters; null removes one. `fresh` drops all the others.
  bngc.go = (changes, { replace = false, fresh = false } = {}) => {
    const parameters = new URLSearchParams(fresh ? "" : location.search);
    for (const [name, value] of Object.entries(changes)) {
      if (value === null) parameters.delete(name);
      else parameters.set(name, value);
    }
    const search = parameters.size ? `?${parameters}` : "";
    if (search === location.search) return;
    history[replace ? "replaceState" : "pushState"](null, "", location.pathname + search);
    sync();
  };

  // Select a theme, cluster, protein or edge, in place of whatever was selected.
  bngc.select = (place) => {
    bngc.settle();
    bngc.go({ ...bngc.nowhere(), ...place });
  };

  // Counts the times that the user has turned to something else. Each callback carries the count to
  // the server and back, so that a late reply cannot lead away from a newer choice.
  bngc.visit = 0;

  bngc.open = (address) => {
    bngc.visit += 1;
    bngc.closeMenus();
    bngc.tell(null);
    bngc.go(address, { fresh: true });
  };

  // The server's way to call `go` (see web/components/page.py). Dash also calls it, with nothing, at the start.
  bngc.navigate = (message, readingNames) => {
    STORES.upload = ["upload", ...readingNames];
    if (!message) return sync();
    const { changes, ends, continues, visit } = message;
    bngc.settle();
    const now = bngc.address();
    if (ends ? ends !== now.job : Number(visit) !== bngc.visit) return;
    if (!ends) {
      bngc.closeMenus();
      bngc.tell(null);
    }
    // A preview that was opened meanwhile stays open, and the file that was read waits under Recent.
    if (ends && changes.upload && now.upload) return bngc.go({ job: null }, message);
    const stays = continues && continues === now.id;
    const kept = !message.fresh ? {} : stays ? { ...now, job: null } : only(["tab", ...STORES.upload], now);
    bngc.go({ ...kept, ...changes }, message);
  };

  window.addEventListener("popstate", () => {
    bngc.visit += 1;
    sync();
  });
  window.addEventListener("resize", () => sent.screen && sync());
})();
