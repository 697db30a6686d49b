"""Word the results of several data sets: what holds, what replicates, and what differs."""

from collections.abc import Mapping, Sequence

import pandas as pd

from bngc_dash.method.several.preservation import FEWEST_MEMBERS
from bngc_dash.reference.paper import PAPER_DATA_DIFFER
from bngc_dash.results.analysis_words import changed_settings
from bngc_dash.results.group import Group
from bngc_dash.results.partition import SIGNIFICANT
from bngc_dash.results.several.pairing import distinct_names
from bngc_dash.samples.answer import RESPONDS
from bngc_dash.support.wording import count

KEPT, SPLIT, LOST, UNMEASURED = "kept", "split", "lost", "not measured"
FATE_RULE = (
    "Kept: most members are still in one cluster. Split: most are in a few pieces. "
    "Lost: most are scattered."
)
STANDS_OUT = f"A pathway stands out in a set if a cluster there holds it at q < {SIGNIFICANT}."
DISAGREEMENT = "The sets often disagree, so many of these placements are uncertain."
SAME_DATA = "The two studies hold the same data, so this is no independent test."


def sets_title(kind: str, names: Sequence[str]) -> str:
    """Return the title of a result of this kind, such as "Consensus of LUAD and LUSC"."""
    sets = " and ".join(names) if len(names) == 2 else count(len(names), "data set")
    return f"{kind.title()} of {sets}"


def by_set(names: Sequence[str], texts: Sequence[Sequence[str]]) -> list[str]:
    return [f"{name}: {text}" for name, own in zip(names, texts, strict=True) for text in own]


def cluster_counts(counts: pd.Series) -> str:
    if counts.min() == counts.max():
        return f"Each set has {count(counts.max(), 'cluster')} of four or more."
    return (
        f"The sets have from {counts.min()} ({counts.idxmin()}) to {counts.max()} "
        f"({counts.idxmax()}) clusters of four or more."
    )


def standing_out(found: pd.Series, titles: Mapping[str, str], sets: int) -> str:
    """Name the pathways with `titles` that stand out in most sets, to follow another sentence."""
    often = found[found.isin(list(titles))].value_counts()
    if often.empty:
        return ""
    if often.iloc[0] == sets == 2:
        both = [titles[name] for name in often.index[often == 2][:3]]
        others = ", among others" if len(found) - found.nunique() > len(both) else ""
        return f" Standing out in both: {'; '.join(both)}{others}."
    named = "; ".join(f"{titles[name]} in {number}" for name, number in often[:3].items())
    return f" Standing out most often: {named} of {sets}."


def holding_sentence(table: pd.DataFrame, names: Sequence[str]) -> str:
    """Say how many clusters of the first study hold in the second."""
    first, second = names
    tested, held = table["z"].notna().sum(), table["preserved"].sum()
    if not tested:
        return f"No cluster of {first} could be tested in {second}."
    verb = "holds" if held == 1 else "hold"
    sentence = f"{held:,} of {count(tested, 'cluster')} of {first} {verb} in {second}"
    if untested := len(table) - tested:
        sentence += f"; {untested:,} more had too few members there to test"
    return sentence + "."


def matching_sentence(shared: int, total: int) -> str:
    return (
        f"{shared:,} of {total:,} proteins were found again, by name or gene. "
        f"A cluster holds if its members there, {FEWEST_MEMBERS} or more, are more tightly "
        f"correlated than random sets of their size (q < {SIGNIFICANT})."
    )


def shared_samples(shared: int, total: int, names: Sequence[str]) -> str:
    return (
        f"{shared:,} of the {total:,} samples of {names[1]} are also in {names[0]}, so this is no "
        "independent test: clusters will seem to hold, and the two will seem alike. Compare "
        "groups that share no samples."
    )


def replication(table: pd.DataFrame, names: Sequence[str]) -> str:
    rows = table[table["term"] == table["term"].iloc[0]]
    responding = rows[rows["q_value"] < RESPONDS]
    tested = responding["replicated"].dropna()
    if responding.empty:
        return f"No cluster responds in {names[0]}, so there is no effect to replicate."
    sentence = (
        f"Of {count(len(responding), 'cluster')} with a response in {names[0]}, "
        f"{tested.sum():,} {'replicates' if tested.sum() == 1 else 'replicate'} in {names[1]}"
    )
    if untested := len(responding) - len(tested):
        sentence += f"; {untested:,} had too few members there to test"
    return f"{sentence}."


def fates(each: pd.Series, names: Sequence[str]) -> str:
    first, second = names
    kept, split, lost, unmeasured = (
        (each == fate).sum() for fate in (KEPT, SPLIT, LOST, UNMEASURED)
    )
    if unmeasured == len(each):
        return f"{first} has no cluster with enough members in {second} to follow."
    sentence = (
        f"Of {count(len(each), 'cluster')} in {first}, {kept:,} "
        f"{'is' if kept == 1 else 'are'} kept in {second}, {split:,} split and {lost:,} lost"
    )
    if unmeasured:
        sentence += f"; {unmeasured:,} {'is' if unmeasured == 1 else 'are'} not measured there"
    return sentence + "."


def breaking_by_chance(preserved: pd.Series, second: str) -> str:
    """Say how many of the clusters that were split or lost are `preserved` all the same."""
    if preserved.empty:
        return ""
    return (
        "Clusters also break up by chance between two samples of one tissue: "
        f"{preserved.sum():,} of the {len(preserved):,} split or lost are still "
        f"correlated in {second}, beyond random sets of their size."
    )


def settings_sentence(several: Group) -> str:
    """Say how the sets' settings differ from the defaults; "" if they do not."""
    settings = [member.settings for member in several.analyses]
    changes = [", ".join(changed_settings(vars(own) | {"atlas": None})) for own in settings]
    if len(set(changes)) == 1:
        text = changes[0] and f"All sets were analysed with {changes[0]}."
    else:
        names = distinct_names(member.dataset for member in several.analyses)
        told = [f"{name} ({own})" for name, own in zip(names, changes, strict=True) if own]
        text = f"These keep the settings that they were saved with: {'; '.join(told)}."
    if any(own.atlas is False for own in settings):
        text += " The atlas is left out, so that sets cannot agree because both borrowed."
    return text.strip()


def sharing_sentence(consensus: Group, left_out: pd.DataFrame, k: int, k_given: bool) -> str:
    """Say how many clusters a consensus could have, and which proteins it left out."""
    dropped = left_out["dataset"].value_counts(sort=False)
    parts = ", ".join(f"{number:,} of {name}" for name, number in dropped.items())
    rule = "as set" if k_given else "by the paper's rule"
    sentence = f"Up to {k} clusters ({rule}) of the proteins that all sets share. "
    sentence += f"Left out: {parts}." if parts else "None was left out."
    return f"{sentence} {settings_sentence(consensus)}".strip()


def paper_sentence(against_paper: pd.DataFrame) -> str:
    verdicts = against_paper["enriched_in"].tolist()
    both, missed = verdicts.count("both"), verdicts.count("only the paper")
    return (
        f"Of the paper's {both + missed} enriched pairs of cancer and pathway, {both} are found "
        f"here too, along with {verdicts.count('only here')} that it lacks. {PAPER_DATA_DIFFER}"
    )
