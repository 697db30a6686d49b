// The controls of a result's screen: they write to the URL, and follow it when it changes.

(() => {
  const COPIED_MS = 1500;
  const skip = () => dash_clientside.no_update;

  // From the URL where it can be, as Escape may be pressed again before the next scene has come.
  bngc.goUp = () => {
    const scene = bngc.scene();
    if (!scene) return;
    const { protein, partner } = bngc.address();
    if (protein && partner) bngc.select({ protein });
    else bngc.select(protein && scene.name !== "whole" && scene.scored ? { cluster: scene.cluster } : {});
  };

  bngc.pickFound = (found) => {
    if (!found) return;
    const change = JSON.parse(found);
    bngc.select(change);
    bngc.set("search", { value: null });
  };

  // While the URL names no colouring, the first is the one on show.
  bngc.chooseColour = (colour, [first]) => {
    if (colour && colour !== (bngc.address().colour ?? first.value)) bngc.go({ colour });
  };

  bngc.chooseEdges = (edges, { defaultEdges }) => {
    if (edges !== Number(bngc.address().edges ?? defaultEdges)) bngc.go({ edges });
  };

  bngc.restoreEdges = ({ edges }, shown, { defaultEdges }) =>
    Number(edges ?? defaultEdges) === shown ? skip() : Number(edges ?? defaultEdges);

  // The tables are below the network, where what was picked is shown.
  function pickFromTable(place) {
    bngc.select(place);
    scrollTo({ top: 0 });
  }

  bngc.pickCluster = (cell) => {
    if (cell) pickFromTable({ cluster: cell.rowId });
  };

  bngc.pickEdge = (cell) => {
    if (!cell) return;
    const [protein, partner] = cell.rowId.split("-");
    pickFromTable({ protein, partner });
  };

  // Browsers offer the clipboard's own interface only over HTTPS, and to localhost.
  bngc.copy = async (text, button) => {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      const box = Object.assign(document.createElement("textarea"), { value: text, className: "unseen" });
      button.after(box);
      box.select();
      const copied = document.execCommand("copy");
      button.focus();
      box.remove();
      if (!copied) return bngc.tell("This browser does not allow copying. The genes are in clusters.gmt, under Download.");
    }
    button.classList.add("copied");
    setTimeout(() => button.classList.remove("copied"), COPIED_MS);
  };
})();
