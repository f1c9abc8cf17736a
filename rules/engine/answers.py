"""Reading a survey's answers from their JSON form."""

from __future__ import annotations

from collections.abc import Mapping
from difflib import get_close_matches

from rules.engine.context import Answers, Member
from rules.engine.fact import Fact, Json
from rules.engine.numbers import BadAnswer, printable
from rules.engine.standard import Standard
from rules.engine.text import Text
from rules.engine.values import Value

MOST_GUESSES = 20  # guessing at a misspelt id is slow, and a broken file may hold thousands
MOST_KEYS = 20_000


class BadAnswers(ValueError):
    """Every answer that could not be read, by its key."""

    def __init__(self, problems: Mapping[str, Text]) -> None:
        super().__init__("\n".join(f"{printable(key[:80])}: {why.en}" for key, why in problems.items()))
        self.problems = problems


def locate(standard: Standard, key: str, *, guess: bool = True) -> tuple[Fact, Member | None]:
    """The fact and the member that a key names."""
    found = standard.located.get(key)
    if found is None:
        if len(standard.located) > MOST_KEYS:
            standard.located.clear()
        found = standard.located[key] = _locate(standard, str(key), guess)
    return found


def _locate(standard: Standard, key: str, guess: bool) -> tuple[Fact, Member | None]:
    fact_id, at, member_id = key.partition("@")
    fact = standard.facts.get(fact_id)
    if fact is None:
        why = Text("没有这个调查项。", "Unknown fact id.")
        for close in get_close_matches(fact_id[:80], standard.facts, n=1) if guess else ():
            why = Text("{why}是不是 {close}？", "{why} Did you mean {close}?").format(why=why, close=close)
        raise BadAnswer(why)
    kind = fact.owner or (fact.again if at and fact.again is standard.parts else None)
    if kind is None:
        if at:
            raise BadAnswer(
                Text("这一项属于整栋房屋，不带“@”。", "This fact belongs to the whole house; it takes no “@”.")
            )
        return fact, None
    member = kind.parse(member_id)
    if member is None or (member.part and member.part.kind is not standard.parts):
        why = Text("“@”之后须写明构件（{kind}）的编号。", "A valid {kind} id must follow “@”.")
        raise BadAnswer(why.format(kind=kind.id))
    return fact, member


def unwrap(given: Json) -> tuple[Json, bool]:
    """An answer without its `{"value": …, "unconfirmed": …}` wrapper, and whether it is unconfirmed."""
    if isinstance(given, dict) and set(given) == {"value", "unconfirmed"}:
        return given["value"], given["unconfirmed"] is not False  # only a plain false confirms
    return given, False


def read_answers(standard: Standard, given: Mapping[str, Json]) -> Answers:
    """Null and blank are unanswered, never zero. Raises `BadAnswers` naming all that is wrong."""
    values: dict[str, Value] = {}
    unconfirmed = set()
    problems: dict[str, Text] = {}
    located = standard.located
    for key, answer in given.items():
        try:
            fact, _ = located.get(key) or locate(standard, key, guess=len(problems) < MOST_GUESSES)
            if (kind := type(answer)) is float or kind is int:
                values[key] = fact.read(answer, key)
                continue
            if (kind is bool or kind is str) and (value := fact.spellings.get((kind, answer))) is not None:
                values[key] = value
                continue
            answer, doubtful = unwrap(answer) if type(answer) is dict else (answer, False)
            if answer is not None and (type(answer) is not str or answer.strip()):
                values[key] = fact.read(answer, key)
                if doubtful:
                    unconfirmed.add(key)
        except BadAnswer as error:
            problems[str(key)] = error.why
    if problems:
        raise BadAnswers(problems)
    return Answers(values, frozenset(unconfirmed))
