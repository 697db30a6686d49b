"""Say why a cluster has its name, or why it has none."""

NO_SET = "No gene set is significant here, so it is called after its hub."
NO_LARGE_SET = "No significant gene set holds enough of it, so it is called after its hub."


def named_by_set(hits: int, size: int, noun: str) -> str:
    return f"The name rests on {hits:,} of its {size:,} {noun} ({hits / size:.0%})."


def one_protein(gene: str, kind: str, members: int, size: int) -> tuple[str, str]:
    """Return the name and the reason for a cluster of one protein's sites or forms."""
    doubt = "They may only follow the amount of that one protein."
    return f"One protein: {kind} of {gene}", f"{_share(members, size)} {kind} of {gene}. {doubt}"


def one_family(stem: str, members: int, size: int) -> tuple[str, str]:
    """Return the name and the reason for a cluster of genes whose symbols start alike."""
    doubt = "Related proteins can cluster just because they share peptides."
    return family(stem), f"{_share(members, size)} {stem} genes. {doubt}"


def family(name: str) -> str:
    return f"{name[0].upper()}{name[1:]} family"


def _share(members: int, size: int) -> str:
    return f"Of its {size:,} members, {members:,} ({members / size:.0%}) are"
