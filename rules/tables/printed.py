"""Reads the width tables in wenchuan_2008/ exactly as they are printed."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from importlib.resources import files

from rules.engine.exact import exact


@dataclass(frozen=True, slots=True)
class Row:
    """One row of one mortar's column, in metres. Both limits are None at a dash."""

    spacing_from: Fraction
    spacing_to: Fraction
    lower: Fraction | None
    upper: Fraction | None


@dataclass(frozen=True, slots=True)
class Line:
    """A row across all mortars: its spacing as printed ("3", "3.6~11" or "?") and a pair of limits for each."""

    label: str
    pairs: tuple[tuple[Fraction | None, Fraction | None], ...]


@dataclass(frozen=True, slots=True)
class Block:
    """The rows under one heading. `wall_classes` is empty in a table that has no classes."""

    intensity: str
    storeys: int
    floor: int
    height_m: Fraction
    wall_classes: tuple[int, ...]
    mortars: tuple[Fraction, ...]
    lines: tuple[Line, ...]


def read_blocks(table: str) -> tuple[Block, ...]:
    text = (files("rules.tables") / "wenchuan_2008" / f"{table}.txt").read_text(encoding="utf-8")
    _comments, *paragraphs = text.strip().split("\n\n")
    return tuple(_block(paragraph) for paragraph in paragraphs)


def _block(paragraph: str) -> Block:
    heading, columns, *lines = (line.split() for line in paragraph.splitlines())
    named = dict(zip(heading[::2], heading[1::2], strict=True))
    return Block(
        intensity=named["intensity"],
        storeys=int(named["storeys"]),
        floor=int(named["floor"]),
        height_m=exact(named["height"]),
        wall_classes=tuple(map(int, named["class"].split(","))) if "class" in named else (),
        mortars=tuple(exact(grade.removeprefix("M")) for grade in columns[1:]),
        lines=tuple(_line(*words) for words in lines),
    )


def _line(label: str, *cells: str) -> Line:
    limits = [None if cell == "-" else exact(cell) for cell in cells]
    return Line(label, tuple(zip(limits[::2], limits[1::2], strict=True)))
