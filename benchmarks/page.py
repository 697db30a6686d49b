"""What the user waits for in real Chromium: a cohort, the slider, Compare, a large upload."""

import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
from common import PeakMemory

from tests.web.harness import Server, User, chromium

# From an action to the first frame painted after a condition holds, in seconds.
TIMER = """([event, patience, ...conditions]) => { window.timed = new Promise(resolve =>
  document.addEventListener(event, ({timeStamp}) => resolve(Promise.all(conditions.map(condition =>
    new Promise(done => (function look() {
      const seconds = () => (performance.now() - timeStamp) / 1000;
      if (eval(condition)) requestAnimationFrame(() => done(seconds()));
      else if (seconds() > patience) done(NaN);
      else setTimeout(look, 4);
    })())))), {once: true, capture: true})); }"""
CANVAS = "document.getElementById('network')?._cyreg?.cy"
COLOURS = f"{CANVAS}.nodes('[kind = \"protein\"]').map(n => n.data('cluster')).join()"
CELLS = "JSON.stringify(document.querySelector('#heatmap .js-plotly-plot')._fullData[0].z)"


def timed(user, event, action, *conditions, patience=90):
    user.page.wait_for_timeout(1500)
    user.page.evaluate(TIMER, [event, patience, *conditions])
    action()
    return np.array(user.page.evaluate("window.timed"))


def shown(title, plot="#heatmap .hm"):
    heading = f"document.querySelector('.heading h1')?.textContent.includes('{title}')"
    network = f" && {CANVAS}?.nodes().length" if "heatmap" in plot else ""
    return f"{heading} && document.querySelector('{plot}'){network}"


def pick(user, code):
    user.page.click("#cohort")
    option = user.page.get_by_role("option", name=f"({code})")
    return timed(user, "click", option.click, shown(code))[0]


def slide(user):
    """A step that changes nothing gives NaN."""
    user.page.focus("[role=slider]")
    times = []
    for key in ["ArrowRight"] * 5 + ["ArrowLeft"] * 5:
        user.page.evaluate(f"window.colours = {COLOURS}; window.cells = {CELLS}")
        changed = f"colours !== {COLOURS}", f"cells !== {CELLS}"
        times.append(
            timed(
                user, "keydown", lambda key=key: user.page.keyboard.press(key), *changed, patience=2
            )
        )
    return np.nanmedian(times, axis=0) * 1000, np.nanmax(times, axis=0) * 1000


def compare(user, server, button, condition):
    user.page.goto(f"{server.url}?page=compare")
    return timed(user, "click", lambda: user.press(button), condition)[0]


def cohorts(browser, folder):
    with Server(folder / "a", NUMBA_CACHE_DIR=str(folder / "numba")) as server:
        user = User(browser, server.url)
        with PeakMemory(server.process) as memory:
            print(f"Very first cohort, with compilation: {pick(user, 'LUAD'):.1f} s")
            for label in ("New", "Cached"):
                times = [pick(user, code) for code in ("BRCA", "KIRC", "OV", "UCEC", "COAD")]
                print(f"{label} cohort: median {np.median(times):.2f} s, most {max(times):.2f} s")
        print(f"Peak memory of the server and its workers: {memory.megabytes:.0f} MB")
        pick(user, "LUAD")
        user.slide(2)
        median, most = slide(user)
        print("Slider to network and to heatmap, ms: median", median.round(), "most", most.round())
        check = "document.getElementById('trust-line')?.textContent"
        seconds = timed(user, "click", lambda: user.press("Check stability"), check)[0]
        print(f"Check stability: {seconds:.1f} s")


def several(browser, folder):
    with Server(folder / "b") as server, PeakMemory(server.process) as memory:
        user = User(browser, server.url)
        for label in ("nothing cached", "cached"):
            seconds = compare(user, server, "Compare the eleven cancers", shown("11", "#best .hm"))
            print(f"The eleven, {label}: {seconds:.1f} s")
        user.menu("Change the sets")
        seconds = timed(
            user, "click", lambda: user.press("Find their consensus"), shown("Consensus")
        )
        print(f"Consensus of the eleven: {seconds[0]:.1f} s")
        seconds = compare(user, server, "Consensus of LUAD and LUSC", shown("Consensus"))
        print(f"Consensus of two: {seconds:.1f} s")
    print(f"Peak memory of the server and its workers: {memory.megabytes:.0f} MB")


def large_upload(browser, folder):
    values = np.random.default_rng(0).normal(size=(20_000, 670))
    path = folder / "large.csv"
    pd.DataFrame(values).add_prefix("Sample_").rename(index="GENE{}".format).to_csv(
        path, float_format="%.4f"
    )
    with Server(folder / "c") as server, PeakMemory(server.process) as memory:
        user = User(browser, server.url)
        user.page.wait_for_timeout(2000)
        start = time.perf_counter()
        user.upload(path)
        user.page.wait_for_selector("#analyse:enabled")
        seconds = time.perf_counter() - start
    size = path.stat().st_size / 1e6
    print(f"A {size:.0f} MB upload to its preview: {seconds:.1f} s, {memory.megabytes:.0f} MB")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, chromium() as browser:
        for benchmark in (cohorts, several, large_upload):
            benchmark(browser, Path(scratch))
