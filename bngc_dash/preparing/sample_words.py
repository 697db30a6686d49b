"""Word what was found in the samples before the fit, and what was done about it."""

from collections.abc import Mapping

from bngc_dash.support import sizes
from bngc_dash.support.wording import Decision, count, listing, quote

NORMALISE, AVERAGE = "Normalise by medians", "Average the replicates"


def adjust(column: str) -> str:
    return f"Adjust for {quote(column)}"


def exclude(names: list[str]) -> str:
    return f"Exclude {quote(names[0])}" if len(names) == 1 else f"Exclude these {len(names)}"


def unequal_loading(share: float) -> str:
    return (
        "The samples look unnormalised: nearly all proteins rise and fall together, and one "
        f"offset for each sample explains {share:.0%} of a typical protein's variance. Unequal "
        "loading can look like links between proteins, so normalise the samples by their medians."
    )


def outliers(names: list[str], times: float) -> str:
    are, them = ("is an outlier,", "it") if len(names) == 1 else ("are outliers, up to", "them")
    return (
        f"{listing(names, 12)} {are} {times:.0f} times as far from the middle as a typical sample. "
        f"One wild sample can make clusters by itself, so check {them}, or exclude {them}."
    )


def near_copies(groups: list[list[str]], left: int | None = None) -> str:
    """Name the groups, and how many samples they would leave, if that matters."""
    shown = "; ".join(listing(group, 3) for group in groups[:2])
    found = (
        f"{sum(map(len, groups))} samples are near-copies, in {count(len(groups), 'group')}"
        f"{', such as' if groups[2:] else ':'} {shown}."
    )
    if left is None:
        return f"{found} So few hardly matter."
    end = ". That is too few for a network." if left < sizes.MIN_SAMPLES else ", so average them."
    return (
        f"{found} If they are technical replicates, there are only {left} independent samples, and "
        f"chance will look like structure{end}"
    )


def batch(column: str, share: float) -> str:
    return (
        f"The proteins follow {quote(column)}, which looks like a plate, plex or batch: in a "
        f"quarter of them it explains {share:.0%} or more of the variance. Clusters will follow it "
        "too, unless you adjust for it."
    )


def followed_by_clusters(
    column: str, share: float, by_all: bool, is_batch: bool, they_vanish: bool
) -> str:
    """Warn that the clusters follow a column, which explains this share of a typical score."""
    text = f"{'Every cluster follows' if by_all else 'Most clusters follow'} {quote(column)}"
    text += ", which looks like a plate, plex or batch" if is_batch else ""
    text += f". It explains {share:.0%} of a typical cluster's score"
    text += ", and without it most of them vanish." if they_vanish else "."
    if is_batch:
        return f"{text} Adjust for it before you interpret them."
    return (
        f"{text} They show which proteins respond to it, not which work together. To see those, "
        "adjust for it."
    )


def few_samples(n: int, left: int) -> Decision:
    worth = f", worth {left} after centring or adjustment" if left < n else ""
    if n < sizes.MIN_SAMPLES:
        meaning = f"A network needs {sizes.MIN_SAMPLES}, but each protein can still be tested."
    elif left <= sizes.VERY_FEW_SAMPLES:
        meaning = "A network of so few is mostly chance: trust its edges and clusters little."
    else:
        meaning = (
            f"With fewer than {sizes.FEW_SAMPLES}, the network and its clusters are "
            "uncertain: treat them as a first look."
        )
    return Decision("samples", f"There are only {n} samples{worth}. {meaning}", warning=True)


def about_cohort(code: str, n: int) -> str:
    tumours = "metastases" if code == "SKCM" else "primary tumours"
    return (
        f"TCGA reverse-phase protein arrays of {n} {tumours}. Antibodies missing in over 20% of "
        "them were left out, and other gaps were filled with the antibody's median."
    )


def small_cohort(n: int) -> str:
    return f"This cohort has only {n} samples, so its edges and clusters are uncertain."


def subset(title: str, value: str, kept: int, total: int) -> Decision:
    rule = f"{quote(title)} is {quote(value)}"
    method = f"Of {total:,} samples, the {kept:,} in which {rule} were used."
    return Decision(
        "subset", f"Used the {kept:,} of {total:,} samples whose {rule}.", method=method
    )


def choice_unset(columns: list[str], use: str) -> Decision:
    text = f"The new sheet lacks {listing(columns)}, so that {use} was unset."
    return Decision("sample_sheet", text, warning=True)


def mixed_types(counts: Mapping[str, int]) -> Decision:
    mix = ", ".join(f"{kind.lower()} ({n:,})" for kind, n in counts.items())
    text = (
        f"The barcodes show a mix of sample types: {mix}. Differences between types can look "
        f"like links between proteins, so consider a subset by {quote('Sample type')}."
    )
    return Decision("samples", text, warning=True)


def nearly_empty(names: list[str], share: float) -> Decision:
    text = f"Left out {count(len(names), 'nearly empty sample')}: {listing(names)}."
    method = (
        f"Samples with under {share:.0%} as many values as the median sample were left "
        f"out ({listing(names, 20)})."
    )
    return Decision("samples", text, warning=True, method=method)


def empty_channels(names: list[str], share: float) -> Decision:
    text = (
        f"Left out {count(len(names), 'empty channel')}, with under {share:.0%} of a typical "
        f"sample's signal: {listing(names)}. To keep one, give it a group in the sample sheet."
    )
    method = (
        f"Empty channels, with under {share:.0%} of the median sample's signal, were left out "
        f"({listing(names, 20)})."
    )
    return Decision("samples", text, warning=True, method=method)


def excluded(names: list[str]) -> Decision:
    text = f"Excluded {count(len(names), 'sample')}, as you chose: {listing(names, 50)}."
    method = f"The analysis excluded {count(len(names), 'sample')} ({listing(names, 20)})."
    return Decision("exclude", text, method=method)


def normalised(least: float, most: float) -> Decision:
    text = (
        "Normalised by medians, as you chose: subtracted from each sample its median difference "
        f"from the proteins' medians ({least:.2g} to {most:.2g})."
    )
    method = "Samples were normalised by subtracting their effects in a median polish."
    return Decision("normalize", text, method=method)


def averaged(which: str, before: int, names: list[str]) -> Decision:
    text = (
        f"Averaged the samples {which} as you chose: {before:,} became "
        f"{count(len(names), 'sample')} ({listing(names, 3)})."
    )
    method = (
        f"Samples {which.split(',')[0]} were averaged, which made {len(names):,} of {before:,}."
    )
    return Decision("replicates", text, method=method)
