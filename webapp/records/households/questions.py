"""A county's own questions, and what it requires before an appraisal is signed.

They are the county's settings `question:<id>`, `require:photos` and `require:position`. A survey holds each answer
under `county:<id>`, which is also what a photo for that question is about.
"""

from __future__ import annotations

import re
from typing import Literal, NamedTuple

from rules.engine import Text
from rules.engine.numbers import tidy
from sync import Store
from sync.changes import State
from webapp import dates
from webapp.errors import Refused
from webapp.records import county_settings, offers
from webapp.records.model import PHOTO, Survey, as_text

QUESTION, REQUIRE, ANSWER = "question:", "require:", "county:"
KINDS = {
    "yes_no": Text("是或否", "Yes or no"),
    "choice": Text("单选", "A choice"),
    "number": Text("数字", "A number"),
    "text": Text("文字", "Text"),
    "date": Text("日期", "A date"),
    "photo": Text("照片", "A photo"),
}
NAME = Text("本县补充调查项", "The county's question")
YES_NO = {"yes": Text("是", "Yes"), "no": Text("否", "No")}


class Question(NamedTuple):
    id: str
    kind: str
    words: str
    choices: tuple[str, ...] = ()
    required: bool = False
    retired: bool = False  # no longer asked; its answers stay
    order: int = 0

    @property
    def key(self) -> str:
        return ANSWER + self.id

    @property
    def options(self) -> dict[str, Text]:
        return YES_NO if self.kind == "yes_no" else {each: Text.same(each) for each in self.choices}

    def say(self, answer: str) -> Text:
        if self.kind == "photo" and answer:
            return Text("{count} 张", "Photos: {count}").format(count=answer)
        return self.options.get(answer) or Text.same(answer)

    def read(self, typed: str) -> str:
        """An answer as it is stored."""
        if not typed or self.kind == "text":
            return typed
        if self.kind == "date":
            return dates.read(typed)
        if self.kind == "number":
            if not re.fullmatch(r"-?[0-9]{1,12}(\.[0-9]{1,6})?", number := tidy(typed)):
                raise Refused(Text("请填写数字，如 3 或 2.5。", "Give a number, such as 3 or 2.5."))
            return number
        if typed not in self.options:
            raise Refused(Text("请从列出的选项中选一个。", "Choose one of the listed answers."))
        return typed


class Requirements(NamedTuple):
    photos: int = 0
    position: bool = False


class Lack(NamedTuple):
    kind: Literal["photos", "position", "question"]
    name: Text


def asked(store: Store, county: str) -> list[Question]:
    """In the county's order, retired ones too. One of a kind that this version does not know is left out."""
    found = []
    for id, stored in county_settings.read(store, county, QUESTION).items():
        match stored:
            case {"kind": str(kind), "words": str(words), "choices": list(choices), "order": int(order), **rest}:
                flags = (rest.get("required") is True, rest.get("retired") is True)
                found += [Question(id, kind, words, tuple(map(str, choices)), *flags, order)] * (kind in KINDS)
    return sorted(found, key=lambda each: (each.order, each.id))


def requirements(store: Store, county: str) -> Requirements:
    held = county_settings.read(store, county, REQUIRE)
    photos = held.get("photos")
    return Requirements(photos if isinstance(photos, int) else 0, held.get("position") is True)


def answers(state: State | None) -> dict[str, str]:
    """By the question's id. For a photo, it is how many there are."""
    found: dict[str, str] = {}
    for key, values in state.items() if state else ():
        if key.startswith(ANSWER):
            found[key.removeprefix(ANSWER)] = as_text(values)
        elif key.startswith(PHOTO) and isinstance(photo := values[0], dict):
            kind, colon, id = str(photo.get("about")).partition(":")
            if kind + colon == ANSWER:
                found[id] = str(int(found[id]) + 1 if found.get(id, "").isdecimal() else 1)
    return found


def of_survey(store: Store, survey: Survey) -> list[tuple[Question, str]]:
    """Each with its answer. Only an appraisal is asked them."""
    if offers.offer_of(survey) is not offers.APPRAISAL:
        return []
    listed = asked(store, survey.house.county)
    given = answers(survey.state) if listed else {}
    return [(each, given.get(each.id, "")) for each in listed if each.id in given or not each.retired]


def lacking(store: Store, survey: Survey) -> list[Lack]:
    """What the county requires before signing, and the survey does not have."""
    if offers.offer_of(survey) is not offers.APPRAISAL:
        return []
    wanted, found = requirements(store, survey.house.county), []
    if len(survey.photos) < wanted.photos:
        found.append(
            Lack("photos", Text("照片至少 {count} 张", "Photos: at least {count}").format(count=wanted.photos))
        )
    if wanted.position and not survey.house.position:
        found.append(Lack("position", Text("房屋的定位", "The house's position")))
    unanswered = (each for each, given in of_survey(store, survey) if each.required and not given)
    return found + [Lack("question", Text.same(each.words)) for each in unanswered]
