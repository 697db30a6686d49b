"""Carry jobs to other machines through Celery and Redis, when BNGC_DASH_REDIS is set."""

from typing import Any

from bngc_dash.support.configuration import configuration
from bngc_dash.support.errors import InputError
from bngc_dash.web.jobs.job import Job, Size

NO_REDIS = (
    "Redis, which passes jobs to the workers, does not answer or refuses this server. "
    "Whoever runs the server should check Redis and BNGC_DASH_REDIS."
)
_WAIT_SECONDS = 3


def make_celery() -> Any:
    """Make the Celery app, with a queue for small jobs beside the usual one."""
    try:
        from celery import Celery
    except ImportError:
        raise InputError("BNGC_DASH_REDIS needs the package's celery extra. Install it.") from None
    address = configuration().redis
    celery = Celery("bngc_dash", broker=address, backend=address)
    celery.conf.update(
        # A worker that reserved jobs ahead would keep them from an idle one.
        worker_prefetch_multiplier=1,
        task_acks_late=True,
        # A worker takes from both queues, unless it is started for one.
        task_queues={"celery": {}, "small": {"exchange": "small", "routing_key": "small"}},
        task_routes=[_route],
    )
    return celery


def redis_answers() -> bool:
    from kombu import Connection

    waits = {"socket_connect_timeout": _WAIT_SECONDS, "socket_timeout": _WAIT_SECONDS}
    try:
        with Connection(configuration().redis, transport_options=waits) as connection:
            connection.ensure_connection(max_retries=0)
    except Exception:  # a bad port, a refusal and a wrong password each raise another kind
        return False
    return True


def _route(*_: Any, **__: Any) -> dict[str, str] | None:
    """Choose the queue of the job whose callback Dash is starting."""
    from dash import ctx

    return {"queue": "small"} if Job(ctx.inputs_list[0]["value"]).size == Size.SMALL else None
