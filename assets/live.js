// Holds every stop of the slider for the place on show, so that a drag asks the server for nothing.
// A stop comes from web/result/live.py, and the scripts in drawing/ show it.

(() => {
  const MOST_PLACES = 8;
  const LATER_MS = 600; // before a new place's other stops are fetched: the user may only be passing
  const POINTER_MS = 40;
  let board = null;
  let screen = null; // its route and step, the stops that it holds, and the one that it shows
  let pointing = null;

  const queryOf = (address) => `${new URLSearchParams({ ...screen.route, ...bngc.picture(address) })}`;
  const askOf = (query) => new URLSearchParams(query).get("ask");

  // A place's stops, by step. Each is held as text, which takes the least memory.
  function stopsOf(query) {
    const { places } = screen;
    const stops = places.get(query) ?? new Map();
    places.delete(query);
    places.set(query, stops);
    if (places.size > MOST_PLACES) places.delete(places.keys().next().value);
    return stops;
  }

  function fetchStop(query, step) {
    const stops = stopsOf(query);
    if (!stops.has(step)) {
      const stop = { text: null };
      stop.arrival = bngc.post("_live", new URLSearchParams(`${query}&step=${step}`)).then(async (reply) => (stop.text = await reply.text()));
      stop.arrival.catch(() => stops.delete(step));
      stops.set(step, stop);
    }
    return stops.get(step).arrival;
  }

  // The stops that a drag would need and that have not come: the selection's, then the overview's.
  function missing() {
    const address = bngc.address();
    const followed = { ...address, ...bngc.following() };
    const nearestFirst = [...Array(screen.stops).keys()].sort((a, b) => Math.abs(a - screen.step) - Math.abs(b - screen.step));
    return [followed, { ...address, ...bngc.nowhere() }].map(queryOf).flatMap((query) => {
      const stops = stopsOf(query);
      return nearestFirst.filter((step) => !stops.get(step)?.text).map((step) => [query, step]);
    });
  }

  // One request at a time, so that the server is never swamped. An error ends it until the next move.
  // A browser that is set to save data gets only the stops that it shows.
  async function fetchTheRest(own) {
    if (own.fetching || navigator.connection?.saveData) return;
    own.fetching = true;
    while (own === screen && !own.waiting && !own.later && missing().length) {
      if (!(await fetchStop(...missing()[0]).catch(() => null))) break;
    }
    own.fetching = false;
  }

  function show(own, query, text) {
    const stop = JSON.parse(text);
    const isNewPlace = !own.shown || stop.step === own.shown.step;
    if (stop.scene.cluster !== own.shown?.cluster) bngc.markRow(stop.scene.cluster);
    own.shown = { query, step: stop.step, cluster: stop.scene.cluster };
    board.show(stop, bngc.place());
    clearTimeout(own.later);
    own.later = !isNewPlace ? null : setTimeout(() => {
      own.later = null;
      fetchTheRest(own);
    }, LATER_MS);
  }

  // Show what the slider and the URL ask for: at once if it is held, or else when it has come.
  function catchUp() {
    const own = screen;
    if (!own) return;
    const [query, step] = [queryOf(bngc.address()), own.step];
    const text = stopsOf(query).get(step)?.text;
    if (text && (query !== own.shown?.query || step !== own.shown.step)) show(own, query, text);
    const isOutdated = Boolean(own.shown) && askOf(own.shown.query) !== askOf(query);
    document.querySelector(".fold")?.classList.toggle("answering", isOutdated);
    if (text) return void fetchTheRest(own);
    if (own.waiting) return;
    own.waiting = true;
    fetchStop(query, step).then((late) => {
      own.waiting = false;
      if (own !== screen) return;
      // A drag that has outrun the stops shows those that it can get.
      const isOnTheWay = own.step !== step && query === queryOf(bngc.address()) && !stopsOf(query).get(own.step)?.text;
      if (isOnTheWay) show(own, query, late);
      catchUp();
    }, (error) => {
      own.waiting = false;
      if (own === screen) bngc.tell(error.message);
    });
  }

  // A pointer that rests on a cluster is about to open it.
  function point(place) {
    clearTimeout(pointing);
    pointing = setTimeout(() => screen && fetchStop(queryOf({ ...bngc.address(), ...bngc.nowhere(), ...place }), screen.step), POINTER_MS);
  }

  bngc.live = {
    catchUp,
    holdsEveryStop: () => Boolean(screen) && !missing().length,
    leave() {
      screen = null;
    },
    // Says whether there is a network to move.
    moveTo(step) {
      if (screen) screen.step = step;
      return Boolean(screen);
    },
  };

  // Clusters are numbered by size, so as λ moves an open one is followed by its hub.
  bngc.following = () => {
    const scene = bngc.scene();
    return scene?.hub && scene.cluster === Number(bngc.address().cluster) ? { cluster: null, around: scene.hub } : {};
  };

  // The network on the screen and its scene, if there is one.
  bngc.network = () => (screen?.shown && !board.network.cy.destroyed() ? board.network : null);
  bngc.scene = () => bngc.network()?.scene() ?? null;

  // What the server needs to draw the same picture.
  bngc.onScreen = () => {
    if (!bngc.network()) return {};
    const { positions, frame } = bngc.network().onScreen();
    return { ...bngc.shape(), positions: JSON.stringify(positions), frame: JSON.stringify(frame) };
  };

  // A screen comes empty, with its first stop and the address that it was made for.
  function enter(first, route) {
    const { cy } = window; // where dash-cytoscape leaves its instance, once it has one
    if (route.id !== bngc.address().id) return;
    if (!cy?.container()?.isConnected) return void requestAnimationFrame(() => enter(first, route));
    if (cy !== board?.network.cy) {
      // No callback reads the elements, the pointer or the zoom, so they need not be copied to Dash.
      cy.off("add remove dragfree tap tapstart mouseover viewport resize minMaxZoomChange");
      board = drawing.board(cy, { select: (place) => bngc.select(place), point });
    }
    screen = { route, step: first.step, stops: first.stops, places: new Map() };
    stopsOf(queryOf(first.address)).set(first.step, { text: first.stop, arrival: Promise.resolve(first.stop) });
    bngc.restoreSlider();
    catchUp();
  }

  bngc.enterScreen = (first, route) => {
    enter(first, route);
    return dash_clientside.no_update;
  };
})();
