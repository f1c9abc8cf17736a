"""What the field screens need: each member's status and place, and the answers that one action writes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from enum import StrEnum
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

from rules.engine import Assessment, Fact, Member, Members, Outcome, Text, Topic, Unknown
from rules.engine.fact import Json
from rules.facts.heritage import building, grid, masonry, timber
from rules.facts.heritage.form import ENTRIES, LISTS
from rules.facts.heritage.kinds import Begun, Look, is_hidden

Change = dict[str, Json]
NOMINAL_BAY = Fraction(4)  # metres, for drawing a bay that nobody has measured
_DEFINING = {
    "column": "type diameter_mm unbraced_mm",
    "beam": "type length_mm depth_mm width_mm",
    "joint": "type tenon_mm",
    "joist": "type length_mm seat_mm",
    "brick_wall": "bearing hollow thickness_mm length_m openings_m slender_m opening_pattern brick_mpa mortar_mpa",
    "brick_pier": "brick_mpa mortar_mpa",
    "wall_segment": "net_area_m2 tributary_m2 torsion_factor carries_beam",
    "rampart": "unit_mpa mortar_mpa compaction facing_height_m facing_thickness_m parapet_m",
    "bridge_span": "form compaction",
    "member_force": "gamma_ra gamma_source material dead_load_only action service_years",
}


class Status(StrEnum):
    NOT_MET = "not_met"
    HIDDEN = "hidden"
    UNSEEN = "unseen"
    OPEN = "open"
    ACCEPTED = "accepted"
    WITHIN = "within"
    SOUND = "sound"


STATUS_NAMES = {
    Status.NOT_MET: Text("不符合", "Not met"),
    Status.HIDDEN: Text("隐蔽", "Hidden"),
    Status.UNSEEN: Text("未查", "Not yet seen"),
    Status.OPEN: Text("待补读数或确认", "Readings or confirmation owed"),
    Status.ACCEPTED: Text("超限，已认可", "Past a limit, and accepted"),
    Status.WITHIN: Text("在限值内", "Within the limits"),
    Status.SOUND: Text("已查，完好", "Seen and sound"),
}


def members(found: Assessment, kind: Members, *tags: str) -> list[Member]:
    """Those with all of these tags, such as `axis:B`, `role:eave_column` or `level:2`."""
    return [each for each in found.context.listing(kind).members if each.tags.issuperset(tags)]


def look_of(kind: Members) -> Fact | None:
    return masonry.tier if kind is building.LEVELS else getattr(LISTS.get(kind.id), "seen", None)


def statuses(found: Assessment, kind: Members, chosen: Iterable[Member] | None = None) -> dict[str, Status]:
    """Each member's status by its id, in one pass over the findings."""
    outcomes: dict[str, set[Outcome]] = {}
    for check, member, outcome, _ in found.findings:
        if member and check.requirement.each is kind:
            outcomes.setdefault(member.id, set()).add(outcome)
    look = look_of(kind)
    copied = {
        key.partition("@")[2]
        for key in found.answers.unconfirmed
        if found.standard.facts[key.partition("@")[0]].owner is kind
    }
    measured = look.measured(found.context) if isinstance(look, Look) else set()

    def status(member: Member) -> Status:
        own = outcomes.get(member.id, {Outcome.UNKNOWN})
        key = look.key(member) if look is not None else ""
        seen = found.answers.values.get(key)
        if Outcome.NOT_MET in own:
            return Status.NOT_MET
        if is_hidden(seen):
            return Status.HIDDEN
        if look is not None and seen is None and key in found.asked:
            return Status.UNSEEN
        if Outcome.UNKNOWN in own or member.id in copied:
            return Status.OPEN
        if Outcome.ACCEPTED in own:
            return Status.ACCEPTED
        return Status.SOUND if seen in ((), ("other_size",)) and member.id not in measured else Status.WITHIN

    return {each.id: status(each) for each in (members(found, kind) if chosen is None else chosen)}


class Axes(NamedTuple):
    """Metres from the front left corner. A member's `points` index into these."""

    x: list[tuple[str, Fraction]]
    y: list[tuple[str, Fraction]]
    to_scale: bool


