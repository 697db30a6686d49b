"""Say what the figures of a network show. A scene brings its own caption."""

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
