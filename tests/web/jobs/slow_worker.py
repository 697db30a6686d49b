"""A Celery worker whose fits can be held, and whose simulations never end and never report."""

import threading

from bngc_dash.web.jobs.requests import LessonRequest
from bngc_dash.worker import celery  # noqa: F401
from tests.web.jobs.holding import hold_fits


def long_step(_, progress):
    progress(0.5, "A long step")
    threading.Event().wait()


hold_fits()
LessonRequest.run = long_step
