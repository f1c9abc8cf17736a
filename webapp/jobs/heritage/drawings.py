"""The plan of a timber frame by status, and the plot of dated readings. No style sheet is needed to print them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor, log10
from typing import NamedTuple

from markupsafe import Markup, escape

from rules.db11_1689_2019 import field
from rules.db11_1689_2019.field import STATUS_NAMES, Status
from rules.engine import Assessment, Member, Members, Text
from rules.facts.heritage import building, grid, ground
from rules.facts.heritage.timber import BEAMS, COLUMNS, JOINTS

INK, FAINT, FONT = "#17201e", "#aab2ae", "Anju Sans, sans-serif"
SCREEN = 338  # what a card leaves of a phone 360 px wide
_CIRCLE = "M-10 0a10 10 0 1 0 20 0a10 10 0 1 0-20 0"
_TICK = "M-5 0l3.5 4 6.5-8"
# Outline, fill, edge, sign and its colour. No two differ by colour alone.
_SYMBOLS = {
    Status.NOT_MET: ("M-10-10h20v20h-20z", "#b3261e", "#b3261e", "M-5-5l10 10m0-10l-10 10", "#fff"),
    Status.HIDDEN: ("M-10-7h20v14h-20z", "#4a5652", "#4a5652", "M-5 0h10", "#fff"),
    Status.UNSEEN: (_CIRCLE, "#fff", "#4a5652", "", ""),
    Status.OPEN: ("M0-11l11 20h-22z", "#ffcf5c", "#7a4300", "M0-4v6m0 2v2.5", INK),
    Status.ACCEPTED: ("M0-12l12 12-12 12-12-12z", "#6b3fa0", "#6b3fa0", _TICK, "#fff"),
    Status.WITHIN: (_CIRCLE, "#d5e6fb", "#0b57d0", "M-5-2.500h10m-10 5h10", "#0b57d0"),
    Status.SOUND: (_CIRCLE, "#1c7a3e", "#1c7a3e", _TICK, "#fff"),
}
_SHAPES = {
    status: f'<path d="{outline}" fill="{fill}" stroke="{edge}" stroke-width="1.5"/>'
    + (f'<path d="{sign}" fill="none" stroke="{colour}" stroke-width="2.2"/>' if sign else "")
    for status, (outline, fill, edge, sign, colour) in _SYMBOLS.items()
}
_SMALL = {status: f'<g transform="scale(.8)">{shape}</g>' for status, shape in _SHAPES.items()}
_KEY = Text(
    "交点为柱，其右上的小符号为柱头榫卯，两柱之间为梁枋。",
    "Columns stand at the crossings, with their joints beside them and beams between.",
)
_NOT_TO_SCALE = Text("{title}（示意，未按比例）", "{title} (not to scale)")


class Drawing(NamedTuple):
    title: Text
    svg: Markup


class _Sheet(NamedTuple):
    """Where each axis is drawn. The front is at the bottom."""

    xs: Sequence[float]
    ys: Sequence[float]

    def at(self, member: Member) -> tuple[float, float] | None:
        points = member.points if isinstance(member, grid.Placed) else ()
        if not points or points[-1][0] >= len(self.xs) or points[-1][1] >= len(self.ys):
            return None
        (x, y), (far_x, far_y) = points[0], points[-1]
        return (self.xs[x] + self.xs[far_x]) / 2, (self.ys[y] + self.ys[far_y]) / 2

    def axes(self, left: float, below: float, size: float) -> str:
        xs, ys = self
        lines = [f"M{x:.1f} {ys[0]:.1f}V{ys[-1]:.1f}" for x in xs] + [f"M{xs[0]:.1f} {y:.1f}H{xs[-1]:.1f}" for y in ys]
        marks = [text(x, below, str(n), size) for n, x in enumerate(xs, 1)]
        marks += [text(left, y + size / 3, letter, size) for letter, y in zip(grid.LETTERS, ys, strict=False)]
        return f'<path d="{"".join(lines)}" fill="none" stroke="{FAINT}" stroke-width="1.5"/>{"".join(marks)}'


def text(x: float, y: float, words: str, size: float = 12, anchor: str = "middle") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" font-size="{size:g}" text-anchor="{anchor}">{escape(words)}</text>'


def symbol_at(status: Status, x: float, y: float, scale: float = 1) -> str:
    return f'<g transform="translate({x:.1f} {y:.1f}) scale({scale:.2f})">{_SHAPES[status]}</g>'


def picture(width: float, height: float, title: str, body: str, role: str = "img") -> Markup:
    size = f'width="{width:.0f}" height="{height:.0f}" viewBox="0 0 {width:.0f} {height:.0f}"'
    start = f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="{role}" aria-label="{escape(title)}"'
    return Markup(f'{start} font-family="{FONT}" fill="{INK}">{body}</svg>')


def symbol(status: Status) -> Markup:
    """For a key or a list, where the status is also given in words."""
    return Markup(f'<svg width="24" height="24" viewBox="-12 -12 24 24" aria-hidden="true">{_SHAPES[status]}</svg>')


def tappable(
    found: Assessment, members: Sequence[Member], statuses: Mapping[str, Status], link: str, title: str, language: str
) -> Markup | None:
    """One kind of member on one storey, each a link to `link` plus its id. Bays are drawn equal, to suit a finger."""
    if not (size := grid.shape(found.context)):
        return None
    wide, deep, _ = size
    beams = any(len(each.points) > 1 for each in members if isinstance(each, grid.Placed))
    across, down = max(32, min(72, (SCREEN - 18) // (wide + 1))), 60 if beams else 46
    sheet = _Sheet([18 + across * (n + 0.5) for n in range(wide + 1)], [23 + down * n for n in range(deep, -1, -1)])
    high = down // 2 if beams else down
    target = f'<rect x="{-across / 2:g}" y="{-high / 2:g}" width="{across}" height="{high}" fill-opacity="0"/>'
    names, link = {status: name[language] for status, name in STATUS_NAMES.items()}, str(escape(link))
    parts = [sheet.axes(8, sheet.ys[0] + 32, 13)]
    for each in members:
        if at := sheet.at(each):
            status = statuses[each.id]
            shape = _SHAPES[status]
            if beams:
                bar = f"M{3 - across / 2:g} 0h{across - 6}" if at[1] in sheet.ys else f"M0 {4 - high}v{down - 8}"
                shape = f'<path d="{bar}" stroke="{_SYMBOLS[status][2]}" stroke-width="4" pointer-events="none"/>{_SMALL[status]}'
            parts.append(
                f'<a href="{link}{each.id}" data-status="{status}" transform="translate({at[0]:g} {at[1]:g})">'
                f"<title>{escape(each.name[language])}: {names[status]}</title>{target}{shape}</a>"
            )
    return picture(18 + across * (wide + 1), sheet.ys[0] + 38, title, "".join(parts), "group")


def plans(found: Assessment, language: str) -> list[Drawing]:
    """Each storey of a timber frame with all its columns, beams and joints, and the key. None without a grid."""
    if not (axes := field.axes(found)):
        return []
    scale = min(580 / float(axes.x[-1][1]), 520 / float(axes.y[-1][1]), 36)
    width, depth = float(axes.x[-1][1]) * scale, float(axes.y[-1][1]) * scale
    sheet = _Sheet(
        [335 - width / 2 + float(x) * scale for _, x in axes.x], [24 + depth - float(y) * scale for _, y in axes.y]
    )
    closest = min(abs(b - a) for each in sheet for a, b in pairwise(each))
    size = max(0.2, min(0.85, closest / 46))
    statuses = {kind: field.statuses(found, kind) for kind in (BEAMS, COLUMNS, JOINTS)}

    def symbols(kind: Members, level: str, share: float, aside: float = 0) -> Iterator[str]:
        for each in field.members(found, kind, f"level:{level}"):
            if at := sheet.at(each):
                yield symbol_at(statuses[kind][each.id], at[0] + aside * size, at[1] - aside * size, size * share)

    drawn = []
    for storey in found.context.listing(building.LEVELS).members:
        title = Text("{storey}平面", "{storey}, plan").format(storey=storey.name)
        title = title if axes.to_scale else _NOT_TO_SCALE.format(title=title)
        parts = [
            sheet.axes(sheet.xs[0] - 24, sheet.ys[0] + 28, max(7, min(12, closest * 0.6))),
            *symbols(BEAMS, storey.id, 0.68),
            *symbols(COLUMNS, storey.id, 1),
            *symbols(JOINTS, storey.id, 0.55, 13),
        ]
        top = sheet.ys[0] + 56
        for n, status in enumerate(Status):
            x, y = 24 + 220 * (n % 3), top + 20 * (n // 3)
            parts += symbol_at(status, x, y, 0.7), text(x + 14, y + 4, STATUS_NAMES[status][language], 11, "start")
        parts.append(text(16, top + 64, _KEY[language], 11, "start"))
        drawn.append(Drawing(title, picture(660, top + 72, title[language], "".join(parts))))
    return drawn


def plot(readings: Sequence[tuple[date, Fraction]], title: str, *, downwards: bool = False) -> Markup:
    """Millimetres against time, from zero. Settlement is drawn downwards."""
    left, right, top, bottom = 46, SCREEN - 22, 26, 156
    values = [0, *(float(value) for _, value in readings)]
    low, high = min(values), max(values)
    span = max(high - low, 0.1)
    power = 10.0 ** floor(log10(span / 4))
    step = next(power * each for each in (1, 2, 5, 10) if power * each * 4 >= span)
    ticks = range(floor(low / step), max(ceil(high / step), floor(low / step) + 1) + 1)
    first, last = readings[0][0], readings[-1][0]

    def x(day: date) -> float:
        return left + (right - left) * ((day - first).days / (last - first).days if last > first else 0.5)

    def y(value: float) -> float:
        share = (value / step - ticks[0]) / (len(ticks) - 1)
        return top + (bottom - top) * (share if downwards else 1 - share)

    rules = "".join(f"M{left} {y(n * step):.1f}H{right}" for n in ticks)
    points = [(x(day), y(float(value))) for day, value in readings]
    line = " ".join(f"{a:.1f},{b:.1f}" for a, b in points)
    ends = [(first, "start"), (last, "end")] if last > first else [(first, "middle")]
    parts = [
        f'<path d="{rules}" fill="none" stroke="{FAINT}" stroke-width="0.7"/>',
        *(text(left - 8, y(n * step) + 4, f"{n * step:g}", anchor="end") for n in ticks),
        text(left - 8, 12, "mm", anchor="end"),
        *(text(x(day), bottom + 20, day.isoformat(), anchor=anchor) for day, anchor in ends),
        f'<polyline points="{line}" fill="none" stroke="#0b57d0" stroke-width="2"/>',
        *(
            f'<circle cx="{a:.1f}" cy="{b:.1f}" r="{3.5 if len(points) < 40 else 1.5}" fill="#0b57d0"/>'
            for a, b in points
        ),
    ]
    return picture(SCREEN, bottom + 28, title, "".join(parts))


def plots(found: Assessment, language: str) -> dict[str, Drawing]:
    """Each monitoring point that has readings, by its id."""
    drawn = {}
    for each in found.context.listing(ground.GAUGES).members:
        readings, kind = (found.answers.values.get(fact.key(each)) for fact in (ground.readings, ground.measures))
        if isinstance(readings, tuple):
            what = ground.measures.describe(kind) if isinstance(kind, str) else ground.readings.name
            title = Text("{point}：{what}", "{point}: {what}").format(point=each.name, what=what)
            drawn[each.id] = Drawing(title, plot(readings, title[language], downwards=kind == "settlement"))
    return drawn
