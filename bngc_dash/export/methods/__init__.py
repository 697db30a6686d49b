"""This folder writes the methods text from what each step recorded, with its citations."""

from collections.abc import Sequence

from bngc_dash.export.methods import atlas, data, fit, gene_sets, question, traits
from bngc_dash.export.methods.repeat import command as command
from bngc_dash.reference.credits import LIBRARIES, PATHWAYS
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.protein_words import labelled_sentence

METHOD_CITATIONS = (
    "Banerjee S, Akbani R, Baladandayuthapani V. Bayesian Nonparametric Graph Clustering.",
    "Kulis B, Jordan MI. Revisiting k-means: new algorithms via Bayesian nonparametrics. "
    "ICML 2012.",
)
_TCGA = (
    LIBRARIES[PATHWAYS].citation,
    "Li J et al. TCPA: a resource for cancer functional proteomics data. "
    "Nature Methods 10:1046 (2013).",
)


def citations(members: Sequence[Analysis]) -> list[str]:
    tcga = _TCGA if any("tcga" in member.dataset.origin for member in members) else ()
    models = [cited for member in members for cited in question.question_citations(member)]
    sources = [*tcga, *atlas.citations(members), *gene_sets.data_citations(members)]
    return list(dict.fromkeys([*METHOD_CITATIONS, *models, *sources]))


def methods_paragraph(analysis: Analysis) -> str:
    sentences = [
        data.source(analysis.dataset),
        *data.steps(analysis.dataset),
        data.software(analysis),
        *fit.steps(analysis),
        atlas.support(analysis),
        fit.stability(analysis),
        traits.scores(analysis),
        gene_sets.gene_set_methods(analysis.partition),
        question.question_methods(analysis),
        traits.tests(analysis),
        labelled_sentence(analysis.my_proteins, analysis.dataset.roster),
    ]
    return " ".join(filter(None, sentences))
