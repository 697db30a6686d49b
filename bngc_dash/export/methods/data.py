"""Write the methods text on the data: where they came from, and what was done to them."""

from bngc_dash.preparing.choices import Reading
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reference import breast_study
from bngc_dash.results.analysis import Analysis
from bngc_dash.support.version import installed_version
from bngc_dash.support.wording import quote


def source(dataset: Dataset) -> str:
    origin, sentences = dataset.origin, []
    if "tcga" in origin:
        return f"The data are those of {dataset.title[0].lower()}{dataset.title[1:]}:"
    if origin.get("example") == breast_study.KEY:
        sentences.append(f"The data are the {breast_study.TITLE} (Krug et al. 2020).")
    elif origin.get("file"):
        chosen = Reading(**origin["reading"]).changed()
        how = "; ".join(f"{name.replace('_', ' ')}: {_shown(chosen[name])}" for name in chosen)
        sentences.append(f"The data were read from {quote(origin['file'])}{how and f' ({how})'}.")
    if "samples" in origin.get("files", {}):
        sheet = origin["files"]["samples"]
        sentences.append(f"Sample annotations came from {quote(sheet) if sheet else 'a sheet'}.")
    return " ".join(sentences)


def steps(dataset: Dataset) -> list[str]:
    """Say what was done to the data. A cohort, or a file of format 1, has only its notes."""
    origin = dataset.origin
    if "steps" not in origin:
        return list(dataset.notes)
    return origin["steps"] + ([] if origin["logged"] else ["No logarithm was taken."])


def software(analysis: Analysis) -> str:
    dataset, settings = analysis.dataset, analysis.settings
    counted = f" (counted as {dataset.effective_n:,})" if dataset.lost_degrees else ""
    version = analysis.version
    if version != installed_version():  # what follows the clusters is worked out on opening
        version += f" (reopened and scored with {installed_version()})"
    return (
        f"The {len(dataset.proteins):,} proteins in {dataset.n:,} samples{counted} were clustered "
        "by Bayesian nonparametric graph clustering (Banerjee, Akbani and Baladandayuthapani), "
        f"with bngc-dash {version}, its {quote(settings.preset)} preset and random seed "
        f"{settings.seed}."
    )


def _shown(value: object) -> str:
    return ", ".join(map(_shown, value)) if isinstance(value, tuple) else quote(str(value))
