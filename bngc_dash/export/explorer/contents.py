"""Gather what explorer.html shows as plain data, which assets/explorer/ reads.

Overviews are the page's own stops. A close-up and a card for everything at every λ would not fit,
so the file has their facts, and its scripts put them together. Proteins are places in `_names`.
"""

from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.answer.axis_words import protein_unit
from bngc_dash.figures.answer.by_group import group_axis, group_traces
from bngc_dash.figures.cards.clusters import standing
from bngc_dash.figures.cards.effects import verdict_line
from bngc_dash.figures.markup import Markup, button, note, tag
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.spectrum import eigenvalue_figure
from bngc_dash.figures.stops import cluster_counts, ladder, scene_data, stop_data
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.effect_words import (
    NO_FINDING,
    balance,
    finding_detail,
    finding_verdict,
    verdict,
    with_arrow,
)
from bngc_dash.results.partners import is_direct
from bngc_dash.support.wording import written_p

_PHONE = (350, 340)  # the canvas, in pixels
_MOST_SETS, _MOST_FOLDED = 3, 10


def study(view: View[Analysis]) -> dict[str, Any]:
    """Return what is the same at every λ."""
    analysis, effect = view.result, view.effect
    names, roster = _names(analysis), analysis.dataset.roster
    descriptions, verdicts = roster.identities.descriptions, _verdicts(view, "protein")
    return {
        "ladder": ladder(analysis, cluster_counts(analysis)),
        "eigenvalues": eigenvalue_figure(analysis),
        "names": names,
        "labels": [roster.label_of[name] for name in names],
        "descriptions": [descriptions[roster.place_of[name]] for name in names],
        "verdicts": [verdicts.get(name) for name in names],
        "inNetwork": len(analysis.dataset.proteins),
        "marked": view.marked,
        "effect": effect
        and {
            "colours": paint.tinted(effect, effect.scores),
            "arrows": np.take(paint.ARROWS, np.sign(effect.scores)).tolist(),
            "keys": paint.colour_keys(view.look._replace(tint=effect), of_clusters=False),
        },
        "links": _links(analysis),
        "samples": _samples(analysis),
        "scale": theme.DIVERGING,
        "layout": theme.figure([])["layout"],
    }


def values(analysis: Analysis) -> list[list[float | None]]:
    """Return a row of measured values for each protein, to a few hundredths of their spread."""
    measured = _measured(analysis)
    if measured is None:
        return []
    spread = np.nan_to_num(measured.std().median()) or 1
    decimals = max(2, 1 - int(np.floor(np.log10(spread))))
    return theme.listed(measured.reindex(columns=_names(analysis)).to_numpy(float).T, decimals)


def stop(shown: View[Analysis], step: int) -> dict[str, Any]:
    """Return the overview at one λ, and the facts of its clusters, themes and findings."""
    analysis = shown.result.at(shown.result.lambda_at(step))
    colour = shown.default_colour
    view = View(analysis, shown.edges_per_protein, colour=colour)
    narrow = View(analysis, shown.edges_per_protein, colour=colour, canvas=_PHONE)
    partition, data = view.partition, stop_data(view)
    of_clusters, of_themes = _verdicts(view, "cluster"), _verdicts(view, "theme")
    clusters = [
        {
            "name": paint.cluster_caption(partition, view.look, k),
            "colour": theme.colour(partition, k),
            "theme": int(partition.themes[k - 1]),
            "members": partition.members(k).tolist(),
            "facts": [of_clusters.get(k), *standing(partition, k)],
            "evidence": [
                [hit.title, hit.hits, hit.size, written_p(hit.q_value), hit.library]
                for hit in partition.sets(k)[:_MOST_SETS]
            ],
        }
        for k in range(1, partition.n_major + 1)
    ]
    themes = {
        number: {"name": partition.theme_caption(number), "facts": [of_themes.get(number)]}
        for number in np.unique(partition.themes).tolist()
    }
    spare = {"membership": None}  # the clusters' members say it
    scenes = {"scene": data["scene"] | spare, "narrowScene": scene_data(narrow) | spare}
    return data | scenes | {"clusters": clusters, "themes": themes} | _findings(view)


def _findings(view: View[Analysis]) -> dict[str, Any]:
    """Return the facts of the findings, and the rows that list them."""
    findings = view.result.findings
    found = findings.of(view.shown_term) if findings else []
    place_of = {name: place for place, name in enumerate(_names(view.result))} if found else {}
    facts, rows, has_terms = [], [], len({finding.term for finding in found}) > 1
    for finding in found:
        assert findings
        brief = finding_detail(findings, finding, has_terms)
        said = verdict_line(finding_verdict(findings.answer.design, finding), finding.q_value)
        facts.append(
            {
                "key": finding.key,
                "name": finding.name,
                "brief": brief,
                "facts": [said, note(f"Its members: {balance(finding)}.")],
                "members": [place_of[name] for name in finding.members],
                "clusters": finding.clusters,
                "folded": finding.folded[:_MOST_FOLDED],
            }
        )
        look, place = f"link {finding.direction}", {"finding": finding.key}
        link = button(with_arrow(finding), look, select=place)
        rows.append(tag("li", link, tag("small", brief)))
    return {"findings": facts, "findingRows": rows or [tag("li", NO_FINDING)]}


def _measured(analysis: Analysis) -> pd.DataFrame | None:
    """Return samples × proteins, as tested if there is a question, with nothing filled in."""
    if analysis.answer:
        return analysis.answer.proteins.values
    found, gaps = analysis.values, analysis.dataset.gaps
    return found if found is None or gaps is None else found.mask(gaps)


def _names(analysis: Analysis) -> list[str]:
    """List the network's proteins, and then the others that were tested."""
    tested = analysis.answer.proteins.values.columns if analysis.answer else ()
    return list(dict.fromkeys([*analysis.dataset.proteins, *tested]))


def _verdicts(view: View[Analysis], level: str) -> dict[Any, Markup]:
    answer, term = view.result.answer, view.shown_term
    if answer is None:
        return {}
    ranked = answer.ranked(level, term)
    return {
        name: verdict_line(verdict(answer.design, level, test, term), test["q_value"])
        for name, test in ranked.to_dict("index").items()
    }


def _links(analysis: Analysis) -> dict[str, list[Any]]:
    """Return the columns of the links, the strongest first."""
    partition = analysis.partition
    links = partition.links.assign(
        direct=is_direct(partition.links), known=partition.known, listed=partition.is_listed
    )
    top = max(links["strength"].quantile(0.95), 1e-9) if len(links) else 1
    weight = np.ceil(10 * (links["strength"] / top).clip(0, 1)) / 10  # 0 only if it is unused
    links = links.drop(columns=["probable", "strength"]).assign(weight=weight).round(2)
    return links.astype(dict.fromkeys(("direct", "known", "listed"), int)).to_dict("list")


def _samples(analysis: Analysis) -> dict[str, Any] | None:
    """Return the samples' names and, with a question about groups, how to plot by them."""
    measured, answer = _measured(analysis), analysis.answer
    if measured is None:
        return None
    names = {"names": [theme.text(name) for name in measured.index]}
    if answer is None or answer.design.column is None:
        return names
    # Drawn from the samples' own places, so that any protein's values can be put in for them.
    design, places = answer.design, pd.Series(np.arange(len(measured), dtype=float), measured.index)
    traces = [trace for trace in group_traces(design, places) if "hovertemplate" not in trace]
    return names | {
        "traces": traces,
        "axis": group_axis(design, 16),
        "groups": [np.flatnonzero(rows).tolist() for rows in design.groups.values()],
        "unit": protein_unit(answer),
    }
