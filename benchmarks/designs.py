"""Designs laid over real studies' values, under random headings: is the guess right, and safe?

Run `designs.py guess` or `nulls`, then optionally DRAWS and a seed, with DRAWS of each design.
Every subject, injection and batch gets the deviations of a different real sample, so each layer has
the correlations and tails of real proteins. No study has an effect, so any finding is false.
"""

import string
import sys
import warnings
from functools import cache

import numpy as np
import pandas as pd
from common import SHARED

from bngc_dash import analyze
from bngc_dash.preparing.choices import Files, Preparation
from bngc_dash.preparing.dataset import matrix_dataset
from bngc_dash.reading import matrix_from_frame
from bngc_dash.samples.design import design_of
from bngc_dash.samples.design_words import design_warnings
from bngc_dash.samples.guess import guess_question

DESIGNS = ("plain", "paired", "nested", "both", "confounded", "blocked")
STUDIES = ("coad_vasaikar2019_tumor", "brca_krug2020", "ov_zhang2016", "ad_brain_merrihew2023")
STUDIES += ("nci60_guo2019", "heart_li2020")
GROUPS = [("control", "treated", "washout"), ("WT", "KO", "rescue"), ("liver", "lung", "skin")]
warnings.simplefilter("ignore")


@cache
def study(name, proteins):
    """Some proteins' means, and each sample's deviations from them."""
    table = pd.read_csv(SHARED / "proteomes" / f"{name}.clean.tsv.gz", sep="\t", index_col=0)
    values = table.to_numpy()
    kept = np.flatnonzero(np.isnan(values).mean(axis=0) < 0.05)
    kept = np.random.default_rng(0).permutation(kept)[:proteins]
    means = pd.Series(np.nanmean(values[:, kept], axis=0), table.columns[kept])
    return means, values[:, kept] - means.to_numpy()


def layout(design, rng):
    """Each sample's group, its number within the group, and its injection."""
    repeated = design in ("nested", "both")
    sizes = [rng.choice([2, 2, 2, 3]), rng.choice([3, 4, 5, 6] + [10] * (not repeated))]
    sizes.append(rng.choice([2, 3]) if repeated else 1)
    sizes[1] += sizes[1] % 2 * (design == "blocked")
    rows = pd.DataFrame(np.ndindex(*sizes), columns=["group", "number", "injection"])
    if repeated and rng.random() < 0.3:  # a failed run
        rows = rows.drop(rng.integers(len(rows)))
    return rows.assign(unit=rows["group"] * sizes[1] + rows["number"], run=rows.index)


def simulated(design, rng, proteins):
    """Values, a sheet whose headings are random letters, and what each heading stands for."""
    rows, (means, real) = layout(design, rng), study(rng.choice(STUDIES), proteins)
    shared = rng.uniform(0.3, 0.7)  # of the biological variance, by a pair or a batch
    layers = {"unit": 1}
    if design in ("paired", "both"):
        layers = {"unit": 1 - shared, "number": shared}
    if design == "blocked":
        rows["batch"] = rows["number"] % (3 if rows["number"].max() > 4 else 2)
        layers = {"unit": 1 - shared, "batch": shared}
    if rows["injection"].any():
        layers["run"] = rng.uniform(0.05, 0.6)
    if sum(rows[name].max() + 1 for name in layers) > len(real):
        return simulated(design, rng, proteins)
    deviations, values = rng.permutation(real), means.to_numpy()
    for name, variance in layers.items():
        layer = deviations[rows[name]]
        values = values + variance**0.5 * (layer if name == "unit" else np.nan_to_num(layer))
        deviations = deviations[rows[name].max() + 1 :]

    def coded(numbers):
        form = rng.choice(["{}", "{}", "m{}", "ID-{:03}"])
        return [form.format(number + 1) for number in numbers]

    columns = {"tested": np.array(GROUPS[rng.integers(len(GROUPS))])[rows["group"]]}
    afresh = design in ("paired", "both") or rng.random() < 0.5
    columns["subject"] = coded(rows["number" if afresh else "unit"])
    if rows["injection"].any() and rng.random() < 0.5:
        columns["injection"] = rows["injection"] + 1
    if design in ("blocked", "confounded"):
        columns["batch"] = coded(rows["batch" if design == "blocked" else "group"])
    if rng.random() < 0.5:
        columns["order"] = rng.permutation(len(rows)) + 1
    if rng.random() < 0.5:
        columns["idle"] = coded(rng.permutation(rows["unit"].max() + 1)[rows["unit"]] % 2)
    headings = {
        part: "".join(rng.choice(list(string.ascii_lowercase), 7))
        for part in rng.permutation(list(columns))
    }
    names = [f"run{k:03}" for k in rng.permutation(len(rows))]
    sheet = pd.DataFrame(
        {heading: list(columns[part]) for part, heading in headings.items()}, names
    )
    return pd.DataFrame(values, names, means.index), sheet, headings, rows


def dataset_of(values, sheet):
    chosen = Preparation(log=False, zeros_missing=False)
    return matrix_dataset(matrix_from_frame(values), chosen, None, files=Files(sheet))


def fault(design, dataset, headings, rows):
    """What is wrong with the guess, or "". Pairs and batches may be subjects or covariates."""
    guess = guess_question(dataset)
    if guess.test != headings["tested"]:
        return "another column"
    model = design_of(guess, dataset)
    if len(model.averaged.rows) != rows["unit"].nunique():
        return "repeats missed" if design in ("nested", "both") else "repeats invented"
    allowed = {*guess.covariates, *([guess.subject] if model.model == "blocked" else [])}
    wanted = {"paired": "subject", "both": "subject", "blocked": "batch"}.get(design)
    if wanted and headings[wanted] not in allowed:
        return "pairs or batch missed"
    if allowed - {headings.get(wanted)}:
        return "pairs or batch invented"
    warned = " ".join(design_warnings(model, dataset))
    return "no warning" if design == "confounded" and headings["batch"] not in warned else ""


def guess(draws=100, seed=0):
    rng, found = np.random.default_rng(seed), []
    for design in DESIGNS * draws:
        values, sheet, *truth = simulated(design, rng, 1200)
        found.append((design, fault(design, dataset_of(values, sheet), *truth) or "right"))
    table = pd.DataFrame(found, columns=["design", "guess"])
    print(pd.crosstab(table["design"], table["guess"]).to_string())
    print(f"Right in {table['guess'].eq('right').mean():.1%} of {len(table)}")


def nulls(draws=10, seed=1):
    """Whole analyses, with the guessed question and with its tested column alone."""
    rng, found = np.random.default_rng(seed), []
    for design in DESIGNS * draws:
        values, sheet, *_ = simulated(design, rng, 2500)
        fitted = analyze(values, samples=sheet, log=False, zeros_missing=False)
        question = guess_question(fitted.dataset)
        asked = {"guessed": question.changed(), "column alone": {"test": question.test}}
        any_finding = {name: bool(analyze(fitted, **q).findings.of()) for name, q in asked.items()}
        found.append({"design": design} | any_finding)
    table = pd.DataFrame(found).set_index("design")
    print(table.groupby("design").sum().to_string())
    print(f"Of {len(table)} studies, these shares have a finding:\n{table.mean().to_string()}")


if __name__ == "__main__":
    {"guess": guess, "nulls": nulls}[sys.argv[1]](*map(int, sys.argv[2:]))
