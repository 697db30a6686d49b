"""The answer to a question: is it R's, is it calibrated, is it quick, and does it replicate?

Run `question.py agreement`, `calibration`, `speed`, `page` or `replication`.
"""

import json
import subprocess
import sys
import tempfile
import time
import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
from common import ROOT, SHARED

from bngc_dash import InputError, analyze
from bngc_dash.preparing.annotations.subjects import subject_numbers
from bngc_dash.preparing.breast_example import breast_dataset
from bngc_dash.results.several.pairing import shared_proteins
from bngc_dash.results.several.preservation import run_preservation
from bngc_dash.samples.answer import RESPONDS, ProteinAnswer
from bngc_dash.samples.design import design_of
from bngc_dash.samples.effects import effects_of
from bngc_dash.samples.question import Question

SHUFFLES = 200
SLOW_IN_R = 300  # proteins, for the models that R fits one at a time
REAL = SHARED / "proteomes"
STUDIES = {
    "rat fat": ("rat_wat_motrpac.export.tsv.gz", {"test": "timepoint", "by": "sex"}),
    "kidney": ("small_tmt_ccrcc.orig.tsv.gz", {"test": "condition", "subject": "subject"}),
    "THP-1": ("small_thp1_lps_mulvey2021.clean.tsv.gz", {"test": "hours", "subject": "replicate"}),
    "heart": ("heart_li2020.clean.tsv.gz", {"test": "condition", "subject": "heart"}),
    "brain": (
        "ad_brain_merrihew2023.clean.tsv.gz",
        {"test": "Condition", "covariates": ["Age", "Sex", "Batch"]},
    ),
    "ovary": (
        "ov_zhang2016.clean.tsv.gz",
        {"survival": ["daystodeath_or_LFU", "vital_status"], "covariates": ["age_at_diagnosis"]},
    ),
}
UNTIL_ANSWERED = """async (column) => {
    const [start, before] = [performance.now(), bngc.scene()];
    const frame = () => new Promise(requestAnimationFrame);
    document.getElementById("ask").click();
    const said = () => document.getElementById("headline")?.textContent.includes(column);
    while (!said() || !bngc.scene() || bngc.scene() === before) await frame();
    await frame();
    return performance.now() - start;
}"""
warnings.simplefilter("ignore")


@cache
def answered(name):
    file, question = STUDIES[name]
    stem = file.partition(".")[0]
    sheet = next(REAL.glob(f"{stem}.samples.*"), None) or next(REAL.glob(f"{stem}.orig_annot.*"))
    return analyze(REAL / file, samples=sheet, statistics="plain", **question)


def in_r(design, values):
    """R's estimate, statistic and p-value of the last term, and the seconds that it took."""

    def coded(column):
        return [f"g{code:03.0f}" for code in column.values] if column.levels else column.values

    sheet = {f"c{k}": coded(column) for k, column in enumerate(design.covariates)}
    terms = " + ".join(sheet) or "1"
    if design.outcome:
        sheet |= {"time": design.outcome.time, "event": design.outcome.event.astype(int)}
        model = "coxph", f"Surv(time, event) ~ {terms} + y", "y"
    else:
        sheet |= {"x": coded(design.column), "subject": [f"s{k}" for k in design.subjects]}
        tested, last = "x", f"x{max(sheet['x'])}"
        if design.by:
            sheet["by"] = coded(design.by)
            tested, last = "by + by:x", f"by{max(sheet['by'])}:{last}"
        model = {
            "linear": ("limma", f"~ {terms} + {tested}", last),
            "blocked": ("limma", f"~ subject + {terms} + {tested}", last),
            "mixed": ("lmer", f"y ~ {terms} + {tested} + (1 | subject)", last),
        }[design.model]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pd.DataFrame(sheet).to_csv(folder / "sheet.csv", index=False)
        values.T.to_csv(folder / "values.csv", index=False)
        command = ["Rscript", ROOT / "benchmarks" / "question.R", *model, folder]
        seconds = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        found = pd.read_csv(folder / "found.csv").set_axis(values.columns)
    return found.set_axis(["estimate", "statistic", "p_value"], axis=1), float(seconds), model[0]


