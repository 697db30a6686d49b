import contextlib
import logging
import re
import sys
from pathlib import Path

import psutil
import pytest
import requests

from bngc_dash.support.errors import explain
from bngc_dash.web.app import create_app
from bngc_dash.web.serving.access import Access
from tests.web.harness import ROOT, Server, wait_for

ROUTES = [
    ("GET", ""),
    ("GET", "_dash-layout"),
    ("POST", "_dash-update-component"),
    ("POST", "_live"),
    ("POST", "upload"),
    ("POST", "figures"),
    ("POST", "download/clusters.csv"),
]


def test_it_listens_on_loopback_by_default(server):
    listening = [
        c.laddr.ip for c in server.process.net_connections() if c.status == psutil.CONN_LISTEN
    ]
    assert listening == ["127.0.0.1"]
    assert requests.get(f"{server.url}health").json() == {"status": "ok"}


def test_the_libraries_scripts_come_compressed(server):
    script = re.search(r'src="/([^"]*react-dom[^"]*)"', requests.get(server.url).text)[1]
    reply = requests.get(server.url + script)
    assert reply.headers["Content-Encoding"] == "gzip" and "ReactDOM" in reply.text


@pytest.mark.parametrize(
    "foreign",
    [
        {"Host": "other.example"},
        {"Origin": "http://other.example"},
        {"Origin": "http://127.0.0.1:1"},
        {"Origin": "null"},
    ],
)
def test_a_foreign_host_or_origin_is_refused(server, foreign):
    for method, route in ROUTES:
        assert requests.request(method, server.url + route, headers=foreign).status_code == 403


def test_off_loopback_every_route_needs_the_token():
    access = Access.configured("0.0.0.0")
    client = create_app(access).server.test_client()
    for method, route in ROUTES:
        for held in ({}, {"Authorization": "token wrong"}):
            assert client.open(f"/{route}?token=é", method=method, headers=held).status_code == 403
    assert client.get("/health").status_code == 200
    assert (
        client.post("/upload", headers={"Authorization": f"token {access.token}"}).status_code
        == 200
    )
    assert client.get(f"/?token={access.token}&page=learn").location == "/?page=learn"
    assert client.get("/_dash-layout").status_code == 200


def test_the_wsgi_entry_point_serves_other_machines_only_with_a_token():
    from bngc_dash.wsgi import application

    client = application.test_client()
    assert client.get("/").status_code == 200
    refused = client.get("/", environ_base={"REMOTE_ADDR": "192.0.2.1"})
    assert refused.status_code == 403 and "BNGC_DASH_TOKEN" in refused.text


def test_behind_a_proxy_with_a_prefix_and_a_token(visit, home, matrix):
    behind = {"BNGC_DASH_PREFIX": "/lab/bngc", "BNGC_DASH_HOSTS": "lab.example"}
    with Server(home, command=[sys.executable, ROOT / "app.py"], **behind) as server:
        assert server.url.endswith("/lab/bngc/")
        proxied = {"Origin": "https://lab.example", "Authorization": f"token {server.token}"}
        for host in ({}, {"Host": "lab.example"}):
            assert requests.post(f"{server.url}upload", headers=proxied | host).ok
        for scheme in ("https", "http"):
            signing_in = {"headers": {"X-Forwarded-Proto": scheme}, "allow_redirects": False}
            cookies = requests.post(server.url, {"token": server.token}, **signing_in).cookies
            assert [cookie.secure for cookie in cookies] == [scheme == "https"] * 2
        user = visit(f"{server.url}?page=compare")
        user.page.get_by_label("Token").fill(server.token)
        user.press("Sign in")
        user.expects("#screen h1", "Compare data sets")
        user.analyse(matrix)
        assert user.download("clusters.csv").path().read_text().startswith("protein,cluster")
        assert all(url.startswith((server.url, "blob:", "data:")) for url in user.requests)


@pytest.mark.skipif(sys.platform != "linux", reason="looks in /proc")
def test_an_upload_on_its_way_is_held_with_the_caches_and_not_in_the_temporary_folder(server):
    def held():
        with contextlib.suppress(OSError):
            targets = [link.readlink() for link in Path(f"/proc/{server.process.pid}/fd").iterdir()]
            return any(target.is_relative_to(server.home / "cache/incoming") for target in targets)

    def slowly():
        yield bytes(41_000_000)  # a smaller one stays in memory
        wait_for(held, seconds=30)
        yield bytes(1)

    upload = requests.post(f"{server.url}upload", slowly()).json()["id"]
    assert (server.home / "cache/uploads" / upload / "file").stat().st_size == 41_000_001


def test_a_file_past_the_limit_is_refused_before_it_is_read():
    client = create_app(Access.configured("127.0.0.1")).server.test_client()
    response = client.post("/upload", environ_overrides={"CONTENT_LENGTH": "600000000"})
    assert response.status_code == 400 and "500 MB" in response.text


def test_the_log_says_where_a_fault_was_but_not_what_it_held(caplog):
    name = "patient".upper()
    with caplog.at_level(logging.ERROR), pytest.raises(KeyError) as raised:
        {}[name]
    assert name not in explain(raised.value) + caplog.text
    assert "KeyError" in caplog.text and "test_access.py" in caplog.text
