"""The longest task on the browser's main thread, for each real study from its drop to its zip.

Tasks are in processor time, so that the server, on the same cores, does not lengthen them.

python benchmarks/freezes.py [--stability] [PART OF A STUDY'S NAME...]
"""

import json
import sys
import tempfile
from pathlib import Path

from common import SHARED

from tests.web.harness import Server, User, chromium
from tests.web.studies import real_studies

# Nothing is being fetched, and a frame has been drawn since.
SETTLED = """() => new Promise(done => requestIdleCallback(() =>
  done(!document.querySelector('[data-dash-is-loading=true]'))))"""


def steps(user, files, stability):
    """Take each step, and then give its name."""
    user.upload(*files)
    user.page.wait_for_selector("#analyse:enabled")
    yield "preview"
    user.press("Find clusters")
    user.sees_result(files[0].name)
    user.page.wait_for_selector("#panel > *")
    yield "result"
    if stability:
        user.press("Check stability")
        user.page.locator("#trust-line", has_text="refits").wait_for(timeout=900_000)
        yield "stability"
    user.page.evaluate("bngc.select({cluster: 1})")
    user.page.wait_for_selector("#details .badge")
    yield "cluster"
    for tab in user.page.locator(".tabs button").all_inner_texts()[1:]:
        user.page.locator(".tabs button", has_text=tab).click()
        yield tab
    user.download("Everything, with figures (zip)")
    yield "zip"


def longest_task(trace):
    """Return the processor time of the longest task on a page's main thread, in milliseconds."""
    events = json.loads(trace)["traceEvents"]
    named = (e for e in events if e.get("args", {}).get("name") == "CrRendererMain")
    main = {(event["pid"], event["tid"]) for event in named}
    return max(e.get("tdur", 0) for e in events if (e["pid"], e["tid"]) in main) / 1000


def longest_tasks(browser, user, files, stability):
    longest, watch = {}, {"page": user.page, "categories": ["toplevel"]}
    browser.start_tracing(**watch)
    for step in steps(user, files, stability):
        user.page.wait_for_timeout(500)
        while not user.page.evaluate(SETTLED):
            user.page.wait_for_timeout(300)
        longest[step] = longest_task(browser.stop_tracing())
        browser.start_tracing(**watch)
    browser.stop_tracing()
    return longest


if __name__ == "__main__":
    wanted = [word for word in sys.argv[1:] if word != "--stability"] or [""]
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server, chromium() as browser:
        for files in real_studies(SHARED):
            if any(word in files[0].name for word in wanted):
                user = User(browser, server.url)
                longest = longest_tasks(browser, user, files, "--stability" in sys.argv)
                worst = sorted(longest, key=longest.get, reverse=True)[:3]
                said = ", ".join(f"{step} {longest[step]:.0f} ms" for step in worst)
                print(f"{files[0].name.partition('.')[0]}: {said}", *user.complaints, flush=True)
                user.context.close()
