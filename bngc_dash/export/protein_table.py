"""Make proteins.csv, which has all that is known of each protein in one row."""

import pandas as pd

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.samples.answer import Answer


def protein_table(analysis: Analysis) -> pd.DataFrame:
    """List the network's proteins and any others that were tested, the clearest changes first."""
    table = _identities(analysis).join(_clusters(analysis))
    if answer := analysis.answer:
        tests = _tests(answer)
        order = tests.sort_values(f"p_value {answer.design.terms[0]}", kind="stable").index
        table = table.loc[order].join([_groups(answer), tests])
    else:
        table = table.loc[list(analysis.dataset.proteins)]
    return table.reset_index(names="protein").astype({"protein": "str"})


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
    names = {k: with_cautions(partition.name(k), partition, k) for k in numbers.unique().tolist()}
    return pd.DataFrame({"cluster": numbers, "cluster_name": numbers.map(names).astype("str")})


def _groups(answer: Answer) -> pd.DataFrame:
    values, columns = answer.values("protein"), {}
    for group, members in answer.design.groups.items():
        columns[f"mean {group}"] = values[members].mean()
        columns[f"measured {group}"] = values[members].count()
    return pd.DataFrame(columns, values.columns)


def _tests(answer: Answer) -> pd.DataFrame:
    """Set the terms' tests side by side. As in effects.csv, an endless estimate is left blank."""
    tables = answer.effects("protein").tables
    parts = [
        table[["estimate", "p_value", "q_value"]].add_suffix(f" {term}")
        for term, table in tables.items()
    ]
    return pd.concat(parts, axis=1).replace([float("inf"), -float("inf")], float("nan"))
