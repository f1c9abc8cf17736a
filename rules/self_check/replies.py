"""From a householder's replies to a survey's answers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from rules.engine import CANNOT_TELL, Choice, Fact, Number
from rules.engine.fact import Json
from rules.self_check import house, roof, walls
from rules.self_check.model import ELSEWHERE, PLACES, Option, Question, Replies, between, either

QUESTIONS = (*house.QUESTIONS, *walls.QUESTIONS, *roof.QUESTIONS)
_OUTER = [place for place in PLACES if place != ELSEWHERE]


def asked(replies: Replies) -> list[Question]:
    return [question for question in QUESTIONS if question.is_put(replies)]


def read_replies(given: Mapping[str, str]) -> dict[str, str]:
    """The replies to this house's questions. Anything else is left out, so that its question is put again."""
    replies: dict[str, str] = {}
    for question in QUESTIONS:
        option = question.offered.get(given.get(question.id, ""))
        if option and question.is_put(replies | {question.id: option.code}):
            replies[question.id] = option.code
            if option.to_do and question.spot == "wall":
                place = given.get(question.place_key, "")
                replies[question.place_key] = place if place in PLACES else ELSEWHERE
    return replies


def chosen(question: Question, replies: Replies) -> Option:
    return question.offered[replies.get(question.id, CANNOT_TELL)]


def answers_of(replies: Replies) -> dict[str, Json]:
    """What the replies show, by survey key. Where two speak of one fact, both stay as candidates."""
    told: dict[str, list[Json]] = {}
    for question in asked(replies):
        for key, value in answers_to(question, replies):
            candidates = told.setdefault(key, [])
            candidates += [each for each in _candidates(value) if each not in candidates]
    return {key: values[0] if len(values) == 1 else either(*values) for key, values in told.items()}


def answers_to(question: Question, replies: Replies) -> Iterator[tuple[str, Json]]:
    option, place = chosen(question, replies), replies.get(question.place_key)
    # A sign on no named wall is held open on the ground storey's four: inner walls are not listed yet.
    levels = (1, 2) if replies.get("storeys") in ("2", "3") and place != ELSEWHERE else (1,)
    outer = [f"{level}-{each}" for level in levels for each in ([place] if place in _OUTER else _OUTER)]
    is_placed = not option.to_do or (place in _OUTER and replies.get("storeys") == "1")
    for fact, value in option.says.items():
        if fact.owner is None:
            yield fact.id, value
        else:
            yield from ((f"{fact.id}@{wall}", value if is_placed else _at_worst(fact, value)) for wall in outer)
    yield from ((f"{fact.id}@{wall}", value) for fact, value in option.presumes.items() for wall in outer)


def _at_worst(fact: Fact, value: Json) -> Json:
    """For each wall that may be the one meant: anything from sound to what was seen."""
    if isinstance(fact, Number):
        return between(0, value["max"])
    if not isinstance(fact, Choice):
        return either(False, True)
    codes = list(fact.options)
    return either(*(codes[: codes.index(_candidates(value)[-1]) + 1] if fact.sound else codes))


def _candidates(value: Json) -> list[Json]:
    return list(value["any_of"]) if isinstance(value, dict) and "any_of" in value else [value]
