"""Findings in a made-up proteome of real gene symbols, whose truth is planted."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze, load_analysis
from bngc_dash.figures.view import View
from bngc_dash.reference.genes import gene_table
from bngc_dash.results.analysis import GeneSets
from bngc_dash.samples.question import Question

pytestmark = [pytest.mark.filterwarnings("ignore::UserWarning"), pytest.mark.slow]

INTERFERON = ["ISG15", "MX1", "IFIT2", "IFIT3", "OAS1", "IFI44", "IFI44L", "RSAD2", "USP18"]
INTERFERON += ["IFI35", "IFIH1", "DDX60", "SP110"]
CHAPERONES = ["HSPA1A", "HSPA6", "DNAJB1", "DNAJB6", "HSPH1", "HSPB1", "BAG3", "HSP90AA1", "HSPA8"]
CHAPERONES += ["CRYAB", "HSPB8"]
PROTEASOME = [f"PSM{kind}{k}" for k in range(1, 8) for kind in "AB"]
KNOCKED_OUT, N = "ZNF622", 16
DRUG = np.arange(N) % 2
QUICK = {"atlas": False, "sweeps": 10}


def proteome(planted, rng):
    symbols = [s for s in gene_table().symbols if s.isalnum() and s.isupper() and s not in planted]
    names = [*planted, *rng.choice(symbols, 1200, replace=False)]
    values = rng.normal(22, 2, len(names)) + rng.normal(0, 0.3, (N, len(names)))
    return pd.DataFrame(values, [f"S{k}" for k in range(N)], names)


@pytest.fixture(scope="module")
def study():
    rng = np.random.default_rng(0)
    frame = proteome([*INTERFERON, *CHAPERONES, *PROTEASOME, KNOCKED_OUT], rng)
    frame.loc[DRUG == 0, INTERFERON] = np.nan
    frame.loc[DRUG == 1, CHAPERONES] -= 1.5
    frame.loc[DRUG == 1, PROTEASOME] += np.repeat([1.5, -1.5], 7)[rng.permutation(14)]
    frame.loc[DRUG == 1, KNOCKED_OUT] -= 4
    loaded = np.arange(N) // 2 % 2
    frame = frame.add(0.7 * DRUG + 0.9 * loaded + rng.normal(0, 0.2, N), axis=0)
    sheet = pd.DataFrame(index=frame.index).assign(
        arm=np.where(DRUG, "drug", "control"),
        loaded=np.where(loaded, "heavy", "light"),
        pair=[f"p{k // 2}" for k in range(N)],
        days=100 - 50 * DRUG + rng.integers(60, size=N),
        dead=1,
    )
    return analyze(frame, samples=sheet, test="arm", **QUICK)


def leading(analysis, direction):
    return [finding for finding in analysis.findings.of() if finding.direction == direction]


def test_proteins_that_every_control_lacks_are_the_first_finding_and_have_no_fold_change(study):
    first = leading(study, "up")[0]
    assert "interferon" in first.name.lower() and set(first.leading) <= set(INTERFERON)
    assert study.headline.startswith(f"Higher in drug than in control: {first.name}")
    rows = study.effects.set_index("name").loc[INTERFERON]
    assert rows["estimate"].isna().all() and (rows["statistic"] > 0).all()
    assert (rows["q_value"] < 0.01).all()


def test_the_gaps_of_two_plexes_are_no_response_of_the_groups_that_fill_them():
    frame = proteome([], np.random.default_rng(2))
    frame.iloc[DRUG == 0, :120] = frame.iloc[DRUG == 1, 120:240] = np.nan
    found = analyze(frame.assign(arm=np.where(DRUG, "drug", "control")), test="arm", **QUICK)
    assert not found.findings.of() and len(found.tables["absent_proteins"]) == 240


def test_overlapping_sets_fold_into_one_finding_under_a_plain_name(study):
    (heat,) = [finding for finding in leading(study, "down") if finding.kind == "pathway"]
    assert any(word in heat.name.lower() for word in ("heat", "folding", "unfolded"))
    assert "Attenuation phase" in heat.folded and heat.down > 5 * heat.up
    sets = study.tables["pathway_effects"].set_index("pathway")
    assert sets.at["Attenuation phase", "finding"] == heat.name
    assert study.findings.get(heat.key) == heat


def test_a_finding_is_named_for_what_moves_and_not_for_a_pathway_that_only_uses_it():
    tubulins = "TUBA1A TUBA1B TUBA1C TUBA4A TUBB2A TUBB3 TUBB4A TUBB4B TUBB6 TUBB8".split()  # noqa: SIM905
    enzymes = "HK1 GPI PFKL PFKP ALDOA TPI1 GAPDH PGK1 PGAM1 ENO1 ENO2 PKM".split()  # noqa: SIM905
    frame = proteome([*tubulins, *enzymes], np.random.default_rng(1))
    frame.loc[DRUG == 1, tubulins] -= 1
    frame.loc[DRUG == 1, enzymes] += 1
    found = analyze(frame.assign(arm=np.where(DRUG, "drug", "control")), test="arm", **QUICK)
    assert leading(found, "up")[0].name.startswith(("Glycoly", "Glucose"))
    assert leading(found, "down")[0].name == "Tubulin family"
    assert "Gap junction assembly" in leading(found, "down")[0].folded


def test_a_strong_protein_that_nothing_explains_is_a_finding(study):
    (alone,) = [finding for finding in study.findings.of() if finding.kind == "protein"]
    assert (alone.name, alone.direction) == (KNOCKED_OUT, "down")
    assert alone.estimate == pytest.approx(-4, abs=0.4)


def test_a_complex_whose_members_disagree_is_mixed(study):
    (mixed,) = leading(study, "mixed")
    assert "proteasome" in mixed.name.lower() and min(mixed.up, mixed.down) == 7
    assert f"mixed: {mixed.name}" in study.headline


def test_heavier_loading_is_stated_and_is_no_finding(study):
    loaded = analyze(study, test="loaded", baseline="light", covariates=["arm"])
    assert loaded.tables["findings"].empty and loaded.headline.startswith("Nothing clearly")
    assert not (loaded.effects["q_value"] < 0.01).any()
    shift = loaded.answer.proteins.levelling.shifts["heavy vs light"]
    assert shift == pytest.approx(0.9, abs=0.25)
    assert f"a shift of {shift:+.2f} log2" in " ".join(loaded.summary["notes"])
    kept = analyze(loaded, statistics="plain")
    assert kept.fit is study.fit and (kept.effects["q_value"] < 0.05).mean() > 0.9


@pytest.mark.parametrize(
    "question", [{"test": "arm", "subject": "pair"}, {"test": "survival"}, {"test": "days"}]
)
def test_every_set_is_tested_in_other_designs_too(study, question):
    asked = analyze(study, survival=["days", "dead"] if "survival" in question.values() else None)
    sets = analyze(asked, **question).tables["pathway_effects"].set_index("pathway")
    assert sets["p_value"].notna().all() and sets.at["Attenuation phase", "p_value"] < 0.02


def test_the_users_own_sets_are_tested_and_findings_are_saved(study, tmp_path):
    mine = GeneSets("mine.gmt", {"Mine": CHAPERONES, "Other": list(study.dataset.proteins[50:70])})
    own = replace(study, gene_sets=mine).with_question(Question(test="arm"))
    sets = own.tables["pathway_effects"].set_index("pathway")
    assert sets.at["Mine", "low"] < -1.4 < sets.at["Mine", "high"] + 0.2 < -0.5
    assert sets.at["Other", "q_value"] > 0.05 and "Mine" in set(own.tables["findings"]["name"])
    own.save(tmp_path / "saved.bngc")
    assert load_analysis(tmp_path / "saved.bngc").tables["findings"].equals(own.tables["findings"])


def test_identical_pairs_could_not_be_tested_and_the_cause_is_named(study):
    values = study.dataset.values.iloc[np.arange(N) // 2, :30].set_axis(study.values.index)
    sheet = study.dataset.annotations
    same = analyze(values, samples=sheet, test="arm", subject="pair", sweeps=10)
    assert same.headline.startswith("arm could not be tested, as the values are the same within")


def test_the_map_names_only_findings_of_the_sentences_comparison():
    frame = proteome([*INTERFERON, *CHAPERONES], np.random.default_rng(2))
    arms = np.resize(["control", "strong", "mild"], N)
    frame.loc[arms == "strong", INTERFERON] += 4
    frame.loc[arms == "mild", CHAPERONES] += 1.5
    analysis = analyze(frame.assign(arm=arms), test="arm", **QUICK)
    assert {found.term for found in analysis.findings.of()} == set(
        analysis.answer.design.effect_terms
    )
    assert "in strong than" in analysis.headline
    named = {lead.name for lead in View(analysis).effect.leads}
    assert named and not named & {found.name for found in analysis.findings.of("mild vs control")}
