"""An engineer's favourable finding counts only while the answers that it rests on stay as they were."""

from __future__ import annotations

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeAlias

from rules.engine.context import Answers, Context, Member
from rules.engine.expr import Expr
from rules.engine.fact import Fact
from rules.engine.standard import Standard
from rules.engine.text import Text
from rules.engine.values import Unknown, spelling

# A digest of the answers in each topic, by the topic's id, and of each input, by its key. These are stored.
Basis: TypeAlias = Mapping[str, str]


def favourable(standard: Standard, answers: Answers) -> Iterator[str]:
    """The keys of the findings that can lapse."""
    opinions = standard.opinion_of
    for key, value in answers.values.items():
        if (opinion := opinions.get(key.partition("@")[0])) and opinion.is_favourable(value):
            yield key


def basis_of(standard: Standard, answers: Answers, key: str) -> Basis:
    """What a finding would rest on now. "Seen and sound" counts as a blank, so finishing a survey lapses nothing."""
    fact_id, _, member_id = key.partition("@")
    opinion, context = standard.opinion_of[fact_id], Context(answers)
    member = opinion.fact.owner.parse(member_id) if opinion.fact.owner else None
    lines = defaultdict(list)
    for each in sorted(_answered(opinion.rests_on, context, member)):
        fact, value = standard.facts[each.partition("@")[0]], answers.values[each]
        if fact.sound is None or spelling(value) != spelling(fact.read(fact.sound, each)):
            told = value.told if type(value) is Unknown else ()
            lines[standard.topic_of[fact].id].append(f"{each}={spelling((value, *told))}")
    for each in _answered(opinion.inputs, Context(answers), member):
        lines[each].append(spelling(answers.values[each]))
    return {group: hashlib.sha256("\n".join(lines[group]).encode()).hexdigest()[:12] for group in sorted(lines)}


def _answered(parts: Iterable[Expr], context: Context, member: Member | None) -> set[str]:
    keys: set[str] = set()
    for part in parts:
        if isinstance(part, Fact) and part.owner and not (member and part.owner.id in member.ids):
            keys.update(f"{part.id}@{id}" for id in context.answered(part.id))
        else:
            part.evaluate(context, member)
            if isinstance(part, Fact) and part.again:
                keys.update(f"{part.id}@{id}" for id in context.answered(part.id) if id)
    return keys | (context.read & context.values.keys())


def lapses(standard: Standard, answers: Answers, bases: Mapping[str, Sequence[Basis]]) -> dict[str, list[Text]]:
    """The findings that match none of the bases on which they were given, each with the names of what has changed.

    One with no basis on record, as in a file written by hand, was given on these very answers.
    """
    found = {}
    for key in favourable(standard, answers) if bases else ():
        if given_on := bases.get(key):
            now = basis_of(standard, answers, key)
            if changed := min((_changed(standard, each, now) for each in given_on), key=len):
                found[key] = changed
    return found


def _changed(standard: Standard, then: Basis, now: Basis) -> list[Text]:
    topics = {topic.id: topic.name for topic in standard.topics}
    names = []
    for group in sorted(then.keys() | (now.keys() & topics.keys())):
        if then.get(group) != now.get(group):
            fact = standard.facts.get(group.partition("@")[0])
            names.append(topics.get(group) or (Text.same(group) if fact is None else fact.name))
    return list(dict.fromkeys(names))


def in_force(standard: Standard, answers: Answers, lapsed: Iterable[str]) -> Answers:
    """The answers as the rules are to read them: a finding that has lapsed is unknown."""
    doubted = {key: standard.opinion_of[key.partition("@")[0]].lapsed(key, answers.values[key]) for key in lapsed}
    return Answers({**answers.values, **doubted}, answers.unconfirmed) if doubted else answers
