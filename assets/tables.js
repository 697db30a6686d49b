// Gives each table its rows, a page at a time, from the server (see web/components/paging.py).

(() => {
  const TYPING_MS = 200;
  const marking = new CSSStyleSheet();
  document.adoptedStyleSheets.push(marking);
  let typing = null;

  const counted = (rows) => rows.toLocaleString("en");

  function gridIn(holder) {
    try {
      const api = dash_ag_grid.getApi(holder.dataset.grid);
      return api.isDestroyed() ? null : api;
    } catch {
      return null; // it has not started yet
    }
  }

  function connect(holder, api) {
    const { table } = holder.dataset;
    let latest = null;
    async function getRows({ startRow, sortModel, filterModel, successCallback, failCallback }) {
      const search = holder.querySelector(".table-tools input")?.value ?? "";
      const asked = JSON.stringify({ start: startRow, sort: sortModel, filters: filterModel, search });
      latest = asked;
      try {
        const { rows, matching, all } = await (await bngc.post(`_table/${table}`, asked)).json();
        if (api.isDestroyed()) return;
        successCallback(rows, matching);
        const count = holder.querySelector(".row-count");
        if (count && asked === latest) count.textContent = `${matching < all ? `${counted(matching)} of ` : ""}${counted(all)} rows`;
      } catch (error) {
        if (api.isDestroyed()) return;
        failCallback();
        bngc.tell(error.message);
      }
    }
    api.setGridOption("datasource", { getRows, table });
  }

  // Dash gives a new grid a source of rows, which is then replaced.
  new MutationObserver(() => {
    for (const holder of document.querySelectorAll("[data-table]")) {
      const api = gridIn(holder);
      const source = api?.getGridOption("datasource");
      if (source && source.table !== holder.dataset.table) connect(holder, api);
    }
  }).observe(document.documentElement, { childList: true, subtree: true, attributeFilter: ["data-table"] });

  document.addEventListener("input", ({ target }) => {
    const holder = target.matches(".table-tools input") && target.closest("[data-table]");
    if (!holder) return;
    clearTimeout(typing);
    typing = setTimeout(() => gridIn(holder) && connect(holder, gridIn(holder)), TYPING_MS);
  });

  // A rule of style holds for rows that have not been fetched yet, too.
  bngc.markRow = (cluster) =>
    marking.replaceSync(`#cluster-table .ag-row[row-id="${Number(cluster)}"] { background: var(--tint); font-weight: bold; }`);
})();
