// Keeps the pickers of the question in step with each other, and with what the server offers.

(() => {
  // As in web/components/question_form.py.
  const PICKERS = ["test", "pool", "pool2", "order", "baseline", "subject", "covariates", "by"];
  const SEVERAL = ["pool", "pool2", "order", "covariates"];
  const TYPED_ROLES = new Map([["group", "test"], ["subject", "subject"]]);
  const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
  const levelsOf = (offer, test) => (Object.hasOwn(offer.levels, test) ? offer.levels[test] : []);

  // A pool is held as "NAME=GROUP,GROUP". A group's own name may have commas.
  function poolsOf({ test, pool }, offer) {
    const pools = (pool ?? []).map((text) => {
      const [, name, listed] = /^([^=]*)=?(.*)$/s.exec(text);
      const groups = levelsOf(offer, test).map(({ value }) => value).filter((group) => `,${listed},`.includes(`,${group},`));
      return { name, groups };
    });
    return pools.filter(({ groups }) => groups.length);
  }

  const poolTexts = (pools) => pools.map(({ name, groups }) => `${name}=${groups.join()}`);
  const pooledName = (group, pools) => pools.find(({ groups }) => groups.includes(group))?.name ?? group;

  function optionsFor(offer, question) {
    const others = (options) => options.filter(({ value }) => value !== question.test);
    const [subject, covariates, by] = [offer.subject, offer.covariates, offer.by].map(others);
    const own = levelsOf(offer, question.test);
    const pools = poolsOf(question, offer);
    const names = new Set(own.map(({ value }) => pooledName(value, pools)));
    const levels = [...names].map((name) => own.find(({ value }) => value === name) ?? { value: name, label: name });
    const free = (place) => own.filter(({ value }) => !pools.some(({ groups }, k) => k !== place && groups.includes(value)));
    return { test: offer.test, pool: free(0), pool2: free(1), order: levels, baseline: levels, subject, covariates, by };
  }

  // Drop what is not on offer, as another sheet or another tested column may lack it.
  function tidied(question, offer) {
    const options = optionsFor(offer, question);
    const pools = poolsOf(question, offer);
    const has = (name, wanted) => options[name].some(({ value }) => value === wanted);
    const asked = has("test", question.test);
    const kept = { ...question, pool: asked ? poolTexts(pools) : [] };
    for (const name of PICKERS.filter((name) => !name.startsWith("pool"))) {
      const named = [question[name] ?? []].flat().map((value) => (options[name] === options.order ? pooledName(value, pools) : value));
      const values = [...new Set(named)].filter((value) => asked && has(name, value));
      kept[name] = SEVERAL.includes(name) ? values : (values[0] ?? null);
    }
    if (asked) kept.baseline ??= kept.order[0] ?? options.baseline[0]?.value ?? null;
    return kept;
  }

  // Return the question once one picker has been given this value.
  function picking(question, name, value, offer) {
    if (name === "test") return { ...question, test: value, pool: [], order: [], baseline: null };
    if (!name.startsWith("pool")) return { ...question, [name]: value };
    const pools = poolsOf(question, offer);
    const place = Math.min(name === "pool" ? 0 : 1, pools.length);
    const before = pools[place];
    pools[place] = { name: value.join(" + ").replaceAll("=", " "), groups: value };
    const renamed = (group) => (group === before?.name ? before.groups[0] : group);
    return { ...question, pool: poolTexts(pools), baseline: renamed(question.baseline), order: question.order.map(renamed) };
  }

  // "8W against SED" names only one group to compare, and the baseline belongs with it.
  function whole({ order, ...rest }) {
    return { ...rest, order: order.length && !order.includes(rest.baseline) ? [rest.baseline, ...order] : order };
  }

  // A column that is being typed stays on offer while it is only half filled in.
  function withTyped(offer, columns) {
    const widened = { ...offer };
    for (const value of columns.filter((name) => TYPED_ROLES.has(name))) {
      const role = TYPED_ROLES.get(value);
      if (!offer[role].some((option) => option.value === value)) widened[role] = [...offer[role], { value, label: value }];
    }
    return widened;
  }

  // Only the user changes the held question, so a late offer from the server undoes no choice.
  bngc.keepQuestion = (offered, typed, ...values) => {
    if (!offered) throw dash_clientside.PreventUpdate;
    const before = values.pop();
    const edits = typed ? JSON.parse(typed) : null;
    const typedColumns = edits && edits.sheet === (offered.sheet ?? null) ? edits.columns.map(([name]) => name) : [];
    const offer = withTyped(offered, typedColumns);
    const picked = Object.fromEntries(PICKERS.map((name, index) => [name, values[index]]));
    const moved = dash_clientside.callback_context.triggered.map(({ prop_id }) => /-(\w+)\.value$/.exec(prop_id)?.[1]);
    let held = before ? JSON.parse(before) : null;
    if (moved.length === 1 && PICKERS.includes(moved[0])) {
      const onScreen = { ...tidied(held ?? offer.guess, offer), order: picked.order ?? [] };
      held = tidied(picking(onScreen, moved[0], picked[moved[0]], offer), offer);
    } else if (held?.test) {
      const column = same(moved, ["typed"]) && typedColumns.at(-1);
      const role = TYPED_ROLES.get(column);
      held = tidied(role && held[role] !== column ? picking(held, role, column, offer) : held, offer);
      if (!held.test) held = null;
    }
    const question = tidied(held ?? offer.guess, offer);
    const options = optionsFor(offer, question);
    const [pool = [], pool2 = []] = poolsOf(question, offer).map(({ groups }) => groups);
    const shown = { ...question, pool, pool2 };
    const text = held && JSON.stringify(whole(question));
    const fewest = { pool: pool.length ? 1 : 3, pool2: pool2.length ? 1 : pool.length > 1 ? 2 : Infinity, order: 3, baseline: 2 };
    const needless = (name) => options[name].length < (fewest[name] ?? 1) || (name !== "test" && !shown.test);
    const sameValue = (name) => same(...[shown[name], picked[name]].map((value) => (name.startsWith("pool") ? [...(value ?? [])].sort() : value)));
    return [
      text === (before ?? null) ? dash_clientside.no_update : text,
      ...PICKERS.map((name) => (sameValue(name) ? dash_clientside.no_update : shown[name])),
      ...PICKERS.map((name) => options[name]),
      ...PICKERS.map(needless),
    ];
  };
})();
