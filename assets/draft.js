// The preview's choices go to the server's draft as they are made. Only the user changes them here:
// replies from the server bring words, plots and options, so a late one can undo nothing.

(() => {
  const TYPING_MS = 400;
  let typing = null;

  const propsOf = (id) => dash_component_api.getLayout(id)?.props;

  // A number is read from its field, as Dash may not have taken the last keystroke yet.
  function valueOf(id) {
    const field = document.getElementById(id);
    if (field?.type !== "number") return propsOf(id)?.value ?? null;
    return Number.isNaN(field.valueAsNumber) ? null : field.valueAsNumber;
  }

  // Saves the choices of the open preview, if there is one, and returns them.
  bngc.saveDraft = () => {
    if (!document.querySelector(".dialog")) return null;
    const { upload, ids } = propsOf("draft-controls").data;
    const controls = Object.fromEntries(ids.map((id) => [id, valueOf(id)]));
    clearTimeout(typing);
    bngc.set("draft", { data: { upload, controls, chosen_at: Date.now() / 1000 } });
    return controls;
  };

  // The draft is saved at once. The preview, which is slow, waits for a pause in the typing.
  bngc.keepDraft = (...held) => {
    const { upload, ids } = held.pop();
    const previewed = held.pop();
    const controls = bngc.saveDraft();
    if (!controls) return;
    if (ids.every((id) => JSON.stringify(controls[id]) === JSON.stringify(previewed[id]))) return;
    bngc.set("analyse", { disabled: false }); // what was wrong may just have been corrected
    const preview = () => bngc.address().upload === upload && bngc.set("choices", { data: controls });
    typing = setTimeout(preview, document.activeElement?.matches("input[type=number]") ? TYPING_MS : 0);
  };

  // Each of these changes how the file is read, which the URL holds.
  bngc.chooseSheet = (sheet, shown) => {
    if (sheet !== shown) bngc.go({ sheet, proteins: null, columns: null }, { replace: true });
  };

  bngc.chooseBlock = (columns, shown) => {
    if (columns && columns !== shown) bngc.go({ columns }, { replace: true });
  };

  bngc.chooseSingle = (entry) => {
    if (!entry) return;
    const entries = new Set([...(bngc.address().columns?.split("\n") ?? []), entry]);
    bngc.go({ columns: [...entries].join("\n") }, { replace: true });
  };
})();
