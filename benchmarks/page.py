"""What the user waits for in real Chromium.

python benchmarks/page.py [cohorts] [proteome] [several] [large_upload]
"""

import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pandas as pd
from common import SHARED, PeakMemory

from bngc_dash.support.files import patiently
from tests.web.harness import Server, User, chromium

# From an action to the end of the first frame in which a condition holds, in seconds. A message
# posted from within a frame arrives once it has been painted.
TIMER = """([event, patience, ...conditions]) => { window.timed = new Promise(resolve =>
  document.addEventListener(event, ({timeStamp}) => resolve(Promise.all(conditions.map(condition =>
    new Promise(done => requestAnimationFrame(function look() {
      const seconds = () => (performance.now() - timeStamp) / 1000;
      if (eval(condition)) {
        const {port1, port2} = new MessageChannel();
        port1.onmessage = () => done(seconds());
        port2.postMessage(0);
      } else if (seconds() > patience) done(NaN);
      else requestAnimationFrame(look);
    }))))), {once: true, capture: true})); }"""
CANVAS = "document.getElementById('network')?._cyreg?.cy"
COLOURS = f"{CANVAS}.nodes('[size]').map(n => [n.data('cluster'), n.data('size')]).join()"
CELLS = "JSON.stringify(document.querySelector('#heatmap .js-plotly-plot')._fullData[0].z)"

# Megabytes over the wire: in all, and in the answers to callbacks.
RECEIVED = """['', '_dash-update-component'].map(part => performance.getEntries()
  .filter(entry => entry.name.includes(part))
  .reduce((sum, entry) => sum + (entry.transferSize ?? 0), 0) / 1e6)"""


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
        check = "document.getElementById('trust-line')?.textContent.includes('refits')"
        seconds = timed(user, "click", lambda: user.press("Check stability"), check)[0]
        print(f"Check stability: {seconds:.1f} s")


def end_of_fit(server):
    """The time at which the newest job turns to saving its result."""
    deadline = time.time() + 600
    while time.time() < deadline:
        for status in server.home.glob("cache/jobs/*/status.json"):
            if "Saving" in patiently(status.read_text):
                return status.stat().st_mtime
        time.sleep(0.02)
    raise TimeoutError("The fit did not end.")


def open_cluster(user, cluster, pause):
    """`pause` is from the pointer's arrival to the click, in which the page can ask ahead."""
    user.sees_scene("map")
    point = user.point_of(user.canvas(f"cy.nodes('[size][cluster = {cluster}]').id()"))

    def click():
        if pause:
            user.page.mouse.move(*point)
            user.page.wait_for_timeout(pause)
        user.page.mouse.click(*point)

    network = f"bngc.scene().name === 'cluster-{cluster}'"
    card = "document.querySelector('#details .name')"
    seconds = timed(user, "mouseup", click, network, card, patience=10)
    user.page.keyboard.press("Escape")
    return 1000 * seconds


def proteome(browser, folder):
    with Server(folder / "d") as server, ThreadPoolExecutor() as threads:
        user = User(browser, server.url)
        user.upload(SHARED / "proteomes" / "brca_krug2020.orig.gct.gz")
        user.page.wait_for_selector("#analyse:enabled")
        ended = threads.submit(end_of_fit, server)
        drawn = f"{CANVAS}?.nodes().length && (window.drawnAt = Date.now())"
        seconds = timed(user, "click", lambda: user.press("Find clusters"), drawn, patience=600)
        late = user.page.evaluate("drawnAt") / 1000 - ended.result()
        print(f"Breast proteome, from the click to the map: {seconds[0]:.1f} s")
        print(f"From the fit's end to the map, with saving: {late:.2f} s")

        first = User(browser, user.page.url)
        first.sees_result("brca")
        first.page.wait_for_selector("#panel .ag-row")
        total, data = first.page.evaluate(RECEIVED)
        print(f"First view in a new browser: {total:.2f} MB, of which {data:.2f} MB is the result")
        first.context.close()

        median, most = slide(user)
        print("Slider to map and to heatmap, ms: median", median.round(), "most", most.round())
        for pause, clusters in ((0, (1, 2, 5, 10, 20, 50, 100)), (400, (3, 4, 6, 11, 21, 51, 101))):
            times = [open_cluster(user, cluster, pause) for cluster in clusters]
            print(f"Opening a cluster after {pause} ms over it, to its network and its card, ms:")
            print("  median", np.median(times, axis=0).round(), "most", np.max(times, 0).round())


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
        for benchmark in (cohorts, proteome, several, large_upload):
            if benchmark.__name__ in (sys.argv[1:] or [benchmark.__name__]):
                benchmark(browser, Path(scratch))
                for context in browser.contexts:
                    context.close()
