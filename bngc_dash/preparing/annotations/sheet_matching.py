"""Find the columns of a sample sheet that name a matrix's samples, and each sample's rows."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from propcache.api import cached_property

from bngc_dash.preparing.annotations.name_overlap import find_by_words, likely_keys, words_of
from bngc_dash.preparing.annotations.sample_names import (
    find_samples,
    is_barcode,
    loose_name,
    loose_names,
)
from bngc_dash.reading.vocabulary import RUN_FILE, heading
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import listing, number_repeats, quote

Tables = list[tuple[str, np.ndarray]]  # each a title and text cells, with a row for each sample

_OF_NAMES = re.compile(r"sample|channel|label|name|\bid\b")
_OF_RUNS = re.compile(
    r"\b(?:files?|filename|raw|runs?|frac\w*|slice|band|injection|tech(?:nical)? ?rep\w*)\b"
)
_OF_SAMPLES = re.compile(r"channel|condition|bio ?replicate|source name|factor value.*")


@dataclass(frozen=True, eq=False)
class Match:
    """A match says which rows of one table describe each sample, and which columns name them."""

    title: str
    cells: np.ndarray
    key: tuple[int, ...]  # the one or two columns of names
    rows: dict[int, list[int]]  # a sample's position → its rows
    samples: list[str]
    shared_words: int = 0  # in all, where the names only overlap and are not spelled alike

    @property
    def by_words(self) -> bool:
        return self.shared_words > 0

    @cached_property
    def merit(self) -> tuple[int, bool, bool, int, int, bool]:
        """Rank a match by the samples that it tells apart, and then by how plainly it does."""
        owners = Counter(rows[0] for rows in self.rows.values())
        told_apart = sum(
            owners[rows[0]] == 1 or is_barcode(self.samples[k]) for k, rows in self.rows.items()
        )
        plain = len(self.key) == 1 and all(len(rows) == 1 for rows in self.rows.values())
        whole = not self.spare
        return told_apart, not self.by_words, plain, self.shared_words, -len(self.key), whole

    @cached_property
    def header(self) -> int | None:
        """Find the row of headings, below any titles and comments."""
        above = self.cells[: min(map(min, self.rows.values()))]
        filled = (above != "").sum(axis=1) + ((above[:, 0] == "") & (above != "").any(axis=1))
        full = np.flatnonzero(filled >= max(0.75 * filled.max(initial=0), min(self.width - 1, 2)))
        rows = [row for row in full if not above[row, 0].startswith("#")] or full[-1:]
        return int(rows[0]) if len(rows) else None

    @cached_property
    def width(self) -> int:
        return int((self.cells != "").any(axis=0).sum())

    @cached_property
    def headings(self) -> list[str]:
        names = [""] * self.cells.shape[1] if self.header is None else [*self.cells[self.header]]
        if self.key == (0,) and names[0] and not names[-1] and self.width == len(names):
            names = ["", *names[:-1]]  # R's write.table gives the row names no heading
        return number_repeats([name or f"Column {j + 1}" for j, name in enumerate(names)])

    @property
    def key_heading(self) -> str:
        return " + ".join(self.headings[j] for j in self.key)

    @property
    def may_be_chance(self) -> bool:
        """Say whether numbered samples were found in a column that may number something else."""
        numbered = all(map(str.isdigit, self.samples))
        return numbered and not self.by_words and not _OF_NAMES.search(heading(self.key_heading))

    @property
    def example(self) -> tuple[str, int]:
        """Return a sample and its row, if possible one whose names are not spelled alike."""
        pairs = ((self.samples[k], rows[0]) for k, rows in sorted(self.rows.items()))
        return min(pairs, key=lambda pair: pair[0] == self.name(pair[1]))

    @property
    def is_loose(self) -> bool:
        """Say whether each side has words that the other lacks, as Mouse 101 and Sample_101 do."""
        sample, row = self.example
        ours = set(words_of(sample))
        theirs = {word for j in self.key for word in words_of(self.cells[row, j])}
        return self.by_words and bool(ours - theirs and theirs - ours)

    def name(self, row: int) -> str:
        return " + ".join(filter(None, self.cells[row, list(self.key)]))

    @cached_property
    def absent(self) -> list[str]:
        return [sample for k, sample in enumerate(self.samples) if k not in self.rows]

    @cached_property
    def spare(self) -> list[str]:
        """List the names in the sheet that are no sample's."""
        used = {row for rows in self.rows.values() for row in rows}
        body = range(0 if self.header is None else self.header + 1, len(self.cells))
        return [name for row in body if row not in used and (name := self.name(row))]

    @cached_property
    def differing(self) -> dict[int, list[int]]:
        """Return each column in which a sample's rows differ, with the samples that it does for."""
        found: dict[int, list[int]] = {}
        for k, rows in self.rows.items():
            for j in np.flatnonzero((self.cells[rows] != self.cells[rows[0]]).any(axis=0)).tolist():
                found.setdefault(j, []).append(k)
        return found

    @property
    def mixes_samples(self) -> bool:
        """Say whether some sample's rows differ in what no two runs of one sample do."""
        return any(_OF_SAMPLES.fullmatch(heading(self.headings[j])) for j in self.differing)


