"""Setting a county's own questions, and what it requires before signing."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Mapping

from rules.engine import Text
from rules.engine.numbers import tidy
from sync import Store
from sync.canonical import Json
from webapp.errors import Refused
from webapp.records import county_settings
from webapp.records.households import questions
from webapp.records.households.questions import KINDS, QUESTION, REQUIRE, Question
from webapp.records.houses import clean_text
from webapp.records.model import LONGEST_NOTE, NotFound

MOST_QUESTIONS, MOST_CHOICES, MOST_PHOTOS = 50, 30, 20


def save(store: Store, county: str, form: Mapping[str, str], *, author: str) -> Question:
    """Add a question, or change the one that `id` names. Its kind stays, so that its answers keep their meaning."""
    asked = {each.id: each for each in questions.asked(store, county)}
    words = " ".join(clean_text(form.get("words", ""), "words").split())
    if not words:
        raise Refused(Text("请写出问题。", "Write the question."), "words")
    if form.get("id"):
        if (before := asked.get(form["id"])) is None:
            raise NotFound(form["id"])
    elif form.get("kind") not in KINDS:
        raise Refused(Text("请选择答案的类型。", "Choose the kind of answer."), "kind")
    elif sum(not each.retired for each in asked.values()) >= MOST_QUESTIONS:
        raise Refused(Text("最多 {most} 个问题。", "At most {most} questions.").format(most=MOST_QUESTIONS), "words")
    else:
        order = max((each.order for each in asked.values()), default=0) + 1
        before = Question(
            hashlib.sha256(f"{county} {order} {words}".encode()).hexdigest()[:8], form["kind"], "", order=order
        )
    if any(each.words == words and each.id != before.id for each in asked.values()):
        raise Refused(Text("已有同样的问题。", "There is such a question already."), "words")
    choices = _choices(form.get("choices", "")) if before.kind == "choice" else ()
    question = before._replace(words=words, choices=choices, required="required" in form, retired="retired" in form)
    stored: dict[str, Json] = {name: value for name, value in question._asdict().items() if name != "id"}
    wanted: dict[str, Json] = {QUESTION + question.id: stored | {"choices": list(choices)}}
    county_settings.write(store, county, wanted, author=author, action="question")
    return question


def _choices(typed: str) -> tuple[str, ...]:
    text = clean_text(typed, "choices", LONGEST_NOTE)
    parts = text.split("\n") if "\n" in text else re.split("[、，,；;]", text)
    choices = tuple(dict.fromkeys(filter(None, (clean_text(each, "choices") for each in parts))))
    if not 2 <= len(choices) <= MOST_CHOICES:
        why = Text("请给出 2 至 {most} 个选项，每行一个。", "Give 2 to {most} choices, one a line.")
        raise Refused(why.format(most=MOST_CHOICES), "choices")
    return choices


def require(store: Store, county: str, form: Mapping[str, str], *, author: str) -> None:
    photos = tidy(form.get("photos", "")) or "0"
    if not re.fullmatch("[0-9]{1,2}", photos) or int(photos) > MOST_PHOTOS:
        why = Text("请填写 0 至 {most} 的整数。", "Give a whole number from 0 to {most}.")
        raise Refused(why.format(most=MOST_PHOTOS), "photos")
    wanted = {f"{REQUIRE}photos": int(photos) or None, f"{REQUIRE}position": "position" in form or None}
    county_settings.write(store, county, wanted, author=author, action="require")
