// A card's proteins come as data, and are made into buttons here. As Dash components, a few dozen
// would hold up every opening of a card. See `chips` in web/result/cards/pieces.py.
(() => {
  const make = (tag, className, textContent) => Object.assign(document.createElement(tag), { className, textContent });

  function chip([label, protein]) {
    const button = make("button", "chip", label);
    button.dataset.select = JSON.stringify({ protein });
    return button;
  }

  function opener(label, rest) {
    const button = make("button", "quiet", label);
    button.addEventListener("click", () => {
      const chips = rest.map(chip);
      button.replaceWith(...chips);
      chips[0].focus();
    });
    return button;
  }

  function fill(holder) {
    const { first, rest, more, note } = JSON.parse(holder.dataset.chips);
    holder.append(...first.map(chip));
    if (rest.length) holder.append(opener(more, rest));
    if (note) holder.append(make("small", "", note));
  }

  new MutationObserver(() => document.querySelectorAll("#details [data-chips]:empty").forEach(fill))
    .observe(document.documentElement, { childList: true, subtree: true });
})();