def match_samples(tables: Tables, samples: list[str]) -> Match:
    """Return the match that finds most samples, or raise InputError unless it is one to one."""
    matches = list(_spelled_alike(tables, samples))
    if all(match.merit[0] < len(samples) or match.may_be_chance for match in matches):
        matches += _overlapping(tables, samples, only_sound=bool(matches))
    if not matches:
        raise _no_match(tables[0][1], samples)
    best = max(matches, key=lambda match: match.merit)
    _require_one_sample_each(best)
    _require_no_rival(best, matches)
    _require_same_numbering(best)
    _require_rows_to_agree(best)
    return best


def _spelled_alike(tables: Tables, samples: list[str]) -> Iterator[Match]:
    wanted = {name for sample in samples for name in loose_names(sample)} - {""}
    distinct = {cell for _, cells in tables for cell in cells.flat}
    names = {cell for cell in distinct if loose_name(cell) in wanted}
    is_wanted = np.vectorize(names.__contains__, otypes=[bool])
    hits = [is_wanted(cells).sum(axis=0) for _, cells in tables]
    # Each row of a long sheet holds one name, and none of them is worth trying.
    least = max(each.max(initial=0) for each in hits) / 20
    for (title, cells), found in zip(tables, hits, strict=True):
        for j in np.flatnonzero(found > least).tolist():
            rows = find_samples(samples, cells[:, j].tolist())
            # A few numbers may equal numbered samples' names by chance.
            named = any(not loose_name(samples[k]).isdigit() for k in rows)
            enough = named or len(rows) >= max(3, min(len(samples), len(cells) - 1) / 2)
            if enough and not _counts_rows(cells[:, j].tolist()):
                yield Match(title, cells, (j,), rows, samples)


def _overlapping(tables: Tables, samples: list[str], only_sound: bool) -> Iterator[Match]:
    """Yield the matches by words that take in most of the samples or most of the sheet's names."""
    for title, cells in tables:
        for key in likely_keys(samples, cells):
            if any(_counts_rows(cells[:, j].tolist()) for j in key):
                continue
            rows, shared_words = find_by_words(samples, cells[:, list(key)])
            match = Match(title, cells, key, rows, samples, shared_words)
            if not rows or (match.is_loose and len(rows) < len(samples) / 2):
                continue
            entries = len({match.name(row) for row in range(len(cells))})
            # Two columns have more ways than one to agree with some names by chance.
            enough = max(3, min(len(samples), entries - 1) * (0.5 if len(key) == 1 else 0.8))
            sound = match.merit[0] == len(match.rows) >= enough and not match.mixes_samples
            # A column that names each row, unlike one of groups, was meant to name the samples.
            names_rows = len(key) == 1 and entries >= len(cells) - 1
            meant = names_rows and len(rows) >= enough and len(set(map(min, rows.values()))) > 1
            if sound or (meant and not only_sound):
                yield match


