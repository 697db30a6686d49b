"""Save a whole result as one analysis.bngc, and open it. docs/exports.md has the format."""

import os
import zipfile
from dataclasses import asdict
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
from scipy.spatial.distance import squareform

from bngc_dash.method.borrowing import Borrowing
from bngc_dash.method.clusters.clustering import Embedding
from bngc_dash.method.fit import Fit
from bngc_dash.method.network import MEASURES, Network
from bngc_dash.method.partitions import count_major
from bngc_dash.method.tuning import RETIRED_WEIGHTS, WEIGHTS, Tuning
from bngc_dash.method.weights import Graph
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reading.model import GeneNotes
from bngc_dash.reference.credits import LIBRARIES
from bngc_dash.results.analysis import Analysis, GeneSets
from bngc_dash.results.group import Group
from bngc_dash.results.origins import SAVED_TABLES
from bngc_dash.results.result import FORMAT_VERSION, Result
from bngc_dash.results.settings import Settings
from bngc_dash.samples.question import Question
from bngc_dash.storage.corrections import pack_corrections, with_corrections
from bngc_dash.storage.kinds import GROUPS
from bngc_dash.storage.migrations import migrate, square
from bngc_dash.support import bundle
from bngc_dash.support.bundle import Arrays, require
from bngc_dash.support.errors import InputError

FORMAT = "bngc-analysis"


def write_analysis(result: Result, stream: IO[bytes]) -> None:
    packed = _pack(result.alone()) if result.is_single else _pack_group(result)
    bundle.write_bundle(stream, *packed)


def _pack_group(group: Result) -> tuple[dict[str, Any], dict[str, Any]]:
    """Pack each analysis as it would be alone, with its arrays in a folder numbered from 1."""
    (facts, arrays), members = group.pack(), [_pack(member) for member in group.analyses]
    manifest = {key: members[0][0][key] for key in ("format", "format_version", "written_by")}
    manifest |= {"kind": group.kind, "facts": facts, "members": [own for own, _ in members]}
    for number, (_, own) in enumerate(members, 1):
        arrays |= {f"{number}/{name}": array for name, array in own.items()}
    return manifest, arrays


def _unpack_group(manifest: dict[str, Any], arrays: Arrays) -> Group:
    group, members = GROUPS.get(manifest["kind"]), []
    if group is None:
        raise bundle.DamagedError
    for number, own in enumerate(manifest["members"], 1):
        inside = [name for name in arrays if name.startswith(f"{number}/")]
        members.append(_unpack(own, {name.partition("/")[2]: arrays[name] for name in inside}))
    return group.unpack(tuple(members), manifest["facts"], arrays)


def _pack(analysis: Analysis) -> tuple[dict[str, Any], dict[str, Any]]:
    dataset, embedding = analysis.dataset, analysis.embedding
    fit_facts, fit_arrays = pack_fit(analysis.fit)
    corrections, uncorrected = pack_corrections(dataset)
    manifest = {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "written_by": analysis.version,
        "first_format": analysis.first_format,
        "dataset": _dataset_facts(dataset),
        "corrections": corrections,
        "settings": asdict(analysis.settings) | {"lam": analysis.lam},
        "question": asdict(analysis.question),
        "shown": {"term": analysis.term, "colour": analysis.colour},
        "fit": fit_facts,
        "gap": embedding.gap,
        "dimension": embedding.dimension,
        "lambdas": analysis.lambdas,
        "default_lambda": analysis.default_lambda,
        "gene_sets": analysis.gene_sets and asdict(analysis.gene_sets),
    }
    given = dataset.given_correlations
    arrays = {
        "values": dataset.samples,
        "correlations": None if given is None else np.array([_triangle(r) for r in given]),
        "eigenvalues": embedding.eigenvalues,
        "eigenvectors": embedding.eigenvectors,
        "path": analysis.path,
        "draws": analysis.draws,
        "resampled": analysis.resampled,
        **{name: getattr(analysis.origins, name) for name in SAVED_TABLES},
    }
    return manifest, (arrays | fit_arrays | uncorrected)


