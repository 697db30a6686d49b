"""Is the answer true? This scores it on experiments whose truth is known, beside limma in R.

Run `answers.py spikes`, `biology`, `further`, `nulls [FITS]` or `speed`.
Add `alone` to leave out R.
"""

import re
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

from bngc_dash import analyze
from bngc_dash.results.recipe import Recipe
from bngc_dash.samples.answer import RESPONDS, ProteinAnswer
from bngc_dash.samples.design import design_of
from bngc_dash.samples.question import Question

SPIKES = [
    ("spike_cptac6", "B", "C"),
    ("spike_maxlfq", "L", "H"),
    ("spike_ecoli_tmt", "e7.5", "e15"),
    ("spike_three_species", "B", "A"),
    ("spike_lymph_nodes", "e1to12", "e1to6"),
    ("spike_lymph_nodes", "none", "e1to6"),
]
CYCLE = "cell cycle|E2F|G2/M|DNA replication|mitotic"
RESPIRATION = "oxidative phos|respirat|electron transport"
# Each study's question, and for each expected response its direction and the names that count.
# These are model-labelled, from the textbook biology of each treatment.
BIOLOGY = [
    ("drugs_a549", {"test": "nutlin", "baseline": "other"}, [("up", "p53"), ("down", CYCLE)]),
    (
        "drugs_a549",
        {"test": "bortezomib", "baseline": "other"},
        [("up", "heat|unfolded|chaperone|folding")],
    ),
    ("interferon_dbtrg", {"test": "group", "baseline": "control"}, [("up", "interferon")]),
    (
        "p97_knockdown",
        {"test": "group", "baseline": "control"},
        [("down", "VCP"), ("up", r"ERAD|reticulum|\bER\b|unfolded")],
    ),
    ("mitosis", {"test": "group", "baseline": "G1"}, [("up", "spindle|segregation|mitotic")]),
    (
        "atg12_knockout",
        {"test": "group", "baseline": "WT"},
        [("down", "ATG5|ATG16L1"), ("up", "SQSTM1|CALCOCO1|TAX1BP1|autophag")],
    ),
    (
        "starvation",
        {"test": "group", "baseline": "UT"},
        [("down", "SQSTM1|TEX264|CALCOCO2|YIPF3|autophag")],
    ),
    ("fh.protein", {"test": "genotype", "baseline": "fh_wt"}, [("down", RESPIRATION)]),
    ("mir372", {"test": "treatment", "order": ["Ctrl", "miR372"]}, [("down", "TGFBR2|RELA")]),
    ("ubilength", {"test": "condition", "order": ["Ctrl", "Ubi6"]}, [("up", "proteasom")]),
    ("dasatinib", {"test": "log_dose"}, [("down", "ephrin|ABL1|SRC|tyrosine")]),
    ("insulin", {"test": "treatment", "covariates": ["cell_line"]}, [("up", "AKT|TOR|insulin")]),
    (
        "small_thp1_lps_mulvey2021",
        {"test": "hours", "order": ["0", "24"], "subject": "replicate"},
        [("up", "interferon")],
    ),
    ("small_tmt_ccrcc", {"test": "condition", "subject": "subject"}, [("down", RESPIRATION)]),
    ("yeast", {"test": "carbon", "order": ["glucose", "galactose"]}, [("up", "galactose|GAL1")]),
    (
        "yeast_heat_shock",
        {"test": "group", "order": ["t0", "t60"], "subject": "replicate"},
        [("up", "heat|HSP|folding"), ("down", "ribosom|rRNA")],
    ),
    (
        "arabidopsis_clpp2_mito",
        {"test": "genotype", "order": ["wt", "clp1"], "by": "fraction"},
        [("down", "CLPP2|NCLPP7|AT5G23140"), ("up", "translation|ribosom")],
    ),
    (
        "fly_life_cycle",
        {"test": "group", "order": ["embryo", "adult"]},
        [("up", "muscle|myofibril|sarcomere|contractile"), ("up", RESPIRATION), ("down", CYCLE)],
    ),
]
# Further questions, whose expected responses were written down before the answers were seen.
DRUGS = (
    "Azaguanine Bortezomib Dasatinib Floxuridine Gefitinib Nutlin Raltitrexed Topotecan Vincristine"
)
MATRIX = "matrix|collagen|mesenchymal|fibroblast"


