"""Offer the app to other WSGI servers, as bngc_dash.wsgi:application."""

from bngc_dash.web.server import exit_on_bad_settings

exit_on_bad_settings()

from bngc_dash.web.app import create_app  # noqa: E402
from bngc_dash.web.serving.access import Access  # noqa: E402 (numba would crash on a bad setting first)
from bngc_dash.web.serving.chores import start_chores  # noqa: E402

application = create_app(Access.configured(None)).server
# Not at import: a server may fork after that, and threads do not follow a fork.
application.before_request(start_chores)