def load_analysis(path: str | os.PathLike[str]) -> Analysis:
    return open_result(path).alone()


def open_result(path: str | os.PathLike[str]) -> Result:
    """Reopen an analysis.bngc, with no refit. Raises InputError if it cannot be read."""
    path = Path(path)
    if not path.is_file():
        raise InputError(f"There is no file “{path.name}” there. Check the path.")
    try:
        manifest = bundle.read_manifest(path)
        version = manifest.get("format_version")
        require(manifest.get("format") == FORMAT and isinstance(version, int) and version > 0)
        if manifest["format_version"] > FORMAT_VERSION:
            raise InputError(
                f"This analysis was saved by a newer bngc-dash, in format version {version}. "
                f"This one reads up to version {FORMAT_VERSION}. Update bngc-dash to open it."
            )
        with bundle.as_damage():
            unpack = _unpack_group if "members" in manifest else _unpack
            return unpack(manifest, bundle.read_arrays(path))
    except bundle.DamagedError:
        raise InputError(
            "This file is damaged, cut off, or not a saved analysis. "
            "Get another copy of it, or run the analysis again."
        ) from None


def looks_like_analysis(path: Path) -> bool:
    """Say whether a file is a saved analysis, by its first bytes, which a cut-off copy has too."""
    with path.open("rb") as stream:
        start = stream.read(200)
    if start.startswith(b"PK") and FORMAT.encode() in start:
        return True
    try:
        return zipfile.is_zipfile(path) and bundle.read_manifest(path).get("format") == FORMAT
    except bundle.DamagedError:
        return False


def pack_fit(fit: Fit) -> tuple[dict[str, Any], Arrays]:
    """Split a fit into facts for the manifest and arrays, which `unpack_fit` joins again."""
    facts = {
        "structure": fit.structure,
        "on_ranks": fit.on_ranks,
        "chain_agreement": fit.network.chain_agreement,
        "borrowing": asdict(fit.borrowing),
        **asdict(fit.tuning),
    }
    arrays = {name: getattr(fit.network, name) for name in ("pairs", *MEASURES)}
    return facts, arrays | {"kept": fit.graph.kept}


def unpack_fit(facts: dict[str, Any], arrays: Arrays) -> Fit:
    kept, pairs = arrays["kept"].astype(bool), arrays["pairs"].astype(np.int32, casting="safe")
    r, probability, correlation, strength = (arrays[name].astype(np.float32) for name in MEASURES)
    require(
        pairs.shape == (len(r), 2) and all(arrays[name].shape == (len(r),) for name in MEASURES)
    )
    require(((pairs[:, 0] >= 0) & (pairs[:, 0] < pairs[:, 1]) & (pairs[:, 1] < len(kept))).all())
    require(facts["structure"] in ("separate", "overlapping", "none"))
    require(facts["weights"] in WEIGHTS + RETIRED_WEIGHTS)
    tuning = Tuning(**{name: type(usual)(facts[name]) for name, usual in asdict(Tuning()).items()})
    agreement = float(facts["chain_agreement"])
    network = Network(len(kept), pairs, r, probability, correlation, strength, agreement)
    graph, borrowing = Graph(network, kept, tuning), _unpack_borrowing(facts)
    return Fit(facts["structure"], graph, bool(facts["on_ranks"]), borrowing)


def _unpack_borrowing(facts: dict[str, Any]) -> Borrowing:
    saved = asdict(Borrowing()) | facts.get("borrowing", {})
    require(0 <= saved["share"] <= 1)
    studies = tuple(map(str, saved["studies"]))
    return Borrowing(float(saved["share"]), str(saved["version"]), studies, str(saved["reason"]))


def _dataset_facts(dataset: Dataset) -> dict[str, Any]:
    names = ("name", "title", "proteins", "n", "origin", "notes", "warnings", "genes")
    facts = {name: getattr(dataset, name) for name in names}
    facts |= {"descriptions": dataset.descriptions, "accessions": dataset.accessions}
    facts["gene_notes"] = vars(dataset.gene_notes)
    if dataset.values is not None:
        facts["samples"] = [str(sample) for sample in dataset.values.index]
    if dataset.annotations is not None:
        facts["annotations"] = dataset.annotations.to_dict("list")
    return facts


