"""Say what each figure shows. The network's scene brings its own caption."""

from bngc_dash.figures.answer.facets import MOST_FACETS
from bngc_dash.figures.samples.correlations import MOST_SAMPLES
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.several.words import FATE_RULE
from bngc_dash.samples.design import Design

# The network
FINDINGS = (
    "The first findings in each direction, with their leading proteins in grey. A bar is the "
    "members' mean change, and ↑/↓ counts those that rise and fall at p < 0.05."
)
PATHWAYS = (
    "Gene sets against the clusters with the most evidence. The darker a cell, the smaller its "
    "q-value, from Fisher's test against the analysed proteins; a dot marks q < 0.05."
)
ADJACENCY = (
    "Partial correlations: how two proteins go together once the others are accounted for. "
    "Each frame is a cluster."
)
THEMES = "Correlations between the clusters' scores over the samples. Each frame is a theme."
EIGENVALUES = (
    "The smallest eigenvalues of the network's Laplacian. A run near zero and then a jump means "
    "separate blocks; a smooth rise means groups that overlap."
)
EIGENVECTORS = (
    "Each protein's entry in the Laplacian's leading eigenvectors, coloured by cluster. "
    "Proteins with like entries are placed together."
)
STABILITY = (
    "How often two proteins share a cluster when the samples are drawn again and the network is "
    "refitted. A stable cluster is a dark square that fills its frame and no more."
)
CO_CLUSTERING = "The probability, under the mixture, that two proteins share a cluster."
CLUSTER_COUNT = "How many clusters the mixture's draws have."
PAIR = (
    "The two proteins' values, with a dot for each sample and the least-squares line. "
    "A dot is hollow if either value was missing and filled in."
)
MEMBERS = "The cluster's best connected members, each scaled over the samples. Grey: missing."
MEMBERS_WITHOUT_SAMPLES = "The correlations among the cluster's best connected members."

# The answer
_VOLCANO = (
    "Each protein's effect against its p-value; those above the dotted line have q < 0.05. "
    "Of grey points that would hide each other, one is drawn."
)
_STRIPS = "Proteins that a group lacks are in the strips marked on/off."
_GROUPS = "A dot for each sample, as it was tested, and a bar at each mean."
FACETS = f"{_GROUPS} × marks a group with no value. At most {MOST_FACETS} are drawn."
PROFILES = f"The leading findings over the groups, each as the mean of its members. {_GROUPS}"
HEATMAP = "The leading members, each scaled over the samples. Grey was not measured."
MAP = (
    "The network, coloured where q < 0.05 by the direction and size of the effect. Each leading "
    "finding points to a cluster that carries it."
)
_CURVES = (
    "The samples above and below the median. Ticks mark censored samples. The test is a Cox "
    "model of the values themselves, not of these halves."
)


# The samples
EFFECTS = (
    "The effect is Pearson's r for numbers, and the log hazard ratio for survival. For groups it "
    "is the root of the share of the score's variance between them, negative if the first of two "
    "is higher. * q < 0.05, ** q < 0.01, *** q < 0.001, corrected within each column."
)
_SCORES = "A score is the first principal component of a cluster's proteins, like an eigengene."
_UNLEVELLED = "These still hold any shift that all proteins share, which the question takes out."
CELL = "One cluster's score against one trait: the strongest pair, unless another was chosen."
SURVIVAL = (
    "Kaplan-Meier curves of the samples above and below one cluster's median score. Ticks mark "
    "censored samples. The test is a Cox model of the score itself, not of these halves."
)
OVERVIEW = (
    "Left: the first two principal components of the network's proteins, each scaled. Right: each "
    "sample's median and quartiles, and its share of missing values."
)
CORRELATIONS = (
    "Pearson's correlation of each two samples, over the network's proteins as they were fitted. "
    f"Each frame is a group. At most {MOST_SAMPLES} samples are drawn, evenly spaced."
)

# Several data sets
SET_COUNTS = "How many clusters of four or more each set has at this λ."
BEST_PATHWAYS = (
    "A cell is the pathway's best cluster in that set, coloured by its evidence. A dot marks one "
    "that stands out. Of many pathways, those that name the best clusters are shown."
)
FLOW = f"A band is as wide as its number of proteins. {FATE_RULE}"
CHANGED_EDGES = (
    "Of each protein's strongest edges in either set, those whose correlation differs most "
    "surely, leaving similar genes and near-copies to the last."
)
ADHERENCE = "The share of proteins that each set puts in their global cluster."
LOCAL_CLUSTERS = "Where each set follows the global clusters, and where it goes its own way."
REPLICATION = (
    f"A point for each cluster and comparison. One replicates if it has q < {SIGNIFICANT} "
    "and the same direction in both studies. The dotted line is equal effects."
)
TIGHTNESS = (
    "How tightly each cluster's members are correlated in either study. A tick marks one that "
    "holds, and a cross one that does not."
)
PRESERVATION = (
    "A point for each cluster. A large one passes with less correlation than a small one."
)

# The lesson
TRUE_KEY = (
    "A dot is a protein, and a line a true edge. Each block has a colour; small ones are grey."
)
FOUND_KEY = (
    "Each cluster that was found has a colour; small ones are grey. "
    "The dotted outlines are the true blocks."
)
GAP_KEY = "The true network has one eigenvalue of zero for each block."


def scores(is_levelled: bool) -> str:
    return f"{_SCORES} {_UNLEVELLED}" if is_levelled else _SCORES


def volcano(has_absent: bool) -> str:
    return f"{_VOLCANO} {_STRIPS}" if has_absent else _VOLCANO


def by_group(design: Design) -> str:
    if design.outcome:
        return _CURVES
    return _GROUPS + (" Faint lines join a subject's samples." if design.model == "blocked" else "")


def ranking(design: Design, level: str, responding: int) -> tuple[str, str]:
    """Return the title and the caption of the clusters or themes that respond most clearly."""
    title = f"{level.title()}s that respond" if responding else f"No {level} responds: the nearest"
    size = "members' mean change and their middle half"
    return title, (
        f"The {level}s with the strongest evidence, each with its "
        f"{'effect and 95% interval' if design.outcome else size}. A hollow point has q ≥ 0.05."
    )
