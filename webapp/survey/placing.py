"""Openings that have positions: keeping offered ones in their bays, and saying them briefly."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from rules.engine import Fact, Text, Value
from rules.engine.answers import unwrap
from rules.engine.numbers import show
from rules.facts import openings, places, plan
from rules.geometry import Opening
from webapp.records.model import Survey

USUAL_BAY_M = Fraction("3.3")  # where none is measured yet
_OFFERED = ("type", "copied")


def is_placed(value: Value) -> bool:
    return isinstance(value, tuple) and any(each.at is not None for each in value)


def in_brief(rows: Sequence[Opening]) -> Text:
    sizes = Counter((show(each.width), show(each.height)) for each in rows for _ in range(each.times))
    counted = Text("{w}×{h} m，{n} 个", "{n} of {w}×{h} m")
    return Text("；", "; ").join(counted.format(w=w, h=h, n=n) for (w, h), n in sizes.items())


def following_bays(survey: Survey, fact: Fact, answers: Mapping[str, Any]) -> dict[str, Any]:
    """The long walls' openings that a type or a neighbour offered, moved with the bays that these answers change.

    They stay unconfirmed. Those that someone measured or drew on this house never move.
    """
    if fact is not plan.bay_width and fact is not plan.bays:
        return {}
    values, moved = survey.recorded.values, {}
    changed = {key: None if each is None else fact.read(unwrap(each)[0], key) for key, each in answers.items()}
    for key, given in survey.given.items():
        id, _, wall_id = key.partition("@")
        if id != openings.openings.id or not isinstance(given, dict) or given.get("unconfirmed") not in _OFFERED:
            continue
        wall, rows = places.parse_wall(wall_id), values.get(key)
        if wall and "long" in wall.tags and isinstance(rows, tuple) and all(each.at is not None for each in rows):
            old, new = (_bays(each, places.letter_of(wall)) for each in (values, {**values, **changed}))
            if old and new and (shifted := tuple(_shifted(rows, old, new))) != rows:
                moved[key] = given | {"value": openings.openings.write(shifted)}
    return moved


def _bays(values: Mapping[str, Value], letter: str) -> list[Fraction]:
    count = values.get(f"{plan.bays.id}@{letter}" if letter else plan.bays.id)
    keys = (f"{plan.bay_width.id}@{letter}{n + 1}" for n in range(int(count) if isinstance(count, Fraction) else 0))
    return [width if isinstance(width := values.get(key), Fraction) else USUAL_BAY_M for key in keys]


def _shifted(rows: Sequence[Opening], old: list[Fraction], new: list[Fraction]) -> Iterator[Opening]:
    """Each keeps its place within its bay. A further bay is taken to be like the last."""
    starts = list(accumulate(old, initial=Fraction(0)))
    for n, (start, width) in enumerate(zip(accumulate(new, initial=Fraction(0)), new, strict=False)):
        like = min(n, len(old) - 1)
        for each in rows:
            share = ((each.at or 0) + each.width / 2 - starts[like]) / old[like]
            if 0 <= share < 1:
                yield each._replace(at=max(round(start + share * width - each.width / 2, 3), Fraction(0)))
