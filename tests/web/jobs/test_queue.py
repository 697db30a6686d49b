"""The line of jobs and their reports, with threads in place of worker processes."""

import io
import random
import subprocess
import sys
import threading
from contextlib import ExitStack
from pathlib import Path

import psutil
import pytest

from bngc_dash.storage import uploads
from bngc_dash.storage.results import is_saved
from bngc_dash.storage.uploads import receive
from bngc_dash.support import files
from bngc_dash.web.jobs import queue, tasks
from bngc_dash.web.jobs.compiling import first_start_lock
from bngc_dash.web.jobs.job import Size, Status
from bngc_dash.web.jobs.worker import run_celery_job
from tests.made_up import modules
from tests.web.harness import ROOT

SMALL, MEDIUM, LARGE = Size
EXAMPLE = {"kind": "analysis", "source": {"example": True}}


class WouldWait(Exception):
    pass


class Workers:
    """Each job asks for its turn as its worker does, but does not sleep."""

    def __init__(self):
        self.held, self.running = {}, []

    def add(self, size):
        job = queue.enqueue({}, size)
        self.held[job] = ExitStack()
        self.held[job].enter_context(job.lock())
        job.report(Status("waiting"))
        self.start_all()
        return job

    def finish(self, job):
        job.report(Status("done"))
        self.held.pop(job).close()
        self.running.remove(job)
        self.start_all()

    def start_all(self):
        """The youngest asks first, so that only the rules keep the order."""
        for job in [job for job in reversed(self.held) if job not in self.running]:
            try:
                self.held[job].enter_context(queue.turn(job))
            except WouldWait:
                continue
            job.report(Status("running"))
            self.running.append(job)
            return self.start_all()
        return None


@pytest.fixture
def workers(monkeypatch):
    def refuse(_):
        raise WouldWait

    monkeypatch.setattr(queue, "sleep", refuse)
    started = Workers()
    yield started
    for held in started.held.values():
        held.close()


@pytest.mark.parametrize("slots", [1, 2])
def test_a_job_passes_larger_ones_and_they_keep_their_order(monkeypatch, workers, slots):
    monkeypatch.setenv("BNGC_DASH_JOBS", str(slots))
    *checks, next_check = (workers.add(LARGE) for _ in range(slots + 1))
    proteome, next_proteome = workers.add(MEDIUM), workers.add(MEDIUM)
    cohort, next_cohort = workers.add(SMALL), workers.add(SMALL)
    assert workers.running == [*checks, proteome, cohort]
    assert [queue.status_and_place(job)[1] for job in (next_check, next_proteome, next_cohort)] == [
        1
    ] * 3
    workers.finish(checks[0])
    assert workers.running[-1] is next_check
    workers.finish(cohort)
    assert workers.running[-1] is next_cohort and next_proteome not in workers.running


@pytest.mark.parametrize("seed", range(3))
def test_no_job_ever_waits_only_for_larger_ones(monkeypatch, workers, seed):
    rng, slots = random.Random(seed), seed % 2 + 1
    monkeypatch.setenv("BNGC_DASH_JOBS", str(slots))
    for _ in range(25):
        if not workers.held or (len(workers.held) < 7 and rng.random() < 0.65):
            workers.add(rng.choice(list(Size)))
        else:
            workers.finish(rng.choice(workers.running))
        assert min(slots, len(workers.held)) <= len(workers.running) <= slots + 2
        for job in workers.held:
            assert any(other.size <= job.size for other in workers.running)


def test_jobs_of_one_size_get_no_more_slots_than_were_set(monkeypatch, workers):
    monkeypatch.setenv("BNGC_DASH_JOBS", "2")
    jobs = [workers.add(SMALL) for _ in range(4)]
    assert workers.running == jobs[:2]
    assert [queue.status_and_place(job)[1] for job in jobs] == [0, 0, 1, 2]


