"""A survey as a JSON file that a person can write.

The modules that reach the database are imported where they are needed, so that assessing a file starts quickly.
"""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import asdict
from difflib import get_close_matches
from typing import TYPE_CHECKING, Any, NamedTuple

from rules.catalogue import STANDARDS
from rules.engine import CANNOT_TELL, Answers, BadAnswer, BadAnswers, Fact, Standard, Text, locate, read_answers
from rules.engine.answers import unwrap
from rules.engine.numbers import tidy
from rules.engine.opinions import Basis, basis_of, favourable, in_force, lapses
from rules.facts.county import StandingDecision
from rules.settling import decided, forms
from webapp.data import json_text
from webapp.data.json_text import at, problem
from webapp.errors import Refused

if TYPE_CHECKING:
    from webapp.records.model import House, Position, Survey, Withdrawal

_MOST_ALIKE = 2
_MOST_SUGGESTIONS = 30  # looking for a similar id is slow
_KEYS = ("standard", "house", "date", "answers", "notes", "withdrawn", "rests_on", "decisions")
_POSITION = ("latitude", "longitude", "accuracy_m", "datum")
_BROKEN = re.compile("[\ud800-\udfff]")
_LINES = Text.same("\n")
_NOT_A_BASIS = Text(
    "这一项由安居写入，记录工程师的意见所依据的内容，不能手工修改。",
    "Anju writes this, to record what an engineer's finding rests on. It cannot be edited by hand.",
)


class Content(NamedTuple):
    """What decides a file's conclusion, checked and in its stored spelling, and the rest as it was written."""

    standard: Standard
    answers: dict[str, Any]
    rest: dict[str, Any]

    @property
    def bases(self) -> dict[str, list[Basis]]:
        return {key: [basis] for key, basis in (self.rest.get("rests_on") or {}).items()}

    @property
    def in_force(self) -> Answers:
        """The answers for the rules, less an engineer's findings that have lapsed, and under the file's decisions."""
        answers = read_answers(self.standard, self.answers)
        answers = in_force(self.standard, answers, lapses(self.standard, answers, self.bases))
        if not (decisions := self.decisions):
            return answers
        house = _house(self.rest.get("house"))
        place = decided.Place(house.county, house.township, house.village, house.built)
        return decided.apply(self.standard, answers, decided.holding(self.standard, decisions, place))

    @property
    def decisions(self) -> list[StandingDecision]:
        return _decisions(self.rest.get("decisions"))


def read_content(data: bytes) -> Content:
    """Enough of a file to assess it. Raises `Refused`."""
    top = _object(json_text.read(data), "", _KEYS)
    standard = _standard(top.pop("standard", None))
    if "answers" not in top:
        raise Refused(Text("文件缺少“answers”。", "The file has no “answers”."), "answers")
    for key, basis in _optional(top.get("rests_on"), "rests_on").items():
        words = [*_object(basis, f"rests_on.{key}"), *basis.values()]
        if key.partition("@")[0] not in standard.opinion_of or not all(map(_is_code, [key, *words])):
            raise at(f"rests_on.{key}", _NOT_A_BASIS)
    if _decisions(top.get("decisions")):
        _house(top.get("house"))
    return Content(standard, _answers(standard, _object(top.pop("answers"), "answers")), top)


def _is_code(given: Any) -> bool:
    return isinstance(given, str) and bool(re.fullmatch(r"[\w.@-]{1,200}", given, re.ASCII))


def read_survey(data: bytes) -> Survey:
    """The survey that a file holds, not yet stored. Raises `Refused`, naming the cause and its line or key."""
    from webapp.records.model import LONGEST_NOTE, Survey

    content = read_content(data)
    standard, answers, rest = content
    notes = {}
    for key, note in _optional(rest.get("notes"), "notes").items():
        try:
            if key not in standard.facts:
                locate(standard, key)
        except BadAnswer as error:
            raise at(f"notes.{key}", error.why) from None
        if words := _words(note, f"notes.{key}", LONGEST_NOTE):
            notes[key] = words
    withdrawn = _withdrawn(rest.get("withdrawn"))
    return Survey(
        "",
        _house(rest.get("house")),
        standard,
        answers,
        _date(rest.get("date")),
        notes,
        withdrawn=withdrawn,
        bases=content.bases,
        county_decisions=content.decisions,
    )


