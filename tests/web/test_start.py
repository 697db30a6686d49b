"""Starting and ending, on machines that are not like a developer's."""

import os
import shutil
import socket
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from bngc_dash.web.jobs.compiling import first_start_lock
from bngc_dash.web.jobs.managers import make_manager
from tests.web.client import Client, destination
from tests.web.harness import ROOT


def python(*arguments, cwd=ROOT, **environment):
    options = {"env": os.environ | environment, "cwd": cwd, "timeout": 300}
    return subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)


SERVE = "-m", "bngc_dash", "--no-browser", "--port", "0"


@pytest.mark.parametrize(
    ("entry", "name", "value"),
    [
        (SERVE, "BNGC_DASH_CACHE_MB", "2GB"),
        (SERVE, "NUMBA_NUM_THREADS", "0"),
        (SERVE, "BNGC_DASH_HOME", str(ROOT / "README.md" / "home")),
        (("-m", "bngc_dash.wsgi"), "BNGC_DASH_JOBS", "0"),
        (("-m", "bngc_dash.worker"), "BNGC_DASH_QUEUE", "many"),
    ],
)
def test_a_bad_setting_stops_the_start_with_its_name(entry, name, value):
    ended = python(*entry, **{name: value})
    assert ended.returncode == 2 and name in ended.stderr and "Traceback" not in ended.stderr


def test_a_redis_that_is_down_stops_the_start_and_its_password_is_not_shown():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        ended = python(*SERVE, BNGC_DASH_REDIS=f"redis://:secret@127.0.0.1:{deaf.getsockname()[1]}")
    assert ended.returncode == 2 and "BNGC_DASH_REDIS" in ended.stderr
    assert "secret" not in ended.stderr + ended.stdout


@pytest.mark.slow
def test_a_program_that_uses_the_wsgi_entry_point_ends_quietly():
    program = "from bngc_dash.wsgi import application as a; print(a.test_client().get('/').status)"
    ended = python("-c", program)
    assert (ended.returncode, ended.stdout.strip(), ended.stderr) == (0, "200 OK", "")


@pytest.mark.parametrize("has_home", [True, False])
@pytest.mark.slow
def test_a_read_only_install_finds_a_place_for_its_kernels(tmp_path, home, has_home):
    """A file where a folder is wanted refuses even root."""
    ignore = shutil.ignore_patterns("__pycache__")
    shutil.copytree(ROOT / "bngc_dash", tmp_path / "bngc_dash", ignore=ignore)
    blocked = tmp_path / "bngc_dash" / "method" / "__pycache__"
    blocked.touch()
    program = "from bngc_dash.method.clusters.mixture import gibbs; print(gibbs.stats.cache_path)"
    nowhere = dict.fromkeys(["HOME", "XDG_CACHE_HOME", "NUMBA_CACHE_DIR"], str(blocked))
    ours = str(home if has_home else blocked)
    ended = python("-c", program, cwd=tmp_path, BNGC_DASH_HOME=ours, **nowhere)
    assert ended.returncode == 0, ended.stderr
    assert Path(ended.stdout.strip()).is_relative_to(home / "cache") == has_home


_AHEAD = """
import sys
from bngc_dash.web.jobs import warm_up

def kernels():
    ours = [module for name, module in sys.modules.items() if name.startswith("bngc_dash")]
    found = [k for m in ours for k in vars(m).values() if type(k).__name__ == "CPUDispatcher"]
    return {(k.__name__, str(types)) for k in found if k.stats.cache_path for types in k.signatures}

warm_up.compile_fitting()
warm_up.compile_drawing()
print("pandas" in sys.modules)

from bngc_dash import analyze
from bngc_dash.figures.view import View
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.preparing.dataset import cohort_dataset
from bngc_dash.results.several.consensus import run_consensus
from bngc_dash.results.pipeline import run_analysis
from bngc_dash.results.settings import Settings
from tests.made_up import modules

def show(analysis):
    for lam, cluster in [(None, None), (1.0, 1)]:
        View(analysis.at(lam), selection=Selection(cluster)).scene
    return analysis

ready = kernels()
cohort = show(run_analysis(cohort_dataset("READ"), Settings(sweeps=10)))
print(kernels() - ready)

warm_up.compile_the_rest()
ready, blocks = kernels(), modules(n=50, k=60, size=9)[0]
for frame in (blocks, blocks.add(blocks.iloc[:, 0], axis=0)):
    show(analyze(frame, sweeps=10))
panel = blocks.iloc[:, :27]
View(run_consensus([show(analyze(panel, method="mixture")), analyze(panel[::2])])).scene
print(kernels() - ready)
"""


@pytest.mark.slow
def test_a_cohort_needs_only_the_kernels_compiled_first_and_the_rest_are_compiled_next():
    ended = python("-c", _AHEAD)
    assert ended.stdout.splitlines() == ["False", "set()", "set()"], ended.stderr


def test_a_finished_job_says_that_its_picture_is_waiting_for_the_compiler(server, monkeypatch):
    monkeypatch.setenv("BNGC_DASH_HOME", str(server.home))
    client = Client(server.url)
    job = client.ask({"kind": "lesson", "n": 50, "p": 20, "k": 4, "seed": 0})["job"]
    client.launch(job)
    assert client.follow(job)["id"] == job
    with first_start_lock():
        answer = client.progress(job)
    assert "Compiling" in str(answer) and not destination(answer)


@pytest.mark.parametrize(("system", "stays"), [("ext4", True), ("nfs4", False), ("smbfs", False)])
def test_the_sqlite_cache_is_kept_off_a_network_file_system(monkeypatch, home, system, stays):
    mounts = [(home.anchor, "ext4"), (home.parent, "autofs"), (home.parent, system)]
    listed = [SimpleNamespace(mountpoint=str(place), fstype=kind) for place, kind in mounts]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: listed)
    assert Path(make_manager()[0].handle.directory).is_relative_to(home) == stays


@pytest.mark.parametrize("kept_bytes", [0, 100])
def test_a_damaged_sqlite_cache_that_a_killed_server_left_is_replaced(home, kept_bytes):
    database = home / "cache/dash/cache.db"
    program = "import diskcache, os, sys; c = diskcache.Cache(sys.argv[1]); c[1] = 1; os._exit(0)"
    assert python("-c", program, database.parent).returncode == 0
    database.write_bytes(database.read_bytes()[:kept_bytes] + b"damaged" * 1000)
    cache = make_manager()[0].handle
    cache["key"] = "value"
    assert cache["key"] == "value"
