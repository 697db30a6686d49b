"""Real servers and workers, killed and starved."""

import base64
import contextlib
import json
import os
import shutil
import socket
import subprocess
import sys
import zipfile
from types import SimpleNamespace

import psutil
import pytest
from playwright.sync_api import expect
from redis import Redis

from bngc_dash.web.jobs.job import Job
from tests.web.client import Client
from tests.web.conftest import AS_ON_WINDOWS, COMMAND
from tests.web.harness import ROOT, Server, is_running, wait_for
from tests.web.jobs.holding import release, start_held_fit


def small_server(home, command):
    return Server(home, command=command, BNGC_DASH_JOBS="1", BNGC_DASH_QUEUE="1")


def fitting(user):
    user.expects("#job-bar", "Fitting the network")
    return user


def stop_with_a_frozen_worker(server):
    (worker,) = server.workers()
    worker.suspend()  # so that it cannot end itself, and the server has to kill it
    family = server.process.children(recursive=True)
    server.stop()
    wait_for(lambda: not any(map(is_running, family)), seconds=10)


def signal_each(processes, act):
    for process in processes:
        with contextlib.suppress(psutil.NoSuchProcess):
            act(process)


def test_a_job_outlives_the_tabs_next_job_a_reload_and_the_tab(user, server):
    def jobs():
        return set(server.home.glob("cache/jobs/*/status.json"))

    wait_for(lambda: not server.workers())
    earlier = jobs()
    start_held_fit(user)
    (job,) = wait_for(lambda: jobs() - earlier)
    address, (worker,) = fitting(user).page.url, server.workers()
    start_held_fit(user)
    (second,) = wait_for(lambda: set(server.workers()) - {worker})
    user.page.wait_for_url(lambda url: url != address)
    user.press("Cancel")
    user.expects("#job-bar", "Cancelled")
    wait_for(lambda: not is_running(second), seconds=2)
    user.page.goto(address)
    user.expects("#job-bar", "proteins")
    user.page.close()
    release(job.parent)
    user.open(server.url)
    user.menu("Recent")
    user.page.get_by_role("button", name="Open Breast").click()
    user.sees_result("BRCA")
    assert len(jobs() - earlier) == 2
    wait_for(lambda: not server.workers())


def test_as_on_windows_the_queue_is_bounded_and_cancel_and_shutdown_stop_workers(visit, home):
    with small_server(home, AS_ON_WINDOWS) as server:
        first, second = (visit(server.url) for _ in range(2))
        start_held_fit(first)
        fitting(first)
        (worker,) = server.workers()
        start_held_fit(second)
        second.expects("#job-bar", "number 1 in the queue")
        second.choose("cohort", "(READ)")
        second.expects("#notice", "queue is full")
        first.press("Cancel")
        first.expects("#job-bar", "Cancelled")
        wait_for(lambda: not is_running(worker), seconds=2)
        fitting(second)
        first.pick("READ")  # a small job does not wait
        wait_for(lambda: len(server.workers()) == 1)
        stop_with_a_frozen_worker(server)


def fill_the_disk_and_free_it(user, server, matrix):
    def leave_room(size):
        """Past this size a write fails as it does on a full disk. Workers inherit the limit."""
        family = [server.process, *server.process.children(recursive=True)]
        signal_each(family, lambda p: p.rlimit(psutil.RLIMIT_FSIZE, (size, psutil.RLIM_INFINITY)))

    saved = sorted((server.home / "analyses").iterdir())
    leave_room(300_000)
    user.choose("cohort", "(BRCA)")
    user.expects("#job-bar", "disk is full")
    large = matrix.with_name("large.csv")
    large.write_bytes(bytes(400_000))
    user.upload(large)
    user.expects("#notice", "disk is full")
    assert sorted((server.home / "analyses").iterdir()) == saved
    leave_room(0)
    user.press("Edges")
    user.expects("#panel .ag-row", "PROT")
    with zipfile.ZipFile(user.download("Everything, with figures (zip)").path()) as archive:
        assert {"tables.xlsx", "figures/network.png"} <= set(archive.namelist())
    leave_room(psutil.RLIM_INFINITY)
    user.press("Try again")
    user.sees_result("BRCA")