@pytest.mark.parametrize(
    ("source", "settings", "size"),
    [
        ({"cohort": "BRCA"}, {}, SMALL),
        ({"cohort": "BRCA"}, {"stability": True}, MEDIUM),
        (None, {}, MEDIUM),
        (None, {"stability": True}, LARGE),
    ],
)
def test_a_job_is_sized_by_its_proteins_and_settings(source, settings, size):
    proteome = bytes(9000 * 120 * 8)  # a large file is not read for this
    source = source or {"upload": receive(io.BytesIO(proteome), "proteome.csv").id}
    request = tasks.parse({"kind": "analysis", "source": source, "settings": settings})
    assert Size.of(request.effort()) == size


def test_a_large_file_that_has_been_read_is_sized_by_its_proteins(monkeypatch):
    monkeypatch.setattr(uploads, "_SMALL_BYTES", 0)
    upload = receive(io.BytesIO(modules()[0].to_csv().encode()), "panel.csv")
    upload.matrix()
    assert tasks.parse({"kind": "analysis", "source": {"upload": upload.id}}).effort() == 32


def test_the_page_is_told_what_a_job_waits_for_while_its_worker_warms_up():
    job = queue.enqueue({})
    assert queue.status_and_place(job)[0].message == queue.LOADING
    with first_start_lock():
        assert queue.status_and_place(job)[0].message == queue.COMPILING


def test_a_step_of_the_clock_neither_loses_a_worker_nor_saves_it_from_cancel(monkeypatch):
    job = queue.enqueue({})
    program = (
        "import sys; from bngc_dash.web.jobs.job import Job, Status; job = Job(sys.argv[1])\n"
        "with job.lock(): job.record_process(); job.report(Status('running')); print(); input()"
    )
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "cwd": ROOT}
    with subprocess.Popen([sys.executable, "-u", "-c", program, job.id], **pipes) as worker:
        worker.stdout.readline()
        born = psutil.Process.create_time
        monkeypatch.setattr(psutil.Process, "create_time", lambda process: born(process) + 2)
        assert job.status().state == "running"
        job.cancel()
        assert worker.wait(10) != 0 and not job.is_taken


@pytest.fixture
def windows(monkeypatch):
    """As Windows does, refuse to replace or to read the files in this set: they are open."""
    held = set()

    def refusing(action, target):
        def act(*paths):
            if Path(paths[target]) in held:
                raise PermissionError(13, "The file is being used by another process")
            return action(*paths)

        return act

    monkeypatch.setattr(Path, "replace", refusing(Path.replace, 1))
    monkeypatch.setattr(Path, "read_bytes", refusing(Path.read_bytes, 0))
    return held


def test_writing_and_reading_wait_for_a_file_that_is_open(windows, tmp_path):
    path = tmp_path / "status.json"
    windows.add(path)
    threading.Timer(0.05, windows.clear).start()
    files.write_json(path, "new")
    windows.add(path)
    threading.Timer(0.05, windows.clear).start()
    assert files.read_json(path) == "new"


def test_a_status_that_stays_open_neither_fails_the_job_nor_loses_it(monkeypatch, windows):
    monkeypatch.setattr(files, "_PAUSES", ())
    job, seen, carry_out = queue.enqueue(EXAMPLE), [], tasks.carry_out

    def with_the_status_held(*arguments):
        windows.add(job.folder / "status.json")
        seen.append(queue.status_and_place(job)[0].state)
        carry_out(*arguments)
        windows.clear()

    monkeypatch.setattr(tasks, "carry_out", with_the_status_held)
    run_celery_job(job.id)
    assert seen == ["running"] and job.status().state == "done" and is_saved(job.id)


def test_a_job_on_another_machine_stops_at_its_next_report_once_cancelled(monkeypatch):
    job, reached = queue.enqueue(EXAMPLE), []

    def work(request, result_id, progress):
        job.cancel()
        progress(0.5, "Fitting")
        reached.append("the rest")

    monkeypatch.setattr(tasks, "carry_out", work)
    run_celery_job(job.id)
    assert job.status().state == "cancelled" and not reached
