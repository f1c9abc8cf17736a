"""The index's codes in words."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection
from functools import cache

from rules.catalogue import STANDARDS
from rules.engine import Conclusion, Severity, Text
from rules.engine.risk import CLASSES
from rules.facts import site
from rules.self_check import OUTCOMES
from rules.settling.needs import NEEDS
from webapp.office.index.deriving import defect_id
from webapp.office.index.flagging import FLAGS
from webapp.office.index.tables import Row, parts
from webapp.records.offers import OFFERS
from webapp.records.standing import INCOMPLETE, UNVISITED, VILLAGE

NOT_GIVEN = Text("未填", "Not given")
YES = Text("是", "Yes")


def _conclusions() -> dict[str, Conclusion]:
    """Those of the appraisals: the worst first, and last those that say nothing."""
    found: dict[str, Conclusion] = {}
    for standard in (STANDARDS[offer.standard] for offer in OFFERS.values() if offer.appraises):
        for each in standard.conclusions.values():
            found.setdefault(INCOMPLETE if each is standard.incomplete else each.id, each)
    return dict(sorted(found.items(), key=lambda each: (each[1].severity is Severity.UNKNOWN, -each[1].severity)))


CONCLUSIONS = _conclusions()
# A house's standing, in the order of the dashboard's columns.
STATUSES = {
    **{id: each.short or each.name for id, each in CONCLUSIONS.items()},
    "self_check": Text("仅自查", "Self-check only"),
    "other_job": Text("仅其他工作", "Other job only"),
    "unvisited": Text("未入户", "Not visited"),
}
RISKS = {
    str(level): Text("{level} {name}", "{level} {name}").format(level=level, name=name)
    for level, name in CLASSES.items()
}
KINDS = {
    "masonry": Text("砖或砌块", "Brick or block"),
    "timber": Text("木构架", "Timber frame"),
    "stone": Text("石墙", "Stone"),
    "earth": Text("土墙", "Earth"),
    "mixed": Text("混合承重", "Mixed"),
    "other": Text("其他", "Other"),
    "heritage": Text("文物建筑", "Heritage"),
    "cannot_tell": Text("无法判断", "Cannot tell"),
}
REVIEWS = {
    "waiting": Text("待审核", "Awaiting review"),
    "returned": Text("已退回", "Returned"),
    "corrected": Text("退回后已修改", "Corrected since return"),
    "approved": Text("已通过", "Approved"),
    "changed": Text("通过后有改动", "Changed since approval"),
}
URGENT = {
    "yes": Text("全部紧急", "All urgent"),
    "survey": Text("调查发现", "Found by a survey"),
    "self_check": Text("自查报告，未经核实", "Self-check, unconfirmed"),
}
JOBS = {id: offer.name for id, offer in OFFERS.items()}
# For each filter, its name and the words for its values. One with no words takes any text.
FILTERS: dict[str, tuple[Text, dict[str, Text]]] = {
    "county": (Text("县", "County"), {}),
    "township": (Text("乡镇", "Township"), {}),
    "village": (Text("村", "Village"), {}),
    "q": (Text("查找", "Search"), {}),
    "status": (Text("房屋状况", "House's standing"), {"concluded": Text("已有结论", "Concluded"), **STATUSES}),
    "urgent": (Text("紧急", "Urgent"), URGENT),
    "risk": (Text("风险等级", "Risk class"), RISKS),
    "reassessed": (Text("因新规则而改变", "Changed by new rules"), {"yes": YES}),
    "kind": (Text("结构类型", "Type"), {**KINDS, "-": NOT_GIVEN}),
    "surveyor": (Text("调查员", "Surveyor"), {}),
    "defect": (Text("缺陷", "Defect"), {}),
    "needs": (Text("在等", "Waiting for"), NEEDS),
    "located": (Text("位置", "Position"), {"yes": Text("有位置", "Recorded"), "no": Text("无位置", "Not recorded")}),
    "per": (Text("范围", "Rows"), {"survey": Text("每份调查一行", "One for each survey")}),
    "job": (Text("工作", "Job"), JOBS),
    "outcome": (Text("调查结论", "Survey's conclusion"), {}),
    "review": (Text("审核", "Review"), REVIEWS),
    "assigned": (Text("分配给", "Assigned to"), {}),
    "flag": (
        Text("疑点", "Flag"),
        {"any": Text("任何疑点", "Any flag"), **{id: both[0] for id, both in FLAGS.items()}},
    ),
    "disputed": (Text("答案有分歧", "Answers in dispute"), {"yes": YES}),
    "rules": (Text("规则版本", "Rules"), {"old": Text("旧版本", "An older version")}),
}
_REMOVED = Text("已删除", "Removed")


def value(name: str, code: str, job: str = "") -> Text:
    """A filter's value. A code that this version does not know is shown as it is."""
    if name == "defect":
        return Text(" ", " ").join([Text.same(clause(code)), defect(code)])
    if (name, code) == ("status", VILLAGE):
        return Text("村庄", "Village")
    if name == "outcome":
        return outcome(job, code)
    return NOT_GIVEN if code in ("", "-") else FILTERS[name][1].get(code, Text.same(code))


def outcome(job: str, code: str) -> Text:
    if job in OFFERS and (found := STANDARDS[OFFERS[job].standard].conclusions.get(code)):
        return found.name
    return _REMOVED if code == "removed" else STATUSES.get(code, Text.same(code))


def tone(status: str) -> str:
    """How a house of this status is coloured."""
    return CONCLUSIONS[status].tone if status in CONCLUSIONS else "open"


def legend(present: Collection[str]) -> dict[str, Text]:
    """What each colour of the map stands for, naming only the standings that are present."""
    names: dict[str, list[Text]] = defaultdict(list)
    for id, each in CONCLUSIONS.items():
        if id in present:
            names[each.tone].append(STATUSES[id])
    for id in (each for each in ("self_check", "other_job") if each in present):
        names[tone(id)].append(STATUSES[id])
    joined = {tone: Text("、", ", ").join(each) for tone, each in names.items()}
    return joined | {UNVISITED: STATUSES[UNVISITED]}


def intensity(code: str) -> Text:
    return site.intensity.options.get(code, Text.same(code))


def problem(held: str) -> Text:
    return Text(*parts(held)[1:]) if held else Text.same("")


def so_far(row: Row) -> Text:
    if row.outcome == "self_check":
        return OUTCOMES[row.so_far].name if row.so_far in OUTCOMES else Text.same("")
    return outcome(row.job, row.so_far)


def clause(code: str) -> str:
    return code.partition(":")[2].rpartition(":")[0]


def defect(code: str) -> Text:
    standard = code.partition(":")[0]
    return _defects(standard).get(code, Text.same("")) if standard in STANDARDS else Text.same("")


@cache
def _defects(standard: str) -> dict[str, Text]:
    says: dict[str, dict[Text, None]] = defaultdict(dict)
    for check in STANDARDS[standard].checks:
        if check.binding and check.verb != "agree":
            says[defect_id(standard, check)][check.requirement.says] = None
    return {code: Text("", " ").join(texts) for code, texts in says.items()}
