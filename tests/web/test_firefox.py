"""The main job in Firefox, by WebDriver BiDi, as Playwright cannot drive the usual build."""

import json
import os
import re
import shutil
import subprocess

import pytest
from websockets.sync.client import connect

from tests.web.harness import DROP, files_to_drop, wait_for

pytestmark = pytest.mark.browser

_QUIET = {
    "browser.shell.checkDefaultBrowser": False,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
}


class Firefox:
    def __init__(self, socket):
        self.socket, self.errors = socket, []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.tab = self.send("browsingContext.getTree")["contexts"][0]["context"]
        size = {"width": 1440, "height": 900}
        self.send("browsingContext.setViewport", context=self.tab, viewport=size)

    def send(self, method, **params):
        self.socket.send(json.dumps({"id": 1, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv(90)))["type"] == "event":
            if message["params"]["level"] == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def run(self, script):
        target = {"context": self.tab}
        answer = self.send("script.evaluate", expression=script, target=target, awaitPromise=True)
        assert answer["type"] == "success", answer
        return answer["result"].get("value")

    def sees(self, selector, text=""):
        found = f"document.querySelector({selector!r})?.textContent.includes({text!r})"
        wait_for(lambda: self.run(found))

    def click(self, selector):
        self.sees(selector)
        box = f"document.querySelector({selector!r}).getBoundingClientRect()"
        x, y = (self.run(f"(b => b.{a} + b.{b} / 2)({box})") for a, b in _AXES)
        steps = [{"type": "pointerMove", "x": round(x), "y": round(y)}]
        self._act("pointer", [*steps, *({"type": f"pointer{way}", "button": 0} for way in _WAYS)])

    def key(self, key):
        self._act("key", [{"type": f"key{way}", "value": key} for way in _WAYS])

    def _act(self, kind, steps):
        actions = [{"type": kind, "id": kind, "actions": steps}]
        self.send("input.performActions", context=self.tab, actions=actions)


_AXES, _WAYS, _ARROW_RIGHT = (("x", "width"), ("y", "height")), ("Down", "Up"), "\ue014"


@pytest.fixture
def firefox(tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs Firefox")
    profile, log = tmp_path / "profile", tmp_path / "firefox.log"
    profile.mkdir()
    settings = _QUIET | {"browser.download.dir": str(tmp_path)}
    lines = (f"user_pref({json.dumps(list(pair))[1:-1]});\n" for pair in settings.items())
    (profile / "user.js").write_text("".join(lines))
    command = [program, "--headless", "--profile", profile, "--remote-debugging-port", "0"]
    with log.open("w") as out, subprocess.Popen(command, stdout=out, stderr=out) as process:
        try:
            address = wait_for(lambda: re.search(r"ws://\S+", log.read_text()))[0]
            with connect(f"{address}/session", proxy=None, max_size=None) as socket:
                yield Firefox(socket)
        finally:
            process.terminate()


def test_from_two_files_to_a_figure_in_firefox(firefox, server, study, tmp_path):
    firefox.send("browsingContext.navigate", context=firefox.tab, url=server.url, wait="complete")
    firefox.sees("h1")
    firefox.run(f"({DROP})(document.body, {json.dumps(files_to_drop(study))})")
    firefox.sees("#sheet-report", "Matched 120 of 120")
    firefox.sees("#preview-body .main-svg")  # until then the dialog grows, and its button moves
    firefox.click("#analyse:enabled")
    wait_for(lambda: firefox.run("bngc.scene()?.nodes.length") == 32)
    firefox.sees("#headline", "Arm")
    firefox.sees("#panel .ag-center-cols-container", "PROT")
    firefox.run("document.querySelector('[role=slider]').focus()")
    firefox.key(_ARROW_RIGHT)
    wait_for(lambda: firefox.run("bngc.address().lambda"))
    firefox.run("bngc.select({cluster: 2})")
    firefox.sees(".closeup .main-svg")
    firefox.click("[aria-label='Save Network as SVG']")
    wait_for(lambda: any(b"</svg>" in path.read_bytes() for path in tmp_path.glob("*.svg")))
    firefox.run("bngc.download('explorer.html')")
    sent = wait_for(
        lambda: [p for p in tmp_path.glob("*.html") if b"</html>" in p.read_bytes()[-20:]]
    )
    firefox.send(
        "browsingContext.navigate", context=firefox.tab, url=sent[0].as_uri(), wait="complete"
    )
    firefox.sees("#headline", "Arm")
    firefox.sees("#heatmap .main-svg")
    firefox.click("#search")
    for key in "prot7\ue007":  # and Enter
        firefox.key(key)
    firefox.sees("#details .name", "PROT7")
    firefox.sees(".closeup .main-svg")
    assert firefox.errors == []