def _unpack_dataset(facts: dict[str, Any], arrays: Arrays) -> Dataset:
    proteins = tuple(map(str, facts["proteins"]))
    values = annotations = correlations = None
    if "values" in arrays:
        values = pd.DataFrame(arrays["values"], facts["samples"], proteins)
        annotations = pd.DataFrame(facts.get("annotations", {}), values.index, dtype="str")
        require(len(values) == facts["n"])
    else:
        identity = np.eye(len(proteins), dtype=np.float32)
        plain, ranked = (square(r, len(proteins)) + identity for r in arrays["correlations"])
        correlations = plain, ranked
    return Dataset(
        str(facts["name"]),
        str(facts["title"]),
        proteins,
        int(facts["n"]),
        dict(facts["origin"]),
        tuple(map(str, facts["notes"])),
        tuple(map(str, facts["warnings"])),
        {protein: tuple(genes) for protein, genes in facts["genes"].items()},
        values,
        annotations,
        correlations,
        descriptions={name: str(text) for name, text in facts.get("descriptions", {}).items()},
        accessions={name: str(text) for name, text in facts.get("accessions", {}).items()},
        gene_notes=_unpack_notes(GeneNotes(**facts.get("gene_notes", {}))),
    )


def _unpack_notes(saved: GeneNotes) -> GeneNotes:
    listed = [(str(key), str(name), int(size)) for key, name, size in saved.term_list]
    terms = {protein: list(map(int, own)) for protein, own in saved.terms.items()}
    require(all(key in LIBRARIES and name and size > 0 for key, name, size in listed))
    require(all(0 <= term < len(listed) for own in terms.values() for term in own))
    organisms = {protein: str(latin) for protein, latin in saved.organisms.items()}
    return GeneNotes(organisms, str(saved.file_name), terms, listed)


def _unpack(manifest: dict[str, Any], arrays: Arrays) -> Analysis:
    require(all(np.isfinite(array).all() for array in arrays.values()))
    dataset = _unpack_dataset(manifest["dataset"], arrays)
    dataset = with_corrections(dataset, manifest.get("corrections"), arrays)
    migrate(manifest, arrays, dataset)
    analysis = Analysis(
        dataset,
        Settings(**manifest["settings"]),
        unpack_fit(manifest["fit"], arrays),
        Embedding(
            arrays["eigenvalues"],
            arrays["eigenvectors"],
            int(manifest["gap"]),
            int(manifest["dimension"]),
        ),
        tuple(map(float, manifest["lambdas"])),
        float(manifest["default_lambda"]),
        arrays["path"],
        arrays.get("draws"),
        arrays.get("resampled"),
        manifest["gene_sets"] and GeneSets(**manifest["gene_sets"]),
        str(manifest["written_by"]),
        int(manifest["first_format"]),
        question=Question(**manifest.get("question", {})),
        saved_origins={name: arrays[name] for name in SAVED_TABLES if name in arrays},
        **{name: str(text) for name, text in manifest.get("shown", {}).items() if text},
    )
    p, kept = len(analysis.dataset.proteins), analysis.fit.graph.kept
    require(len(kept) == p and {analysis.lam, analysis.default_lambda} <= set(analysis.lambdas))
    require(len(arrays["eigenvectors"]) == kept.sum())
    for name, axes in (("path", 2), ("draws", 3), ("resampled", 3)):
        if (labels := arrays.get(name)) is not None:
            require(labels.ndim == axes and labels.dtype.kind == "i")
            require((labels.shape[0], labels.shape[-1]) == (len(analysis.lambdas), p))
            require(labels.min() >= 1 and labels.max() <= p)
    for table in analysis.saved_origins.values():
        shape = len(analysis.lambdas), max(map(count_major, analysis.path))
        require(table.shape == shape and table.dtype.kind == "i")
    return analysis


def _triangle(matrix: np.ndarray) -> np.ndarray:
    return squareform(matrix, checks=False)
