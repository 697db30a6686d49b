// Makes the λ slider in `holder`, with its readout and a button that sweeps it. Its value is a stop:
// an index into the ladder (see figures/stops.py). `onMove` is told each stop that the user comes to.
window.drawing ??= {};

drawing.slider = (holder, { lambdas, counts, step, usual }, onMove) => {
  const PLAY_MS = 600;
  const last = lambdas.length - 1;
  const range = { type: "range", role: "slider", min: 0, max: last, value: step, "aria-label": "λ, the size of clusters" };
  drawing.fill(holder, [
    ["div", { class: "slider-ends" }, ["span", {}, "more, smaller"], ["strong", { id: "readout" }], ["span", {}, "fewer, larger"]],
    ["button", { class: "play" }],
    ["div", { class: "track" }, ["span", { class: "holds" }], ["span", { class: "usual" }, "default"], ["input", range]],
  ]);
  holder.style.setProperty("--steps", Math.max(last, 1));
  holder.style.setProperty("--usual", usual);
  const [readout, button, input] = ["#readout", ".play", "input"].map((part) => holder.querySelector(part));
  let playing = null;
  let way = 1;

  function set(to) {
    input.value = to;
    readout.textContent = `λ = ${lambdas[to]} · ${counts[to]}`;
    input.setAttribute("aria-valuenow", to);
    input.setAttribute("aria-valuetext", readout.textContent);
  }

  function move(to) {
    set(to);
    onMove(to);
  }

  // To and fro, until it is paused or its screen has gone.
  function sweep() {
    if (!input.isConnected) return play(false);
    if (!((input.valueAsNumber + way) in lambdas)) way = -way;
    move(input.valueAsNumber + way);
  }

  function play(on) {
    clearInterval(playing);
    playing = on ? setInterval(sweep, PLAY_MS) : null;
    button.classList.toggle("playing", on);
    button.title = button.ariaLabel = on ? "Pause" : "Play: sweep λ";
    if (on) sweep();
  }

  button.addEventListener("click", () => play(!playing));
  input.addEventListener("pointerdown", () => play(false));
  input.addEventListener("input", () => {
    if (playing) play(false);
    move(input.valueAsNumber);
  });
  set(step);
  play(false);
  return { set, step: () => input.valueAsNumber, pause: () => play(false) };
};