def axes(found: Assessment) -> Axes | None:
    if not (shape := grid.shape(found.context)):
        return None
    names = [str(n + 1) for n in range(shape[0] + 1)], list(grid.LETTERS[: shape[1] + 1])
    widths = [[found.answers.values.get(f"{grid.spacing.id}@{name}") for name in each[:-1]] for each in names]
    x, y = (
        list(
            zip(
                marks,
                accumulate((w if isinstance(w, Fraction) else NOMINAL_BAY for w in each), initial=Fraction(0)),
                strict=True,
            )
        )
        for marks, each in zip(names, widths, strict=True)
    )
    return Axes(x, y, all(isinstance(width, Fraction) for each in widths for width in each))


def offered(found: Assessment) -> set[str]:
    """The keys that begin an analysis which is not owed, but would count if it were entered."""
    return {key for key in found.context.memo.get(Begun, ()) if key not in found.asked}


def questions(found: Assessment, topic: Topic, member: Member | None = None) -> list[tuple[Fact, str]]:
    """The facts to show, with their keys: those asked, those answered, and the optional ones that go with them."""
    facts = [fact for fact in topic.facts if (fact.owner is None) == (member is None)]
    shown = {fact for fact in facts if fact.key(member) in found.asked or fact.key(member) in found.answers.values}
    shown |= {entry.attachment for entry in ENTRIES if entry.result in shown}
    shown |= {fact for each in LISTS.values() for fact in (each.label,) if member and "added" in member.tags}
    shown |= {grid.spacing, building.monitoring}
    if member and topic is timber.TYPE:  # a type can be defined before any defect needs its sizes
        shown |= set(timber.sizes_of(member))
    shown -= {each.present for each in LISTS.values()}
    return [(fact, fact.key(member)) for fact in facts if fact in shown]


def definition(found: Assessment, kind: Members, member: Member) -> list[Fact]:
    """What is known of how a member is made. Only this is ever copied to another: never its condition."""
    named = [LISTS[kind.id].label] if isinstance(member, grid.Placed) else []
    values = found.answers.values
    return [
        fact
        for fact in (*named, *(found.standard.facts[f"{kind.id}.{id}"] for id in _DEFINING.get(kind.id, "").split()))
        if fact.key(member) in values
        and not isinstance(values[fact.key(member)], Unknown)
        and fact.key(member) not in found.answers.unconfirmed
    ]


def copy(found: Assessment, kind: Members, source: Member, targets: Sequence[Member]) -> Change:
    """One member's definition, for the blanks of others. An exception that is already recorded stays."""
    values = found.answers.values
    return {
        key: value
        for fact in definition(found, kind, source)
        for key, value in answer_all(fact, targets, fact.write(values[fact.key(source)])).items()
        if key not in values
    }


def answer_all(fact: Fact, chosen: Iterable[Member], value: Json) -> Change:
    """One answer for a group or an axis."""
    return {fact.key(member): value for member in chosen}


def mark_sound(found: Assessment, topic: Topic, chosen: Iterable[Member | None] = (None,)) -> Change:
    """ "Seen and sound" for a topic, or for these of its members. It overwrites nothing and fills in no number."""
    keys = (
        (fact, fact.key(each))
        for each in chosen
        for fact in topic.facts
        if fact.sound_at_sight is not None and (fact.owner is None) == (each is None)
    )
    return {
        key: fact.sound
        for fact, key in keys
        if (key in found.asked or (isinstance(fact, Look) and fact.owner)) and key not in found.answers.values
    }


def add(kind: Members, id: str) -> Change:
    return {f"{LISTS[kind.id].present.id}@{id}": True}


def topics(found: Assessment) -> list[Topic]:
    """The topics that this building needs so far, in the order of the work."""
    asked = {key.partition("@")[0] for key in (*found.asked, *offered(found))}
    drawn = [grid.SPACING] if grid.shape(found.context) else []
    if timber.JOIST.listed.id in asked and found.context.listing(timber.TYPES).members:
        drawn.append(timber.TYPE)
    return [each for each in found.standard.topics if each in drawn or any(fact.id in asked for fact in each.facts)]
