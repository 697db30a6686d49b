"""Twenty users at once, one of them with a proteome; then a cohort behind large jobs.

They speak the page's own protocol without a browser, as twenty browsers would starve the server.
Each names its proteins differently, so a result given to the wrong user would show.
"""

import json
import re
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
from common import PeakMemory

from bngc_dash.reference.breast_study import load_study
from bngc_dash.support.configuration import configuration
from tests.made_up import modules
from tests.web.client import Client, destination
from tests.web.harness import Server, wait_for

USERS = 20


def table_of(number):
    """The first user has the breast study, and the others 200 samples × 200 proteins."""
    frame = modules(number, n=200, k=20, size=10, noise=1.5)[0] if number else load_study().values
    names = [f"U{number}xPROT{i}" for i in range(frame.shape[1])]
    return frame.set_axis(names, axis=1).to_csv().encode()


def start(client, request):
    job = client.ask(request)["job"]
    client.launch(job)
    return job


def finish(client, request):
    began = time.perf_counter()
    shown = client.follow(start(client, request))
    client.seconds["click to result"].append(time.perf_counter() - began)
    return shown


def visit(url, number, table):
    client = Client(url)
    upload = client.post("upload", "upload", data=table)["id"]
    arrived = {"ids": [upload], "purpose": "matrix", "address": {}}
    place = destination(client.call("uploaded", uploaded=arrived))
    if "job" in place:  # a large file is read in a job
        client.launch(place["job"])
        client.follow(place["job"])
    shown = finish(client, {"kind": "analysis", "source": {"upload": upload}})

    seen = json.dumps(client.call("route", "screen", route=shown))
    for step in range(10, 30):
        seen += json.dumps(client.post("step", "_live", data=shown | {"step": step, "protein": 1}))
        time.sleep(0.1)
    assert set(re.findall(r"U(\d+)xPROT", seen)) == {str(number)}
    return client, shown


def cohort_behind(client, proteome):
    """The seconds for a new cohort on an idle server, and with a large job in every slot."""
    finish(client, {"kind": "analysis", "source": {"cohort": "LUAD"}})
    check = {"kind": "analysis", "source": {"analysis": proteome}, "settings": {"stability": True}}
    *running, waiting = jobs = [start(client, check) for _ in range(configuration().jobs + 1)]

    def are_checking():
        return all("stability: " in json.dumps(client.progress(job)) for job in running)

    wait_for(are_checking, seconds=600)
    finish(client, {"kind": "analysis", "source": {"cohort": "LUSC"}})
    *busy, last = said = [json.dumps(client.progress(job)) for job in (*running, waiting)]
    assert all("stability: " in text for text in busy) and "in the queue" in last, said
    for job in jobs:
        client.call("job-cancel", job={"job": job})
    return client.seconds["click to result"]


def report(clients):
    names = {"upload": "upload", "uploaded": "read", "click to result": "click to result"}
    names |= {"route": "screen", "step": "slider"}
    times = {name: [t for c in clients for t in c.seconds[key]] for key, name in names.items()}
    rows = {name: pd.Series(seconds).quantile([0.5, 0.95, 1]) for name, seconds in times.items()}
    return pd.DataFrame(rows).T.set_axis(["median s", "95%", "most"], axis=1).round(3)


if __name__ == "__main__":
    tables = [table_of(number) for number in range(USERS)]
    with tempfile.TemporaryDirectory() as home, Server(Path(home)) as server:
        finish(Client(server.url), {"kind": "analysis", "source": {"cohort": "READ"}})  # warms it
        with PeakMemory(server.process) as memory, ThreadPoolExecutor(USERS) as pool:
            visits = list(pool.map(visit, [server.url] * USERS, range(USERS), tables))
        clients = [client for client, _ in visits]
        print(f"With panels:\n{report(clients[1:])}\nWith the proteome:\n{report(clients[:1])}")
        print(f"{USERS} users, no errors, each with their own result; {memory.megabytes:.0f} MB")
        idle, behind = cohort_behind(Client(server.url), visits[0][1]["id"])
        print(f"A cohort: {idle:.1f} s when idle, and {behind:.1f} s with every slot taken")
        assert "ERROR" not in server.log
