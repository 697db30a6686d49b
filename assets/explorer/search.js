// Finds findings, clusters and proteins by any part of their names, and lists them as markup.
window.explorer ??= {};

explorer.search = (study, stop, typed) => {
  const MOST = 8;
  const wanted = typed.trim().toLowerCase();
  if (!wanted) return [];
  const entries = [
    ...stop.findings.map(({ key, name, brief }) => ({ name, about: `A finding · ${brief}`, place: { finding: key } })),
    ...stop.clusters.map(({ name, members }, at) => ({ name, other: String(at + 1), about: `Cluster ${at + 1} · ${members.length} proteins`, place: { cluster: at + 1 } })),
    ...study.labels.map((name, at) => ({ name, other: study.names[at], about: study.descriptions[at], place: { protein: at + 1 } })),
  ];
  // A whole name first, then one that starts so, then any mention.
  const closeness = (text = "") => [text === wanted, text.startsWith(wanted), text.includes(wanted)].filter(Boolean).length;
  for (const entry of entries) {
    const [name, other, about] = [entry.name, entry.other, entry.about].map((text) => closeness(text?.toLowerCase()));
    entry.score = Math.max(name, other, about && 0.5);
  }
  const found = entries.filter(({ score }) => score).sort((a, b) => b.score - a.score).slice(0, MOST);
  if (!found.length) return [["li", {}, "Nothing here has that name."]];
  return found.map(({ name, about, place }) => ["li", {}, explorer.button(name, "link", place), ["small", {}, about]]);
};
