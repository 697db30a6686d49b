// Runs explorer.html: unpacks what export/explorer/contents.py wrote, and shows it through drawing/.
window.explorer ??= {};

(() => {
  const NARROW = 700; // pixels of canvas, under which the names are those placed for a phone
  const byId = (id) => document.getElementById(id);

  async function unpack() {
    const text = atob(byId("packed").textContent);
    const bytes = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    return (await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text()).split("\n");
  }

  // The values and each protein's links are only read once something is opened.
  function readStudy(text, valuesText) {
    const study = JSON.parse(text);
    let values, links;
    function indexLinks() {
      const own = study.names.map(() => []);
      study.links.i.forEach((i, row) => {
        const link = { row };
        for (const name in study.links) link[name] = study.links[name][row];
        own[i].push({ ...link, other: link.j });
        own[link.j].push({ ...link, other: i });
      });
      return own;
    }
    study.valuesOf = (protein) => (values ??= JSON.parse(valuesText))[protein];
    study.linksOf = (protein) => (links ??= indexLinks())[protein];
    return study;
  }

  function readStop(study, text) {
    const stop = JSON.parse(text);
    stop.membership = Array(study.names.length).fill(0);
    stop.clusters.forEach(({ members }, at) => members.forEach((protein) => (stop.membership[protein] = at + 1)));
    if (stop.scene.name === "map") stop.scene.membership = stop.narrowScene.membership = stop.membership;
    return stop;
  }

  // What a place stands for at a stop. An open cluster is followed by its hub, `around`.
  function selectionOf(stop, place) {
    const [protein, partner, around] = [place.protein, place.partner, place.around].map((number) => number && number - 1);
    const cluster = stop.membership[protein ?? around] || undefined;
    const finding = stop.findings.find(({ key }) => key === place.finding);
    return { cluster, protein: protein ?? (cluster ? undefined : around), partner, finding, theme: place.theme in stop.themes ? place.theme : undefined };
  }

  function cardOf(cards, { cluster, protein, partner, finding, theme }) {
    if (protein !== undefined) return partner === undefined ? cards.protein(protein) : cards.edge(protein, partner);
    if (cluster) return cards.cluster(cluster);
    if (finding) return cards.finding(finding);
    return theme === undefined ? null : cards.theme(theme);
  }

  function pictureOf(study, stop, selection) {
    const { cluster, protein, finding, theme } = selection;
    const { clientWidth, clientHeight } = byId("network");
    if (cluster || protein < study.inNetwork) return explorer.closeUp(study, stop, selection, Math.max(1, Math.min(clientWidth / clientHeight, 1.6)));
    const scene = clientWidth < NARROW && theme === undefined ? stop.narrowScene : stop.scene;
    const lit = finding?.members ?? stop.clusters.flatMap((own) => (own.theme === theme ? own.members : []));
    return { scene: lit.length ? explorer.lit(scene, stop, lit, selection) : scene };
  }

  function above(study, { cluster, protein, partner }) {
    if (partner !== undefined) return [study.labels[protein], { protein: protein + 1 }];
    return protein !== undefined && cluster ? [`Cluster ${cluster}`, { cluster }] : ["All clusters", {}];
  }

  explorer.open = async () => {
    const [studyText, valuesText, ...stops] = await unpack();
    const study = readStudy(studyText, valuesText);
    let [stop, place] = [readStop(study, stops[study.ladder.step]), {}];

    function show() {
      const selection = selectionOf(stop, place);
      const card = cardOf(explorer.cards(study, stop), selection);
      byId("details").hidden = !card; // first, as the picture is made for the room that is left
      const { scene, keys } = pictureOf(study, stop, selection);
      const [upper, up] = above(study, selection);
      const words = { ...stop.words, "way-up": [card && explorer.button(`← ${upper}`, "", up)] };
      if (keys) words.legend = keys.map(([mark, colour, text]) => ["span", { class: mark, style: `--key: ${colour}` }, text]);
      if (byId("findings")) words.findings = stop.findingRows;
      board.show({ ...stop, scene, card, words }, JSON.stringify(place));
    }

    function select(next) {
      const hub = stop.clusters[next.cluster - 1]?.members[0];
      place = hub === undefined ? next : { around: hub + 1 };
      byId("search").value = "";
      byId("found").replaceChildren();
      show();
    }

    const board = drawing.board(cytoscape({ container: byId("network") }), { select });
    explorer.network = board.network;
    drawing.slider(byId("slider"), study.ladder, (step) => {
      stop = readStop(study, stops[step]);
      show();
    });
    const actions = { select, zoom: board.network.zoom, tidy: board.network.tidy, present: () => drawing.present() };
    document.addEventListener("click", ({ target }) => {
      for (const [name, value] of Object.entries(target.closest("button")?.dataset ?? {})) actions[name](JSON.parse(value));
    });
    document.addEventListener("keydown", ({ key, target }) => {
      if (key === "Enter" && target.id === "search") byId("found").querySelector("button")?.click();
      if (key === "Escape" && target.id !== "search") byId("way-up").querySelector("button")?.click();
    });
    byId("findings")?.addEventListener("click", () => requestAnimationFrame(() => byId("details").scrollIntoView({ block: "nearest" }))); // on a phone it is above
    byId("search").addEventListener("input", ({ target }) => drawing.fill(byId("found"), explorer.search(study, stop, target.value)));
    addEventListener("resize", show);
    show();
    // Plotly is the last of the file's scripts, so that the network need not wait for it.
    const drawEigenvalues = () => drawing.plot(byId("eigenvalues"), study.eigenvalues);
    if (window.Plotly) setTimeout(drawEigenvalues);
    else addEventListener("load", drawEigenvalues);
  };
})();