def agreement():
    for name in STUDIES:
        analysis = answered(name)
        proteins, design = analysis.answer.proteins, analysis.answer.design
        ours, values = proteins.effects.tables[design.effect_terms[-1]], proteins.values
        if design.model in ("mixed", "cox"):
            values = values[ours["p_value"].dropna().sample(SLOW_IN_R, random_state=0).index]
        theirs, _, peer = in_r(design, values)
        both = ours.join(theirs, rsuffix="_r").dropna(subset=["statistic", "statistic_r"])
        print(
            f"{name}, against {peer}: {len(both):,} proteins, {values.isna().mean(axis=None):.1%} "
            f"gaps; estimates within {(both['estimate'] - both['estimate_r']).abs().max():.1e}; "
            f"statistics correlate at {both['statistic'].corr(both['statistic_r']):.7f}; p-values "
            f"within {(both['p_value'] - both['p_value_r']).abs().max():.1e}",
            f"\n  {analysis.headline}",
            flush=True,
        )


def shuffled(design, rng):
    """The design with its tested column dealt again: by subject, or within subjects that pair."""
    if design.outcome:
        order = rng.permutation(len(design.rows))
        time, event = design.outcome.time[order], design.outcome.event[order]
        return replace(design, outcome=replace(design.outcome, time=time, event=event))
    values = pd.Series(design.column.values)
    if design.subject and design.model != "blocked":
        values = rng.permutation(values.groupby(design.subjects).first())[design.subjects]
    else:
        within = subject_numbers(design.by) if design.by else np.zeros(len(values))
        values = values.groupby(design.subjects if design.subject else within)
        values = values.transform(rng.permutation).to_numpy()
    return replace(design, column=replace(design.column, values=values))


def alarms(analysis, rng, shuffles=SHUFFLES):
    """For each shuffle, whether some cluster responds to the question as a whole."""
    scores, found = analysis.answer.values("cluster"), []
    for _ in range(shuffles):
        design = shuffled(analysis.answer.design, rng)
        tests = effects_of(design, scores.to_numpy().T, scores.columns).tables[design.terms[0]]
        found.append((tests["q_value"] < RESPONDS).any())
    return found


