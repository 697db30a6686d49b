"""Start a worker for Celery, with the command celery -A bngc_dash.worker worker."""

from bngc_dash.support.configuration import configuration
from bngc_dash.web.server import exit_on_bad_settings

exit_on_bad_settings(needs_redis=False)  # Celery waits for Redis itself
if not configuration().redis:
    raise SystemExit("Set BNGC_DASH_REDIS to the address of the Redis server.")

from bngc_dash.web.app import create_app  # noqa: E402
from bngc_dash.web.jobs.managers import make_manager  # noqa: E402
from bngc_dash.web.serving.access import Access  # noqa: E402 (numba would crash on a bad setting first)

_workers = make_manager()
create_app(Access.configured(None), _workers)  # registers the background callback as a task
celery = _workers[0].handle