def write_survey(survey: Survey) -> bytes:
    """A line for each answer. Personal details, photos and signed reports stay out."""
    parts = [f'"standard": {_spell(survey.standard.id)}']
    decisions = [forms.write(each) for each in decided.in_force(survey.assessment.answers)]
    order = {fact_id: place for place, fact_id in enumerate(survey.standard.facts)}
    keys = sorted(survey.given, key=lambda key: (order.get(key.partition("@")[0], len(order)), key))
    content = public(survey) | {"answers": {key: survey.given[key] for key in keys}}
    for name, value in (content | {"rests_on": rests_on(survey), "decisions": decisions}).items():
        if isinstance(value, dict) and value:
            lines = ",\n".join(f"    {_spell(key)}: {_spell(each)}" for key, each in value.items())
            parts.append(f'"{name}": {{\n{lines}\n  }}')
        elif value or name == "answers":
            parts.append(f'"{name}": {_spell(value)}')
    return ("{\n  " + ",\n  ".join(parts) + "\n}\n").encode()


def public(survey: Survey) -> dict[str, Any]:
    house = {name: value for name, value in asdict(survey.house).items() if value and name not in ("id", "personal")}
    if "position" in house:
        house["position"] = {name: value for name, value in house["position"].items() if value is not None}
    answers = dict(survey.given)
    withdrawn = {"withdrawn": sorted(map(asdict, survey.withdrawn), key=_spell)} if survey.withdrawn else {}
    return {"house": house, "date": survey.date, "answers": answers, "notes": dict(survey.notes), **withdrawn}


def rests_on(survey: Survey) -> dict[str, Basis]:
    """What each of an engineer's findings was given on, so that it lapses in the file as it would in the store."""
    standard, answers = survey.standard, survey.recorded
    return {
        key: survey.bases[key][-1] if key in survey.lapsed else basis_of(standard, answers, key)
        for key in sorted(favourable(standard, answers))
    }


