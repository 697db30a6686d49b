"""Refuse the files of a lesson, of which only the figures can be taken away."""

from bngc_dash.export.kinds.base import Exports, Tables
from bngc_dash.study.lesson import Lesson
from bngc_dash.support.errors import InputError


class LessonExports(Exports[Lesson]):
    def tables(self) -> Tables:
        raise InputError("A simulation has no files to take away.")

    def stem(self) -> str:
        return "simulation"
