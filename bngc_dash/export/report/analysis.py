"""Put the sections of one analysis's report in order, up to its methods."""

from dataclasses import replace

from bngc_dash.export.report import tables, words
from bngc_dash.export.report.parts import Part, Section, Text, opening
from bngc_dash.export.words import asked
from bngc_dash.figures.gallery.analysis import findings_plots, fit_plots, network_plots
from bngc_dash.figures.gallery.answer import answer_plots
from bngc_dash.figures.gallery.samples import quality_plots, sample_plots
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results import analysis_words
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.aside_words import aside_sentence
from bngc_dash.results.headline_words import protein_sentence
from bngc_dash.samples.design import ANY

MOST_DRAWN = 12  # comparisons; more volcanoes than this make the report slow to open


def analysis_sections(view: View[Analysis]) -> list[Section]:
    return [
        _answer(view),
        Section("The samples", list(quality_plots(view.result).values())),
        *_comparisons(view),
        _network(view),
        _trust(view.result),
    ]


def _comparisons(view: View[Analysis]) -> list[Section]:
    """Give each comparison a section. That on show and those that respond most get figures too."""
    if (findings := view.result.findings) is None:
        return []
    terms = [term for term in findings.answer.design.terms if term != ANY]
    drawn = sorted(terms, key=[view.shown_term, *findings.terms, *terms].index)[:MOST_DRAWN]
    return [_comparison(replace(view, term=term), term in drawn) for term in terms]


def _answer(view: View[Analysis]) -> Section:
    """Say what was found. With a question, the doubts about the network wait for its section."""
    analysis = view.result
    if (answer := analysis.answer) is None:
        usual = analysis.caveats.atlas_warning
        warnings = [warning for warning in analysis.warnings if warning != usual]
        return Section("The result", opening(analysis.headline, [usual], warnings, []))
    doubts = analysis.network_warnings
    warnings = [warning for warning in analysis.warnings if warning not in doubts]
    grave = [text for text in warnings if text in (*answer.proteins.warnings, *analysis.remedies)]
    context = [" ".join(asked(analysis)), " ".join(answer.proteins.notes)]
    parts = opening(analysis.headline, context, grave, [w for w in warnings if w not in grave])
    parts.append(Text(words.NETWORK_HAS_DOUBTS if doubts else "", "note"))
    if len(answer.design.effect_terms) > 1:
        parts.append(tables.comparisons(analysis, MOST_DRAWN))
    plots = answer_plots(view)
    parts += [plots[name] for name in _beside_the_answer(analysis) if name in plots]
    return Section("The answer", parts)


def _beside_the_answer(analysis: Analysis) -> tuple[str, ...]:
    """Name the figures of the first section. With no finding, those by group are of a cluster."""
    has_finding = analysis.findings and analysis.findings.of(analysis.shown_term)
    of_findings = ("by_group", "members_by_group", "profiles") if has_finding else ()
    return (*of_findings, "my_proteins")


def _comparison(view: View[Analysis], is_drawn: bool) -> Section:
    analysis, term = view.result, view.shown_term
    answer = analysis.answer
    assert answer
    parts: list[Part] = []
    if len(answer.design.terms) > 1:
        parts.append(Text(f"{analysis.headline} {protein_sentence(answer, term)}"))
    if term in answer.design.signed_terms:  # the others have no size to draw
        if is_drawn:
            parts += [*findings_plots(view).values(), answer_plots(view)["volcano"]]
        parts.append(tables.findings(analysis, term))
    parts.append(tables.leading_proteins(analysis, term))
    return Section(words.term_title(answer.design, term), parts)


def _network(view: View[Analysis]) -> Section:
    """Show the clusters and how they respond. Those of chance are not set beside an answer."""
    analysis = view.result
    parts: list[Part] = [Text(words.network_sentence(analysis))]
    if analysis.answer:
        usual = analysis.caveats.atlas_warning
        parts += [Text(w, "" if w == usual else "warning") for w in analysis.network_warnings]
    plots = network_plots(view)
    if not view.partition.network.partial_correlation.any():  # as when all of it is borrowed
        del plots["adjacency"]
    network = list(plots.values())
    if not analysis.has_structure:
        return Section("The network", parts if analysis.answer else [*parts, *network])
    told = "volcano", *_beside_the_answer(analysis)
    responses = [plot for name, plot in answer_plots(view).items() if name not in told]
    parts += [network[0], tables.clusters(analysis), *responses, *network[1:]]
    return Section("The network", [*parts, *sample_plots(view).values()])


def _trust(analysis: Analysis) -> Section:
    plots = fit_plots(analysis)
    if is_mapped(analysis.partition):  # a bar for each protein makes the report slow to open
        del plots["eigenvectors"]
    sentences = [
        analysis_words.structure_sentence(analysis),
        aside_sentence(analysis),
        analysis_words.stability_sentence(analysis),
        analysis_words.certainty_sentence(analysis.partition),
    ]
    said = [" ".join(filter(None, sentences)), analysis.catalog.sentence]
    return Section("How far to trust it", [*map(Text, said), *plots.values()])
