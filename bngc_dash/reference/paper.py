"""List the results of Banerjee, Akbani and Baladandayuthapani, to set beside ours."""

# Table 1: their method's NMI for each (n, p), at K = p/20, p/10 and p/5.
_NMI = {
    (100, 100): (0.824, 0.918, 0.910),
    (100, 200): (0.785, 0.912, 0.919),
    (100, 500): (0.650, 0.882, 0.887),
    (200, 100): (0.996, 0.989, 0.967),
    (200, 200): (0.986, 0.985, 0.964),
    (200, 500): (0.988, 0.981, 0.954),
}
PAPER_NMI = {
    (n, p, p // block): nmi
    for (n, p), row in _NMI.items()
    for block, nmi in zip((20, 10, 5), row, strict=True)
}

# Table 2: the cohorts in which they found each pathway enriched.
_ENRICHED_IN = {
    "Breast reactive": "BRCA COAD",
    "Cell cycle": "KIRC LUSC",
    "Core reactive": "COAD LUAD LUSC OV READ UCEC",
    "DNA damage response": "LUAD",
    "Hormone receptor": "BRCA COAD GBM LUSC READ UCEC",
    "Hormone signaling": "BLCA",
    "RAS/MAPK": "LUSC OV",
    "RTK": "BRCA LUAD LUSC",
    "TSC/mTOR": "KIRC READ",
}
PAPER_ENRICHED = frozenset(
    (code, pathway) for pathway, codes in _ENRICHED_IN.items() for code in codes.split()
)
PAPER_DATA_DIFFER = (
    "The paper used an earlier TCGA release (181 antibodies, 3,467 tumours). The built-in cohorts "
    "have other samples and antibodies, so some differences are expected."
)
