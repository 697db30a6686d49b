"""Gather what summary.json holds."""

from typing import Any

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.preservation import Preservation


def summary_of(result: Result) -> dict[str, Any]:
    if isinstance(result, Analysis):
        return result.summary
    shared = {"seed": result.analyses[0].settings.seed, "warnings": result.warnings}
    return shared | _own_facts(result) | {"datasets": [one.summary for one in result.analyses]}


def _own_facts(result: Result) -> dict[str, Any]:
    match result:
        case Comparison():
            first, second = result.differences.names
            return {"lambda": result.lam, "from": first, "to": second}
        case Consensus(k=k, overall=labels):
            return {"k": k, "n_clusters": int(labels.max()), "n_proteins": len(labels)}
        case Preservation():
            return {
                "reference": result.names[0],
                "test": result.names[1],
                "lambda": result.reference.lam,
                "n_shared_proteins": result.shared.shape[1],
                "n_tested": int(result.table["z"].notna().sum()),
                "n_preserved": int(result.table["preserved"].sum()),
                "n_shared_samples": result.shared_samples,
                "question": result.reference.summary["question"],
            }
    return {}
