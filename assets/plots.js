// Dash draws all the new plots of a screen in one go, during which the page takes no click.
// Here they take turns, each in a task of its own.
(() => {
  let last = Promise.resolve();
  const nextTask = () => new Promise((resolve) => setTimeout(resolve));

  const inTurn = (draw) => (plot, ...figure) => {
    const drawn = last.then(nextTask).then(() => (plot.isConnected ? draw(plot, ...figure) : plot));
    last = drawn.catch(() => {});
    return drawn;
  };

  // Dash loads Plotly when it first needs it.
  document.addEventListener("load", function wrap() {
    if (!window.Plotly) return;
    document.removeEventListener("load", wrap, true);
    Plotly.react = inTurn(Plotly.react);
  }, true);
})();
