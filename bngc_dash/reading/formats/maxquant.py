"""Declare MaxQuant's proteinGroups.txt and site tables."""

from bngc_dash.reading.declarations import NO_SAMPLES, Caution, Program

_SPLIT_SITES = (
    "This MaxQuant site table splits each sample into columns ending in ___1, ___2 and ___3. Use "
    "“Expand site table” in Perseus, or use proteinGroups.txt."
)
_LABELS = (
    "This is a SILAC search, and each label's intensity was read as a sample of its own. If one "
    "label is a shared reference, choose the “Ratio H/L normalized” columns."
)
_PER_PLEX = (
    "This TMT search also has LFQ intensities, but only one for each plex. The reporter "
    "intensities were used, as they have a value for each sample."
)
_THREE = "This search has three SILAC labels. Only the ratios of heavy to light were used."

PROGRAM = Program(
    "MaxQuant",
    [r"(majority )?protein ids|localization prob|(lfq ?|reporter )intensity .+|protein group ids"],
    [
        r"LFQ intensity (.+)",
        # With experiments named, the columns with no name are sums over them.
        r"Reporter intensity corrected (\d+ (?P<plex>.+))",
        r"Reporter intensity corrected (\d+)",
        r"Reporter intensity (\d+ (?P<plex>.+))",
        r"Reporter intensity (\d+)",
        r"Ratio H.L normalized (.+)",
        r"Intensity (.+)",
        r"iBAQ (?!peptides$)(.+)",
    ],
    channels="Reporter .*",
    protein_file="proteinGroups.txt",
    sheet=r"proteinGroups(\.txt)?",
    cautions=[
        Caution(_SPLIT_SITES, ["localization prob"], refuses=True),
        # Without their split columns, a TMT search would be left with each plex's sum.
        Caution(_SPLIT_SITES, ["localization prob", "reporter.*"], "(?!reporter).*", refuses=True),
        Caution(f"{NO_SAMPLES}.", ["majority protein ids", "peptides", "intensity"], refuses=True),
        Caution(_PER_PLEX, ["lfq ?intensity .+"], "reporter.*"),
        Caution(_THREE, ["ratio m l.*"], "ratio h l.*"),
        Caution(_LABELS, ["ratio h l.*"], "(?!ratio h l).+"),
    ],
)
