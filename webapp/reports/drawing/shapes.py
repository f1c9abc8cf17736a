"""What the plan and the elevations are drawn with. A unit is about a pixel on a phone."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from markupsafe import Markup, escape

from rules.engine import Value
from rules.engine.numbers import show_quantity
from webapp.reports.drawing.sketch import size_of

INK, GREY, RED, BLUE, AMBER = "#222", "#555", "#b3261e", "#14508c", "#8a5200"
WIDTH, BADGE_HEIGHT, GAP = 360, 17, 3


class Look(NamedTuple):
    """Each kind of badge has its own outline or sign, so that a black-and-white copy loses nothing."""

    colour: str
    tint: str  # of a wall's face
    filled: bool = False
    dashes: str = ""
    corner: float = BADGE_HEIGHT / 2


LOOKS = {
    "within": Look(BLUE, "#e1edf8"),
    "over": Look(RED, "#f8d9d5", filled=True),
    "doubt": Look(AMBER, "#fdeecb", dashes="3 2"),
    "idle": Look(GREY, "#f1f1f1"),
    "defect": Look(RED, "#fff", corner=0),
    "photo": Look(INK, "#fff", filled=True, corner=2),
}
_ICONS = {
    "defect": '<path d="M3 4.5h11l-5.5 -10z" fill="{ink}"/>',
    "photo": '<path d="M3 4.5v-7.5h3l1 -1.5h3l1 1.5h3v7.5z" fill="{ink}"/><circle cx="8.5" cy="0.6" r="2.2" fill="{paper}"/>',
}


class Badge(NamedTuple):
    kind: str  # one of `LOOKS`
    words: str

    @property
    def width(self) -> float:
        letters = sum(3.6 if each in " ." else 8.4 if each.isupper() or each == "×" else 7 for each in self.words)
        return max(letters + (21 if self.kind in _ICONS else 11), BADGE_HEIGHT)

    def at(self, x: float, y: float) -> str:
        """Centred on the point."""
        look, icon = LOOKS[self.kind], _ICONS.get(self.kind, "")
        ink, paper = ("#fff", look.colour) if look.filled else (look.colour, "#fff")
        return (
            f'<g class="badge-{self.kind}" transform="translate({x - self.width / 2:.1f} {y:.1f})">'
            f'<rect y="{-BADGE_HEIGHT / 2}" width="{self.width:.1f}" height="{BADGE_HEIGHT}" rx="{look.corner}" '
            f'fill="{paper}" stroke="{look.colour}" stroke-width="1.2"{dashed(look.dashes)}/>'
            f"{icon.format(ink=ink, paper=paper)}{text(self.width / 2 + (6 if icon else 0), 4.4, self.words, ink)}</g>"
        )

    @property
    def alone(self) -> Markup:
        """For a key."""
        width, height = round(self.width + 2), BADGE_HEIGHT + 2
        return Markup(
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
            f'font-family="Anju Sans, sans-serif">{self.at(width / 2, height / 2)}</svg>'
        )


class Shown(NamedTuple):
    """What a drawing says of one wall. Without a calculation it has no `look`."""

    look: Look | None = None
    badges: Sequence[Badge] = ()


def numbered(marks: Mapping[str, Iterable[object]], kind: str = "within") -> dict[str, Shown]:
    """Colour these walls, by id, as one of `LOOKS`, and put their numbers on them."""
    words = {id: ", ".join(map(str, numbers)) for id, numbers in marks.items()}
    return {id: Shown(LOOKS[kind], [Badge(kind, each)] if each else []) for id, each in words.items()}


class Patch(NamedTuple):
    """The room that something takes, by its centre."""

    x: float
    y: float
    width: float
    height: float

    def overlap(self, other: Patch) -> float:
        across = (self.width + other.width) / 2 - abs(self.x - other.x)
        down = (self.height + other.height) / 2 - abs(self.y - other.y)
        return max(across, 0) * max(down, 0)


def clearest(spots: Sequence[Patch], taken: Sequence[Patch]) -> Patch:
    """The first that is free, or else the one that covers least."""
    free = (spot for spot in spots if not any(map(spot.overlap, taken)))
    return next(free, None) or min(spots, key=lambda spot: sum(map(spot.overlap, taken)))


def row(badges: Sequence[Badge], x: float, y: float) -> str:
    """Side by side, centred on the point."""
    at, drawn = x - (sum(each.width + GAP for each in badges) - GAP) / 2, []
    for each in badges:
        drawn.append(each.at(at + each.width / 2, y))
        at += each.width + GAP
    return "".join(drawn)


def column(badges: Sequence[Badge], x: float, y: float) -> str:
    step = BADGE_HEIGHT + GAP
    return "".join(each.at(x, y + step * (n - (len(badges) - 1) / 2)) for n, each in enumerate(badges))


def picture(kind: str, width: float, height: float, label: str, shapes: Iterable[str]) -> Markup:
    return Markup(
        f'<svg xmlns="http://www.w3.org/2000/svg" class="{kind}" viewBox="0 0 {width:.0f} {height:.0f}" role="img" '
        f'aria-label="{escape(label)}" font-family="Anju Sans, sans-serif">'
        f'<rect width="{width:.0f}" height="{height:.0f}" fill="#fff"/>{"".join(shapes)}</svg>'
    )


def text(x: float, y: float, words: str, colour: str = INK, size: float = 12) -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:.1f}" text-anchor="middle" fill="{colour}">{escape(words)}</text>'


def upright(x: float, y: float, words: str, colour: str = INK, size: float = 13) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f}) rotate(-90)">{text(0, 0, words, colour, size)}</g>'


def dashed(dashes: str) -> str:
    return f' stroke-dasharray="{dashes}"' if dashes else ""


def label_of(answer: Value) -> str:
    return "?" if size_of(answer) is None else show_quantity(answer)
