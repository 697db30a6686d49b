"""Make proteins.csv, which has all that is known of each protein in one row."""

import pandas as pd

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.samples.answer import Answer


def protein_table(analysis: Analysis) -> pd.DataFrame:
    """List the network's proteins and any others that were tested.

    The clearest changes in the comparison on show come first.
    """
    table = _identities(analysis).join(_clusters(analysis))
    table["cluster_name"] = table["cluster_name"].fillna("(not in the network)")
    if answer := analysis.answer:
        tests = _tests(answer)
        order = tests.sort_values(f"p_value {analysis.shown_term}", kind="stable").index
        table = table.loc[order].join([_groups(answer), tests])
        if len(absent := absent_from(answer)):
            table["absent_from"] = absent
    else:
        table = table.loc[list(analysis.dataset.proteins)]
    if mine := analysis.my_proteins.names:
        table["my_protein"] = table.index.isin(mine)
    return table.reset_index(names="protein").astype({"protein": "str"})


def absent_from(answer: Answer) -> pd.Series:
    """Name the groups that lack each absent protein, which has no estimate to show its way."""
    absent = answer.proteins.absent.drop_duplicates(["protein", "absent_from"])
    return absent.groupby("protein")["absent_from"].agg("; ".join)


def _identities(analysis: Analysis) -> pd.DataFrame:
    """Give each protein's genes and description. The network's are as in its own tables."""
    both = analysis.partition.identities, analysis.dataset.roster.identities
    inside, every = (
        pd.DataFrame(
            {"gene": ["; ".join(genes) for genes in own.genes], "description": own.descriptions},
            list(own.proteins),
            dtype="str",
        )
        for own in both
    )
    return pd.concat([inside, every.iloc[len(inside) :]])


def _clusters(analysis: Analysis) -> pd.DataFrame:
    partition = analysis.partition
    numbers = pd.Series(partition.labels, list(partition.proteins), "Int64")
    major = range(1, partition.n_major + 1)
    names = numbers.map({k: with_cautions(partition.caption(k), partition, k) for k in major})
    names = names.astype("str").fillna("(in no cluster of four or more)")
    return pd.DataFrame({"cluster": numbers, "cluster_name": names})


def _groups(answer: Answer) -> pd.DataFrame:
    values, columns = answer.values("protein"), {}
    for group, members in answer.design.groups.items():
        columns[f"mean {group}"] = values[members].mean()
        columns[f"measured {group}"] = values[members].count()
    return pd.DataFrame(columns, values.columns)


def _tests(answer: Answer) -> pd.DataFrame:
    """Set the terms' tests side by side. As in effects.csv, an infinite estimate is left blank."""
    tables = answer.effects("protein").tables
    parts = [
        table[["estimate", "p_value", "q_value"]].add_suffix(f" {term}")
        for term, table in tables.items()
    ]
    return pd.concat(parts, axis=1).replace([float("inf"), -float("inf")], float("nan"))
