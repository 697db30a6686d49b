"""Describe a finding, theme, cluster or protein in the same way, for a figure that is about it."""

from typing import Any, NamedTuple

import pandas as pd

from bngc_dash.figures.answer.axis_words import protein_unit
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import caption, with_cautions
from bngc_dash.results.findings.finding import Finding
from bngc_dash.results.partition import Partition
from bngc_dash.support.wording import shorten


class Plotted(NamedTuple):
    """A plotted thing is the finding, theme, cluster or protein that a figure is about."""

    level: str  # "finding", "theme", "cluster" or "protein"
    name: Any  # a finding's key, a module's number or a protein's name
    title: str
    short: str  # for a legend
    measure: str  # what the values are, for an axis
    values: pd.Series  # in the samples that were tested
    members: list[str]  # the leading ones first
    is_short_list: bool = False  # of proteins that are better drawn one by one


def plotted_module(analysis: Analysis, level: str, number: int) -> Plotted:
    answer, partition, short = analysis.answer, analysis.partition, f"{level} {number}"
    assert answer
    title = f"{short.capitalize()}: {caption(partition, level, number)}"
    if level == "cluster":
        title, short = (with_cautions(text, partition, number) for text in (title, short))
    values, members = answer.values(level)[number], members_of(partition, level, number)
    return Plotted(level, number, title, short, f"Score of {short}", values, members)


def plotted_protein(analysis: Analysis, protein: str) -> Plotted:
    """Describe any protein of the file. One that is too sparse to test has its measured values."""
    answer, dataset = analysis.answer, analysis.dataset
    assert answer and dataset.measured is not None
    tested, label = answer.proteins.values, dataset.roster.label_of[protein]
    values = tested[protein] if protein in tested else dataset.measured[protein][tested.index]
    measure = f"{shorten(label, 20)} ({protein_unit(answer)})"
    return Plotted("protein", protein, label, shorten(label, 20), measure, values, [protein])


def plotted_finding(analysis: Analysis, finding: Finding) -> Plotted:
    findings, members = analysis.findings, list(finding.members)
    assert findings
    if finding.kind == "cluster":
        return plotted_module(analysis, "cluster", finding.clusters[0])
    if len(members) == 1 and finding.kind == "protein":
        return plotted_protein(analysis, members[0])
    measure = f"Members' mean, centred ({protein_unit(findings.answer)})"
    names = finding.name, shorten(finding.name, 50), measure
    values = findings.scores(finding)
    return Plotted("finding", finding.key, *names, values, members, finding.kind == "protein")


def finding_place(finding: Finding) -> dict[str, Any]:
    """Return what a page selects to open a finding. A cluster is opened as a cluster."""
    return (
        {"cluster": finding.clusters[0]} if finding.kind == "cluster" else {"finding": finding.key}
    )


def members_of(partition: Partition, level: str, number: int) -> list[str]:
    """Return the names of a cluster's or a theme's proteins, the most central first."""
    return partition.names(
        (partition.theme_members if level == "theme" else partition.members)(number)
    )
