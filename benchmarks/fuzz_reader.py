"""Damage sample files at random, and check that the only error they cause is InputError.

    python benchmarks/fuzz_reader.py [--runs 5000] [--seed 0] [--keep FOLDER]

The damage is to bytes, or to whole cells, rows and columns, which gets past the
containers. A file is read as a matrix, with random choices, or as a sample sheet. A file that
raises anything else, or a Python warning, is kept, and the exit status is 1.
"""

import argparse
import contextlib
import gzip
import sys
import tempfile
import traceback
import warnings
from collections import Counter
from pathlib import Path
from random import Random

import pandas as pd

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from bngc_dash.preparing.choices import Files, Preparation  # noqa: E402
from bngc_dash.preparing.dataset import matrix_dataset  # noqa: E402
from bngc_dash.preparing.preparation import prepare  # noqa: E402
from bngc_dash.reading import read_matrix  # noqa: E402
from bngc_dash.support.errors import InputError  # noqa: E402
from bngc_dash.support.options import NamedFile  # noqa: E402
from tests.containers.test_binary_files import h5ad  # noqa: E402
from tests.reading.tables import zipped  # noqa: E402

PIECES = [b"", b"\n", b"\r", b'"', b"\t", b",", b";", b"#", b"\n\n", b"\xff", b"\x00", b"1e999"]
CELLS = ["", " ", *"NA 0 1 -1 1e308 -1e308 1e-320 inf x + 1,5 * [".split()]  # noqa: SIM905
SHEET = "Sample,Arm,Age,OS time,OS event\n" + "".join(
    f"{arm}_{k},{arm},{40 + 3 * k},{k}.5,{k % 2}\n" for arm in ("ctrl", "drug") for k in range(1, 5)
)


def originals() -> dict[str, bytes]:
    folders = [ROOT / "tests/reading" / name for name in ("samples", "cases")]
    paths = sorted(path for folder in folders for path in folder.iterdir())
    files = {path.name: path.read_bytes() for path in paths if path.stat().st_size < 15_000}
    wide = pd.read_csv(folders[0] / "expected.csv", index_col=0)
    long = wide.stack().rename_axis(["x", "y"]).rename("z").reset_index()
    return files | {
        "turned": wide.T.to_csv().encode(),
        "long": long.to_csv(index=False).encode(),
        "wide.parquet": wide.to_parquet(compression=None),
        "long.parquet": long.to_parquet(),
        "h5ad": h5ad(),
        "gzip": gzip.compress(files["maxquant.txt"], mtime=0),
        "zip": zipped({"proteinGroups.txt": files["maxquant.txt"], "b": files["olink.csv"]}),
        **{f"sheet {k}": SHEET.encode() for k in range(4)},
    }


def damage_bytes(content: bytes, rng: Random) -> bytes:
    data = bytearray(content)
    for _ in range(rng.randint(1, 4)):
        at, piece = rng.randint(0, len(data)), rng.choice([*PIECES, rng.randbytes(1)])
        data[at : at + rng.choice([len(piece), len(piece), 0, 5, 80, 10**6])] = piece
    return bytes(data)


def damage_cells(text: str, rng: Random) -> bytes:
    separator = next((mark for mark in "\t;" if mark in text), ",")
    rows = [line.split(separator) for line in text.splitlines()]
    for _ in range(rng.randint(1, 3)):
        i = rng.randrange(rng.choice([len(rows), min(3, len(rows))]))
        j = rng.randrange(len(rows[i]))
        cell = rng.choice([rng.choice(CELLS), rng.choice(rng.choice(rows)), rng.choice(rows[0])])
        match rng.randrange(9):
            case 0:
                rows[i][j] = cell
            case 1:
                rows[i] = [rows[i][0], *[cell] * (len(rows[i]) - 1)]
            case 2:
                rows[i + 1 :] = [[*row[:j], cell, *row[j + 1 :]] for row in rows[i + 1 :]]
            case 3:
                rows = [row[:j] + row[j + 1 :] or [""] for row in rows]
            case 4:
                rows = [row[: j + 1] + row[j:] for row in rows]
            case 5:
                rows = rows[: i + rng.randint(1, 3)]
            case 6:
                rows = [row[: j + 1] for row in rows]
            case 7:
                rows.insert(
                    rng.randrange(len(rows)), rows.pop(i) if rng.random() < 0.5 else rows[i]
                )
            case 8:
                rows = [list(column) for column in zip(*rows, strict=False)]
    return "".join(separator.join(row) + "\n" for row in rows).encode()


def use(path: Path, rng: Random) -> None:
    matrix = read_matrix(path, proteins=rng.choice([None, None, None, "rows", "columns"]))
    choices = [f"also:{name}" for name in matrix.aside] + [b.label for b in matrix.blocks] * 5
    choices += ["*", "ctrl", f"not:{matrix.values.index[0]}", f"not:{matrix.values.columns[0]}"]
    with contextlib.suppress(InputError):
        prepare(matrix)
    prepare(read_matrix(path, columns=rng.sample(choices, rng.randint(1, 2))))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=5_000)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--keep", type=Path, help="the folder for files that fail")
    options = parser.parse_args()
    folder = options.keep or Path(tempfile.mkdtemp())
    folder.mkdir(exist_ok=True)
    files, path, failures = list(originals().items()), folder / "current", Counter[str]()
    intact = read_matrix(ROOT / "tests/reading/samples/expected.csv")
    sheet, accepted = NamedFile("sheet", path), Counter[str]()
    warnings.simplefilter("error")
    for run in range(options.seed, options.seed + options.runs):
        rng = Random(run)
        name, content = rng.choice(files)
        by_cell = content.isascii() and rng.random() < 0.6
        path.write_bytes(
            damage_cells(content.decode(), rng) if by_cell else damage_bytes(content, rng)
        )
        try:
            with contextlib.suppress(InputError):
                if name.startswith("sheet") or rng.random() < 0.05:
                    matrix_dataset(intact, Preparation(), "matrix", files=Files(samples=sheet))
                    accepted["sheets"] += 1
                else:
                    use(path, rng)
                    accepted["matrices"] += 1
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            last = [
                frame for frame in frames if "bngc_dash" in frame.filename or frame is frames[0]
            ]
            where = f"{Path(last[-1].filename).name}:{last[-1].lineno} {type(error).__name__}"
            failures[where] += 1
            if failures[where] == 1:
                print(f"seed {run}, from {name}: {where}: {error}", flush=True)
                path.replace(folder / str(run))
    print(f"Still usable: {accepted['matrices']:,} matrices and {accepted['sheets']:,} sheets.")
    print(f"{options.runs:,} files, {failures.total():,} failures. Any are in {folder}.")
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
