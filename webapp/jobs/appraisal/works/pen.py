"""What a construction detail is drawn with: the figure on the left, and its notes in a column on the right."""

from __future__ import annotations

import textwrap
from typing import Self

from markupsafe import Markup, escape

from rules.engine import Text
from rules.engine.numbers import show
from rules.planning import Work
from webapp.reports.drawing import shapes
from webapp.reports.drawing.shapes import BLUE, GREY, INK, RED, WIDTH

HEIGHT, NOTES, FOOT = 212, 218, 204
# What is there already is grey or tan. What is added is blue, and its steel is red.
_FILLS = {
    "wall": ("#e4e1dc", INK),
    "timber": ("#ecdcb8", INK),
    "ground": ("#d6cdb8", "none"),
    "hole": ("#fff", INK),
    "new": ("#bcd6f2", BLUE),
    "steel": (RED, RED),
}
_LINES = {
    "thin": (INK, 1, ""),
    "gone": (GREY, 1, "4 3"),
    "crack": (INK, 2, ""),
    "bar": (RED, 2.2, ""),
    "mesh": (RED, 0.8, ""),
    "timber": ("#b89a5a", 7, ""),
    "new": ("#5b93d1", 7, ""),
}
_VIEWS = {
    "section": Text("剖面", "Section"),
    "plan": Text("平面", "Plan"),
    "elevation": Text("立面", "Elevation"),
}
_CAPTION = Text("{view}详图（不按比例，单位 mm）", "{view} (not to scale; sizes in mm)")


class Pen:
    """Each call draws one thing and returns the pen. Words name the work's sizes in braces."""

    def __init__(self, work: Work, language: str) -> None:
        self.work, self._language = work, language
        self.sizes = {each.id: show(each.value) for each in work.sizes}
        self._shapes: list[str] = []
        self._words: list[str] = []

    def box(self, kind: str, x: float, y: float, wide: float, tall: float) -> Self:
        return self.shape(kind, f"M{x} {y}h{wide}v{tall}h{-wide}z")

    def shape(self, kind: str, path: str) -> Self:
        fill, edge = _FILLS[kind]
        self._shapes.append(f'<path d="{path}" fill="{fill}" stroke="{edge}" stroke-width="1.2"/>')
        return self

    def round(self, kind: str, radius: float, *centres: tuple[float, float]) -> Self:
        arc = f"a{radius} {radius} 0 1 0"
        return self.shape(
            kind, "".join(f"M{x - radius} {y}{arc} {2 * radius} 0{arc} {-2 * radius} 0" for x, y in centres)
        )

    def dots(self, *centres: tuple[float, float]) -> Self:
        """Bars or bolts, seen end on."""
        return self.round("steel", 2.4, *centres)

    def line(self, kind: str, path: str) -> Self:
        colour, width, dashes = _LINES[kind]
        self._shapes.append(
            f'<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"{shapes.dashed(dashes)}/>'
        )
        return self

    def mesh(self, x: int, y: int, wide: int, tall: int, step: int = 14) -> Self:
        across = (f"M{x} {at}h{wide}" for at in range(y + step // 2, y + tall, step))
        down = (f"M{at} {y}v{tall}" for at in range(x + step // 2, x + wide, step))
        return self.line("mesh", "".join((*across, *down)))

    def ground(self, y: float = 170, deep: float = 18) -> Self:
        return self.box("ground", 8, y, 196, deep).line("thin", f"M8 {y}h196")

    def across(self, start: float, end: float, y: float, size: str) -> Self:
        """A level dimension, with its figure above it."""
        self._words.append(shapes.text((start + end) / 2, y - 5, size.format(**self.sizes), size=13))
        return self.line("thin", f"M{start} {y}H{end}M{start} {y - 4}v8M{end} {y - 4}v8")

    def up(self, start: float, end: float, x: float, size: str) -> Self:
        """An upright dimension, with its figure on its left."""
        self._words.append(shapes.upright(x - 5, (start + end) / 2, size.format(**self.sizes)))
        return self.line("thin", f"M{x} {start}V{end}M{x - 4} {start}h8M{x - 4} {end}h8")

    def note(self, x: float, y: float, level: float, zh: str, en: str) -> Self:
        """Words at this level of the right-hand column, with a leader to the point."""
        words = Text(zh, en).format(**self.sizes)[self._language]
        lines = words.split("，") if self._language == "zh" else textwrap.wrap(words, 22)
        self._words.append(
            f'<path d="M{x} {y}L{NOTES - 12} {level}h8" fill="none" stroke="{GREY}" stroke-width="0.7"/>'
        )
        self._words.append(f'<circle cx="{x}" cy="{y}" r="1.4" fill="{INK}"/>')
        self._words += [
            f'<text x="{NOTES}" y="{level + 4 + 15 * n}" font-size="12.5" fill="{INK}">{escape(line)}</text>'
            for n, line in enumerate(lines)
        ]
        return self

    def view(self, kind: str) -> Markup:
        caption = _CAPTION.format(view=_VIEWS[kind])[self._language]
        drawn = [*self._shapes, *self._words, shapes.text(WIDTH / 2, FOOT + 3, caption, GREY, 11.5)]
        return shapes.picture("detail", WIDTH, HEIGHT, f"{self.work.measure.name[self._language]} {caption}", drawn)
