"""Whether a surveyor has answered a return. Only work done in sight of it does, so nothing the office does can.

A device that edits a returned survey adds `answered`: {"to": the ids of the returns, "text": a reply, if any}.
"""

from __future__ import annotations

from typing import Any

from sync.changes import Change
from webapp.records.decisions import seen
from webapp.records.model import REVIEW, Survey

ANSWERED = "answered"
ASSESSED = "assessed:"
# What a device records that is no answer in itself.
NO_ANSWER = (
    *("visit", "sign", "assess", "remove", "ask_removal", "keep", "restore", "reply", "revisit", "end_warning"),
    "work",
)
_FIRST_RULES = "1"


def decisions(survey: Survey) -> list[tuple[Change, dict[str, Any]]]:
    """The approvals and returns that no later one has replaced."""
    heads = survey.state.heads([REVIEW]) if survey.state else ()
    found = ((each, each.values[REVIEW]) for each in survey.changes if each.id in heads) if heads else ()
    return [(change, said) for change, said in found if isinstance(said, dict)]


def unanswered(survey: Survey) -> list[str]:
    """The ids of the returns that still wait."""
    returned = (each for each in decisions(survey) if each[1].get("state") != "approved")
    return [change.id for change, said in returned if not _is_answered(survey, change, said)]


def replies(survey: Survey) -> list[tuple[str, str]]:
    """What surveyors wrote back since the last approval, each with its author."""
    found: list[tuple[str, str]] = []
    for change in survey.changes:
        review, answer = change.values.get(REVIEW), change.values.get(ANSWERED)
        if isinstance(review, dict) and review.get("state") == "approved":
            found = []
        elif isinstance(answer, dict) and answer.get("text"):
            found.append((str(answer["text"]), change.author))
    return found


def _is_answered(survey: Survey, returned: Change, said: dict[str, Any]) -> bool:
    answers = (each.values.get(ANSWERED) for each in survey.changes)
    if any(isinstance(each, dict) and returned.id in str(each.get("to")) for each in answers):
        return True
    if said.get("fingerprint") == survey.fingerprint:
        return False
    if "saw" in said:
        silent = _of_first_release(survey)
        newer = seen.newer([*survey.changes, *survey.house_changes], said["saw"])
        return any(each.device in silent and each.action not in NO_ANSWER for each in newer)
    # The first release's returns do not say what they saw. An edit answers one, unless it is the office's own.
    later = [*survey.changes[survey.changes.index(returned) + 1 :], *survey.house_changes[-1:]]
    return any(each.device != returned.device and each.action not in NO_ANSWER for each in later)


def _of_first_release(survey: Survey) -> set[str]:
    """The devices that cannot write `answered`, so that any edit of theirs counts. Their verdicts name their rules."""
    stated = ((each, each.values.get(ASSESSED + each.device[:8])) for each in survey.changes)
    return {each.device for each, said in stated if isinstance(said, dict) and said.get("rules") == _FIRST_RULES}
