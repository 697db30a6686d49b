"""Write the methods text from what each step recorded, with its citations."""

from collections.abc import Sequence
from typing import NamedTuple

from bngc_dash.export.methods import atlas, data, fit, gene_sets, question, several, traits
from bngc_dash.export.methods.repeat import command
from bngc_dash.export.methods.repeat_several import consensus_commands, preservation_commands
from bngc_dash.reference.credits import LIBRARIES, PATHWAYS
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.protein_words import labelled_sentence
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.pairing import distinct_names
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.results.several.words import by_set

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


class Methods(NamedTuple):
    paragraphs: list[str]
    commands: list[str]  # which repeat the result, if any can
    citations: list[str]


def methods_of(result: Result) -> Methods:
    """Describe each of a result's analyses, and then what was done with them together."""
    analyses, cited = result.analyses, _citations(result.analyses)
    paragraphs = [methods_paragraph(one) for one in analyses]
    if isinstance(result, Analysis):
        return Methods(paragraphs, [line] if (line := command(result)) else [], cited)
    names = distinct_names(one.dataset for one in analyses)
    paragraphs, commands = by_set(names, [[text] for text in paragraphs]), []
    match result:
        case Comparison():
            paragraphs.append(several.differences_paragraph(result.differences))
            paragraphs.append(several.preservation_paragraph(result.differences.preservation))
            runs = (command(one, f"results-{i}") for i, one in enumerate(analyses, 1))
            commands = list(filter(None, runs))
        case Consensus():
            paragraphs.append(several.consensus_paragraph(result))
            commands = consensus_commands(result)
            cited.append(several.CONSENSUS_CITATION)
        case Preservation():
            paragraphs.append(several.preservation_paragraph(result))
            commands = preservation_commands(result)
    return Methods(paragraphs, commands, cited)


def _citations(members: Sequence[Analysis]) -> list[str]:
    tcga = _TCGA if any("tcga" in member.dataset.origin for member in members) else ()
    models = [cited for member in members for cited in question.question_citations(member)]
    sources = [*tcga, *atlas.citations(members), *gene_sets.data_citations(members)]
    return list(dict.fromkeys([*METHOD_CITATIONS, *models, *sources]))


def methods_paragraph(analysis: Analysis) -> str:
    """Describe the data, the question, the network and its meaning, with a blank line between."""
    subjects = [
        [data.source(analysis.dataset), *data.steps(analysis.dataset)],
        [
            question.question_methods(analysis),
            labelled_sentence(analysis.my_proteins, analysis.dataset.roster),
        ],
        [data.software(analysis), *fit.steps(analysis)],
        [atlas.support(analysis), fit.stability(analysis), traits.scores(analysis)],
        [gene_sets.gene_set_methods(analysis.partition), traits.tests(analysis)],
    ]
    return "\n\n".join(" ".join(filter(None, said)) for said in subjects if any(said))
