// Puts together the card of a cluster, theme, finding, protein or edge, as markup (see drawing/markup.js).
// In a button's place, as on the page, proteins count from 1.
window.explorer ??= {};

explorer.button = (label, look, place, more = {}) => ["button", { class: look, "data-select": JSON.stringify(place), ...more }, label];

explorer.cards = (study, stop) => {
  const [MOST_CHIPS, MOST_PARTNERS, MOST_CLUSTERS] = [40, 12, 60];
  const { button } = explorer;
  const plots = explorer.plots(study);
  const note = (text) => text && ["p", { class: "note" }, text];
  const facts = (text) => ["span", { class: "facts" }, text];
  const title = (...parts) => ["h2", { class: "name" }, ...parts];
  const head = (...parts) => ["div", { class: "card-head" }, ...parts, button("✕", "quiet close", {}, { "aria-label": "Close the selection" })];
  const section = (heading, body) => (body ? [["div", { class: "section" }, ["h3", {}, heading]], body] : []);
  const list = (look, items) => items.length > 0 && ["ul", { class: look }, ...items.map((parts) => ["li", {}, ...parts])];
  const count = (number, noun) => `${number.toLocaleString("en")} ${noun}${number === 1 ? "" : "s"}`;
  const signed = (number) => (number < 0 ? "−" : "+") + Math.abs(number).toFixed(2);
  const proteinButton = (protein, look) => button(study.labels[protein], look, { protein: protein + 1 });
  const badge = (cluster) => button(`Cluster ${cluster}`, "badge", { cluster }, { style: `background: ${stop.clusters[cluster - 1].colour}` });
  const clusterRow = (cluster, aside) => [button(`${cluster} · ${stop.clusters[cluster - 1].name}`, "link", { cluster }), ["small", {}, aside]];

  function chips(proteins) {
    const all = proteins.map((protein) => proteinButton(protein, "chip"));
    const rest = all.length > MOST_CHIPS && ["more", { label: `and ${all.length - MOST_CHIPS} more` }, ...all.slice(MOST_CHIPS)];
    return all.length > 0 && ["div", { class: "chips" }, ...all.slice(0, MOST_CHIPS), rest || null];
  }

  function partners(protein) {
    const rows = study.linksOf(protein).filter(({ listed }) => listed).slice(0, MOST_PARTNERS).map((link) => [
      proteinButton(link.other, "link"), signed(link.correlation), signed(link.partial_correlation), link.probability.toFixed(2),
      button(link.direct ? "direct ›" : "unproven ›", link.direct ? "quiet" : "quiet weak", { protein: protein + 1, partner: link.other + 1 }),
    ]);
    if (!rows.length) return note("None: its ties are too weak to count as edges.");
    const row = (cell) => (cells) => ["tr", {}, ...cells.map((part) => [cell, {}, part])];
    return ["table", { class: "partners" }, row("th")(["Protein", "r", "Partial r", "Prob.", "Edge"]), ...rows.map(row("td"))];
  }

  return {
    cluster(number) {
      const { name, members, evidence, facts: verdicts } = stop.clusters[number - 1];
      const sets = evidence.map(([set, hits, size, q, library]) => [set, ["small", {}, `${hits} of its ${size} measured members are here · q = ${q} · ${library}`]]);
      return [
        head(badge(number), facts(count(members.length, "protein"))), title(name), ...verdicts,
        ...section("In the samples", plots.members(members)),
        ...section("Evidence", list("evidence", sets)),
        ...section("Members, the best connected first", chips(members)),
      ];
    },

    theme(number) {
      const clusters = stop.clusters.flatMap(({ theme, members }, at) => (theme === number ? [clusterRow(at + 1, String(members.length))] : []));
      return [
        head(facts(count(clusters.length, "cluster"))), title(stop.themes[number].name), ...stop.themes[number].facts,
        ...section("The largest clusters, and their sizes", list("listing", clusters.slice(0, MOST_CLUSTERS))),
      ];
    },

    finding({ name, members, clusters, folded, facts: verdicts }) {
      const holders = clusters.map((cluster) => clusterRow(cluster, `holds ${members.filter((member) => stop.membership[member] === cluster).length}`));
      return [
        head(title(name)), ...verdicts,
        ...section("In the samples", members.length > 1 ? plots.members(members) : plots.protein(members[0])),
        ...section("Clusters that hold it", list("listing", holders)),
        ...section("Members, the strongest first", chips(members)),
        ...section("Sets folded under it", note(folded.join("; "))),
      ];
    },

    protein(protein) {
      const [label, name, cluster] = [study.labels[protein], study.names[protein], stop.membership[protein]];
      const isInNetwork = protein < study.inNetwork;
      const nowhere = isInNetwork ? "It is in no cluster of four or more." : "It was tested, but is not in the network.";
      return [
        head(title(["strong", {}, label])),
        note([study.descriptions[protein], name !== label && `In the data: ${name}`].filter(Boolean).join(" · ")),
        cluster ? ["p", {}, badge(cluster), " ", ["b", {}, stop.clusters[cluster - 1].name]] : ["p", {}, nowhere],
        study.verdicts[protein],
        ...section("In the samples", plots.protein(protein)),
        ...section("Its strongest partners", isInNetwork && partners(protein)),
      ];
    },

    edge(protein, partner) {
      const link = study.linksOf(protein).find(({ other }) => other === partner);
      const rows = {
        Correlation: signed(link.correlation),
        "Partial correlation": signed(link.partial_correlation),
        "Probability of an edge": link.probability.toFixed(2),
        "Already known": link.known ? "yes" : "no record",
      };
      return [
        head(title(proteinButton(protein, "link"), " and ", proteinButton(partner, "link"))),
        ["p", {}, link.direct ? "A direct link: it remains once the other proteins are accounted for." : "The data do not show that the link is direct."],
        ...section("A dot for each sample", plots.pair(protein, partner)),
        ["table", {}, ...Object.entries(rows).map(([name, fact]) => ["tr", {}, ["th", { scope: "row" }, name], ["td", {}, fact]])],
      ];
    },
  };
};
