"""Write the network for other programs: GraphML, Cytoscape JSON, and the clusters as GMT."""

import io
import json
import re
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.figures import theme
from bngc_dash.figures.scenes.placement import Placement
from bngc_dash.results.cluster_words import with_cautions
from bngc_dash.results.partition import Partition

# XML 1.0 has no way to write these.
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def to_graphml(partition: Partition, placement: Placement) -> bytes:
    import networkx as nx  # slow to import, and needed for downloads alone

    stream = io.BytesIO()
    nx.write_graphml_xml(_graph(partition, placement), stream, named_key_ids=True)
    text = _NOT_IN_XML.sub("\ufffd", stream.getvalue().decode())
    # NetworkX writes Python's True, whereas XML Schema's booleans are in lower case.
    for key in re.findall(r'<key id="(\w+)"[^>]* attr.type="boolean"', text):
        for value in ("True", "False"):
            text = text.replace(
                f'<data key="{key}">{value}<', f'<data key="{key}">{value.lower()}<'
            )
    return text.encode()


def to_cytoscape(partition: Partition, placement: Placement) -> bytes:
    import networkx as nx

    content = nx.cytoscape_data(_graph(partition, placement))
    content["data"] = {"name": "bngc-dash network"}
    for node in content["elements"]["nodes"]:
        node["position"] = {"x": node["data"]["x"], "y": node["data"]["y"]}
    return json.dumps(content).encode()


def to_gmt(partition: Partition) -> bytes:
    """Write the major clusters as gene sets, by gene where that is known, and each gene once."""
    named = zip(partition.identities.genes, partition.proteins, strict=True)
    genes = np.array([own[0] if own else protein for own, protein in named], object)
    described = partial(with_cautions, "bngc-dash cluster", partition)
    lines = [
        [f"cluster_{cluster}", described(cluster), *pd.unique(genes[partition.members(cluster)])]
        for cluster in range(1, partition.n_major + 1)
    ]
    return "".join(
        "\t".join(re.sub(r"[\t\r\n]", " ", cell) for cell in line) + "\n" for line in lines
    ).encode()


def _graph(partition: Partition, placement: Placement) -> Any:
    import networkx as nx

    graph = nx.Graph()
    rows = partition.clusters.to_dict("records")
    for row, (x, y) in zip(rows, placement.positions.tolist(), strict=True):
        name = row.pop("protein")
        known = {key: value for key, value in row.items() if pd.notna(value)}
        colour = theme.colour(partition, row["cluster"])
        graph.add_node(name, name=name, color=colour, x=x, y=y, **known)
    for row in partition.edges.to_dict("records"):
        ends, r = (row.pop("source"), row.pop("target")), row["partial_correlation"]
        graph.add_edge(*ends, weight=abs(r), sign=1 if r > 0 else -1, **row)
    return graph
