"""A real server and a real browser, for the tests and the benchmarks."""

import base64
import contextlib
import json
import os
import re
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
from playwright.sync_api import expect, sync_playwright

from bngc_dash.support.files import retry_while_locked

ROOT = Path(__file__).resolve().parents[2]
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
READOUT = "document.getElementById('readout').textContent"
DROP = """(place, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, content] of files) {
        const bytes = Uint8Array.from(atob(content), letter => letter.charCodeAt(0));
        dataTransfer.items.add(new File([bytes], name));
    }
    place.dispatchEvent(new DragEvent('drop', {dataTransfer, bubbles: true}));
}"""
# Or each result would cost the server all 35 stops of its slider. See `User.holds_every_stop`.
SAVING_DATA = (
    "Object.defineProperty(navigator.connection, 'saveData', {value: true, configurable: true})"
)
# dash-cytoscape passes this on even at its default, and Cytoscape warns whenever it is given.
_UNAVOIDABLE = "You have set a custom wheel sensitivity"
PATIENCE_MS = 1000 * int(os.environ.get("PATIENCE", 90))  # for anything to appear on the page
expect.set_options(timeout=PATIENCE_MS)


def wait_for(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.05)
    return found


def files_to_drop(paths):
    return [[Path(path).name, base64.b64encode(Path(path).read_bytes()).decode()] for path in paths]


def is_running(process):
    with contextlib.suppress(psutil.NoSuchProcess):
        return process.status() != psutil.STATUS_ZOMBIE
    return False


class Server:
    """`bngc-dash serve` in its own process, keeping its files under `home`."""

    def __init__(self, home, *arguments, command=None, popen=None, **environment):
        self.home, self.port = Path(home), 0
        self.command = [*(command or [sys.executable, "-m", "bngc_dash"]), *arguments]
        self.environment = os.environ | {"BNGC_DASH_HOME": str(home)} | environment
        self.popen = popen or {}
        self.start()

    def start(self):
        self.home.mkdir(exist_ok=True)
        with (self.home / "log").open("w") as log:
            self.process = psutil.Popen(
                [*self.command, "--no-browser", "--port", str(self.port)],
                env=self.environment,
                stdout=log,
                stderr=subprocess.STDOUT,
                **self.popen,
            )
        wait_for(lambda: "Ctrl+C" in self.log or self.process.poll() is not None)
        printed = re.search(r"http://\S+:(\d+)(/[^?\s]*)(?:\?token=(\S+))?", self.log)
        assert printed, self.log
        self.port, self.token = int(printed[1]), printed[3]
        self.url = f"http://127.0.0.1:{self.port}{printed[2]}"

    @property
    def log(self):
        return (self.home / "log").read_text()

    def workers(self):
        """The server's processes that have a job, which the spare has not."""
        records = self.home.glob("cache/jobs/*/process.json")
        pids = {json.loads(retry_while_locked(record.read_text))[1] for record in records}
        family = self.process.children(recursive=True)
        return [process for process in family if process.pid in pids and is_running(process)]

    def stop(self):
        if self.process.poll() is None:
            self.process.terminate()
            self.process.wait(20)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()


def find_chromium():
    # The headless shell comes first: it does not spend time on windows that nobody sees.
    usual = "chromium-headless-shell", "chromium", "chromium-browser", "google-chrome"
    names = os.environ.get("CHROMIUM"), *usual
    return next(filter(None, (shutil.which(name) for name in names if name)), None)


@contextlib.contextmanager
def chromium(*flags):
    """The system's browser, or else Playwright's own, which is fetched if need be."""
    with sync_playwright() as playwright:
        path = find_chromium()
        if not path and not Path(playwright.chromium.executable_path).exists():
            subprocess.run([sys.executable, "-m", "playwright", "install", "chromium"], check=True)
        browser = playwright.chromium.launch(executable_path=path, args=[*QUIET, *flags])
        yield browser
        browser.close()


