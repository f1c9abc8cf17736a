"""The columns that a programme adds to a list or an export: the roster's, the last call and the county's questions."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from rules.engine import Text
from sync import Store
from sync.changes import State
from sync.database import AnyRow
from webapp.office.households import disclosure
from webapp.office.index.tables import Row
from webapp.records.areas import area_subject
from webapp.records.households import calls, particulars, questions
from webapp.records.households.particulars import Particulars
from webapp.records.households.questions import YES_NO
from webapp.records.model import survey_subject
from webapp.records.standing import NOT_SURVEYED
from webapp.sheets.household_columns import COLUMNS
from webapp.sheets.writers import Cell

_LABELS = {each.id: each.label for each in COLUMNS}
_NO_STATE = State({})


class Columns:
    """`places` are those of the list, each as far as it is named: (), (county,), and so on."""

    def __init__(self, store: Store, places: Iterable[Sequence[str]], *, personal: bool) -> None:
        self._store, self._seen = store, disclosure.of(store, personal=personal)
        wanted = {place[0] if place else None for place in places}
        counties = (each.removeprefix(area_subject("")) for each in sorted(store.subjects(area_subject(""))))
        self.questions = [
            each for county in counties if wanted & {county, None} for each in questions.asked(store, county)
        ]

    def headings(self, language: str) -> list[str]:
        own = [
            _LABELS["people"],
            *[_LABELS["kind"]] * self._seen.kind,
            _LABELS["only_home"],
            _LABELS["subsidised"],
            Text("建筑面积（㎡）", "Floor area (m²)"),
            Text("未能入户", "Not entered"),
        ]
        return [*(each[language] for each in own), *(each.words for each in self.questions), *self._seen.columns]

    def cells(self, rows: Sequence[Row], language: str) -> dict[str, list[Cell]]:
        """By each row's id, under `headings`."""
        yes = {True: YES_NO["yes"][language], False: YES_NO["no"][language], None: ""}
        return {
            row.id: [
                known.people,
                *[known.kind] * self._seen.kind,
                yes[known.only_home],
                yes[known.subsidised],
                known.floor_area,
                f"{call.name[language]} {call.date}" if call else "",
                *(_cell(each, answers.get(each.id, ""), language) for each in self.questions),
                *(_kept(known.columns.get(each, "")) for each in self._seen.columns),
            ]
            for row, known, call, answers in self._read(rows)
        }

    def records(self, rows: Sequence[Row]) -> dict[str, dict[str, Any]]:
        """By each row's id, in codes: docs/api.md lists the keys."""
        kind = self._seen.kind
        return {
            row.id: {
                "people": known.people,
                **({"household_type": known.kind or None, "hardship": known.category or None} if kind else {}),
                "only_home": known.only_home,
                "subsidised": known.subsidised,
                "floor_area": known.floor_area,
                "not_entered": call.outcome if call else None,
                **{f"question:{each.words}": answers[each.id] for each in self.questions if each.id in answers},
                **{f"column:{heading}": text for heading, text in known.columns.items()},
            }
            for row, known, call, answers in self._read(rows)
        }

    def _read(self, rows: Sequence[Row]) -> Iterator[tuple[Row, Particulars, calls.Call | None, dict[str, str]]]:
        known = particulars.read_many(self._store, {row.house_id for row in rows})
        read = states(self._store, (row for row in rows if self.questions or row.outcome in NOT_SURVEYED))
        for row in rows:
            state = read.get(row.survey_id, _NO_STATE)
            last = calls.made(state)[-1:] if row.outcome in NOT_SURVEYED else []
            shown = self._seen.shown(known.get(row.house_id, Particulars()))
            yield row, shown, next(iter(last), None), questions.answers(state)


def remarks(store: Store, rows: Sequence[Row]) -> dict[str, list[Text]]:
    """For a list on screen, by survey: why it was not entered, and its answers to the county."""
    asked = {county: questions.asked(store, county) for county in {row.county for row in rows}}
    read = states(store, (row for row in rows if asked[row.county] or row.outcome in NOT_SURVEYED))
    found: dict[str, list[Text]] = {}
    for row in (each for each in rows if each.survey_id in read):
        state, line = read[row.survey_id], Text("{name}：{value}", "{name}: {value}")
        given, last = questions.answers(state), calls.made(state)[-1:] if row.outcome in NOT_SURVEYED else []
        found[row.survey_id] = [
            *(line.format(name=call.date, value=call.name) for call in last),
            *(
                line.format(name=each.words, value=each.say(given[each.id][:30]))
                for each in asked[row.county]
                if each.id in given
            ),
        ]
    return found


def states(store: Store, rows: Iterable[Row | AnyRow], prefixes: tuple[str, ...] = ()) -> dict[str, State]:
    """By survey id, of those surveys that hold a call, an answer to the county, or a key with one of these prefixes."""
    log, found = store.log, {}
    marks = [f'"{each}'.encode() for each in (calls.CALL, questions.ANSWER, *prefixes)]
    for subject, row in log.rows([survey_subject(each.survey_id) for each in rows if each.survey_id]).items():
        if not row.purged and any(each in row.body for each in marks) and log.is_sound(row):
            found[subject.partition(":")[2]] = State.of(log.pack(row).changes)
    return found


def _kept(text: str) -> Cell:
    """A negative number goes out as a number, since as text a CSV would mark it like a formula."""
    if re.fullmatch(r"-[0-9]{1,9}(\.[0-9]{1,6})?", text):
        number = float(text) if "." in text else int(text)
        return number if str(number) == text else text
    return text


def _cell(question: questions.Question, answer: str, language: str) -> Cell:
    if question.kind == "number" and answer.lstrip("-").replace(".", "", 1).isdecimal():
        return float(answer) if "." in answer else int(answer)
    return question.say(answer)[language]
