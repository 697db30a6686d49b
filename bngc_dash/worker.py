"""The entry point for Celery's workers: celery -A bngc_dash.worker worker."""

import os

from bngc_dash.web.access import Access
from bngc_dash.web.app import create_app
from bngc_dash.web.jobs.managers import make_manager

if not os.environ.get("BNGC_DASH_REDIS"):
    raise SystemExit("Set BNGC_DASH_REDIS to the address of the Redis server.")

_workers = make_manager()
create_app(Access.configured(None), _workers)  # registers the background callback as a task
celery = _workers[0].handle
