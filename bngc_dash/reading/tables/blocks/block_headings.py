"""Tell from their headings which columns are statistics, and which quantity the others hold."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence

from bngc_dash.reading.vocabulary import RUN_FILE, heading
from bngc_dash.support.sequences import shared_start

_STATISTICS = (
    r"means?|avg|averages?|medians?|st ?dev|std ?(?:dev|err(?:or)?)|ratios?|fold ?change|grouped"
    r"|log2? ?fc|[pq] ?val(?:ue)?s?|padj|fdr|c?scores?|counts?|peptides?|psms?|coverage|lod"
    r"|nr of \w+|(?<=\w )(?:vs|versus)(?= \w)"
)
_QUANTITIES = (
    r"(?:max ?)?lfq|r?ibaq|intensit(?:y|ies)|abundances?|quantity|log ?(?:2|10)|nsaf|em ?pai|top3"
    r"|(?:un)?normali[sz]ed|scaled|imputed|corrected|npx"
)
# These also name samples: SD for stable disease, Norm for normal tissue, Total for a fraction.
_MAYBE_STATISTICS = (
    r"r?sd|se|sem|std|cv|fc|sum|var|variance|diff|delta|z|zscore|n|spectra|spec|spc|pep|min|max"
    r"|minimum|maximum|iqr|geomean|significance|rank|prob|probability|rt"
)
_MAYBE_QUANTITIES = (
    r"raw|norm|log|ln|lg|area|total|unique|razor|adj|adjusted|centered|centred|vsn|combat|irs|tmm"
)
_ANY = f"{_STATISTICS}|{_QUANTITIES}|{_MAYBE_STATISTICS}|{_MAYBE_QUANTITIES}"
_WORD = re.compile(rf"\b(?:{_ANY})\b")
_STATISTIC, _QUANTITY = re.compile(_STATISTICS), re.compile(_QUANTITIES)
_DOUBTFUL = re.compile(_MAYBE_STATISTICS)
_UNSURE = re.compile(f"(?!min|max|geomean)(?:{_MAYBE_STATISTICS}|peptides?|counts?|scores?)")
_AVERAGE = re.compile(r"mean|median|av[eg]|grouped|total|\b(?:sum|lod|ci)|quantile|\bq[13]\b")
_NUMBERED_GROUP = re.compile(r"corrected \d+|log (?:2|10)")
_TOKEN_EDGE = re.compile(r"(?<=[^\W_])(?=[\W_])|(?<=[\W_])(?=[^\W_])")
_LEADING = re.compile(rf"(?:(?:{_ANY}|reporter|ion)[\W_]+)+", re.I)
_TRAILING = re.compile(rf"(?:[\W_]+(?:{_ANY}))*[)\]]?$", re.I)
_RANKS = (
    (re.compile(r"(?:max ?)?lfq|normali[sz]ed|norm|corrected|npx"), 2),
    (re.compile(r"raw|unnormali[sz]ed|r?ibaq|scaled|imputed|unique|total|nsaf|empai"), -2),
    (re.compile(r"log.*|ln|lg"), -1),
)

Marks = frozenset[str]


def find_marks(names: Sequence[str]) -> list[Marks]:
    """Return each heading's marks: its words that tell of a quantity, such as "lfq" or "mean"."""
    titles = [heading(name) for name in names]
    words = [frozenset(_WORD.findall(title)) for title in titles]
    # A doubtful word counts once it is all that tells two columns of one sample apart.
    twins: dict[str, set[Marks]] = defaultdict(set)
    for title, own in zip(titles, words, strict=True):
        twins[" ".join(_WORD.sub("", title).split()) if own else title].add(own)
    differing = [
        frozenset.union(*group) - frozenset.intersection(*group)
        for group in twins.values()
        if len(group) > 1
    ]
    recurring = {w for w in set().union(*differing) if sum(w in each for each in differing) >= 3}
    numbered = sum(any(map(str.isdigit, title)) for title in titles) >= max(4, len(titles) / 2)
    in_numbered = {
        word for t in titles if any(map(str.isdigit, t)) for word in re.findall(r"[^\W\d]{2,}", t)
    }
    # A barcode's letters can spell anything, as in TCGA-VS-A8EK.
    forms = [re.sub(r"[A-Z\d]", "X", name) for name in names]
    codes = Counter(form for form, own in zip(forms, words, strict=True) if not own)

    def marks(name: str, form: str, own: Marks) -> Marks:
        if RUN_FILE.search(name) or (name.isupper() and len(name) > 9 and codes[form] > 2):
            return own & recurring
        if numbered and not any(map(str.isdigit, name)):  # ctrl_SD among ctrl_1, ctrl_2 …
            # "drug/ctrl" compares two groups of these columns, whereas "A/J" is a strain of mice.
            own |= {"ratio"} if "/" in name and set(heading(name).split()) & in_numbered else set()
            return frozenset(
                w for w in own if w in recurring or _is_sure(w) or _DOUBTFUL.fullmatch(w)
            )
        return frozenset(word for word in own if word in recurring or _is_sure(word))

    return list(map(marks, names, forms, words))


