"""What was found in a house, in plain words and worst first. It words the findings, and decides nothing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rules.capacity.piers import OPEN_SHARE
from rules.engine import Assessment, Check, Finding, Member, Outcome, Text
from rules.engine.expr import NOT_PERMITTED
from rules.engine.risk import DANGEROUS, NEEDS_MENDING
from rules.engine.values import bounds
from rules.facts import plan, roof
from rules.problems.wording import OF_CHECK, OF_SIGN, WORDINGS, Wording

MOST_NAMED = 3  # outer walls in one sentence
LARGELY_OPEN = 35  # per cent of a wall's length
_ORDER = {wording: n for n, wording in enumerate(WORDINGS.values())}
_COMMA, _NOTHING = Text("、", ", "), Text.same("")
_OUTER, _INNER = Text("{count} 道外墙", "{count} outer walls"), Text("{count} 道内墙", "{count} inner walls")
_HELD = {"no_ring": roof.frame, "no_floor_ring": roof.floor}  # what each ring beam would hold
_UNWORDED = Text("第 {clause} 条没有通过", "Clause {clause} is not met")


class Problem(NamedTuple):
    """One kind of defect, wherever it was found."""

    id: str  # the same for the same kind of defect in any house
    level: int  # a key of `rules.engine.risk.CLASSES`, never above the house's own
    found: Text  # "A flue hollows out a corner", with the names of its walls
    so: Text  # what that leads to; blank where it has no wording
    walls: tuple[Member, ...]  # those to show as weak
    clauses: tuple[str, ...]
    keep_away: Text | None

    @property
    def says(self) -> Text:
        """The whole sentence, with no full stop."""
        return (
            Text("{found}，{so}", "{found}, so {so}").format(found=self.found, so=self.so) if self.so.zh else self.found
        )


def problems(assessment: Assessment) -> list[Problem]:
    """The danger signs and the missed checks. A defect that several clauses fail is told once."""
    if assessment.conclusion.passes:
        return []
    places: dict[Wording, dict[Member | None, None]] = {}
    clauses: dict[Wording, dict[str, None]] = {}
    for wording, member, clause in _worded(assessment):
        places.setdefault(wording, {})[member] = None
        clauses.setdefault(wording, {})[clause] = None
    if not places.keys().isdisjoint(WORDINGS[id] for id in ("big_windows", "big_doors", "weak_wall")):
        places.pop(WORDINGS["weak_house"], None)
    worst_first = sorted(places, key=lambda each: (-each.level, _ORDER.get(each, len(_ORDER))))
    return [_problem(assessment, each, list(places[each]), tuple(clauses[each])) for each in worst_first]


def wording_of(check: Check) -> Wording | None:
    facts = [fact.id for fact in check.about[:3]]
    keys = [f"{clause} {facts[0]}" for clause in (check.via, check.clause) if clause and facts]
    keys += [" ".join(facts[:count]) for count in (3, 2, 1)]
    return next((OF_CHECK[key] for key in keys if key in OF_CHECK), None)


def _worded(assessment: Assessment) -> Iterator[tuple[Wording, Member | None, str]]:
    own: dict[Text, Wording] = {}  # another standard's, which have no wording here
    alarmed = set()
    for note, member in assessment.alarms:
        bare = Text(note.says.zh.rstrip("。"), note.says.en.rstrip("."))
        wording = OF_SIGN.get(note.says) or own.setdefault(bare, Wording(note.clause, DANGEROUS, bare, _NOTHING))
        alarmed |= {
            (each, member and member.id) for each in (*note.facts[:1], WORDINGS["ruined_wall"], WORDINGS["weak_wall"])
        }
        yield wording, member, note.clause
    for finding in assessment.findings:
        if finding.outcome is Outcome.NOT_MET:
            check, member = finding.check, finding.member
            bare = _UNWORDED.format(clause=check.clause)
            wording = wording_of(check) or own.setdefault(bare, Wording(check.clause, NEEDS_MENDING, bare, _NOTHING))
            if alarmed.isdisjoint((each, member and member.id) for each in (*check.about[:1], wording)):
                yield _closer(assessment, finding, wording), member, check.clause


def _closer(assessment: Assessment, finding: Finding, wording: Wording) -> Wording:
    """A wording that says more, where the house's other answers allow it."""
    member = finding.member
    if wording.id in ("many_storeys", "too_tall", "far_apart"):
        if any(line.limit == NOT_PERMITTED for line in assessment.working(finding)):
            return WORDINGS["not_here"]
    elif wording.id == "weak_wall" and member:
        if bounds(OPEN_SHARE.evaluate(assessment.context.aside().of(member), member))[0] >= LARGELY_OPEN:
            return WORDINGS["big_windows" if "outer" in member.tags else "big_doors"]
    elif wording.id in _HELD and _HELD[wording.id].evaluate(assessment.context.aside().of(member), None) == "planks":
        return WORDINGS["loose_planks"]
    return wording


def _problem(
    assessment: Assessment, wording: Wording, places: Sequence[Member | None], clauses: tuple[str, ...]
) -> Problem:
    members = list({each.id: each for each in places if each}.values())
    walls = [each for each in members if "wall" in each.ids]
    found = wording.found
    if where := _where(assessment, walls, [] if None in places or wording.id == "not_here" else members):
        found = Text(where.zh + found.zh, f"{where.en}: {found.en[0].lower()}{found.en[1:]}")
    if wording.of_gables:
        parts = {each and each.part for each in places}
        every = plan.every_wall(assessment.context.aside()).values()
        walls = [each for each in every if {"outer", "cross"} <= each.tags and each.part in parts]
    level = min(wording.level, max(assessment.risk.level, NEEDS_MENDING))
    return Problem(wording.id, level, found, wording.so, tuple(walls), clauses, wording.keep_away)


def wall_names(walls: Sequence[Member]) -> Text:
    """Inner walls have long names, so several of them are only counted."""
    outer = [each.name for each in walls if "outer" in each.tags]
    inner = [each.name for each in walls if "outer" not in each.tags]
    if len(outer) > MOST_NAMED:
        outer = [_OUTER.format(count=len(outer))]
    return _COMMA.join(outer + (inner if len(inner) < 2 else [_INNER.format(count=len(inner))]))


def _where(assessment: Assessment, walls: Sequence[Member], members: Sequence[Member]) -> Text | None:
    """The only storey of a house goes without saying."""
    if walls:
        return wall_names(walls)
    if not members or ([each.id for each in members] == ["1"] and assessment.answers.values.get(plan.storeys.id) == 1):
        return None
    return _COMMA.join(each.name for each in members)
