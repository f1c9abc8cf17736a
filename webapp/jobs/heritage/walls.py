"""A brick-timber building's walls by storey and direction. The survey has their lengths, but not their positions."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rules.db11_1689_2019 import field
from rules.db11_1689_2019.field import STATUS_NAMES, Status
from rules.engine import Assessment, Member, Text
from rules.engine.numbers import show_quantity
from rules.facts.heritage import brick, building
from webapp.jobs.heritage.drawings import FAINT, INK, Drawing, picture, symbol_at, text

WIDTH, LONGEST, ROW, MOST, LONGEST_NAME = 660, 230, 24, 24, 24
_TITLE = Text("{storey}砖墙（示意图，不表示位置）", "{storey}, brick walls (a diagram, with no positions)")
_DIRECTIONS = {"cross": Text("横墙", "Cross walls"), "long": Text("纵墙", "Long walls")}
_KEY = Text(
    "墙长按比例。黑色为承重墙，灰色为其他墙；白色一段为洞口总宽；虚线为墙长未定。",
    "Lengths are to scale. Black bears load; the white part is all the openings together; dashes mean no exact length.",
)


def diagrams(found: Assessment, language: str) -> list[Drawing]:
    """One for each storey, or more if it has too many walls for a page."""
    if found.answers.values.get(building.kind.id) != "brick_timber":
        return []
    walls, status = field.members(found, brick.WALLS), field.statuses(found, brick.WALLS)
    scale = LONGEST / (max((_metres(found, brick.length.key(each)) for each in walls), default=0) or 1)
    drawn = []
    for storey in found.context.listing(building.LEVELS).members:
        own = sorted((each for each in walls if each.ids["level"] == storey.id), key=lambda each: each.ids["direction"])
        title = _TITLE.format(storey=storey.name)
        for start in range(0, len(own), MOST):
            rows = list(_rows(found, own[start : start + MOST], status, scale, language))
            body = "".join(f'<g transform="translate(0 {ROW * n + 14})">{row}</g>' for n, row in enumerate(rows))
            key = text(8, ROW * len(rows) + 20, _KEY[language], 11, "start")
            drawn.append(Drawing(title, picture(WIDTH, ROW * len(rows) + 28, title[language], body + key)))
    return drawn


def _metres(found: Assessment, key: str) -> float:
    value = found.answers.values.get(key)
    return float(value) if isinstance(value, int | Fraction) else 0


def _rows(
    found: Assessment, walls: Sequence[Member], status: dict[str, Status], scale: float, language: str
) -> Iterator[str]:
    for code, heading in _DIRECTIONS.items():
        if some := [each for each in walls if each.ids["direction"] == code]:
            yield text(8, 5, heading[language], 13, "start") + f'<path d="M8 11H{WIDTH - 8}" stroke="{FAINT}"/>'
        for wall in some:
            label = found.answers.values.get(brick.WALL.label.key(wall))
            name = label if isinstance(label, str) else wall.id.split("-", 2)[2]
            name = name if len(name.encode("gb18030")) <= LONGEST_NAME else name[: LONGEST_NAME // 2] + "…"
            says = STATUS_NAMES[status[wall.id]][language]
            yield (
                text(166, 4, name, anchor="end")
                + _bar(found, wall, scale)
                + symbol_at(status[wall.id], 484, 0, 0.7)
                + text(498, 4, says, 11, "start")
            )


def _bar(found: Assessment, wall: Member, scale: float) -> str:
    values = found.answers.values
    length = values.get(brick.length.key(wall))
    if not isinstance(length, int | Fraction):
        return f'<path d="M176 0h80" stroke="{INK}" stroke-width="2" stroke-dasharray="5 4"/>'
    whole = float(length) * scale
    gap = min(whole, _metres(found, brick.openings.key(wall)) * scale)
    fill = INK if values.get(brick.bearing.key(wall)) is True else FAINT
    return (
        f'<rect x="176" y="-5" width="{whole:.1f}" height="10" fill="{fill}" stroke="{INK}"/>'
        f'<rect x="{176 + (whole - gap) / 2:.1f}" y="-4.5" width="{gap:.1f}" height="9" fill="#fff"/>'
    ) + text(182 + whole, 4, show_quantity(length, brick.length.unit, 2), 11, "start")
