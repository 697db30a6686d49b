// Keeps the network, the card and the heatmap at the slider's stop and the URL's place. One request
// brings them all (see web/result/live.py), and they are drawn in turn, the network first. As
// callbacks, they would arrive in any order, and the plots would hold the network up.
window.dash_clientside ??= {};
window.bngc = window.dash_clientside.bngc ??= {};

(() => {
  const MOST_KEPT = 12;
  const REST_MS = { slider: 150, pointer: 40 };
  const FIRST_PLOTS_MS = 900; // a new screen draws its plots before it asks ahead
  let screen = null; // its route and step, and what has been fetched and drawn for it
  let resting = null;

  const keyOf = (step, address = bngc.address()) => `${new URLSearchParams({ ...screen.route, ...bngc.picture(address), step })}`;
  const painted = () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));

  function ask(key) {
    const { kept } = screen;
    const answer = kept.get(key) ?? bngc.post("_live", new URLSearchParams(key)).then((response) => response.json());
    answer.catch(() => kept.delete(key));
    kept.delete(key);
    kept.set(key, answer);
    if (kept.size > MOST_KEPT) kept.delete(kept.keys().next().value);
    return answer;
  }

  function whenResting(delay, keys) {
    clearTimeout(resting);
    resting = setTimeout(() => screen && keys().forEach(ask), delay);
  }

  // An open cluster has another number at another stop.
  const askBeside = (stops) => whenResting(REST_MS.slider, () => (bngc.address().cluster ? [] : stops.map((step) => keyOf(step))));

  function fill(own, stage) {
    for (const [id, props] of Object.entries(stage)) {
      const text = JSON.stringify(props);
      if (text === own.parts[id]) continue;
      if (id === "details") delete own.parts.closeup; // which a new card holds empty
      own.parts[id] = text;
      bngc.set(id, JSON.parse(text)); // a copy, as Plotly writes in it
    }
  }

  async function draw(own, key, { scene, stages: [words, ...plots], beside }) {
    own.drawn = key;
    document.getElementById("details").hidden = !scene.selected; // first, as it narrows the canvas
    fill(own, words);
    bngc.drawScene(scene);
    for (const stage of plots) {
      await painted();
      if (own !== screen || own.drawn !== key) return;
      fill(own, stage);
    }
    await painted();
    bngc.glide();
    askBeside(beside);
  }

  // One request at a time, so that a drag of the slider piles none up.
  async function catchUp() {
    const own = screen;
    if (!own || own.waiting) return;
    own.waiting = true;
    try {
      while (own === screen && own.drawn !== keyOf(own.step)) {
        clearTimeout(resting);
        const { step } = own;
        const key = keyOf(step);
        const message = await ask(key);
        if (own === screen && key === keyOf(step)) draw(own, key, message);
      }
    } catch (error) {
      if (own === screen) bngc.tell(error.message);
    } finally {
      own.waiting = false;
    }
  }

  bngc.live = {
    catchUp,
    leave() {
      screen = null;
    },
    moveTo(step) {
      if (screen) screen.step = step;
      queueMicrotask(catchUp); // once the URL has changed too
    },
    // A pointer that rests on a cluster is about to open it.
    expect(place) {
      if (screen) whenResting(REST_MS.pointer, () => [keyOf(screen.step, { ...bngc.address(), ...bngc.nowhere(), ...place })]);
    },
  };

  // Dash's callback would tell of a step a frame later. With a cluster open, the URL changes first.
  new MutationObserver(([{ target }]) => {
    if (target.closest("#slider") && !bngc.address().cluster) bngc.live.moveTo(Number(target.getAttribute("aria-valuenow")));
  }).observe(document.documentElement, { subtree: true, attributeFilter: ["aria-valuenow"] });

  // A screen comes with everything filled in but the canvas.
  bngc.enterScreen = ({ scene, beside }, route, step) => {
    screen = { route, step, kept: new Map(), parts: {} };
    screen.drawn = keyOf(step);
    bngc.drawScene(scene);
    const own = screen;
    setTimeout(() => own === screen && askBeside(beside), FIRST_PLOTS_MS);
    return scene.cluster;
  };
})();