class User:
    """One browser profile, a new one unless it is given, doing what a person would."""

    def __init__(self, browser, url, size=(1440, 900), profile=None):
        self.context = profile or browser.new_context()
        self.context.set_default_timeout(PATIENCE_MS)
        self.size, self.complaints, self.requests = size, [], []
        self.open(url)

    def _hear(self, message):
        if message.type in ("error", "warning") and _UNAVOIDABLE not in message.text:
            self.complaints.append(message.text)

    def open(self, url):
        self.page = self.context.new_page()
        self.page.set_viewport_size({"width": self.size[0], "height": self.size[1]})
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("console", self._hear)
        self.page.on("filechooser", lambda _: None)  # from the start, or a quick one is missed
        self.page.goto(url)
        self.page.wait_for_selector("h1")

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def go_to_start(self):
        """Wait until the result has gone, so that no later check can be met by it."""
        self.page.get_by_label("bngc-dash: start page").click()
        self.expects("#screen h1", "Find groups")

    def request(self, job):
        """Ask for a job as the page's buttons do, with settings that they may not offer."""
        self.page.evaluate("job => bngc.request(job)", job)

    def menu(self, name):
        self.page.locator("summary", has_text=name).click()

    def choose(self, dropdown, option, typed=False):
        self.page.click(f"#{dropdown}")
        if typed:
            self.page.get_by_role("searchbox").fill(option)
        self.page.get_by_role("option", name=option).first.click()

    def find(self, protein):
        self.page.click("#search")
        self.page.get_by_role("searchbox").fill(protein)
        label = self.page.locator(".found b").get_by_text(protein, exact=True)
        label.first.click()

    def pick(self, code):
        self.choose("cohort", f"({code})")
        self.sees_result(f"({code})")

    def upload(self, *paths, button="Upload a matrix"):
        with self.page.expect_file_chooser() as chooser:
            self.press(button)
        chooser.value.set_files(paths)

    def drop(self, *paths, on="body"):
        self.page.locator(on).first.evaluate(DROP, files_to_drop(paths))

    def slow_down(self, milliseconds):
        """Delay every request, as a distant server would."""
        session = self.context.new_cdp_session(self.page)
        session.send("Network.enable")
        speeds = {"offline": False, "downloadThroughput": -1, "uploadThroughput": -1}
        session.send("Network.emulateNetworkConditions", speeds | {"latency": milliseconds})

    def analyse(self, path):
        self.upload(path)
        self.press("Find clusters")
        self.sees_result(Path(path).name)

    def sees_result(self, title):
        self.page.locator(".heading h1", has_text=title).wait_for()
        self.page.wait_for_selector("#heatmap .main-svg")
        self.page.wait_for_function("bngc.scene()?.painted")

    def slide(self, steps):
        self.page.focus("[role=slider]")
        before = self.page.url
        for _ in range(abs(steps)):
            shown = self.page.wait_for_function(READOUT).json_value()
            self.page.keyboard.press("ArrowRight" if steps > 0 else "ArrowLeft")
            self.page.wait_for_function(f"shown => {READOUT} !== shown", arg=shown)
        self.page.wait_for_function(
            """before => location.href !== before && document.getElementById('readout')
                .textContent.startsWith(`λ = ${bngc.address().lambda} `)""",
            arg=before,
        )

    def nodes(self, kind="protein"):
        """The scene's proteins, or the clusters of a map."""
        nodes = self.page.evaluate("bngc.scene().nodes")
        named = [node | {"label": node["hint"].split("\n")[0]} for node in nodes]
        return [node for node in named if node["kind"] == kind]

    def labels(self):
        """The labels as they are painted, each with its text, size and box."""
        self.page.evaluate("new Promise(requestAnimationFrame)")
        return self.page.evaluate("bngc.network().labels()")

    def sees_scene(self, name):
        """Once it is that of the URL's place and the slider's stop, and has stopped moving."""
        self.page.wait_for_function(
            """name => (scene => scene?.name === name && scene.place === bngc.place()
                && scene.step === Number(document.querySelector('#slider input')?.value ?? 0)
                && scene.painted && !scene.gliding)(bngc.scene())""",
            arg=name,
        )

    def holds_every_stop(self):
        """Stop saving data, which the tests' profile does, and wait for the slider's stops."""
        self.page.evaluate("delete navigator.connection.saveData; bngc.live.catchUp()")
        self.page.wait_for_function("bngc.live.holdsEveryStop()")

    def point_of(self, number):
        """Where on the screen a protein is drawn, by its index, or on a map a cluster."""
        canvas = self.page.locator("#network")
        canvas.scroll_into_view_if_needed()
        discs = self.page.evaluate("bngc.network().discs()")
        disc = next(disc for disc in discs if disc["number"] == number)
        return canvas.bounding_box()["x"] + disc["x"], canvas.bounding_box()["y"] + disc["y"]

    def download(self, button, menu=True):
        if menu:
            self.menu("Download")
        with self.page.expect_download() as download:
            self.press(button)
        return download.value

    def text(self, selector):
        return self.page.inner_text(selector)

    def glimpses(self, selector, text):
        """Look at every frame, for what may come and go between two looks of `expects`."""
        self.page.wait_for_function(
            "([selector, text]) => document.querySelector(selector)?.textContent.includes(text)",
            arg=[selector, text],
        )

    def expects(self, selector, text):
        expect(self.page.locator(selector).first).to_contain_text(text)
