"""Serve the app with waitress."""

import logging
import signal
import socket
import sys
import tempfile
import threading
import webbrowser
from typing import Any
from urllib.parse import quote

import multiprocess.util
import waitress

from bngc_dash.storage.home import cache_folder, check_home
from bngc_dash.support.configuration import configuration, unknown_settings
from bngc_dash.support.errors import InputError
from bngc_dash.web.jobs import broker, processes

_THREADS = 12
# Up to this size a request or a reply stays in memory, so that a full disk stops no download.
_BUFFER_BYTES = 40_000_000


def check_settings(needs_redis: bool = True) -> None:
    """Raise InputError with the name of any setting that the server cannot work with."""
    settings = configuration()
    check_home()
    for name in unknown_settings():
        print(f"Warning: {name} is not a setting, and is ignored.", file=sys.stderr)
    if settings.redis and needs_redis:
        broker.make_celery()
        if not broker.redis_answers():
            raise InputError(broker.NO_REDIS)


def exit_on_bad_settings(needs_redis: bool = True) -> None:
    """Check the settings and exit if one is bad, for entry points that other programs import."""
    try:
        check_settings(needs_redis)
    except InputError as error:
        print(f"bngc-dash: {error}", file=sys.stderr)
        raise SystemExit(2) from None


def serve_forever(host: str, port: int, open_browser: bool) -> None:
    """Check the settings, start the workers and serve the page until the process is stopped."""
    logging.basicConfig(level=logging.WARNING, format="%(asctime)s %(levelname)s %(message)s")
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    check_settings()
    listener = _listen(host, port)
    signal.signal(signal.SIGTERM, lambda *_: sys.exit())  # so that the workers are stopped too
    print("Loading the libraries. The first start takes longest.", flush=True)
    if not configuration().redis:
        processes.start_fork_server()
    processes.compiler()

    # The slow imports, while those two compile.
    from bngc_dash.web.app import create_app
    from bngc_dash.web.serving.access import Access
    from bngc_dash.web.serving.chores import start_chores

    access = Access.configured(host)
    server = _waitress(create_app(access).server, listener)
    start_chores()

    name = (
        socket.gethostname() if host in ("0.0.0.0", "::") else f"[{host}]" if ":" in host else host
    )
    url = f"http://{name}:{listener.getsockname()[1]}{configuration().prefix}"
    url += f"?token={quote(access.token)}" if access.token else ""
    print(f"bngc-dash is at {url}\nPress Ctrl+C to stop it.", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=[url], daemon=True).start()
    server.run()


def _listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        raise InputError(
            f"Cannot listen on {host}, port {port}: {error.strerror}. Choose another --port."
        ) from None


def _waitress(application: Any, listener: socket.socket) -> Any:
    # waitress takes in a whole upload before the app sees any of it. That copy goes with our
    # caches, as the temporary folder may be small or in memory. The fork server's socket stays
    # there, since its path must be short.
    multiprocess.util.get_temp_dir()
    tempfile.tempdir = str(cache_folder("incoming"))
    # From any address, as all that this header can do is mark its sender's own cookies Secure.
    proxy = {"trusted_proxy": "*", "trusted_proxy_headers": {"x-forwarded-proto"}}
    return waitress.create_server(
        application,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=500,
        inbuf_overflow=_BUFFER_BYTES,
        outbuf_overflow=_BUFFER_BYTES,
        max_request_body_size=application.config["MAX_CONTENT_LENGTH"] + 1,
        **proxy if configuration().hosts else {},
    )
