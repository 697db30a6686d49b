"""List the tables and figures of a lesson."""

from bngc_dash.export.kinds.base import Exports, Plot, Tables
from bngc_dash.figures import study
from bngc_dash.study.lesson import Lesson
from bngc_dash.support.errors import InputError


class LessonExports(Exports[Lesson]):
    def tables(self) -> Tables:
        raise InputError("A simulation has no files to take away.")

    def plots(self) -> dict[str, Plot]:
        lesson = self.result
        true, estimated = study.lesson_networks(lesson)
        return {
            "true_network": Plot("The truth", lambda: true),
            "estimated_network": Plot("What the method found", lambda: estimated),
            "eigenvalues": Plot("Eigenvalues", lambda: study.lesson_eigenvalues(lesson), 640, 380),
        }

    def stem(self) -> str:
        return "simulation"
