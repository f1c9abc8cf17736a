"""Arrows and circles on a photo. The picture is never touched: they lie over it, and can be taken off again.

A mark is stored as `[kind, x1, y1, x2, y2]`, in thousandths of the picture's width and height. An arrow points at its
second point; a circle fills the box between the two.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from math import atan2, cos, sin
from typing import Any, NamedTuple

from markupsafe import Markup

from rules.engine import Text
from webapp.errors import Refused

MOST, WHOLE = 30, 1000
TOO_MANY = Text("一张照片最多 {most} 个标记，请先撤销一个。", "A photo takes at most {most} marks. Undo one first.")
UNREADABLE = Text("标记无法读取，请重新画。", "The marks could not be read. Please draw them again.")
_SPELT = re.compile(r"(arrow|circle)(?:,(?:1000|[0-9]{1,3})){4}")


class Mark(NamedTuple):
    kind: str
    x1: int
    y1: int
    x2: int
    y2: int


def read(typed: str) -> tuple[Mark, ...]:
    """As a form sends them: `arrow,10,20,300,400 circle,…`."""
    words = typed.split()
    if len(words) > MOST:
        raise Refused(TOO_MANY.format(most=MOST), "marks")
    if not all(map(_SPELT.fullmatch, words)):
        raise Refused(UNREADABLE, "marks")
    return tuple(dict.fromkeys(Mark(kind, *map(int, at)) for kind, *at in (word.split(",") for word in words)))


def spell(marks: Iterable[Sequence[Any]]) -> str:
    return " ".join(",".join(map(str, mark)) for mark in marks)


def from_log(values: Iterable[Any]) -> tuple[Mark, ...]:
    """What two people drew apart shows together. A shape that this version does not know is not drawn."""
    stored = (each for value in values if isinstance(value, list) for each in value if isinstance(each, list))
    words = (spell([each]) for each in stored)
    return tuple(dict.fromkeys(read(word)[0] for word in words if _SPELT.fullmatch(word)))


def paths(marks: Iterable[Mark], width: int, height: int, weight: float = 1) -> Markup:
    """In the picture's pixels: red on a white edge, which shows on brick and in a black-and-white copy."""
    line = max(width, height) / 110
    outline = "".join(_outline(mark, width / WHOLE, height / WHOLE, 6 * line) for mark in marks)
    return Markup().join(
        Markup(
            '<path d="{}" fill="none" stroke="{}" stroke-width="{:.1f}" stroke-linecap="round" stroke-linejoin="round"/>'
        ).format(outline, colour, thick * weight)
        for colour, thick in (("#fff", 2 * line), ("#e00000", line))
    )


def _outline(mark: Mark, across: float, down: float, head: float) -> str:
    """static/marks.js draws the same shapes while a finger is down."""
    x1, y1, x2, y2 = mark.x1 * across, mark.y1 * down, mark.x2 * across, mark.y2 * down
    if mark.kind == "circle":
        arc, middle = f"A{abs(x2 - x1) / 2:.1f} {abs(y2 - y1) / 2:.1f} 0 0 0 ", (y1 + y2) / 2
        return f"M{x1:.1f} {middle:.1f}{arc}{x2:.1f} {middle:.1f}{arc}{x1:.1f} {middle:.1f}"
    angle = atan2(y1 - y2, x1 - x2)
    left, right = (f"{x2 + head * cos(angle + turn):.1f} {y2 + head * sin(angle + turn):.1f}" for turn in (-0.5, 0.5))
    return f"M{x1:.1f} {y1:.1f}L{x2:.1f} {y2:.1f}M{left}L{x2:.1f} {y2:.1f}L{right}"
