"""Twenty users at once upload, fit and drag the slider, against a server started here.

They speak the page's own protocol without a browser, as twenty browsers would starve the server.
Each names its proteins differently, so a result given to the wrong user would show.
"""

import json
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import requests
from common import PeakMemory

from tests.made_up import modules
from tests.web.harness import Server

USERS = 20
latencies = defaultdict(list)


class Client:
    def __init__(self, url):
        self.url, self.session = url, requests.Session()
        self.session.get(url).raise_for_status()
        self.callbacks = self.session.get(f"{url}_dash-dependencies").json()

    def call(self, label, trigger, output="", **values):
        """Fire the server's callback that has this input and output, with components' values."""
        (callback,) = (
            c
            for c in self.callbacks
            if not c["clientside_function"]
            and c["inputs"][0]["id"] == trigger
            and output in c["output"]
        )
        names = [] if callback.get("no_output") else callback["output"].strip(".").split("...")
        outputs = [dict(zip(("id", "property"), name.split("."), strict=True)) for name in names]
        body = {
            kind: [part | {"value": values.get(part["id"], {})} for part in callback[kind]]
            for kind in ("inputs", "state")
        }
        body |= {
            "output": callback["output"],
            "outputs": outputs[0] if len(outputs) == 1 else outputs,
        }
        body["changedPropIds"] = [f"{trigger}.{callback['inputs'][0]['property']}"]
        answer = self.post(label, "_dash-update-component", json=body)
        assert "notice" not in answer.get("sideUpdate", {}), answer
        return answer

    def post(self, label, route, **options):
        start = time.perf_counter()
        response = self.session.post(self.url + route, **options)
        latencies[label].append(time.perf_counter() - start)
        response.raise_for_status()
        return response.json()


def destination(answer):
    return answer.get("sideUpdate", {}).get("navigate", {}).get("data", {}).get("changes", {})


def visit(url, number):
    client = Client(url)
    frame = modules(seed=number, n=200, k=20, size=10, noise=1.5)[0].add_prefix(f"U{number}x")
    upload = client.post("upload", "upload", data=frame.to_csv().encode())["id"]
    client.call("read", "uploaded", uploaded={"ids": [upload], "purpose": "matrix"})
    start = time.perf_counter()
    request = {"kind": "analysis", "source": {"upload": upload}}
    job = destination(client.call("submit", "request", request={"request": request}))["job"]
    client.call("launch", "launch", launch=job)
    while not destination(answer := client.call("progress", "job", job={"job": job}, launch=job)):
        assert "failure" not in json.dumps(answer), answer
        time.sleep(0.25)
    latencies["click to result"].append(time.perf_counter() - start)

    shown = destination(answer)
    screen = json.dumps(client.call("screen", "route", route=shown))
    assert [user for user in range(USERS) if f"U{user}xPROT" in screen] == [number]
    for step in range(10, 30):
        moved = client.call(
            "slider", "step", "heatmap", step=step, shown=shown, selection={"protein": 1}
        )
        assert f"U{number}xPROT0" in json.dumps(moved)
        time.sleep(0.1)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server:
        with PeakMemory(server.process) as memory, ThreadPoolExecutor(USERS) as pool:
            list(pool.map(visit, [server.url] * USERS, range(USERS)))
        assert "ERROR" not in server.log
    rows = {label: pd.Series(times).quantile([0.5, 0.95, 1]) for label, times in latencies.items()}
    print(pd.DataFrame(rows).T.set_axis(["median s", "95%", "most"], axis=1).round(3))
    print(f"{USERS} users, no errors, each got their own result; peak {memory.megabytes:.0f} MB")
