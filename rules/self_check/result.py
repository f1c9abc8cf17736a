"""The result of a self-check. The Liaoning rules say what is urgent, and which clauses a warning sign misses."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

from rules import engine
from rules.engine import CANNOT_TELL, Assessment, Context, Finding, Text, assess, read_answers
from rules.engine.alarms import raised
from rules.engine.fact import Json
from rules.liaoning_2021 import STANDARD
from rules.liaoning_2021.common import OUT_OF_SCOPE
from rules.self_check.model import PLACES, Option, Question, Replies
from rules.self_check.replies import answers_of, asked, chosen

_KIND_OF_HOUSE = ("kind", "storeys", "roof")
_HAVE_IT_SEEN = Text(
    "按本地的抗震要求，这种做法不够结实。请申请鉴定，问问怎么加固。",
    "Built this way, it is not strong enough for the earthquakes expected here. Ask for an appraisal, and how to strengthen it.",
)
_SPOTS = {
    "house": Text("整栋房子", "The whole house"),
    "ground": Text("房子周围", "Around the house"),
    "roof": Text("房顶下面", "Under the roof"),
    "beam": Text("屋里头顶上", "Overhead, indoors"),
    "joint": Text("梁、柱、檩子的接头", "Where the timbers meet"),
    "post": Text("柱子", "The posts"),
    "eaves": Text("墙顶一圈", "Round the top of the walls"),
    "gable": Text("两头的山墙尖", "High on the end walls"),
    "chimney": Text("门口上方", "Above the door"),
}


@dataclass(frozen=True)
class Outcome:
    id: str
    name: Text
    says: Text


KEEP_OUT = Outcome(
    "keep_out",
    Text("不要进屋，马上找人帮忙", "Keep out and call for help now"),
    Text(
        "让所有人都出来，离墙远一点。今天就告诉村委会或乡镇政府，请他们派人来看。房子正在塌，或有人被困，打 119。",
        "Get everyone out and away from the walls. Tell the village committee or the township today, and ask for a visit. If it is falling or someone is trapped, call 119.",
    ),
)
WEAK_POINTS = Outcome(
    "weak_points",
    Text("发现了薄弱的地方", "Weak points found"),
    Text(
        "这些地方地震时容易出事。请找村委会或乡镇政府，申请上门鉴定。",
        "These may give way in an earthquake. Ask the village committee or the township for an appraisal.",
    ),
)
COULD_NOT_TELL = Outcome(
    "could_not_tell",
    Text("还说不准", "Could not tell"),
    Text(
        "有些地方没能查清，那里可能有危险。请找村委会或乡镇政府，申请上门鉴定。",
        "Some things could not be checked, and may hide a danger. Ask the village committee or the township for an appraisal.",
    ),
)
NO_SIGNS = Outcome(
    "no_signs_seen",
    Text("没有看到危险迹象", "No warning signs seen"),
    Text(
        "很多毛病从外面看不出来，房子地震时仍可能损坏。地震、大雨过后再查一遍；想知道抗不抗震，请申请鉴定。",
        "Many faults cannot be seen, and an earthquake may still damage the house. Look again after a tremor or heavy rain. To know more, ask for an appraisal.",
    ),
)
OUTCOMES = {each.id: each for each in (KEEP_OUT, WEAK_POINTS, COULD_NOT_TELL, NO_SIGNS)}  # the most pressing first


@dataclass(frozen=True)
class WeakPoint:
    """With no `clauses`, the rules need more than a householder can tell them; the sign is reported all the same."""

    question: Question
    option: Option
    spot: str
    urgent: bool
    clauses: tuple[str, ...]

    @property
    def where(self) -> Text:
        return PLACES.get(self.spot) or _SPOTS[self.spot]


@dataclass(frozen=True)
class Result:
    outcome: Outcome
    weak_points: list[WeakPoint]  # urgent ones first
    unsure: list[Question]
    out_of_scope: bool


def is_urgent(replies: Replies) -> bool:
    """Quick enough to ask after each reply."""
    return bool(raised(STANDARD.urgent, Context(read_answers(STANDARD, answers_of(replies)))))


def judge(replies: Replies, region: Mapping[str, Json] | None = None) -> Result:
    """`region` holds what the office knows of the place, such as its intensity. No reply counts as "I can't tell"."""
    known = region or {}
    whole, questions = _assess(replies, known), asked(replies)
    points = [_weak_point(each, replies, known) for each in questions if chosen(each, replies).to_do]
    points += _proven(whole, replies, points)
    unsure = [each for each in questions if _is_open(each, replies)]
    out_of_scope = whole.conclusion is OUT_OF_SCOPE
    if whole.urgent:
        outcome = KEEP_OUT
    elif points:
        outcome = WEAK_POINTS
    else:
        outcome = COULD_NOT_TELL if unsure or out_of_scope else NO_SIGNS
    return Result(outcome, sorted(points, key=lambda point: not point.urgent), unsure, out_of_scope)


def _is_open(question: Question, replies: Replies) -> bool:
    """Stone walls that hold the roof up cannot also be absent."""
    code = chosen(question, replies).code
    return code == CANNOT_TELL or (code == "no_stone" and replies.get("kind") == "stone")


def _assess(replies: Replies, region: Mapping[str, Json]) -> Assessment:
    return assess(STANDARD, read_answers(STANDARD, {**region, **answers_of(replies)}))


def _weak_point(question: Question, replies: Replies, region: Mapping[str, Json]) -> WeakPoint:
    """The sign is judged alone, on one wall: which wall it is changes no clause on condition."""
    option = chosen(question, replies)
    alone = {key: replies[key] for key in (*_KIND_OF_HOUSE, question.id) if key in replies}
    if question.spot == "wall":
        alone |= {question.place_key: "front", "storeys": "1"}
    found = _assess(alone, region)
    missed = (
        each for each in found.findings if not option.says.keys().isdisjoint(each.check.about) and _misses(each, found)
    )
    clauses = dict.fromkeys((*(alarm.note.clause for alarm in found.alarms), *(each.clause for each in missed)))
    return WeakPoint(question, option, replies.get(question.place_key, question.spot), found.urgent, tuple(clauses))


def _proven(found: Assessment, replies: Replies, signs: list[WeakPoint]) -> list[WeakPoint]:
    """What the rules prove from replies that are no warning sign alone, such as poles on the walls at intensity 8."""
    told = {fact for point in signs for fact in point.option.says}
    questions = asked(replies)[::-1]  # the most particular first
    points: dict[str, WeakPoint] = {}
    for check in dict.fromkeys(each.check for each in found.findings if each.outcome is engine.Outcome.NOT_MET):
        if told.isdisjoint(check.about):
            about = (each for each in questions if not chosen(each, replies).says.keys().isdisjoint(check.about))
            question = next(about, questions[-1])
            option = replace(chosen(question, replies), to_do=_HAVE_IT_SEEN)
            question = replace(question, name=option.label)
            points.setdefault(question.id, WeakPoint(question, option, question.spot, False, (check.clause,)))
    return list(points.values())


def _misses(finding: Finding, found: Assessment) -> bool:
    """Also where it is open only whether the clause applies, as when the intensity is not known."""
    if finding.outcome is not engine.Outcome.UNKNOWN:
        return finding.outcome in (engine.Outcome.NOT_MET, engine.Outcome.ADVISORY)
    requirement = finding.check.requirement
    if finding.check.verb == "agree" or (requirement.each and finding.member is None):
        return False
    return requirement.require.evaluate(found.context, finding.member) is False
