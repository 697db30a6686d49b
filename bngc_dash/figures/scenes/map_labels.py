"""Choose what a map names, the most important first.

What the user asked for and what was found are called out: they stand outside their theme, with a
leader to their disc. Themes have titles, and any other name waits until it fits on its own disc.
"""

from collections import defaultdict
from math import hypot

import numpy as np

from bngc_dash.figures import theme
from bngc_dash.figures.scenes import paint
from bngc_dash.figures.scenes.label_placing import Wish
from bngc_dash.figures.scenes.labels import (
    CALLOUT_SIZE,
    NAME_SIZE,
    TITLE_SIZE,
    text_extent,
    wrapped,
)
from bngc_dash.figures.scenes.model import Look, Node, Outline
from bngc_dash.figures.scenes.placement import Placement, theme_title
from bngc_dash.figures.scenes.spots import Spot, away_from, on_or_off_rim, on_rim
from bngc_dash.results.partition import Partition
from bngc_dash.results.partners import short_labels
from bngc_dash.support.wording import shorten

_MOST_HOLDERS, _MOST_STANDING_OUT, _MOST_RESPONDERS, _MOST_IN_THEME = 4, 3, 6, 12
_MOST_MARKED_CLUSTERS, _MOST_MARKED_EACH = 20, 4
_NEAR_SPOTS = 96  # a lesser name is not worth a long leader
_LONGEST, _LINE = 60, 19  # letters, in a name and in each of its lines
_LATER = 1.5  # a name that says little waits for this much more zoom


