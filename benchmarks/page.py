"""What the user waits for in real Chromium. The slider has slider.py.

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

from bngc_dash.support.files import retry_while_locked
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
DRAWN = "bngc.scene()?.painted"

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
    network = f" && {DRAWN}" if "heatmap" in plot else ""
    return f"{heading} && document.querySelector('{plot}'){network}"


def pick(user, code):
    user.page.click("#cohort")
    option = user.page.get_by_role("option", name=f"({code})")
    return timed(user, "click", option.click, shown(code))[0]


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
        check = "document.getElementById('trust-line')?.textContent.includes('refits')"
        seconds = timed(user, "click", lambda: user.press("Check stability"), check)[0]
        print(f"Check stability: {seconds:.1f} s")


def end_of_fit(server):
    """The time at which the newest job turns to saving its result."""
    deadline = time.time() + 600
    while time.time() < deadline:
        for status in server.home.glob("cache/jobs/*/status.json"):
            if "Saving" in retry_while_locked(status.read_text):
                return status.stat().st_mtime
        time.sleep(0.02)
    raise TimeoutError("The fit did not end.")


def proteome(browser, folder):
    with Server(folder / "d") as server, ThreadPoolExecutor() as threads:
        user = User(browser, server.url)
        user.upload(SHARED / "proteomes" / "brca_krug2020.orig.gct.gz")
        user.page.wait_for_selector("#analyse:enabled")
        ended = threads.submit(end_of_fit, server)
        drawn = f"{DRAWN} && (window.drawnAt = Date.now())"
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
