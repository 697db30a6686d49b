"""How closely the page follows a drag of the λ slider, in real Chromium.

    python benchmarks/slider.py [cohort] [proteome] [memory] [--against CHECKOUT] [--saved FILE]

With --against, another checkout's page is dragged in the same run, and gets the same files.
--saved names an analysis to use as the proteome, in place of a new fit of the breast study.
"""

import argparse
import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil
from common import ROOT, SHARED
from page import TIMER
from scaling import tissue

from bngc_dash import analyze
from tests.web.harness import Server, User, chromium

MOVES_A_STOP, MOVE_SECONDS = 4, 1 / 60  # a pointer reports once a frame
DRAGS = 2
# Each stop is told by where its nodes are, and in which clusters.
SIGNATURES = """async (stops) => {
  const column = (nodes, name) => nodes[name] ?? nodes.map(node => node[name]);
  window.signature = ({nodes}) => `${column(nodes, 'x')} ${column(nodes, 'cluster')}`;
  window.signatures = [];
  for (let step = 0; step < stops; step++) {
    const body = new URLSearchParams({id: bngc.address().id, ...bngc.picture({}), step});
    signatures.push(signature((await (await fetch('_live', {method: 'POST', body})).json()).scene));
  }
}"""
# Notes each move of the pointer, and the end of each frame that has a new scene. A message posted
# from within a frame arrives once it has been painted.
WATCH = """() => {
  const own = window.seen = {moves: [], paints: []};
  let last = bngc.scene();
  document.onpointermove = ({timeStamp, clientX}) => own.moves.push([timeStamp, clientX]);
  requestAnimationFrame(function look() {
    if (bngc.scene() !== last) {
      const [scene, {port1, port2}] = [last = bngc.scene(), new MessageChannel()];
      port1.onmessage = () => own.paints.push([performance.now(), signature(scene)]);
      port2.postMessage(0);
    }
    if (own === seen) requestAnimationFrame(look);
  });
}"""
CELLS = "JSON.stringify(document.querySelector('#heatmap .js-plotly-plot').data)"


def track_of(user):
    """Where the pointer is at the first stop and at the last, and the number of stops."""
    thumb = user.page.locator("[role=slider]")
    if last := thumb.get_attribute("max"):
        box = thumb.bounding_box()
        return box["x"] + 9, box["x"] + box["width"] - 9, int(last) + 1
    box = user.page.locator(".dash-slider-root").bounding_box()  # of a checkout with Dash's slider
    return box["x"], box["x"] + box["width"], int(thumb.get_attribute("aria-valuemax")) + 1


def drag(user, start, end, signatures):
    """For each stop that differs from the last, the ms until it or a later one is painted."""
    page, box = user.page, user.page.locator("[role=slider]").bounding_box()
    y, last = box["y"] + box["height"] / 2, len(signatures) - 1
    page.mouse.move(start + np.sign(end - start), y)
    page.mouse.down()
    page.wait_for_timeout(600)
    page.evaluate(WATCH)
    began, asked = time.perf_counter(), len(user.requests)
    for move, x in enumerate(np.linspace(start, end, MOVES_A_STOP * last + 1)):
        time.sleep(max(began + move * MOVE_SECONDS - time.perf_counter(), 0))
        page.mouse.move(x, y)
    page.mouse.up()
    page.wait_for_function("last => seen.paints.at(-1)?.[1] === last", arg=signatures[-1])
    seen, delays = page.evaluate("seen"), []
    for stop in range(1, last + 1):
        if signatures[stop] != signatures[stop - 1]:
            moved = next(
                t for t, x in seen["moves"] if (x - start) / (end - start) * last > stop - 0.5
            )
            painted = next(t for t, scene in seen["paints"] if scene in signatures[stop:])
            delays.append(painted - moved)
    return delays, len(seen["paints"]), len(user.requests) - asked


def drags(user):
    left, right, stops = track_of(user)
    user.page.evaluate(SIGNATURES, stops)  # which also warms the server
    signatures = user.page.evaluate("signatures")
    user.page.locator("[role=slider]").press("Home")
    user.page.wait_for_function("bngc.live.holdsEveryStop?.() ?? true")
    ways = [(left, right, signatures), (right, left, signatures[::-1])]
    delays, painted, asked = zip(*(drag(user, *ways[n % 2]) for n in range(DRAGS)), strict=True)
    median, slow = np.percentile(np.concatenate(delays), [50, 95])
    print(f"  Move to paint: median {median:.0f} ms, 95th percentile {slow:.0f} ms")
    print(f"  {DRAGS} drags over {stops} stops: {sum(painted)} scenes, {sum(asked)} requests")
    return median


