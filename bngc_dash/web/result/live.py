"""Give the page the stops of a result's slider, which assets/live.js fetches and holds."""

from dash import dcc
from plotly.io.json import to_json_plotly

from bngc_dash.figures.scenes.model import DEFAULT_EDGES
from bngc_dash.figures.stops import stop_data
from bngc_dash.figures.view import View
from bngc_dash.storage.home import NOT_FOUND
from bngc_dash.storage.results import is_saved
from bngc_dash.storage.stops import zipped_stop
from bngc_dash.support.errors import InputError
from bngc_dash.web.components.ids import Id
from bngc_dash.web.loading.address import Address, number, view_at_step
from bngc_dash.web.loading.loaded import load
from bngc_dash.web.result.offers import offers


def first_stores(view: View, address: Address) -> list[dcc.Store]:
    """Return the stop that a screen opens on, so that it takes no request of its own."""
    step = view.partition.step
    first = {
        "stop": _text(view, address["id"]),
        "address": address,
        "step": step,
        "stops": len(view.result.stops),
        "defaultEdges": DEFAULT_EDGES,
    }
    return [dcc.Store(Id.STEP, data=step), dcc.Store(Id.FIRST_SCENE, data=first)]


def stop_at(address: Address) -> bytes:
    """Return the stop that the address's `step` names, as gzipped JSON."""
    result_id = address.get("id", "")
    if not is_saved(result_id):
        raise InputError(NOT_FOUND)

    def make() -> str:
        result = load(result_id)
        if not result.has_network:
            raise InputError("This result has no network.")
        step = min(number(address.get("step"), int) or 0, result.stops[-1])
        return _text(view_at_step(address, step), result_id)

    return zipped_stop(result_id, address, make)


def _text(view: View, result_id: str) -> str:
    return to_json_plotly(stop_data(view, offers(view.result, result_id)))
