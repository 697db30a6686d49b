"""Load and save the built-in TCGA cohorts, which have correlations and no sample's values."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np
from scipy.spatial.distance import squareform

from bngc_dash.support.errors import InputError
from bngc_dash.support.locations import DATA

# The paper's eleven come first.
COHORTS = {
    "BLCA": "Bladder urothelial carcinoma",
    "BRCA": "Breast invasive carcinoma",
    "COAD": "Colon adenocarcinoma",
    "GBM": "Glioblastoma multiforme",
    "HNSC": "Head and neck squamous cell carcinoma",
    "KIRC": "Kidney renal clear cell carcinoma",
    "LUAD": "Lung adenocarcinoma",
    "LUSC": "Lung squamous cell carcinoma",
    "OV": "Ovarian serous cystadenocarcinoma",
    "READ": "Rectum adenocarcinoma",
    "UCEC": "Uterine corpus endometrial carcinoma",
    "ACC": "Adrenocortical carcinoma",
    "LGG": "Brain lower grade glioma",
    "CESC": "Cervical squamous cell carcinoma and endocervical adenocarcinoma",
    "CHOL": "Cholangiocarcinoma",
    "DLBC": "Diffuse large B-cell lymphoma",
    "ESCA": "Esophageal carcinoma",
    "KICH": "Kidney chromophobe",
    "KIRP": "Kidney renal papillary cell carcinoma",
    "MESO": "Mesothelioma",
    "PAAD": "Pancreatic adenocarcinoma",
    "PCPG": "Pheochromocytoma and paraganglioma",
    "PRAD": "Prostate adenocarcinoma",
    "SARC": "Sarcoma",
    "SKCM": "Skin cutaneous melanoma, metastases",
    "STAD": "Stomach adenocarcinoma",
    "TGCT": "Testicular germ cell tumours",
    "THYM": "Thymoma",
    "THCA": "Thyroid carcinoma",
    "UCS": "Uterine carcinosarcoma",
}
COHORT_NAMES = {code: f"{name} ({code})" for code, name in COHORTS.items()}
PAPER_COHORTS = tuple(COHORTS)[:11]


@dataclass(frozen=True)
class Cohort:
    """A cohort has its size, its antibodies, and the correlations of values and of ranks."""

    code: str
    n: int
    proteins: tuple[str, ...]
    correlation: np.ndarray
    rank_correlation: np.ndarray


def load_cohort(code: str) -> Cohort:
    """Load a cohort by its code, in any letter case, or raise InputError."""
    known = {"OVCA": "OV"}.get(code.upper(), code.upper())  # the paper's name for it
    if known not in COHORTS:
        raise InputError(f"There is no cohort “{code}”. Choose from {', '.join(sorted(COHORTS))}.")
    with np.load(cohort_file(known)) as stored:
        identity = np.eye(len(stored["proteins"]), dtype=np.float32)
        return Cohort(
            known,
            int(stored["n"]),
            tuple(stored["proteins"].tolist()),
            squareform(stored["correlation"]) + identity,
            squareform(stored["rank_correlation"]) + identity,
        )


def save_cohort(cohort: Cohort) -> None:
    """Write a cohort's shipped file."""
    np.savez_compressed(
        cohort_file(cohort.code),
        n=cohort.n,
        proteins=cohort.proteins,
        correlation=squareform(cohort.correlation, checks=False),
        rank_correlation=squareform(cohort.rank_correlation, checks=False),
    )


def cohort_file(code: str) -> Path:
    """Return the path of a cohort's shipped file."""
    return DATA / "tcga" / f"{code}.npz"