class MapWishes:
    """A map's wishes are the labels to try on it, before their places are chosen."""

    def __init__(
        self, partition: Partition, placement: Placement, look: Look, nodes: list[Node]
    ) -> None:
        self.partition, self.placement, self.look, self.nodes = partition, placement, look, nodes
        self.responses = look.tint.responses if look.tint else None

    def in_order(self, outlines: list[Outline], zoom: float) -> list[Wish]:
        """List the wishes. At `zoom`, the whole map fits a laptop's screen."""
        leading = self._holders() or self._findings() or self._standing_out()
        called = self._marked() + leading
        said = {_plain(wish.text) for wish in called}
        titles = [wish for wish in self._titles(outlines, zoom) if _plain(wish.text) not in said]
        chosen = [wish for wish in titles if outlines[wish.owner].chosen]
        telling = [wish for wish in titles if wish.bold and not outlines[wish.owner].chosen]
        quiet = [wish for wish in titles if not wish.bold]
        said |= {_plain(wish.text) for wish in chosen + telling}
        more = self._next_clusters({wish.owner for wish in leading}, said)
        if self.look.lit:
            return called + telling + quiet + self._names_on_discs(leading)
        if self.look.only_responding:
            responding = [wish for wish in titles if wish.text.startswith(paint.ARROWS[1:])]
            return [
                wish._replace(size=NAME_SIZE, urgent=True) for wish in called + responding + more
            ]
        if self.look.selection.theme is not None:
            return chosen + called + more + self._names_on_discs(more) + telling + quiet
        return called + telling + more + quiet + self._names_on_discs(more + leading)

    def _marked(self) -> list[Wish]:
        """Name the user's own proteins, together if they share a cluster."""
        held = defaultdict(list)
        marked = self.look.marked
        for protein, name in zip(marked, short_labels(self.partition, marked), strict=True):
            held[int(self.partition.labels[protein])].append(
                paint.arrow(self.look, "protein", protein) + shorten(name, 24)
            )
        wishes = []
        for cluster in list(filter(self._is_in_view, held))[:_MOST_MARKED_CLUSTERS]:
            names = held[cluster]
            if len(names) > _MOST_MARKED_EACH:
                names[_MOST_MARKED_EACH - 1 :] = [f"and {len(names) - _MOST_MARKED_EACH + 1} more"]
            wishes.append(self._callout(cluster, "\n".join(names), theme.INK, None))
        return wishes

    def _holders(self) -> list[Wish]:
        """Name the clusters that hold most of the chosen gene set or finding."""
        tint, members = self.look.tint, np.array(self.look.lit, int)
        if tint and tint.kind == "set" and not len(members):
            members = np.flatnonzero(tint.scores)
        held, wishes = paint.holders(self.partition, members), []
        for k in list(filter(self._is_in_view, held))[:_MOST_HOLDERS]:
            text = wrapped(f"{k} · {shorten(self._caption(k), _LONGEST)}", 24)
            text += f"\n{held[k]} of the set's {len(members):,}"
            wishes.append(self._callout(k, text, "#ffffff", theme.INK))
        return wishes

    def _findings(self) -> list[Wish]:
        """Name the leading findings, each at the cluster that holds most of it."""
        wishes = []
        for name, sign, protein in paint.leads(self.look):
            if protein is not None and self._is_in_view(k := int(self.partition.labels[protein])):
                text = paint.ARROWS[sign] + _in_lines(name)
                wishes.append(self._callout(k, text, "#ffffff", paint.DIRECTIONS[sign]))
        return wishes

    def _standing_out(self) -> list[Wish]:
        """Label the clusters that the headline names, if no question was asked."""
        partition = self.partition
        if self.responses or self.look.selection.theme is not None:
            return []
        best: dict[str, int] = {}
        for cluster in partition.set_scores.best_named():
            if not partition.is_borrowed(cluster):
                best.setdefault(partition.name(cluster), cluster)
        return [
            self._callout(
                k,
                _in_lines(name),
                "#ffffff",
                theme.INK if self.look.tint else theme.colour(partition, k),
            )
            for name, k in list(best.items())[:_MOST_STANDING_OUT]
        ]

    def _next_clusters(self, called: set[int], said: set[str]) -> list[Wish]:
        """Add plainer labels for the named clusters that respond, or are in the chosen theme."""
        clusters = (self.responses["cluster"].clearest + 1).tolist() if self.responses else []
        is_figure = self.look.only_responding  # which has no zoom to show the rest
        most = _MOST_IN_THEME if is_figure else _MOST_RESPONDERS - len(called)
        if self.look.selection.theme is not None:
            clusters, most = [*clusters, *range(1, len(self.nodes) + 1)], _MOST_IN_THEME
        named: dict[str, int] = {}
        for k in filter(self._is_in_view, clusters):
            name = paint.cluster_name(self.partition, self.look, k)
            if name and k - 1 not in called and name not in said:
                named.setdefault(name, k)
        wishes = []
        for name, k in list(named.items())[: max(most, 2)]:
            text = paint.arrow(self.look, "cluster", k - 1) + _in_lines(name)
            wish = self._callout(k, text, theme.INK, None)
            spots = wish.spots if is_figure else wish.spots[:_NEAR_SPOTS]
            wishes.append(wish._replace(bold=False, urgent=False, spots=spots))
        return wishes

    def _titles(self, outlines: list[Outline], zoom: float) -> list[Wish]:
        """Ask for each theme's title. It is bold if it names something that matters here."""
        partition, wishes, chosen = self.partition, [], self.look.selection.theme
        for place, rim in sorted(enumerate(outlines), key=lambda each: not each[1].number):
            arrow = paint.arrow(self.look, "theme", rim.number - 1)
            name = partition.theme_name if partition.has_themes else partition.name
            is_named = bool(rim.number and name(rim.number))
            bold = rim.chosen or (is_named and bool(arrow or not self.responses))
            least = 0 if bold or is_named or arrow or not rim.number else _LATER * zoom
            ink = (
                rim.colour
                if chosen in (None, rim.number) and not self.look.lit
                else theme.FAINT_INK
            )
            text = arrow + theme_title(partition, rim.number)
            size = CALLOUT_SIZE if rim.chosen else TITLE_SIZE if bold else NAME_SIZE
            may_stand_off = arrow and (bold or self.look.only_responding)
            spots = (on_or_off_rim if may_stand_off else on_rim)(rim.corners)[:_NEAR_SPOTS]
            wishes.append(Wish(place, True, text, size, bold, ink, None, spots, least))
        return wishes

    def _names_on_discs(self, called: list[Wish]) -> list[Wish]:
        """Ask for each cluster's name on its disc, from the zoom at which it fits there."""
        wishes, said = [], {(wish.owner, _plain(wish.text)) for wish in called}
        titles = {
            number: self.partition.theme_caption(number) for number in self.placement.outlines
        }
        for place, node in enumerate(self.nodes):
            k, number = node.number, int(self.partition.themes[place])
            caption = self._caption(k)
            text = paint.arrow(self.look, "cluster", place) + wrapped(caption, 13)
            fits = (hypot(*text_extent(text, NAME_SIZE, False)) / 2 + 1) / node.radius
            # A name that is already on the map, or that is only a hub's, can wait.
            waits = (place, caption) in said or caption == titles[number]
            waits |= not paint.cluster_name(self.partition, self.look, k)
            ink = theme.INK if self._is_in_view(k) else theme.FAINT_INK
            spots, least = [Spot(node.x, node.y, (0, 0))], fits * (_LATER if waits else 1)
            wishes.append(Wish(place, False, text, NAME_SIZE, False, ink, None, spots, least))
        return sorted(wishes, key=lambda wish: wish.least_zoom)

    def _callout(self, cluster: int, text: str, ink: str, fill: str | None) -> Wish:
        node = self.nodes[cluster - 1]
        around = self.placement.outlines[int(self.partition.themes[cluster - 1])]
        spots = away_from(node.x, node.y, node.radius, around)
        return Wish(cluster - 1, False, text, TITLE_SIZE, True, ink, fill, spots, urgent=True)

    def _caption(self, cluster: int) -> str:
        return paint.cluster_caption(self.partition, self.look, cluster)

    def _is_in_view(self, cluster: int) -> bool:
        """Say whether a cluster is on the map, and in the chosen theme if there is one."""
        chosen = self.look.selection.theme
        on_map = 1 <= cluster <= len(self.nodes)
        return on_map and chosen in (None, self.partition.themes[cluster - 1])


def _in_lines(name: str) -> str:
    return wrapped(shorten(name, _LONGEST), _LINE)


def _plain(text: str) -> str:
    return text.lstrip("".join(paint.ARROWS)).replace("\n", " ")
