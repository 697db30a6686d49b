"""The entry point for other WSGI servers: bngc_dash.wsgi:application."""

from bngc_dash.web.access import Access
from bngc_dash.web.app import create_app
from bngc_dash.web.server import start_chores

application = create_app(Access.configured(None)).server
start_chores()
