"""A survey's answers, from the log's values to those that the rules read."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from rules.engine import Answers, BadAnswer, BadAnswers, Gap, Reason, Standard, Text, locate, read_answers
from rules.engine.answers import unwrap
from sync.changes import State

ANSWER = "answer:"
_NEWER = Text(
    "这份调查里有新版安居记录的内容，本机读不懂。请更新安居。",
    "A newer Anju recorded answers here that this one cannot read. Update Anju.",
)


def as_given(answers: Mapping[str, tuple[Any, ...]]) -> dict[str, Any]:
    """From each answer's current values in the log to `Survey.given`."""
    return {key: values[0] if len(values) == 1 else _dispute(values) for key, values in answers.items()}


def _dispute(values: tuple[Any, ...]) -> Any:
    candidates, unconfirmed = zip(*map(unwrap, values), strict=True)
    answer = {"any_of": list(candidates)}
    return {"value": answer, "unconfirmed": "copied"} if all(unconfirmed) else answer


def answers_in(state: State) -> dict[str, Any]:
    return as_given({key.removeprefix(ANSWER): values for key, values in state.items() if key.startswith(ANSWER)})


def read_known(standard: Standard, given: Mapping[str, Any]) -> Answers:
    """What a later version wrote is kept in the log, and is unanswered here."""
    try:
        return read_answers(standard, given)
    except BadAnswers as error:
        return read_answers(standard, {key: value for key, value in given.items() if key not in error.problems})


def unread(standard: Standard, given: Mapping[str, Any], known: Answers) -> frozenset[Gap]:
    """A gap if a later version answered a question that this one lacks: that answer may be the dangerous one."""
    for key in given.keys() - known.values.keys():
        try:
            locate(standard, key, guess=False)
        except BadAnswer:
            return frozenset({Gap(Reason.OFF_TABLE, why=_NEWER)})
    return frozenset()
