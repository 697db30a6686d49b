"""Write the methods text on the question, and on the models that answered it."""

from collections.abc import Iterator

from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.answer import ProteinAnswer
from bngc_dash.samples.design import Design
from bngc_dash.samples.effects import LINEAR_MODELS
from bngc_dash.support.wording import count, joined, listing, quote

_CITATIONS = {
    "moderated": "Smyth GK. Linear models and empirical Bayes methods for assessing differential "
    "expression in microarray experiments. Stat Appl Genet Mol Biol 3:3 (2004).",
    "mixed": "Kuznetsova A, Brockhoff PB, Christensen RHB. lmerTest package: tests in linear mixed "
    "effects models. J Stat Softw 82:13 (2017).",
    "robust": "Phipson B et al. Robust hyperparameter estimation protects against hypervariable "
    "genes and improves power to detect differential expression. Ann Appl Stat 10:946 (2016).",
    "treat": "McCarthy DJ, Smyth GK. Testing significance relative to a fold-change threshold is "
    "a TREAT. Bioinformatics 25:765 (2009).",
    "camera": "Wu D, Smyth GK. Camera: a competitive gene set test accounting for inter-gene "
    "correlation. Nucleic Acids Res 40:e133 (2012).",
}
_SHIFT = (
    ", and then the mode of the proteins' effects; a protein that clearly did not follow the "
    "loading lost only the latter."
)
_ABSENCE = (
    "Where under a third of one group had a protein, and half of the other did, its detection was "
    "tested by a beta-binomial model that follows intensity, and joined with any test of its "
    "values by Stouffer's rule."
)
_SETS = (
    "Each gene set's mean standardised value, with each gene counted once, was tested over the "
    "samples by the same model, and sets were ranked by the enrichment score of camera."
)
_CORRECTION = (
    "Benjamini-Hochberg q-values were taken for proteins, gene sets, clusters and themes apart, "
    "and within each term."
)
_FINDINGS = (
    "Sets with q < 0.05 that responded through the same proteins were folded into one finding, "
    "and clusters and strong proteins that no set explained were added."
)


def question_methods(analysis: Analysis) -> str:
    """Describe the test of every protein, cluster and theme. With no question this is empty."""
    if (answer := analysis.answer) is None:
        return ""
    design, share = answer.design, analysis.dataset.preparation.max_missing
    where = "in at least one group" if design.levels else "in those samples"
    sentences = [
        f"In {count(len(design.rows), 'sample')}, each protein and each score of a cluster or "
        f"theme was {model_words(design)}.",
        *answer.proteins.notes,
        f"The {answer.proteins.values.shape[1]:,} proteins that were in the network, or had at "
        f"most {share * 100:.3g}% of their values missing {where}, were tested on their measured "
        "values.",
    ]
    sentences += [*_protein_statistics(answer.proteins), _SETS, _CORRECTION, _FINDINGS]
    return " ".join(sentences)


def _protein_statistics(proteins: ProteinAnswer) -> Iterator[str]:
    design, question = proteins.design, proteins.design.question
    if proteins.levelling.applied:
        yield "Each sample's median ratio to the proteins' means was subtracted" + (
            "." if design.outcome else _SHIFT
        )
    if design.model in LINEAR_MODELS:
        prior = "one prior" if question.is_plain else "a robust prior that follows intensity"
        yield (
            f"The proteins' variances were moderated by empirical Bayes with {prior}, as by "
            "limma's legacy method."
        )
    if question.min_change:
        yield f"Proteins were tested for a log2 change larger than {question.min_change:g} (treat)."
    if design.levels and not question.is_plain:
        yield _ABSENCE


def model_words(design: Design) -> str:
    """Describe the model, in words that follow “each score was”."""
    name, subject = quote(design.name), quote(design.question.subject or "")
    if design.levels:
        name += f" ({listing(design.levels, 12)}; baseline {quote(str(design.question.baseline))})"
    words = {
        "linear": f"regressed on {name}",
        "blocked": f"regressed on {name}, with a fixed effect for each {subject}",
        "mixed": f"regressed on {name} in a mixed model with a random intercept for each {subject}"
        " (REML, with Satterthwaite's degrees of freedom)",
        "cox": "tested against survival by a Cox model, with Efron's rule for ties",
    }[design.model]
    if others := [quote(column.name) for column in (*design.covariates, *design.adjusted)]:
        words += f", allowing for {joined(others)}"
    if design.by:
        words += f", with an effect within each {quote(design.by.name)} and their interaction"
    return words


def question_citations(analysis: Analysis) -> list[str]:
    if (answer := analysis.answer) is None:
        return []
    design, is_moderated = answer.design, answer.design.model in LINEAR_MODELS
    used = {
        "moderated": is_moderated,
        "robust": is_moderated and not design.question.is_plain,
        "treat": design.question.min_change,
        "mixed": design.model == "mixed",
        "camera": True,
    }
    return [_CITATIONS[name] for name, is_used in used.items() if is_used]
