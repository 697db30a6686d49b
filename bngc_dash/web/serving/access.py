"""Admit only requests for our own host and origin, and ask for a token off loopback."""

import hmac
import ipaddress
import secrets
import socket
from dataclasses import dataclass
from urllib.parse import urlencode, urlsplit

import flask
import psutil
from werkzeug.datastructures import ImmutableMultiDict
from werkzeug.wrappers import Response

from bngc_dash.storage.home import is_id, new_id
from bngc_dash.support.configuration import configuration

_BROWSER_COOKIE, _TOKEN_COOKIE = "bngc_browser", "bngc_token"
_COOKIE_SECONDS = 400 * 24 * 60 * 60  # the longest that browsers allow
_HEADERS = {
    # The browser itself then stops the page from asking any other host for anything.
    "Content-Security-Policy": "default-src 'self' data: blob: 'unsafe-inline' 'unsafe-eval'; "
    "frame-ancestors 'none'; form-action 'self'",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_SIGN_IN = """<!doctype html><html lang="en"><title>bngc-dash</title><link rel="icon" href="data:,">
<main style="font: 16px Helvetica, Arial, sans-serif; max-width: 30em; margin: 15vh auto">
<h1>bngc-dash</h1><p>{}</p><form method="post"><label>Token
<input name="token" type="password" autofocus></label>
<button>Sign in</button></form></main></html>"""


@dataclass(frozen=True)
class Access:
    """Access lists the host names that the server answers to, and the token that it asks for."""

    public_hosts: frozenset[str]  # as the operator listed them
    own_hosts: frozenset[str]  # this machine's, if it listens beyond loopback
    token: str | None

    @classmethod
    def configured(cls, listening_on: str | None) -> "Access":
        """Read the rules of access from the configuration.

        `listening_on` is None under another WSGI server, which does not say where it listens.
        """
        public, token = configuration().hosts, configuration().token
        exposed = listening_on is not None and not is_loopback(listening_on)
        if listening_on is not None and (exposed or public):
            token = token or secrets.token_urlsafe(24)
        own = _own_hosts() if exposed or listening_on is None else set()
        return cls(public, frozenset({*own, *filter(None, [listening_on])}), token)


def is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def guard(server: flask.Flask, access: Access, prefix: str) -> None:
    """Make the server check each request's host, origin and token before it does anything else."""

    def keep(response: Response, name: str, value: str) -> None:
        secure = flask.request.is_secure
        response.set_cookie(
            name, value, _COOKIE_SECONDS, path=prefix, secure=secure, httponly=True, samesite="Lax"
        )

    def check() -> Response | None:
        request, known = flask.request, flask.request.cookies.get(_BROWSER_COOKIE)
        flask.g.browser = known if is_id(known) else new_id()
        host = _hostname(request.host)
        if not is_loopback(host) and host not in access.public_hosts | access.own_hosts:
            return _refuse("This host name is not allowed. Add it to BNGC_DASH_HOSTS.")
        origin = request.headers.get("Origin")
        if origin is not None and not _is_own_origin(origin, access):
            return _refuse("Requests from other sites are refused.")
        if request.path == f"{prefix}health":
            return None
        if access.token is None:
            local = is_loopback(host) and is_loopback(request.remote_addr or "")
            return None if local else _refuse("Set BNGC_DASH_TOKEN to serve other machines.")

        on_page = request.path == prefix
        offered = request.values.get("token") if on_page else None
        if offered is not None and _same(offered, access.token):
            rest = urlencode({key: value for key, value in request.args.items() if key != "token"})
            response = flask.redirect(f"{prefix}?{rest}".rstrip("?"), 303)
            keep(response, _TOKEN_COOKIE, access.token)
            return response
        in_header = request.headers.get("Authorization", "").partition(" ")[2]
        if any(
            _same(held, access.token)
            for held in (request.cookies.get(_TOKEN_COOKIE, ""), in_header)
        ):
            return None
        if not on_page:
            return _refuse("A token is required. Reload the page to sign in.")
        ask = "Enter the token that the server printed when it started."
        return Response(
            _SIGN_IN.format(f"That token is wrong. {ask}" if offered else ask),
            403,
            mimetype="text/html",
        )

    server.before_request(check)
    server.before_request(_forget_credentials)

    @server.after_request
    def finish(response: Response) -> Response:
        response.headers.update(_HEADERS)
        if flask.request.path == prefix and "browser" in flask.g:
            keep(response, _BROWSER_COOKIE, flask.g.browser)
        return response


def _forget_credentials() -> None:
    """Drop them once they are checked, as Dash sends a job's cookies and headers to Redis."""
    flask.request.cookies = ImmutableMultiDict()
    for header in ("HTTP_COOKIE", "HTTP_AUTHORIZATION", "HTTP_REFERER"):
        flask.request.environ.pop(header, None)


def _is_own_origin(origin: str, access: Access) -> bool:
    """Say whether a request comes from our own page.

    A proxy may rewrite the Host, so a listed name counts as this server's origin too.
    """
    place = origin.partition("://")[2].lower()
    if place == flask.request.host.lower():
        return True
    return is_loopback(_hostname(flask.request.host)) and _hostname(place) in access.public_hosts


def _own_hosts() -> set[str]:
    cards = psutil.net_if_addrs().values()
    families = socket.AF_INET, socket.AF_INET6
    addresses = {entry.address for card in cards for entry in card if entry.family in families}
    return addresses | {socket.gethostname().lower()}


def _hostname(place: str) -> str:
    try:
        return urlsplit(f"//{place}").hostname or ""
    except ValueError:
        return ""


def _same(given: str, token: str) -> bool:
    return hmac.compare_digest(given.encode(), token.encode())


def _refuse(reason: str) -> Response:
    return Response(reason, 403, mimetype="text/plain")
