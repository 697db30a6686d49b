"""Declare each setting once, as a field of a dataclass.

Its check, its flag, its keyword, its control and its place in a repeat command follow from that.
`--help` reads the declarations, so they import nothing slow.
"""

import math
import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cache
from numbers import Integral, Real
from pathlib import Path
from typing import Any, ClassVar, Literal, Self

from bngc_dash.support.errors import InputError


@dataclass(frozen=True)
class NamedFile:
    """A named file pairs a path with the name that its user knows, as uploads are renamed."""

    name: str
    path: Path


@dataclass(frozen=True)
class Option:
    """An option declares one setting: its default, help, type, limits and control."""

    default: Any
    help: str
    type: type = str  # bool, int, float, str or NamedFile
    choices: Mapping[str, str] | None = None  # each value, and its label on the page
    range: tuple[float, float] | None = None  # a float with none must be above 0
    count: int | Literal["+"] | None = None  # a tuple of this many texts, or of any number
    noun: str = ""  # what a refusal calls it, if not by its name
    flag_name: str = ""  # if not its name
    metavar: str | None = None
    label: str = ""  # of its control; with none, the page's forms leave it out
    percent: bool = False  # its control shows a share as a percentage
    topic: str = ""  # of the decisions that the preview shows beside its control
    redoes: Literal["network", "clusters", "nothing"] = "network"  # what a change to it costs
    name: str = ""

    @property
    def flag(self) -> str:
        return self.flag_name or self.name.replace("_", "-")

    @property
    def is_switch(self) -> bool:
        """Return whether this is off unless asked for. Any other bool has a --no- flag too."""
        return self.default is False

    @property
    def described(self) -> str:
        """Return the help, with the default if that is a value which it does not mention."""
        unsaid = self.default is None or self.is_switch or self.count or "By default" in self.help
        return self.help if unsaid else f"{self.help} Default: {self.default}."

    def checked(self, value: Any) -> Any:
        """Check a value, and return it as a plain Python one that JSON can hold."""
        noun = self.noun or self.name.replace("_", " ")
        if value is None and (self.default is None or self.count):
            return self.default
        if self.count:
            return self._texts(noun, value)
        if self.choices and not (isinstance(value, str) and value in self.choices):
            raise InputError(f"The {noun} must be one of: {', '.join(self.choices)}.")
        if self.type is bool:
            if not self.is_switch and not isinstance(value, bool):
                raise InputError(f"The choice for {noun} must be True, False or None.")
            return bool(value)
        if self.type is int:
            assert self.range
            return whole_number(noun, value, *map(int, self.range))
        if self.type is float:
            return self._number(noun, value)
        if self.type is NamedFile:  # or its content, handed over in Python
            is_path = isinstance(value, str | os.PathLike)
            return NamedFile(Path(value).name, Path(value)) if is_path else value
        if not isinstance(value, str):
            raise InputError(f"The {noun} must be text.")
        return str(value)

    def flags(self, value: Any) -> list[str]:
        """Return the command-line arguments that give this value."""
        if value is None or value == ():
            return []
        if isinstance(value, bool):
            return [f"--{self.flag}" if value else f"--no-{self.flag}"]
        texts = [str(item) for item in (value if self.count else [value])]
        if any(text.startswith("-") for text in texts):  # it would be taken for a flag
            if self.count in (None, "+"):
                return [f"--{self.flag}={text}" for text in texts]
            texts = [f" {text}" for text in texts]  # which the command strips again
        return [f"--{self.flag}", *texts]

    def _number(self, noun: str, value: Any) -> float:
        is_number = isinstance(value, Real) and not isinstance(value, bool)
        number = float(value) if is_number else math.nan
        if self.range is None and not 0 < number < math.inf:
            raise InputError(f"The {noun} must be a number above 0.")
        if self.range and not self.range[0] <= number <= self.range[1]:
            raise InputError(f"The {noun} must be from {self.range[0]:g} to {self.range[1]:g}.")
        return number

    def _texts(self, noun: str, value: Any) -> tuple[str, ...] | None:
        several = isinstance(value, Iterable) and not isinstance(value, str)
        texts = tuple(value) if several else (value,)
        if not all(isinstance(text, str) for text in texts):
            raise InputError(f"Give the {noun} as a list of names.")
        if texts and self.count not in ("+", len(texts)):
            raise InputError(f"The {noun} must be {self.count} names, not {len(texts)}.")
        return tuple(map(str, texts)) or self.default


def option(default: Any, help: str, **declared: Any) -> Any:
    """Declare a field of `Options`. The keywords are those of `Option`."""
    return field(default=default, metadata={"option": Option(default, help, **declared)})


@dataclass(frozen=True)
class Options:
    """Options are a group of settings, each declared with `option` and checked when it is made."""

    heading: ClassVar[str]  # in --help

    def __post_init__(self) -> None:
        for name, declared in self.declared().items():
            object.__setattr__(self, name, declared.checked(getattr(self, name)))

    @classmethod
    @cache
    def declared(cls) -> dict[str, Option]:
        """Return each field's declaration, by the field's name."""
        return {f.name: replace(f.metadata["option"], name=f.name) for f in fields(cls)}

    @classmethod
    def picked(cls, values: Mapping[str, Any]) -> Self:
        """Make the group from those of the values that belong to it."""
        return cls(**{name: values[name] for name in cls.declared() if name in values})

    def changed(self) -> dict[str, Any]:
        """Return the values that are not the defaults."""
        return {
            name: value
            for name, declared in self.declared().items()
            if (value := getattr(self, name)) is not declared.default
            and (declared.default is None or value != declared.default)
        }

    def flags(self) -> list[str]:
        """Return the command-line arguments that give these values."""
        declared = self.declared()
        return [w for name, value in self.changed().items() for w in declared[name].flags(value)]


def whole_number(name: str, value: object, least: int, most: int) -> int:
    """Return the value as an int, or raise InputError unless it is from `least` to `most`."""
    if not isinstance(value, Integral) or not least <= int(value) <= most:
        raise InputError(f"The {name} must be a whole number from {least:,} to {most:,}.")
    return int(value)
