// Dash draws all the new plots of a screen in one go, during which the page takes no click.
// Here they take turns, each in a task of its own.
(() => {
  let last = Promise.resolve();
  const nextTask = () => new Promise((resolve) => setTimeout(resolve));

  const inTurn = (draw) => (plot, ...figure) => {
    const turn = (last = last.then(nextTask));
    // One that has left the page gets no answer, or Dash would go on to draw its next figure.
    return turn.then(() => (plot.isConnected ? draw(plot, ...figure) : new Promise(() => {})));
  };

  // Dash loads Plotly when it first needs it.
  document.addEventListener("load", function wrap() {
    if (!window.Plotly) return;
    document.removeEventListener("load", wrap, true);
    Plotly.react = inTurn(Plotly.react);
  }, true);
})();