def three_against_three(name, rng):
    """Six samples of one study, drawn ten times, with each of their 20 splits as a shuffle."""
    values, found = answered(name).dataset.measured, []
    for _ in range(SHUFFLES // 20):
        six = values.iloc[rng.choice(len(values), 6, replace=False)]
        sheet = pd.DataFrame({"arm": list("aaabbb")}, six.index)
        found += alarms(analyze(six, samples=sheet, test="arm"), rng, 20)
    return found


def calibration():
    rng, cases = np.random.default_rng(0), SHARED / "study-cases"
    for name in STUDIES:
        print(f"{name}: {np.mean(alarms(answered(name), rng)):.1%}", flush=True)
    visits = analyze(
        cases / "visits.csv", samples=cases / "visits_sheet.csv", test="arm", subject="patient"
    )
    print(f"visits: {np.mean(alarms(visits, rng)):.1%}", flush=True)
    for name in ("brain", "ovary"):
        try:
            print(f"3 against 3, of {name}: {np.mean(three_against_three(name, rng)):.1%}")
        except InputError as error:
            print(f"3 against 3, of {name}: {error}")


def speed():
    """On the breast study, with made-up subjects of two samples each for the mixed model."""
    dataset = breast_dataset()
    pairs = np.arange(dataset.n) // 2
    added = {"pair": [f"p{k}" for k in pairs], "arm": np.where(pairs % 2, "a", "b")}
    dataset = replace(dataset, annotations=dataset.annotations.assign(**added))
    for question in (
        Question("arm"),
        Question("PAM50", covariates=("TMT.Plex",)),
        Question("arm", subject="pair"),
    ):
        times = []
        for _ in range(3):
            start = time.perf_counter()
            proteins = ProteinAnswer(design_of(question, dataset), dataset)
            proteins.effects.ranked(proteins.design.terms[0])
            times.append(time.perf_counter() - start)
        values = proteins.values
        some = values.iloc[:, :SLOW_IN_R] if question.subject else values
        _, seconds, peer = in_r(proteins.design, some)
        print(
            f"{question.changed()}, {values.shape}: {min(times):.2f} s; {peer} {seconds:.2f} s "
            f"for {some.shape[1]:,} proteins"
        )


def page():
    """Time the press of Ask to the new sentence and map, on the breast study."""
    from tests.web.harness import Server, User, chromium

    models = {
        "Linear": {},
        "Linear, allowing for the plex": {"covariates": ["TMT.Plex"]},
        "Mixed": {"subject": "pair"},
        "Mixed, allowing for the plex": {"subject": "pair", "covariates": ["TMT.Plex"]},
    }
    with tempfile.TemporaryDirectory() as home, Server(home) as server, chromium() as browser:
        user, samples = User(browser, server.url), breast_dataset().values.index
        pairs = np.arange(len(samples)) // 2
        arms = {f"arm{k}": np.where(pairs // k % 2, "a", "b") for k in range(1, 7)}
        pd.DataFrame(arms | {"pair": pairs}, samples).to_csv(Path(home) / "sheet.csv")
        user.press("Or try a whole breast cancer proteome")
        user.sees_result("breast")
        first = user.page.url
        user.upload(Path(home) / "sheet.csv")
        user.page.wait_for_function(
            "url => location.href !== url && !bngc.address().job", arg=first
        )
        for name, rest in models.items():
            # The form keeps all but the tested column from the question before.
            user.page.evaluate("ask => bngc.go({ask})", json.dumps({"test": "arm6"} | rest))
            times = []
            for arm in list(arms)[:-1]:
                user.page.wait_for_timeout(5000)
                user.page.click("#ask-open")
                user.choose("ask-test", arm, typed=True)
                user.page.wait_for_timeout(500)
                times.append(user.page.evaluate(UNTIL_ANSWERED, arm) / 1000)
                asked = json.loads(user.page.evaluate("bngc.address().ask"))
                assert asked == {"test": arm, "baseline": "a"} | rest, asked
            print(f"{name}: median {np.median(times):.2f} s, most {max(times):.2f} s", flush=True)


def replication():
    """Spinal fluid: Alzheimer's disease at each site, against the other three sites together."""
    values = pd.read_csv(REAL / "csf_bader2020.clean.tsv.gz", sep="\t", index_col=0)
    sheet = REAL / "csf_bader2020.samples.tsv.gz"
    sites = pd.read_csv(sheet, sep="\t", index_col=0)["collection site"]
    question = {"test": "primary biochemical AD classification", "covariates": ["collection site"]}
    for site in sites.dropna().unique():
        try:
            here, others = (
                analyze(values[rows], samples=sheet, **question)
                for rows in (sites == site, sites.notna() & (sites != site))
            )
        except InputError as error:
            print(f"{site}: {error}")
            continue
        shared = shared_proteins([here.dataset, others.dataset], "a test")
        found = run_preservation(here, others.dataset, shared).replication
        alike = found.table["estimate"].corr(found.table["test_estimate"])
        print(
            f"{found.sentence([f'{site} ({here.dataset.n})', 'the others'])} The effects of all "
            f"{found.table['replicated'].count()} clusters correlate at {alike:.2f}."
        )


if __name__ == "__main__":
    parts = {part.__name__: part for part in (agreement, calibration, speed, page, replication)}
    for name in sys.argv[1:]:
        parts[name]()
