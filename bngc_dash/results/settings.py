"""Declare the choices that shape an analysis."""

from dataclasses import dataclass
from typing import Any

from bngc_dash.preparing.choices import Files, Preparation, Reading
from bngc_dash.reference.credits import LIBRARIES, library_keys
from bngc_dash.samples.question import Question
from bngc_dash.support.errors import InputError
from bngc_dash.support.options import Options, option

MOST_SWEEPS = 20_000
MOST_LABELS = 100

# The slider's stops. The clusters at all of them are worked out ahead.
LAMBDAS = (
    *(0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1, 1.2, 1.3),
    *(1.4, 1.5, 1.6, 1.8, 2.0, 2.2, 2.5, 2.8, 3.0, 3.5, 4.0, 5.0, 6.0, 8.0, 10.0, 15.0, 20.0, 30.0),
)


@dataclass(frozen=True)
class Settings(Options):
    """Settings are the choices about the method, from the network's fit to the gene sets."""

    heading = "the method"

    seed: int = option(
        0,
        "On one kind of processor, one seed gives one result.",
        type=int,
        range=(0, 2**53),
        label="Seed",
    )
    preset: str = option(
        "auto",
        "Automatic is the paper's method, adapted where groups overlap.",
        choices={"auto": "Automatic", "published": "As published"},
        label="Preset",
    )
    sweeps: int = option(
        200,
        "How long the network's sampler runs. More is steadier and slower.",
        type=int,
        range=(10, MOST_SWEEPS),
        noun="number of sweeps",
        label="Sweeps",
    )
    laplacian: str = option(
        "symmetric",
        "Whether well-connected proteins count for more. Rarely worth changing.",
        choices={
            "symmetric": "Symmetric",
            "unnormalised": "Unnormalised",
            "random-walk": "Random walk",
        },
        label="Laplacian",
        redoes="clusters",
    )
    dimension: int | None = option(
        None,
        "How many eigenvectors place each protein. By default the data decide.",
        type=int,
        range=(1, 5000),
        label="Dimension",
        redoes="clusters",
    )
    method: str = option(
        "dp-means",
        "The mixture is slower, and also says how sure it is.",
        choices={"dp-means": "DP-means", "mixture": "Dirichlet process mixture"},
        label="Clustering",
        redoes="clusters",
    )
    lam: float | None = option(
        None,
        "λ: larger gives fewer, larger clusters. By default the structure found decides.",
        type=float,
        noun="value of λ",
        flag_name="lambda",
        metavar="L",
        redoes="nothing",
    )
    stability: bool = option(
        False, "Refit on resampled data, and score each protein.", type=bool, redoes="clusters"
    )

    library: tuple[str, ...] = option(
        (),
        f"The built-in gene sets to score: {', '.join(LIBRARIES)}, go or all. By default an "
        "antibody panel gets the 12 pathways, and other data the rest.",
        count="+",
        metavar="NAME",
        redoes="nothing",
    )
    atlas: bool | None = option(
        None,
        "Borrow strength from reference proteomes. By default, a proteome of under 50 samples "
        "does if its correlations follow them.",
        type=bool,
        label="Atlas",
    )
    label: tuple[str, ...] = option(
        (),
        "Genes or proteins to mark and name on the volcano and the network, and to draw by group.",
        count="+",
        noun="proteins to label",
        metavar="PROTEIN",
        redoes="nothing",
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "library", library_keys(self.library))
        if sum(text.count(",") + 1 for text in self.label) > MOST_LABELS:
            raise InputError(
                f"At most {MOST_LABELS} proteins can be labelled. Give a longer list as a gene set."
            )

    @property
    def for_fit(self) -> tuple[Any, ...]:
        """Return the settings that the slow step reads. A change to any other needs no refit."""
        return self._that_redo("network")

    @property
    def for_clusters(self) -> tuple[Any, ...]:
        return self._that_redo("network", "clusters")

    def _that_redo(self, *steps: str) -> tuple[Any, ...]:
        return tuple(getattr(self, n) for n, o in self.declared().items() if o.redoes in steps)


RUN_GROUPS: tuple[type[Options], ...] = (Settings, Files, Question, Reading, Preparation)
RUN_OPTIONS = {name: option for group in RUN_GROUPS for name, option in group.declared().items()}