def timed(user, event, action, condition):
    user.page.wait_for_timeout(450)
    user.page.evaluate(TIMER, [event, 1, condition])
    action()
    return 1000 * user.page.evaluate("window.timed")[0]


def report(what, times):
    print(f"  {what}: median {np.nanmedian(times):.0f} ms, most {np.nanmax(times):.0f} ms")


def heatmap(user):
    for _ in range(16):
        user.page.keyboard.press("ArrowRight")
    times = []
    for _ in range(7):
        user.page.wait_for_timeout(200)
        user.page.evaluate(f"window.cells = {CELLS}")
        press = lambda: user.page.keyboard.press("ArrowRight")  # noqa: E731
        times.append(timed(user, "keydown", press, f"cells !== {CELLS}"))
    report("Last move to heatmap", times)


def open_clusters(user, clusters, pause):
    """`pause` is from the pointer's arrival to the click, in which the page can ask ahead."""
    times = []
    for cluster in clusters:
        user.sees_scene("map")
        point = user.point_of(cluster)

        def click(point=point):
            user.page.mouse.move(*point)
            user.page.wait_for_timeout(pause)
            user.page.mouse.click(*point)

        times.append(timed(user, "mouseup", click, "bngc.scene().name !== 'map'"))
        user.page.keyboard.press("Escape")
    report(f"Click to a cluster's network and card, after {pause} ms over it", times)


def opened(browser, server, path):
    user = User(browser, server.url)
    user.upload(path)
    user.page.wait_for_function("bngc.scene()")
    return user


def beside(browser, servers, path):
    medians = []
    for checkout, server in servers.items():
        print(f"{path.stem}, at {checkout}")
        user = opened(browser, server, path)
        if checkout == ROOT:
            began = time.perf_counter()
            user.holds_every_stop()
            print(f"  First view to every stop: {time.perf_counter() - began:.1f} s")
        medians.append(drags(user))
        if checkout == ROOT:
            heatmap(user)
        if checkout == ROOT and user.nodes("cluster"):
            open_clusters(user, (1, 2, 5, 10, 20, 50, 100), 0)
            open_clusters(user, (3, 4, 6, 11, 21, 51, 99), 300)
        user.context.close()
    if medians[1:]:
        print(f"{medians[1] / medians[0]:.1f} times as fast")


def tab_megabytes():
    family = psutil.Process().children(recursive=True)
    tabs = [child for child in family if "--type=renderer" in " ".join(child.cmdline())]
    return max(tab.memory_full_info().pss for tab in tabs) / 1e6


def memory(browser, server, folder):
    analyze(tissue(120, 20_000)).save(folder / "large.bngc")
    user = opened(browser, server, folder / "large.bngc")
    user.holds_every_stop()
    print(f"The tab's process, with every stop of 20,000 proteins: {tab_megabytes():.0f} MB")
    drags(user)
    open_clusters(user, (1, 2, 3), 0)
    print(f"  After that: {tab_megabytes():.0f} MB")
    user.page.request_gc()
    user.page.wait_for_timeout(2000)
    print(f"  Once its garbage is collected: {tab_megabytes():.0f} MB")


def fitted(checkout, path, source):
    """Fit with the older checkout, whose files the newer one opens."""
    code = f"import bngc_dash as b; b.analyze({source}).save({str(path)!r})"
    own = os.environ | {"PYTHONPATH": str(checkout)}
    subprocess.run([sys.executable, "-c", code], env=own, cwd=checkout, check=True)
    return path


def main(options, folder):
    checkouts = [ROOT, options.against.resolve()] if options.against else [ROOT]
    breast = SHARED / "proteomes" / "brca_krug2020.orig.gct.gz"
    with contextlib.ExitStack() as stack:
        browser, servers = stack.enter_context(chromium()), {}
        for number, checkout in enumerate(checkouts):
            server = Server(folder / str(number), popen={"cwd": checkout}, PYTHONPATH=str(checkout))
            servers[checkout] = stack.enter_context(server)
        if "proteome" in options.parts:
            path = options.saved or fitted(checkouts[-1], folder / "breast.bngc", repr(str(breast)))
            beside(browser, servers, path)
        if "cohort" in options.parts:
            beside(browser, servers, fitted(checkouts[-1], folder / "LUAD.bngc", "tcga='LUAD'"))
        if "memory" in options.parts:
            memory(browser, servers[ROOT], folder)


if __name__ == "__main__":
    parser = argparse.ArgumentParser()
    parser.add_argument("parts", nargs="*", default=["cohort", "proteome", "memory"])
    parser.add_argument("--against", type=Path, metavar="CHECKOUT")
    parser.add_argument("--saved", type=Path, metavar="FILE")
    with tempfile.TemporaryDirectory() as scratch:
        main(parser.parse_args(), Path(scratch))
