"""Write the methods text on the question, and on the models that answered it."""

from bngc_dash.results.analysis import Analysis
from bngc_dash.samples.design import Design
from bngc_dash.support.wording import count, joined, listing, quote

_CITATIONS = {
    "moderated": "Smyth GK. Linear models and empirical Bayes methods for assessing differential "
    "expression in microarray experiments. Stat Appl Genet Mol Biol 3:3 (2004).",
    "mixed": "Kuznetsova A, Brockhoff PB, Christensen RHB. lmerTest package: tests in linear mixed "
    "effects models. J Stat Softw 82:13 (2017).",
}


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
    if _is_moderated(design):
        sentences.append("Their variances were moderated by empirical Bayes, as in limma.")
    sentences.append(
        "Benjamini-Hochberg q-values were taken for proteins, clusters and themes apart, and "
        "within each term."
    )
    return " ".join(sentences)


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
    kind = "moderated" if _is_moderated(answer.design) else answer.design.model
    return [_CITATIONS[kind]] if kind in _CITATIONS else []


def _is_moderated(design: Design) -> bool:
    return design.model in ("linear", "blocked")
