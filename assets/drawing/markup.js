// Makes HTML and plots from plain data (see figures/markup.py). Text only ever becomes text.
window.drawing ??= {};

(() => {
  const PLOT_CONFIG = { displayModeBar: false, showSendToCloud: false, showTips: false };

  function more({ label }, rest) {
    const button = drawing.make(["button", { class: "quiet" }, label]);
    button.addEventListener("click", () => {
      const revealed = rest.map((part) => drawing.make(part));
      button.replaceWith(...revealed);
      revealed[0].focus();
    });
    return button;
  }

  // A plot is left empty, and listed in `plots` with its figure.
  drawing.make = (markup, plots = []) => {
    if (!Array.isArray(markup)) return document.createTextNode(markup ?? "");
    const [tag, attributes, ...children] = markup;
    if (tag === "more") return more(attributes, children);
    if (tag === "plot") {
      const holder = drawing.make(["div", { class: "closeup", style: `height: ${attributes.height}px` }]);
      plots.push({ holder, figure: attributes.figure });
      return holder;
    }
    const element = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children.map((child) => drawing.make(child, plots)));
    return element;
  };

  // Replace what an element holds, and return the plots that are still to be drawn in it.
  drawing.fill = (element, parts) => {
    const plots = [];
    element.replaceChildren(...parts.filter(Boolean).map((part) => drawing.make(part, plots)));
    return plots;
  };

  const sizes = new WeakMap();
  const sizeOf = (plot) => `${plot.clientWidth} ${plot.clientHeight}`;
  const resizing = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (!target.isConnected) resizing.unobserve(target);
      else if (target.clientWidth && sizes.get(target) !== sizeOf(target)) {
        sizes.set(target, sizeOf(target));
        Plotly.Plots.resize(target);
      }
    }
  });

  // Draw a figure that fills `holder`. `onClick` is told the point that was clicked.
  drawing.plot = async (holder, { data, layout }, onClick) => {
    const isNew = !holder.firstChild;
    const plot = holder.firstChild ?? holder.appendChild(drawing.make(["div", { style: "height: 100%" }]));
    if (isNew) sizes.set(plot, sizeOf(plot));
    resizing.observe(plot);
    await Plotly.react(plot, data, layout, PLOT_CONFIG);
    if (isNew && onClick) plot.on("plotly_click", ({ points }) => onClick(points[0]));
  };
})();
