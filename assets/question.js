// The question: its pickers, and the table for typing groups.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc ??= {};

(() => {
  const PICKERS = ["test", "order", "baseline", "subject", "covariates", "by"]; // as in web/components/question_form.py
  const SEVERAL = ["order", "covariates"];
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

  function optionsFor(offer, { test }) {
    const others = (options) => options.filter(({ value }) => value !== test);
    const levels = Object.hasOwn(offer.levels, test) ? offer.levels[test] : [];
    const [subject, covariates, by] = [offer.subject, offer.covariates, offer.by].map(others);
    return { test: offer.test, order: levels, baseline: levels, subject, covariates, by };
  }

  // Drop what is not on offer, as another sheet or another tested column may lack it.
  function tidied(question, offer) {
    const options = optionsFor(offer, question);
    const has = (name, wanted) => options[name].some(({ value }) => value === wanted);
    const asked = has("test", question.test);
    const kept = Object.fromEntries(PICKERS.map((name) => {
      const values = [question[name] ?? []].flat().filter((value) => asked && has(name, value));
      return [name, SEVERAL.includes(name) ? values : (values[0] ?? null)];
    }));
    if (asked) kept.baseline ??= kept.order[0] ?? options.baseline[0]?.value ?? null;
    return kept;
  }

  // "8W against SED" names only one group to compare, and the baseline belongs with it.
  function whole({ order, ...rest }) {
    return { ...rest, order: order.length && !order.includes(rest.baseline) ? [rest.baseline, ...order] : order };
  }

  // Only a picker changes the held question, so a late offer from the server undoes no choice.
  bngc.keepQuestion = (offer, ...values) => {
    if (!offer) throw dash_clientside.PreventUpdate;
    const before = values.pop();
    const picked = Object.fromEntries(PICKERS.map((name, index) => [name, values[index]]));
    const moved = dash_clientside.callback_context.triggered.map(({ prop_id }) => /-(\w+)\.value$/.exec(prop_id)?.[1]);
    let held = before ? JSON.parse(before) : null;
    if (moved.length === 1 && moved[0]) {
      held = tidied(moved[0] === "test" ? { ...picked, order: [], baseline: null } : picked, offer);
    } else if (held?.test) {
      held = tidied(held, offer);
      if (!held.test) held = null;
    }
    const shown = tidied(held ?? offer.guess, offer);
    const options = optionsFor(offer, shown);
    const text = held && JSON.stringify(whole(shown));
    const fewest = { order: 3, baseline: 2 };
    const needless = (name) => options[name].length < (fewest[name] ?? 1) || (name !== "test" && !shown.test);
    return [
      text === (before ?? null) ? dash_clientside.no_update : text,
      ...PICKERS.map((name) => (same(shown[name], picked[name]) ? dash_clientside.no_update : shown[name])),
      ...PICKERS.map((name) => options[name]),
      ...PICKERS.map(needless),
    ];
  };

  // Typed groups become an ordinary sample sheet. Null if nothing has been typed.
  function typedSheet(gridId) {
    const rows = [];
    const grid = dash_ag_grid.getApi(gridId);
    grid.stopEditing();
    grid.forEachNode(({ data }) => rows.push([data.sample, data.group, data.subject]));
    if (!rows.some(([, group, subject]) => group || subject)) return null;
    const line = (cells) => cells.map((cell) => `"${String(cell ?? "").replaceAll('"', '""')}"`).join();
    return new File([[["sample", "group", "subject"], ...rows].map(line).join("\n"), "\n"], "groups.csv");
  }

  bngc.sendGroups = (event, gridId) => {
    const sheet = event && typedSheet(gridId);
    if (sheet) bngc.send([sheet], "sample-sheet");
  };

  bngc.saveGroups = (gridId) => {
    const sheet = typedSheet(gridId);
    if (sheet) bngc.save(sheet, sheet.name);
  };
})();