def test_killed_workers_a_full_disk_and_a_killed_server_lose_nothing(visit, home, matrix):
    with small_server(home, COMMAND) as server:
        user = visit(server.url)
        start_held_fit(user)
        fitting(user)
        server.workers()[0].kill()
        user.expects("#job-bar", "stopped before it finished")
        expect(user.page.locator("#job-bar progress")).to_have_count(0)
        user.press("Try again")
        fitting(user)
        signal_each(server.process.children(recursive=True), psutil.Process.kill)  # the fork server
        user.expects("#job-bar", "stopped before it finished")

        user.analyse(matrix)
        if sys.platform == "linux":  # which lets one process set another's limits
            fill_the_disk_and_free_it(user, server, matrix)
        shown = user.text(".heading h1")
        start_held_fit(user)
        fitting(user)
        family = server.process.children(recursive=True)
        server.process.kill()
        server.process.wait(20)
        user.expects("#notice", "did not answer")
        wait_for(lambda: not any(map(is_running, family)), seconds=10)
        assert "mine.csv" not in server.log and "PROT" not in server.log

        (server.home / "cache/dash/cache.db").write_bytes(b"damaged" * 1000)
        server.start()
        user.expects("#job-bar", "stopped before it finished")
        user.page.reload()
        user.sees_result(shown)
        start_held_fit(user)
        fitting(user)
        stop_with_a_frozen_worker(server)


@pytest.fixture
def redis(tmp_path):
    if not shutil.which("redis-server"):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("needs redis-server")
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = ["--port", str(port), "--bind", "127.0.0.1", "--save", "", "--dir", tmp_path]
    with subprocess.Popen(["redis-server", *options], stdout=subprocess.PIPE, text=True) as process:
        assert any("Ready to accept" in line for line in process.stdout)
        yield SimpleNamespace(url=f"redis://127.0.0.1:{port}/0", process=process)
        process.terminate()


def test_celery_with_no_worker_and_then_with_two(visit, home, redis):
    workers = []
    with Server(home, BNGC_DASH_REDIS=redis.url, BNGC_DASH_TOKEN="the-token") as server:
        link = f"{server.url}?token={server.token}"
        first, second, client = visit(link), visit(link), Client(link)
        job = client.ask({"kind": "analysis", "source": {"cohort": "OV"}})["job"]
        client.launch(job)
        first.choose("cohort", "(HNSC)")
        queued = Redis.from_url(redis.url)
        wait_for(lambda: queued.llen("small") == 2)
        for request in home.glob("cache/jobs/*/request.json"):
            os.utime(request, (0, 0))  # as if it had waited long
        first.expects("#job-bar", "No worker has taken this job")

        messages = [json.loads(sent) for sent in queued.lrange("small", 0, -1)]
        carried = str([(message, base64.b64decode(message["body"])) for message in messages])
        assert len(messages) == 2 and job in carried
        assert not any(cookie in carried for cookie in client.session.cookies.values())
        try:
            for name in "ab":
                command = f"celery -A tests.web.jobs.slow_worker worker -c 1 -n {name} -l INFO"
                with (home / name).open("w") as log:
                    workers.append(
                        psutil.Popen(
                            [sys.executable, "-m", *command.split()],
                            env=server.environment,
                            cwd=ROOT,
                            stdout=log,
                            stderr=log,
                        )
                    )
            wait_for(lambda: all("ready." in (home / name).read_text() for name in "ab"))
            start_held_fit(second)
            fitting(second)
            first.press("Try again")  # the other worker takes it
            first.sees_result("HNSC")
            second.press("Cancel")
            second.expects("#job-bar", "Cancelled")
            jobs = [Job(folder.name) for folder in home.glob("cache/jobs/*")]
            wait_for(lambda: not any(job.is_taken for job in jobs), seconds=10)
            assert server.workers() == []

            job = Job(client.ask({"kind": "lesson", "n": 50, "p": 20, "k": 4, "seed": 0})["job"])
            client.launch(job.id)
            wait_for(lambda: job.status().message == "A long step")
            client.call("job-cancel", job={"job": job.id})
            wait_for(lambda: not job.is_taken, seconds=10)
            first.pick("OV")

            redis.process.terminate()
            redis.process.wait()
            first.choose("cohort", "(READ)")
            first.expects("#job-bar", "Redis, which passes jobs to the workers, does not answer")
            assert first.text("#notice") == ""
        finally:
            for worker in workers:
                for process in [*worker.children(recursive=True), worker]:
                    process.kill()
                worker.wait()
