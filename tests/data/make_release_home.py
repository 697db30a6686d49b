"""Makes release-home.tar.xz: a home folder as the server of release c808c4f left it.

    git worktree add ../release c808c4f
    python -m tests.data.make_release_home ../release

Run it from a checkout of release a2e5293, whose client speaks as that server does. Given that
checkout itself, it makes release-2-home.tar.xz.

That server is asked for each kind of result, on made-up data, and is killed during one more job.
Beside its folder goes expected.json, with the tables that it gave for each result.
"""

import json
import sys
import tarfile
import tempfile
from itertools import product
from pathlib import Path

from tests.made_up import modules
from tests.web.client import Client
from tests.web.harness import Server, wait_for

LAMBDAS = (
    *(0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3),
    *(1.4, 1.5, 1.6, 1.8, 2.0, 2.2, 2.5, 2.8, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0, 20.0, 30.0),
)
CONSENSUS_FILES = ["clusters.csv", "local_clusters.csv", "adherence.csv"]


def upload(client, name, frame):
    sent = {"data": frame.round(2).to_csv().encode(), "headers": {"X-File-Name": name}}
    return {"upload": client.post("upload", "upload", **sent)["id"]}


def made(client, request):
    place = client.ask(request)
    if "job" in place:
        client.launch(place["job"])
        place = client.follow(place["job"])
    return place["id"]


def table(client, result, name, lam):
    response = client.session.post(f"{client.url}download/{name}", {"id": result, "lambda": lam})
    response.raise_for_status()
    return response.text


def use(server):
    client = Client(server.url)
    separate = modules(seed=1, n=60, k=4, size=6)[0]
    overlapping = modules(seed=2, n=60, k=4, size=6)[0]
    overlapping = overlapping.add(overlapping.mean(axis=1) * 1.5, axis=0)
    sources = [
        upload(client, "separate.csv", separate.assign(Arm=["treated", "control"] * 30)),
        upload(client, "overlapping.csv", overlapping),
    ]
    analysis = {"kind": "analysis", "source": sources[1]}
    results = {
        "stability": made(client, analysis | {"settings": {"stability": True}}),
        "mixture": made(client, analysis | {"settings": {"method": "mixture"}}),
        "comparison": made(client, {"kind": "comparison", "sources": sources}),
        "consensus": made(client, {"kind": "consensus", "sources": sources}),
        "lesson": made(client, {"kind": "lesson", "n": 50, "p": 20, "k": 4, "seed": 0}),
    }
    analyses = [path.stem for path in server.home.glob("analyses/*.bngc")]
    asked = [
        *product([*analyses, results["comparison"]], ["clusters.csv"], LAMBDAS),
        *product(analyses, ["edges.csv"], [None]),
        *product([results["consensus"]], CONSENSUS_FILES, [None]),
    ]
    tables = [[*question, table(client, *question)] for question in asked]

    job = client.ask(analysis | {"settings": {"sweeps": 20_000, "seed": 1}})["job"]
    client.launch(job)
    wait_for(lambda: "Fitting" in (server.home / "cache/jobs" / job / "status.json").read_text())
    for process in [*server.process.children(recursive=True), server.process]:
        process.kill()
    return {
        "browser": client.session.cookies["bngc_browser"],
        "results": results,
        "tables": tables,
        "unfinished": job,
        "fitted": sources[0],
    }


def anonymous(entry):
    entry.uid = entry.gid = 0
    entry.uname = entry.gname = ""
    return entry


if __name__ == "__main__":
    release = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch) / "home"
        settings = {"PYTHONPATH": str(release), "NUMBA_CACHE_DIR": f"{scratch}/numba"}
        with Server(home, popen={"cwd": release}, **settings) as server:
            (home / "expected.json").write_text(json.dumps(use(server)))
        (home / "log").unlink()
        for record in home.glob("cache/jobs/*/process.json"):  # it names the machine
            record.write_text(json.dumps(["host", *json.loads(record.read_text())[1:]]))
        with tarfile.open(Path(__file__).with_name("release-home.tar.xz"), "w:xz") as archive:
            archive.add(home, ".", filter=anonymous)