def unsure_words(name: str, marks: Marks) -> Marks:
    """Return the marks that may name a sample instead, as N does normal tissue."""
    if marks and _NUMBERED_GROUP.fullmatch(heading(name)):
        return marks
    return frozenset(filter(_UNSURE.fullmatch, marks))


def find_twins(names: Sequence[str]) -> tuple[list[int], list[int]]:
    """Find names that recur with one same start or end added. Return the places of both."""
    places = {name: k for k, name in enumerate(names)}
    pairs = defaultdict(list)
    for k, name in enumerate(names):
        for edge in () if name.isalnum() else _TOKEN_EDGE.finditer(name[:200]):
            start, end = name[: edge.start()], name[edge.start() :]
            for rest, affix in ((start, f"*{end}"), (end, f"{start}*")):
                if rest in places:
                    pairs[affix].append((places[rest], k))
    found = max(pairs.values(), key=len, default=[])
    if len(found) < max(4, len(names) / 5):
        return [], []
    return [plain for plain, _ in found], [twin for _, twin in found]


def are_statistics(marks: Marks) -> bool:
    """Return whether a heading's marks make it a statistic, and not a measurement."""
    # "Median normalized" is a way of normalising, and no median.
    method = {"median", "mean"} if marks & {"normalized", "normalised", "norm", "centered"} else ()
    return any(
        word in ("vs", "versus") or _STATISTIC.fullmatch(word) or _DOUBTFUL.fullmatch(word)
        for word in marks.difference(method)
    )


def rank(marks: Marks) -> int:
    """Rate a heading's marks, higher for a quantity that is more often the one to analyse."""
    return sum(worth for words, worth in _RANKS if any(map(words.fullmatch, marks)))


def names_a_quantity(text: str) -> bool:
    """Return whether a heading surely tells of a quantity or a statistic."""
    return any(_is_sure(word) or word in ("raw", "log") for word in _WORD.findall(heading(text)))


def names_an_average(text: str) -> bool:
    """Return whether a heading tells of a column that has a sample's scale without being one."""
    return bool(_AVERAGE.search(heading(text)))


def names_an_extreme(text: str) -> bool:
    """Return whether a heading tells of a minimum or a maximum."""
    return bool(re.search(r"\bm(?:in|ax)", heading(text)))


def label(names: Sequence[str], taken: Sequence[str] = ()) -> str:
    """Return a pattern for these names, or else the first and the last."""
    if len(names) == 1:
        return names[0]
    start, end = _affixes(names)
    start, end = re.sub(r"[^\W_]+$", "", start), re.sub(r"^[^\W_]+", "", end)
    if (start or end) and f"{start}*{end}" not in taken:
        return f"{start}*{end}"
    return f"{names[0]} … {names[-1]}"


def sample_names(names: Sequence[str]) -> list[str]:
    """Return the names without the words for the quantity that they all share."""
    start, end = _affixes(names)
    leading, trailing = _LEADING.match(start), _TRAILING.search(end[-60:])
    first = leading.end() if leading else 0
    last = len(trailing[0]) if trailing and (first or len(trailing[0]) > 1) else 0
    short = [name[first : len(name) - last] for name in names]
    return short if all(short) else list(names)


def _affixes(names: Sequence[str]) -> tuple[str, str]:
    return shared_start(names), shared_start([name[::-1] for name in names])[::-1]


def _is_sure(word: str) -> bool:
    return word in ("vs", "versus") or bool(_STATISTIC.fullmatch(word) or _QUANTITY.fullmatch(word))
