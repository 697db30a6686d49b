"""Fits that wait for the test, so that no test depends on how long a real one takes."""

import itertools
import time

from bngc_dash.web.jobs.job import Job

_FIRST_HELD_SEED = 404_000
_seeds = itertools.count(_FIRST_HELD_SEED)  # a new one each time, as a cached fit never reports


def start_held_fit(user):
    """Start a real fit that stops at its first report, until it is cancelled or released."""
    # So many sweeps make it a job of medium size, which takes a slot in the queue.
    settings = {"sweeps": 1500, "seed": next(_seeds)}
    user.request({"kind": "analysis", "source": {"cohort": "BRCA"}, "settings": settings})


def release(folder):
    """Let the held fit of the job in this folder go on."""
    (folder / "released").touch()


def hold_fits():
    """Make this process hold the fits that `start_held_fit` asks for."""
    report = Job.report

    def report_and_wait(job, status):
        report(job, status)
        if status.message.startswith("Fitting the network") and _is_held(job):
            while not (job.is_cancelled or (job.folder / "released").exists()):
                time.sleep(0.05)

    Job.report = report_and_wait


def _is_held(job):
    return (job.request.get("settings") or {}).get("seed", 0) >= _FIRST_HELD_SEED
