"""Make the control of each declared setting. Its ID is the setting's flag."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from bngc_dash.support.errors import InputError
from bngc_dash.support.options import Option, Options
from bngc_dash.web.components import widgets

_TRUTH = {"auto": None, "yes": True, "no": False}
_TRUTH_LABELS = {"auto": "Decide from the values", "yes": "Yes", "no": "No"}


def on_page(group: type[Options]) -> list[Option]:
    return [option for option in group.declared().values() if option.label]


def control(option: Option, value: Any, names: Iterable[str] = (), **more: Any) -> Any:
    """Make the control of a setting.

    `names` are on offer where the data decide the choices, as for a sample sheet's columns.
    """
    if option.type is bool:
        offered = {
            key: label
            for key, label in _TRUTH_LABELS.items()
            if key != "auto" or option.default is None
        }
        chosen = next(key for key, truth in _TRUTH.items() if truth is value)
        return widgets.choice(option.flag, offered, chosen, **more)
    if option.type in (int, float):
        shown = 100 * value if option.percent else value
        return widgets.number_input(option.flag, shown, **more)
    choices: Mapping[str, str] = option.choices or {name: name for name in names}
    more = {"multi": bool(option.count), "clearable": not option.default} | more
    return widgets.choice(option.flag, choices, value, **more)


def values_of(options: Sequence[Option], held: Sequence[Any]) -> dict[str, Any]:
    """Turn what the controls hold into the values of their settings."""
    return {option.name: _value(option, raw) for option, raw in zip(options, held, strict=True)}


def _value(option: Option, held: Any) -> Any:
    if option.type is bool:
        return _TRUTH.get(held)
    if option.percent:
        if held is None or not 0 <= held <= 100:
            raise InputError(f"The {option.noun} must be from 0 to 100%.")
        return held / 100
    return held