def against_other_drugs(drug):
    others = ",".join(other for other in DRUGS.split() if other != drug)
    return {"test": "drug", "pool": [f"other={others}"], "baseline": "other"}


FURTHER = [
    ("drugs_a549", against_other_drugs("Vincristine"), [("down", "tubul|TUB[AB]")]),
    ("drugs_a549", against_other_drugs("Raltitrexed"), [("up", f"DHFR|TYMS|nucleotide|{CYCLE}")]),
    ("drugs_a549", against_other_drugs("Topotecan"), [("down", "TOP1"), ("up", "p53|DNA damage")]),
    ("heart_li2020", {"test": "condition", "order": ["Donor", "DCM"]}, [("up", MATRIX)]),
    (
        "ad_brain_merrihew2023",
        {"test": "Condition", "order": ["Control Low Path", "Sporadic AD"]},
        [("up", "APP|amyloid|SMOC1|MDK"), ("down", f"synap|neuron|mitochondri|{RESPIRATION}")],
    ),
    (
        "csf_bader2020",
        {"test": "primary biochemical AD classification", "baseline": "biochemical control"},
        [("up", "MAPT|YWHA|14-3-3|glycoly")],
    ),
    (
        "rat_wat_motrpac",
        {"test": "timepoint", "order": ["SED", "8W"], "covariates": ["sex"]},
        [("up", f"mitochondri|{RESPIRATION}")],
    ),
    (
        "brca_krug2020",
        {"test": "PAM50", "order": ["LumA", "Basal"]},
        [("up", CYCLE), ("down", "estrogen|ESR1")],
    ),
    ("brca_krug2020", {"test": "ERBB2.Proteogenomic.Status"}, [("up", "ERBB2|17q")]),
    (
        "ov_zhang2016",
        {"test": "mRNA_subtype", "order": ["Immunoreactive", "Mesenchymal"]},
        [("up", MATRIX), ("down", "interferon|immune|antigen")],
    ),
    (
        "small_lfq_plasma_niu2019",
        {"test": "disease", "order": ["healthy", "liver cirrhosis"]},
        [("up", "immunoglobulin|PIGR|IG[HKL]"), ("down", "coagulation|complement|liver|hepato")],
    ),
    ("yeast", {"test": "carbon", "order": ["glucose", "raffinose"]}, [("up", RESPIRATION)]),
]
# Samples among which a random split finds nothing true: a study, and a group of one column.
POOLS = {
    "tissue": [
        ("small_tmt_ccrcc", "condition", "Normal"),
        ("ucec_dou2020", "Proteomics_Tumor_Normal", "Tumor"),
        ("ad_brain_merrihew2023", "Condition", "Sporadic AD"),
        ("spike_lymph_nodes", "group", "none"),
        ("coad_vasaikar2019_tumor", None, None),
    ],
    "cell line": [("nci60_guo2019", None, None), ("interferon_dbtrg", "group", "control")],
}
PEERS = ("camera", "camera, correlation estimated", "fry")
WITH_R = "alone" not in sys.argv
warnings.simplefilter("ignore")


def files(study):
    """The study's matrix, and its sheet if it has one."""
    found = sorted(SHARED.glob(f"[ep]*/{study}.*"))
    sheets = [path for path in found if re.search(r"samples\.[ct]sv|annot", path.name)]
    matrix = next(path for path in found if not re.search("samples|annot|truth", path.name))
    return matrix, sheets[-1] if sheets else None


@cache
def dataset(study):
    matrix, sheet = files(study)
    return Recipe.of({"samples": sheet}).dataset(matrix)


