// "and 31 more" opens the rest of a card's proteins. They come as data, and become buttons only
// then: as components, a large cluster's would hold up every opening of its card.
document.addEventListener("click", ({ target }) => {
  const opener = target.closest("button[data-reveal]");
  if (!opener) return;
  const chips = JSON.parse(opener.dataset.reveal).map(([label, protein]) => {
    const chip = Object.assign(document.createElement("button"), { className: "chip", textContent: label });
    chip.dataset.select = JSON.stringify({ protein });
    return chip;
  });
  opener.nextElementSibling.replaceChildren(...chips);
  opener.hidden = true;
  chips[0].focus();
});
