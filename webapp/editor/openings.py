"""Placing a door or a window with a tap on its wall."""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from itertools import accumulate, pairwise

from rules.engine import Text
from rules.facts import openings
from rules.geometry import Opening, Wall
from sync import Store
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import Survey
from webapp.reports.drawing.sketch import DOOR_HEIGHT_M, Sketch
from webapp.survey.answering import DRAWN

NARROWEST_M, BESIDE_M = 0.9, 0.3  # the least stretch that takes an opening, and the wall left on each side
_USUAL = {"window": (1.5, 1.5), "door": (0.9, 2.1)}
CHANGED = Text("这道墙已有改动，请重新打开这一页。", "This wall has changed. Open the page again.")


def free_stretches(sketch: Sketch, wall: Wall) -> Iterator[tuple[float, float]]:
    """Of each bay, what its openings leave; in metres from the wall's left or front end."""
    length = float(wall.length)
    lines = list(accumulate(map(float, wall.block.bays), initial=0.0)) if wall.whole and not wall.cross else [0, length]
    holes = sorted(sketch.holes(wall))
    for start, end in pairwise(lines):
        for hole in holes:
            if hole.start < end and hole.end > start:
                yield from [(start, hole.start)] * (hole.start - start >= NARROWEST_M)
                start = hole.end
        yield from [(start, end)] * (end - start >= NARROWEST_M)


def place(store: Store, survey_id: str, wall_id: str, choice: str, *, author: str) -> Survey:
    """Add `window 3.3` or `door 3.3`, centred there; with no choice, only give positions to those that have none.

    A finger measures nothing, so the wall's openings then wait to be confirmed.
    """
    key, (kind, _, centre) = f"{openings.openings.id}@{wall_id}", choice.partition(" ")
    with store.transaction():
        survey = load_survey(store, survey_id)
        sketch = Sketch.of(survey.assessment.context)
        wall = sketch.plan.walls.get(wall_id)
        if wall is None or key in survey.disputed or (choice and kind not in _USUAL):
            raise Refused(CHANGED)
        before = sketch.openings(wall)
        rows = _with_positions(sketch, wall)
        if choice:
            stretches = {f"{(start + end) / 2:.2f}": end - start for start, end in free_stretches(sketch, wall)}
            if centre not in stretches:  # tapped twice
                return survey
            alike = [(each.width, each.height) for each in rows if (each.height >= DOOR_HEIGHT_M) is (kind == "door")]
            width, height = map(float, alike[-1] if alike else _USUAL[kind])
            width = min(width, round(stretches[centre] - 2 * BESIDE_M, 1))
            rows.append(_opening(width, height, float(centre) - width / 2))
        if not rows or tuple(rows) == before:
            return survey
        stored = openings.openings.write(sorted(rows, key=lambda each: each.at or 0))
        openings.openings.read(stored, key)  # refuses a list that has grown too long
        values = {ANSWER + key: {"value": stored, "unconfirmed": DRAWN}}
        return saving.record(store, survey_id, values, author=author, action="draw")


def _with_positions(sketch: Sketch, wall: Wall) -> list[Opening]:
    """Their sizes stay as they were recorded. One that has no position takes that at which it is drawn."""
    rows = sketch.openings(wall)
    if not sketch.is_schematic(wall):
        return list(rows) if isinstance(rows, tuple) else []
    found = [_opening(hole.end - hole.start, hole.height, hole.start) for hole in sketch.holes(wall)]
    recorded = sorted((round(each.width, 3), round(each.height, 3)) for each in rows for _ in range(each.times))
    if recorded != sorted((each.width, each.height) for each in found) or any(each.at is not None for each in rows):
        raise Refused(Text("请先在下表里填好各个门窗的位置。", "First type each opening's position in the table."))
    return found


def _opening(width: float, height: float, at: float) -> Opening:
    return Opening(Fraction(f"{width:.3f}"), Fraction(f"{height:.3f}"), 1, Fraction(f"{max(at, 0):.2f}"))