def _spell(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _object(given: Any, name: str, keys: Collection[str] | None = None) -> dict[str, Any]:
    if not isinstance(given, dict):
        if name:
            raise at(name, Text("须是写在 { } 里的 JSON 对象。", "This must be a JSON object, in { }."))
        raise Refused(
            Text(
                "调查文件须是一个含“standard”和“answers”的 JSON 对象。",
                "A survey file must be one JSON object, with “standard” and “answers”.",
            )
        )
    for key in given:
        if keys is not None and key not in keys:
            why = Text("没有这个键，可用的有：{keys}。", "Unknown key. The keys are: {keys}.")
            why = why.format(keys=", ".join(keys))
            for close in get_close_matches(key[:80].lower(), keys, n=1):
                why = Text("{why}是不是 {close}？", "{why} Did you mean {close}?").format(why=why, close=close)
            raise at(f"{name}.{key}" if name else key, why)
    return given


def _optional(given: Any, name: str, keys: Collection[str] | None = None) -> dict[str, Any]:
    return {} if given is None else _object(given, name, keys)


def _standard(given: Any) -> Standard:
    id = tidy(given) if isinstance(given, str) else ""
    if id in STANDARDS:
        return STANDARDS[id]
    if id:
        why = Text("没有“{id}”这个标准，可用的标准：{ids}。", "There is no standard “{id}”. Anju has: {ids}.")
    else:
        why = Text("须写明所用的标准：{ids}。", "The file must name its standard: {ids}.")
    raise at("standard", why.format(id=id[:80], ids=", ".join(STANDARDS)))


def _answers(standard: Standard, given: Mapping[str, Any]) -> dict[str, Any]:
    """The answers in their stored spelling, less the blank ones."""
    strangers = [key for key in given if key.partition("@")[0] not in standard.facts]
    problems = dict.fromkeys(strangers[_MOST_SUGGESTIONS:], Text("没有这个调查项。", "Unknown fact id."))
    for key, answer in given.items() if _BROKEN.search(_spell(given)) else ():
        if _BROKEN.search(_spell(answer)):
            problems[key] = Text("含有残缺的字符。", "It holds a broken character.")
    try:
        answered = read_answers(standard, {key: given[key] for key in given if key not in problems}).values
    except BadAnswers as error:
        problems |= error.problems
    if problems:
        raise Refused(_LINES.join(_listed({key: problems[key] for key in given if key in problems})), "answers")
    stored = {}
    for key, value in answered.items():
        fact, (answer, unconfirmed) = standard.facts[key.partition("@")[0]], unwrap(given[key])
        plain = answer != CANNOT_TELL and not isinstance(answer, dict)
        stored[key] = fact.write(value) if plain else _canonical(fact, answer, key)
        if unconfirmed:
            source = given[key]["unconfirmed"]
            stored[key] = {"value": stored[key], "unconfirmed": source if isinstance(source, str) else True}
    return stored


def _listed(problems: Mapping[str, Text]) -> Iterator[Text]:
    """A fact's mistake that repeats, as on each wall of bays that cannot be, is only counted after the first few."""
    counts: Counter[tuple[str, Text]] = Counter()
    for key, why in problems.items():
        counts[alike := (key.partition("@")[0], why)] += 1
        if counts[alike] <= _MOST_ALIKE:
            yield problem(key, why)
    if more := sum(max(count - _MOST_ALIKE, 0) for count in counts.values()):
        yield Text("另有 {more} 项有同样的问题。", "And {more} more with the same mistakes.").format(more=more)


def _canonical(fact: Fact, answer: Any, key: str) -> Any:
    if answer == CANNOT_TELL:
        return answer
    if isinstance(answer, dict) and "any_of" in answer:
        each = (_canonical(fact, candidate, key) for candidate in answer["any_of"])
        candidates = [value for _, value in sorted({_spell(value): value for value in each}.items())]
        return {"any_of": candidates} if len(candidates) > 1 else candidates[0]
    return fact.write(fact.read(answer, key))


def _date(given: Any) -> str:
    from webapp import dates

    typed = _words(given, "date")
    try:
        return typed and dates.read(typed)
    except Refused as error:
        raise at("date", error.why) from None


def _withdrawn(given: Any) -> tuple[Withdrawal, ...]:
    from webapp.records.model import LONGEST_NOTE, Withdrawal

    if given is not None and not isinstance(given, list):
        raise at("withdrawn", Text("须是写在 [ ] 里的列表。", "This must be a list, in [ ]."))
    found = []
    for each in (_object(each, "withdrawn", ("key", "value", "reason", "by")) for each in given or ()):
        key, reason, by = (
            _words(each.get(name), f"withdrawn.{name}", LONGEST_NOTE) for name in ("key", "reason", "by")
        )
        if not (key and reason and each.get("value") is not None):
            raise at("withdrawn", Text("每项都须有 key、value 和 reason。", "Each needs a key, a value and a reason."))
        found.append(Withdrawal(key, each["value"], reason, by))
    return tuple(found)


def _decisions(given: Any) -> list[StandingDecision]:
    if given is not None and (not isinstance(given, list) or len(given) > forms.MOST):
        why = Text("须是写在 [ ] 里的列表，至多 {most} 项。", "This must be a list, in [ ], of at most {most}.")
        raise at("decisions", why.format(most=forms.MOST))
    try:
        return [forms.read(_object(each, "decisions")) for each in given or ()]
    except forms.BadDecision as error:
        raise at(f"decisions.{error.field}", error.why) from None


def _house(given: Any) -> House:
    from webapp.records.model import DETAILS, LONGEST_NOTE, PERSONAL, House

    found = _optional(given, "house", (*DETAILS, "position", *PERSONAL))
    details = {
        name: _words(found.get(name), f"house.{name}", LONGEST_NOTE if name == "note" else None) for name in DETAILS
    }
    personal = {name: words for name in PERSONAL if (words := _words(found.get(name), f"house.{name}"))}
    return House(**details, position=_position(found.get("position")), personal=personal)


def _position(given: Any) -> Position | None:
    from webapp.records.houses import DATUMS, read_position

    found = _optional(given, "house.position", _POSITION)
    latitude, longitude, accuracy, datum = ("" if found.get(name) is None else str(found[name]) for name in _POSITION)
    if (datum := datum.strip().upper() or "WGS84") not in DATUMS:
        why = Text("只能是以下之一：{datums}。", "It must be one of: {datums}.")
        raise at("house.position.datum", why.format(datums=", ".join(DATUMS)))
    try:
        return read_position(latitude, longitude, accuracy, datum)
    except Refused as error:
        raise at("house.position", error.why) from None


def _words(given: Any, key: str, longest: int | None = None) -> str:
    """A whole number serves as text too: a year, a door number or a phone number."""
    from webapp.records.houses import clean_text
    from webapp.records.model import LONGEST_DETAIL

    if given is None:
        return ""
    if type(given) not in (str, int):
        raise at(key, Text("须是写在引号里的文字。", "This must be text, in quotes."))
    try:
        return clean_text(str(given), key, longest or LONGEST_DETAIL)
    except Refused as error:
        raise at(key, error.why) from None
