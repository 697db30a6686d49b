"""Find which TMT plex each sample was run in, where the samples' names say so."""

import re
from collections import Counter
from collections.abc import Sequence

_CHANNEL = re.compile(r"(?<!\d)(?:12[6-9]|13[0-5])(?:[ _]?[NC]D?)?(?![A-Za-z\d])")
_PLEX = re.compile(
    r"(?<![A-Za-z])(?:(?i:plex)[ _.-]?(?:\d+|[A-Z])|(?i:set|tmt|mix)[ _.-]?\d+)(?![A-Za-z\d])"
)
_LARGEST = 35


def find_plexes(samples: Sequence[str]) -> list[str] | None:
    """Return each sample's plex, such as Set2 in "Set2_liver" or F3 in "F3: 127N", or None."""
    channels = [_CHANNEL.search(name) for name in samples]
    readings = [[match[0] if (match := _PLEX.search(name)) else "" for name in samples]]
    if any(match and not match[0].isdigit() for match in channels) or all(channels):
        readings.append([m.string[: m.start()].strip(" _.:,-") if m else "" for m in channels])
    for plexes in readings:
        sizes = Counter(plexes)
        if (
            "" not in sizes
            and 1 < len(sizes) <= len(samples) / 3
            and max(sizes.values()) <= _LARGEST
        ):
            return plexes
    return None
