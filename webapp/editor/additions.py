"""What can be added on a side of the main block, with one tap."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from rules.engine import Text
from rules.facts import blocks, places, plan
from sync import Store
from webapp.errors import Refused
from webapp.records import saving
from webapp.records.answers.stored_answers import ANSWER
from webapp.records.loading import load_survey
from webapp.records.model import NotFound, Survey
from webapp.survey.answering import DRAWN

FULL = Text("这栋房屋已不能再加别的部分。", "No more blocks can be added to this house.")
_OPPOSITE = {"front": "back", "back": "front", "left": "right", "right": "left"}
_WING = Text("厢房", "A wing"), Text("山墙顶着正房，门朝院里", "End on to the house, facing the yard")
_EXTENSION = (
    Text("耳房，或接出的一段", "A further part"),
    Text("与正房同一朝向，可高可低", "In line with the house; higher or lower"),
)
_LEAN_TO = Text("偏厦", "A lean-to"), Text("单坡顶，靠在这道墙上", "One pitch, against this wall")
_OUTBUILDING = (
    Text("仓房、棚圈", "An outbuilding"),
    Text("平日没人用，自有四面墙", "Not used daily; four walls of its own"),
)


class Addition(NamedTuple):
    kind: str
    name: Text
    says: Text
    faces: tuple[str, str]  # at the side's start, and at its end
    bays: int = 1


def at(side: str) -> list[Addition]:
    inwards = (_OPPOSITE[side],) * 2
    wing = Addition("wing", *_WING, ("right", "left"), 2)
    return [
        wing if side in ("front", "back") else Addition("wing", *_EXTENSION, ("front", "front")),
        Addition("lean_to", *_LEAN_TO, inwards),
        Addition("outbuilding", *_OUTBUILDING, wing.faces if side in ("front", "back") else ("front", "front")),
    ]


def free_letter(survey: Survey) -> str | None:
    """One that no answer, note or photo has used, so that a new block takes over nothing from a removed one."""
    keys = (
        *survey.given,
        *survey.notes,
        *(each.about for each in survey.photos),
        *(each.key for each in survey.withdrawn),
    )
    used = {key.partition("@")[2][:1] for key in keys}
    return next((each for each in blocks.LETTERS if each not in used), None)


def add(store: Store, survey_id: str, side: str, choice: str, *, letter: str, author: str) -> str:
    """Record a block, and give its letter. `letter` is the one that the page expected: sent twice, it adds one."""
    kind, _, corner = choice.partition(" ")
    addition = next((each for each in at(side) if each.kind == kind), None) if side in _OPPOSITE else None
    if addition is None or corner not in blocks.corner.options:
        raise NotFound(f"{side} {choice}"[:200])
    chosen = {blocks.kind.id: kind, blocks.side.id: side, blocks.corner.id: corner}
    chosen[blocks.faces.id] = addition.faces[corner == "end"]
    with store.transaction():
        survey = load_survey(store, survey_id)
        if all(survey.given.get(f"{id}@{letter}") == value for id, value in chosen.items()):
            return letter
        if (free := free_letter(survey)) is None or blocks.kind.id not in survey.standard.facts:
            raise Refused(FULL)
        values: dict[str, Any] = {f"{id}@{free}": value for id, value in chosen.items()}
        usual = ((key, each) for key, each in _usual(addition, free) if key.partition("@")[0] in survey.standard.facts)
        values |= {key: {"value": each, "unconfirmed": DRAWN} for key, each in usual}
        saving.record(
            store, survey_id, {ANSWER + key: each for key, each in values.items()}, author=author, action="draw"
        )
        return free


def _usual(addition: Addition, letter: str) -> Iterator[tuple[str, Any]]:
    """How such a block is mostly laid out, for the surveyor to confirm. No size is among it."""
    lean_to = addition.kind == "lean_to"
    own: dict[str, Any] = {
        blocks.offset.id: 0,
        blocks.joint.id: "apart" if addition.kind == "outbuilding" else "shared",
        plan.storeys.id: 1,
        plan.bays.id: addition.bays,
        plan.shape.id: "rectangle",
        **({blocks.same_roof.id: False, "roof.form": "single", "roof.frame": "beams"} if lean_to else {}),
    }
    yield from ((f"{id}@{letter}", value) for id, value in own.items())
    inner = [f"x{n}" for n in range(1, addition.bays)]
    yield from ((f"{plan.wall_present.id}@{letter}1-{place}", True) for place in inner)
    for place in (*_OPPOSITE, *inner):
        yield f"wall.bearing@{letter}1-{place}", ("long" in places.PLACES[place][1]) is lean_to