def in_r(task, values, design, sets=()):
    """What answers.R finds in samples × proteins, and what it prints."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pd.DataFrame(values).T.to_csv(folder / "values.csv", index=False)
        pd.DataFrame(design).to_csv(folder / "design.csv", index=False)
        (folder / "sets.txt").write_text("".join(" ".join(map(str, s + 1)) + "\n" for s in sets))
        command = ["Rscript", ROOT / "benchmarks" / "answers.R", task, folder]
        printed = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        return pd.read_csv(folder / "found.csv").to_numpy(), printed


def spikes():
    rows = []
    for study, baseline, group in SPIKES:
        data, question = dataset(study), Question(test="group", order=(baseline, group))
        answer = ProteinAnswer(design_of(question, data), data)
        ours = answer.effects.tables[answer.design.terms[0]]
        calls = {"bngc-dash": (np.sign(ours["statistic"]), ours["q_value"])}
        if WITH_R:
            plain = data.measured.iloc[answer.design.rows][ours.index]
            found = in_r("proteins", plain, answer.design.matrix)[0].T
            calls |= {"limma": found[:2], "limma-trend": found[2:4]}
        truth = pd.read_csv(SHARED / f"experiments/{study}.truth.csv.gz", index_col=0)
        falls = (truth["species"] == "ecoli") & (study == "spike_three_species")
        way = truth["changed"].map({"yes": 1, "no": 0}) * np.where(falls, -1, 1)
        changed = way.reindex(data.measured.columns).abs().sum()
        way = way.reindex(ours.index).to_numpy()
        for tool, (sign, q_value) in calls.items():
            called = (np.asarray(q_value) < RESPONDS) & ~np.isnan(way)
            true = (called & (np.asarray(sign) == way)).sum()
            false = 1 - true / called.sum() if called.any() else 0
            rows.append((f"{study} {baseline}", tool, false, true / changed))
    table = pd.DataFrame(rows, columns=["study", "tool", "false", "found"])
    table = table.pivot(index="study", columns="tool")
    print(table.round(3).to_string(), table.mean().round(3), sep="\n")


def peers_design(design):
    if not design.subject:
        return design.matrix
    blocks = pd.get_dummies(design.subjects, drop_first=True)
    return np.hstack([blocks, design.matrix]).astype(float)


def limmas_proteins(analysis):
    """The directions and genes of the proteins that respond by limma-trend, best first."""
    design, data = analysis.answer.design, analysis.dataset
    values = data.measured.iloc[design.rows][list(data.proteins)]
    sign, q_value, p_value = in_r("proteins", values, peers_design(design))[0].T[2:]
    order = [k for k in np.argsort(p_value) if q_value[k] < RESPONDS]
    return [("up" if sign[k] > 0 else "down", data.identities.labels[k]) for k in order]


def peers_sets(analysis):
    """For each peer, the responding sets' directions and names, best first; and R's seconds."""
    pathways, design = analysis.findings.pathways.answer, analysis.answer.design
    values = analysis.dataset.measured.iloc[design.rows][pathways.proteins.values.columns]
    complete = values.notna().all().to_numpy()  # camera and fry take no gaps
    members = pathways.sets.members[:, complete]
    sizes = np.diff(members.indptr)
    usable = np.flatnonzero((sizes >= 5) & (sizes <= 500))
    sets = np.split(members[usable].indices, members[usable].indptr[1:-1])
    found, seconds = in_r("sets", values.loc[:, complete], peers_design(design), sets)
    names = np.array(pathways.catalog.names)[pathways.tested[usable]]
    lists = {}
    for peer, (sign, p_value, q_value) in zip(PEERS, found.T.reshape(3, 3, -1), strict=True):
        order = [k for k in np.argsort(p_value) if q_value[k] < RESPONDS]
        lists[peer] = [("up" if sign[k] > 0 else "down", names[k]) for k in order]
    return lists, float(seconds)


def first_three(found, direction):
    return [name for way, name in found if way == direction][:3]


def further():
    biology(FURTHER)


def biology(questions=BIOLOGY):
    rows = []
    for study, question, expected in questions:
        matrix, sheet = files(study)
        analysis = analyze(matrix, samples=sheet, **question)
        print(f"{study}: {analysis.headline}", flush=True)
        lists = {"bngc-dash": [(found.direction, found.name) for found in analysis.findings.of()]}
        lists |= peers_sets(analysis)[0] if WITH_R else {}
        proteins = limmas_proteins(analysis) if WITH_R else []
        for direction, pattern in expected:
            first = {tool: first_three(found, direction) for tool, found in lists.items()}
            for peer in first.keys() & PEERS:  # which is used with limma, whose list counts too
                first[peer] += first_three(proteins, direction)
            rows.append({t: bool(re.search(pattern, "|".join(n), re.I)) for t, n in first.items()})
            if not rows[-1]["bngc-dash"]:
                print(f"  missed {pattern}, {direction}: {first['bngc-dash']}")
    print(pd.DataFrame(rows).sum().to_string(), f"of {len(rows)}")


def nulls(fits=2):
    """Each draw is fitted once and split three times, or once if its loading follows the groups."""
    rng, rows = np.random.default_rng(2), []
    for kind, pools in POOLS.items():
        for study, column, group in pools:
            data = dataset(study)
            pool = data.measured[data.annotations[column] == group] if column else data.measured
            for n in (size for size in (3, 6, 20) if 2 * size <= len(pool)):
                for loading in ("as it is", "unequal") * fits:
                    values = pool.iloc[rng.choice(len(pool), 2 * n, replace=False)]
                    for row in _null_questions(values, data, loading == "unequal", rng):
                        rows.append({"kind": kind, "n": n, "loading": loading} | row)
            print(study, pd.DataFrame(rows)["bngc-dash"].agg(["sum", "size"]).tolist(), flush=True)
    table = pd.DataFrame(rows)
    tools = table.columns[3:]
    for by in "kind", "n", "loading":
        print(table.groupby(by)[tools].agg(["sum", "count"]).to_string())
    print(table[tools].astype(float).agg(["mean", "count"]).round(3).to_string())


def _null_questions(values, data, unequal, rng):
    groups = np.arange(len(values)) % 2
    splits = [groups] if unequal else [rng.permutation(groups) for _ in range(3)]
    if unequal:
        values = values.add(rng.normal(0, 0.3, len(values)) + rng.uniform(0.3, 1) * groups, axis=0)
    sheet = pd.DataFrame(np.array(["a", "b"])[splits].T, values.index).add_prefix("split ")
    matrix = replace(data.scaled, values=values, annotations=sheet)
    fitted = analyze(matrix, log=False, zeros_missing=False)
    for k, column in enumerate(sheet):
        analysis = analyze(fitted, test=column)
        lists = peers_sets(analysis)[0] if WITH_R and not k else {}
        yield {"bngc-dash": bool(analysis.findings.of())} | {t: bool(f) for t, f in lists.items()}


def speed():
    """Time new questions of the breast proteome, each from the question to its first sentence."""
    values, rng = dataset("brca_krug2020").values, np.random.default_rng(0)
    groups = rng.integers(2, size=(len(values), 6))
    groups[:, 1::2] = np.argsort(np.argsort(values.iloc[:, :3], axis=0), axis=0) > len(values) / 2
    sheet = pd.DataFrame(np.array(["a", "b"])[groups], values.index).add_prefix("split ")
    fitted = analyze(values, samples=sheet)
    for column in sheet:
        start, analysis = time.perf_counter(), fitted.with_question(Question(test=column))
        print(f"{analysis.headline[:70]:70} {time.perf_counter() - start:.2f} s")
    if WITH_R:
        print("limma with camera:", min(peers_sets(analysis)[1] for _ in range(2)), "s")


if __name__ == "__main__":
    globals()[sys.argv[1]](*(int(word) for word in sys.argv[2:] if word.isdigit()))
