"""Declaring a topic's questions briefly, lists that grow one member at a time, and analyses made elsewhere."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

from rules.engine import (
    Cases,
    Choice,
    Context,
    Fact,
    Gap,
    Listing,
    Member,
    Members,
    Number,
    Reason,
    Text,
    Topic,
    Unknown,
    Words,
    YesNo,
    choices,
    given,
    once,
)
from rules.engine.units import MM, Unit
from rules.engine.values import gaps_of, off_table, options
from rules.facts.heritage.kinds import OTHER_SIZE, Amount, Begun, Credential, Day, Look, Prose, Roster

SLUG = "[a-z0-9][a-z0-9_]{0,23}"
LEVEL = "(?P<level>[1-9]|1[0-5])"
NOTHING = Text("均无", "None of these")
THERE_IS_NONE = Text("无", "There is none")
DIRECTIONS = choices(cross=("横向", "across"), long=("纵向", "along"))
LISTS: dict[str, Register] = {}
ENTRIES: list[Entry] = []


class Form(Topic):
    """A topic with the kinds of question that only a heritage survey has."""

    def __init__(self, prefix: str, zh: str, en: str, owner: Members | None = None, topic: str | None = None) -> None:
        super().__init__(topic or prefix, Text(zh, en), prefix=prefix, owner=owner)

    def amount(
        self, id: str, zh: str, en: str, unit: Unit, possible: str, usual: str | None = None, none: Text | None = None
    ) -> Number:
        return self.add(Amount(id, Text(zh, en), unit, possible, usual, none=none, adverse=True))

    def prose(self, id: str, zh: str, en: str) -> Prose:
        return self.add(Prose(id, Text(zh, en)))

    def look(self, **signs: tuple[str, str]) -> Look:
        self.seen = self.add(Look("seen", Text("检查所见", "What was seen"), choices(**signs), adverse=True))
        return self.seen

    def ticks(self, id: str, zh: str, en: str, /, **signs: tuple[str, str]) -> Look:
        """Any number of things that inspection alone cannot rule out, so "seen and sound" never answers it."""
        fact = self.add(Look(id, Text(zh, en), choices(**signs), NOTHING))
        fact.sound = None
        return fact

    def reading(
        self, sign: str, id: str, zh: str, en: str, possible: str, usual: str | None = None, unit: Unit = MM
    ) -> Number:
        """A measurement that is asked only where its sign was seen."""
        fact = self.amount(id, zh, en, unit, possible, usual)
        fact.adverse = sign != OTHER_SIZE
        self.seen.readings[fact.id] = sign
        return fact


class Register(Form):
    """Members that are added or struck out one by one, perhaps beside some that the grid generates.

    `pattern` matches the id of an added member. Its named groups place the member in other lists.
    """

    def __init__(
        self,
        id: str,
        zh: str,
        en: str,
        pattern: str = SLUG,
        generate: Callable[[Context], Listing] | None = None,
        placed: Callable[[str], Member | None] | None = None,
    ) -> None:
        self.generate, self.placed = generate, placed
        self.members = Members(id, self._find, lru_cache(maxsize=16384)(self._parse), Text(zh, en.lower()))
        super().__init__(id, zh, en, self.members)
        self.present = self.yes_no("present", "是否存在？", "Is it there?")
        self.label = self.words("label", "名称或图上编号", "Name, or mark on the drawings")
        self.listed = self.add(Roster("listed", Text(f"{zh}已列全", f"{en}: the list is complete")))
        self.listed.owner = None
        self.listed.pattern = re.compile(pattern)
        LISTS[id] = self

    def _parse(self, id: str) -> Member | None:
        found = self.listed.pattern.fullmatch(id)
        if not found:
            return self.placed(id) if self.placed else None
        places = found.groupdict()
        way = places.get("direction")
        mark = Text(id.replace(way, DIRECTIONS[way].zh[0], 1) if way else id, id)
        name = Text.same("{kind} {mark}").format(kind=self.name, mark=mark)
        return Member(
            id, name, {self.prefix: id, **places}, frozenset({"added", self.id, places.get("direction", "added")})
        )

    def _find(self, context: Context) -> Listing:
        generated, gaps = self.generate(context) if self.generate else Listing(())
        roster = self.listed.evaluate(context, None)
        named = {id for each in options(roster) if isinstance(each, tuple) for id in each}
        stands = {id: context.answer(f"{self.present.id}@{id}") for id in context.answered(self.present.id)}
        absent = {id for id, there in stands.items() if there is False}
        doubted = {id for id, there in stands.items() if isinstance(there, Unknown)}
        gaps |= gaps_of(roster, *stands.values())
        members = [each for each in generated if each.id not in absent and each.id not in doubted]
        # An answer about a member lists it, so that no recorded defect is lost with a roster or a shrunken grid.
        mentioned = context.answered_among([fact.id for fact in self.facts if fact.owner])
        added = (named | mentioned) - absent - doubted - {each.id for each in members}
        added = {id for id in added if id in stands or self.listed.knows(id) or self._defective(context, id)}
        if any(self.listed.knows(id) for id in added - named) and not isinstance(roster, Unknown):
            gaps |= {Gap(Reason.LIST_OPEN, self.listed.id)}
        members += filter(None, map(self.members.parse, sorted(added, key=_natural)))
        if labelled := set(context.answered(self.label.id)):
            members = [self.named(context, each) if each.id in labelled else each for each in members]
        return Listing(tuple(members), gaps)

    def _defective(self, context: Context, id: str) -> bool:
        seen = context.values.get(f"{self.seen.id}@{id}", ())
        return seen != () or any(f"{fact}@{id}" in context.values for fact in self.seen.readings)

    def named(self, context: Context, member: Member) -> Member:
        label = context.values.get(self.label.key(member))
        if not isinstance(label, str):
            return member
        name = Text.same(label)
        if "added" not in member.tags:  # a trade name takes the place of the role, and the mark stays
            name = Text.same(f"{member.id.partition('-')[2].removesuffix('-J')} {label}")
            if member.ids["level"] == "1":
                return replace(member, name=name)
        if place := where(member):
            name = Text("{name}（{place}）", "{name} ({place})").format(name=name, place=place)
        return replace(member, name=name)


def where(member: Member) -> Text | None:
    """The storey and direction of a member that has them."""
    if "level" not in member.ids:
        return None
    words = DIRECTIONS.get(member.ids.get("direction", ""))
    storey = Text("{n} 层", "storey {n}").format(n=member.ids["level"])
    return Text("", ", ").join([storey, words]) if words else storey


def _natural(id: str) -> str:
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(6), id)


class Entry:
    """An analysis that Anju does not do. A bad result counts at once; a good one waits for who, how and when."""

    def __init__(self, form: Form, id: str, zh: str, en: str, covers: Text | None = None, optional: bool = False):
        self.name = Text(zh, en)

        def ask(part_zh: str, part_en: str) -> Text:
            return Text(f"{zh}：{part_zh}", f"{en}: {part_en}")

        results = choices(satisfactory=("满足", "Satisfactory"), unsatisfactory=("不满足", "Not satisfactory"))
        if optional:
            results["omitted"] = Text("不做，另述理由", "Omitted, for a stated reason")
        self.result = form.add(Choice(f"{id}_result", ask("结果", "result"), results, adverse=("unsatisfactory",)))
        self.author = form.add(Credential(f"{id}_author", ask("完成人及单位", "author and firm")))
        self.qualification = form.add(Credential(f"{id}_qualification", ask("完成人的资格", "author's qualification")))
        method = (
            ask("方法与依据，或不做的理由", "method and source, or why it is omitted")
            if optional
            else ask("方法与依据", "method and source")
        )
        self.method = form.add(Credential(f"{id}_method", method, hint=covers))
        self.date = form.add(Day(f"{id}_date", ask("日期", "date")))
        self.attachment = form.add(Words(f"{id}_attachment", ask("附件", "attachment")))
        self.facts: Sequence[Fact] = (
            self.result,
            self.author,
            self.qualification,
            self.method,
            self.date,
            self.attachment,
        )
        signed = self.author.given & self.qualification.given & self.method.given & self.date.recorded
        passes = signed & ~self.result.is_("unsatisfactory")
        if covers:
            whole = form.add(
                YesNo(f"{id}_complete", ask("是否已涵盖全部要求？", "does it cover all that is asked?"), hint=covers)
            )
            self.facts = (*self.facts, whole)
            done = self.result.is_("satisfactory")
            passes &= Cases((given(done, ~whole), off_table(covers)), otherwise=True)
        self.passes = once(passes, form.owner, called=ask("已署名且满足", "signed and satisfactory"))
        self.begun = Begun(self.name, *self.facts)
        ENTRIES.append(self)
