"""How often a planted artefact is named, clean data are warned, and noise passes for structure;
and how soon the scores heatmap opens.

python benchmarks/artefacts.py [warnings] [noise] [followed] [heatmap]
"""

import sys
import tempfile
from collections import Counter
from itertools import product

import numpy as np
import pandas as pd
from common import SHARED

from bngc_dash.preparing.artefacts import Artefact
from bngc_dash.preparing.revision import revised
from bngc_dash.reference.cohorts import COHORTS, load_cohort
from bngc_dash.results.recipe import Recipe
from tests.made_up import draw_samples
from tests.preparing.faults import FAULTS, NOISES, framed, plates, prepared
from tests.web.harness import Server, User, chromium

PROTEOMES = SHARED / "proteomes"
SAMPLES = 20, 50, 100
WIDTHS = 10, 40, 200, 1_000, 5_000
OPEN_SAMPLES = """() => new Promise((done) => {
    const start = performance.now();
    [...document.querySelectorAll('.tabs button')].find((b) => b.textContent === 'Samples').click();
    const look = () => document.querySelector('#score-plot .heatmaplayer image')
        ? done((performance.now() - start) / 1000) : requestAnimationFrame(look);
    look();
})"""


def clean_sets(rng):
    """(Its kind, samples × proteins), with the samples in a random order."""
    for n, p, _ in product(SAMPLES, (40, 200, 2_000), range(3)):
        yield "noise", rng.normal(size=(n, p))
        k = max(4, p // 40)
        factors = rng.normal(size=(n, k))[:, np.arange(p) % k]
        yield "modules, heavy tails", factors + 0.7 * rng.standard_t(5, (n, p))
    for code, n in product(COHORTS, SAMPLES):
        yield "drawn from TCGA", draw_samples(load_cohort(code).correlation, n, rng)
    for study in real_studies():
        for n, _ in product(SAMPLES, range(2)):
            yield "real proteomes", study[rng.permutation(len(study))[:n]]


def real_studies():
    for name in ("brca_krug2020", "ucec_dou2020", "ov_zhang2016"):
        frame = pd.read_csv(PROTEOMES / f"{name}.clean.tsv.gz", sep="\t", index_col=0)
        if name.startswith("ucec"):
            sheet = pd.read_csv(PROTEOMES / f"{name}.samples.tsv.gz", sep="\t", index_col=0)
            frame = frame[sheet["Proteomics_Tumor_Normal"].eq("Tumor").to_numpy()]
        yield frame.loc[:, frame.isna().mean() <= 0.2].to_numpy()


def artefacts_of(dataset):
    return [decision for decision in dataset.decisions if isinstance(decision, Artefact)]


def warning_rates():
    rng, counts = np.random.default_rng(0), {}
    for kind, values in clean_sets(rng):
        row = counts.setdefault(kind, Counter())
        row["sets"] += 1
        row["clean, warned"] += bool(artefacts_of(prepared(values)))
        for name, (plant, change) in FAULTS.items():
            dataset = prepared(plant(values, rng))
            remedies = [r for r in dataset.remedies.values() if change in r.changes]
            row[f"{name} found"] += bool(remedies)
            row["clean after the remedy"] += bool(remedies) and not artefacts_of(
                revised(dataset, remedies[0].changes)
            )
    table = pd.DataFrame(counts)
    total = table.sum(axis=1)
    print(table.assign(all=total).to_string())
    found = total[[f"{name} found" for name in FAULTS]].mean()
    print(f"Planted artefacts named: {found / total['sets']:.1%}")
    print(f"Clean data warned: {total['clean, warned'] / total['sets']:.1%}")


def noise_rates(repeats=4):
    rng, counts = np.random.default_rng(1), {}
    for (name, (make, options)), p in product(NOISES.items(), WIDTHS):
        for n, seed in product(SAMPLES, range(repeats)):
            dataset = prepared(
                make(rng.normal(size=(n, p)), rng), sheet="adjust" in options, **options
            )
            counts.setdefault(p, Counter())[name] += dataset.exceeds_chance(seed)
    print(f"Noise taken for structure, of {repeats * len(SAMPLES)} at each width")
    print(pd.DataFrame(counts).to_string())


def followed_rates(repeats=4):
    """The warning that needs the clusters, for a column whose name gives nothing away."""
    rng, counts = np.random.default_rng(2), Counter()
    for n, p, _ in product(SAMPLES, (40, 200), range(repeats)):
        noise, site = rng.normal(size=(n, p)), plates(n)
        modules = rng.normal(size=(n, 5))[:, np.arange(p) % 5] + 0.7 * noise
        cases = {
            "noise with a shift for each site": FAULTS["batch"][0](noise, rng),
            "modules, unrelated to site": modules,
            "modules whose levels differ by site": modules
            + rng.normal(size=(5, 5))[site][:, np.arange(p) % 5],
        }
        counts["sets of each"] += 1
        for name, values in cases.items():
            run = Recipe.of({}).checked_run(framed(values).assign(Site=[f"s{k}" for k in site]))
            counts[f"{name}: warned"] += any("“Site”" in text for text in run.finish().warnings)
    print(pd.Series(counts).to_string())


def heatmap_time():
    """From the click on the Samples tab, with all of the breast study's proteins."""
    with (
        tempfile.TemporaryDirectory() as home,
        Server(home) as server,
        chromium() as browser,
    ):
        user = User(browser, server.url)
        user.analyse(PROTEOMES / "brca_krug2020.orig.gct.gz")
        for turn in ("first", "second", "third"):
            user.page.wait_for_selector("#panel .ag-row")
            user.page.wait_for_timeout(3000)
            print(f"Scores heatmap, {turn} time: {user.page.evaluate(OPEN_SAMPLES):.2f} s")
            user.page.wait_for_selector("#trait-plot .main-svg")
            user.press("Clusters")


if __name__ == "__main__":
    parts = {"warnings": warning_rates, "noise": noise_rates, "followed": followed_rates}
    parts["heatmap"] = heatmap_time
    for part in sys.argv[1:] or parts:
        parts[part]()