def _counts_rows(cells: list[str]) -> bool:
    """Say whether a column is the row numbers that R and pandas write under no heading."""
    numbers = [str(k) for k in range(len(cells))]
    return not cells[0] and cells[1:] in (numbers[1:], numbers[:-1])


def _no_match(table: np.ndarray, samples: list[str]) -> InputError:
    # Either way round, the names are in the line with the most different words.
    lines = [*table[1:].T, *table[:1, 1:]]
    words = [[cell for cell in line if not cell.replace(".", "").isdigit()] for line in lines]
    likely = max(words, key=lambda line: len(set(line)), default=[]) or table.ravel()
    return InputError(
        f"No name in the sample sheet matches a sample. The matrix has {listing(samples, 3)}; "
        f"the sheet has {listing(filter(None, likely), 3) or 'nothing'}. Give the sheet a "
        "column of the matrix's sample names. Samples are never matched by position."
    )


def _require_one_sample_each(match: Match) -> None:
    owners: dict[int, int] = {}
    for k, rows in match.rows.items():
        if (owner := owners.setdefault(rows[0], k)) != k and not is_barcode(match.samples[k]):
            raise InputError(
                f"The sample sheet is ambiguous: its {quote(match.name(rows[0]))} could be the "
                f"sample {quote(match.samples[owner])} or {quote(match.samples[k])}. Use the "
                "matrix's names."
            )


def _require_no_rival(best: Match, matches: list[Match]) -> None:
    for other in matches:
        as_good = (
            other.merit[0] >= best.merit[0] if best.may_be_chance else other.merit == best.merit
        )
        if other.cells is not best.cells or not as_good:
            continue
        if differing := [k for k in best.rows if other.rows.get(k, best.rows[k]) != best.rows[k]]:
            k = differing[0]
            raise InputError(
                f"The sample sheet is ambiguous: both {quote(best.key_heading)} and "
                f"{quote(other.key_heading)} hold the matrix's sample names, in different "
                f"orders. The sample {quote(best.samples[k])} could be the sheet's "
                f"{quote(best.name(best.rows[k][0]))} or {quote(best.name(other.rows[k][0]))}. "
                "Remove the one that does not name the samples."
            )


def _require_same_numbering(match: Match) -> None:
    """Refuse channels counted from 0 on one side and 1 on the other, which would all be shifted."""
    absent = match.absent
    if not match.by_words or not absent or not match.spare:
        return
    if any(all("0" in words_of(name) for name in left) for left in (absent, match.spare)):
        raise InputError(
            "The sample sheet and the matrix seem to count differently, one from 0 and the other "
            f"from 1: only the sheet has {listing(match.spare, 2)}, and only the matrix has "
            f"{listing(absent, 2)}. Number the sheet as the matrix does."
        )


def _require_rows_to_agree(match: Match) -> None:
    """Let a sample's rows differ only as its fractions and injections do."""
    titles = list(map(heading, match.headings))
    if "source name" in titles:  # SDRF has a row for each file, and many facts about files
        return
    first = match.cells[next(iter(match.rows.values()))[0]]
    of_runs = {j for j, t in enumerate(titles) if _OF_RUNS.search(t) or RUN_FILE.search(first[j])}
    for j, which in match.differing.items():
        # Beside a column of runs, one that differs within most samples is about the runs too.
        of_most = of_runs and len(which) > len(match.rows) / 2 and not match.mixes_samples
        alike = j in match.key and not match.by_words
        if not (j in of_runs or of_most or alike or _names_runs(match, j)):
            rows = match.rows[which[0]]
            raise InputError(
                f"The sample sheet is ambiguous: the sample {quote(match.samples[which[0]])} "
                f"matches {len(rows)} entries that differ in {quote(match.headings[j])}: "
                f"{listing(match.cells[rows, j])}. Keep one for each sample."
            )


def _names_runs(match: Match, column: int) -> bool:
    """Say whether a column gives every row a code of its own, as the names of raw files do."""
    cells = [match.cells[row, column] for rows in match.rows.values() for row in rows]
    coded = all(re.search(r"\d", cell) and re.search(r"[^\W\d]", cell) for cell in cells)
    return coded and len(set(cells)) == len(cells) >= 2 * len(match.rows)
