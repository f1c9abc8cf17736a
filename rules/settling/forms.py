"""A standing decision as JSON, for the log and for survey files, and in words, for screens and reports."""

from __future__ import annotations

import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import fields
from fractions import Fraction

from rules.engine import BadAnswer, Number, Text
from rules.engine.fact import LONGEST_TEXT, Json
from rules.engine.numbers import to_json
from rules.engine.units import MM, ONE
from rules.facts import basis, site, wall
from rules.facts.county import Kind, StandingDecision
from rules.settling.decided import ABSENT, STRENGTHS

MOST = 200  # in force in one county
KINDS: dict[Kind, Text] = {
    "strength": Text("材料的最低强度", "A material's least strength"),
    "limits": Text("CECS 325 或 JGJ 161 的限值", "Limits from CECS 325 or JGJ 161"),
    "facing": Text("面层加固的增强系数", "The gain from a facing"),
    "half_wall": Text("底层下半段墙重不计入地震作用", "The lowest half-storey of wall left out of the mass"),
    "absent": Text("看不到的拉结、圈梁按没有处理", "Hidden ties and ring beams presumed absent"),
}
_LIMITS = (
    *(basis.most_storeys, basis.most_height, basis.most_storey_height, basis.most_spacing),
    *(basis.least_beam_bearing, basis.least_purlin_bearing),
)
_FACING = (
    Number("one", Text("单面面层的增强系数", "Gain from facing one side"), ONE, "1~5"),
    Number("both", Text("双面面层的增强系数", "Gain from facing both sides"), ONE, "1~5"),
    Number("facing_mm", Text("面层的最小厚度", "Least thickness of the facing"), MM, "10~150"),
)
FIGURES: dict[Kind, tuple[Number, ...]] = {"strength": STRENGTHS, "limits": _LIMITS, "facing": _FACING}
# What each kind is narrowed by, besides its area.
NARROWED: dict[Kind, tuple[str, ...]] = {
    "strength": ("materials", "built_from", "built_to"),
    "limits": ("system", "materials", "intensities", "storeys"),
    "facing": ("materials",),
    "half_wall": (),
    "absent": ("facts", "built_from", "built_to"),
}
TIES = {
    "ring.plinth": Text("基础顶部的圈梁", "Ring beam on the foundations"),
    "ring.middle": Text("墙高中部的圈梁", "Ring beam halfway up"),
    "ring.floor": Text("楼盖处的圈梁", "Ring beam at the upper floor"),
    "ring.roof": Text("墙顶的圈梁", "Ring beam at the wall tops"),
    "walls.junction_ties": Text("转角和纵横墙交接处的拉结筋", "Ties at corners and junctions"),
    "walls.materials_tied": Text("不同材料墙体之间的加强连接", "Ties between walls of different materials"),
    "ring.tied_to_posts": Text("圈梁与木柱的拉结", "Ties between ring beams and posts"),
    "partition.sides_untied": Text("后砌隔墙两侧的拉结", "Ties at the sides of partitions"),
    "stair.walls_untied": Text("楼梯间墙体的加强连接", "Ties in the stairwell's walls"),
    "frame.walls_tied_to_posts": Text("围护墙与木柱的拉结", "Ties between walls and posts"),
    "roof.eaves_tie": Text("檐口高度处的纵向水平系杆", "Tie along the house at eaves level"),
    "roof.eaves_tie_fixed": Text("系杆与横墙、屋架的连接", "Fixings of that tie"),
    "roof.cross_braced": Text("屋盖的竖向剪刀撑", "Cross-bracing in the roof"),
    "roof.purlins_tied_down": Text("檩条与圈梁的拉结", "Ties between purlins and ring beam"),
    "gable.anchored": Text("山墙的墙揽", "Anchors on the gables"),
}
CHOICES: dict[str, Mapping[str, Text]] = {
    "system": {code: site.system.options[code] for code in ("masonry", "timber", "stone", "earth")},
    "materials": {code: name for code, name in wall.material.options.items() if code != "light"},
    "intensities": {code: name for code, name in site.intensity.options.items() if code not in ("5", "9")},
    "facts": {fact.id: TIES[fact.id] for fact in ABSENT},
}
_WHOLE = {
    name: Number(name, Text.same(name), ONE, possible, whole=True)
    for name, possible in (("built_from", "1800~2100"), ("built_to", "1800~2100"), ("storeys", "1~2"))
}
_REQUIRED, _OPTIONAL = ("id", "name", "qualification", "basis", "date", "county"), ("township", "village")
_AND = Text("、", ", ")


class BadDecision(ValueError):
    def __init__(self, field: str, why: Text) -> None:
        super().__init__(f"{field}: {why.en}")
        self.field, self.why = field, why


def read(given: Mapping[str, Json]) -> StandingDecision:
    """Raises `BadDecision`, also for a key that it does not know: a later version may narrow a decision further."""
    kind = next((each for each in KINDS if each == given.get("kind")), None)
    if kind is None:
        raise BadDecision("kind", _one_of(KINDS))
    known = ("kind", *_REQUIRED, *_OPTIONAL, *NARROWED[kind], *(["values"] if kind in FIGURES else []))
    for key in given.keys() - set(known):
        raise BadDecision(key, Text("这类认定没有这一项。", "This kind of decision has no such entry."))
    found: dict[str, Json] = {"values": _figures(kind, given.get("values"))} if kind in FIGURES else {}
    for name in NARROWED[kind]:
        if name in CHOICES:
            chosen = _chosen(name, given.get(name))
            found[name] = chosen[0] if name == "system" else chosen
        elif given.get(name) not in (None, ""):
            found[name] = int(_number(_WHOLE[name], given[name]))
    if found.get("built_from", 0) > found.get("built_to", 9999):
        raise BadDecision("built_to", Text("截止年份早于起始年份。", "The last year is before the first."))
    found |= {name: _words(name, given.get(name)) for name in (*_REQUIRED, *_OPTIONAL)}
    return StandingDecision(kind=kind, **found)


def _one_of(codes: Collection[str]) -> Text:
    return Text("只能选以下之一：{codes}。", "It must be one of: {codes}.").format(codes=", ".join(codes))


def _chosen(name: str, given: Json) -> tuple[str, ...]:
    listed = [given] if isinstance(given, str) and given else given
    if not listed:
        raise BadDecision(name, Text("请至少选一项。", "Choose at least one."))
    if not isinstance(listed, list) or not all(isinstance(each, str) and each in CHOICES[name] for each in listed):
        raise BadDecision(name, _one_of(CHOICES[name]))
    if name == "system" and len(listed) > 1:
        raise BadDecision(name, _one_of(CHOICES[name]))
    return tuple(code for code in CHOICES[name] if code in listed)


def _figures(kind: Kind, given: Json) -> dict[str, Fraction]:
    figures = {each.id: each for each in FIGURES[kind]}
    if not isinstance(given, dict) or not given.keys() - {"facing_mm"}:
        raise BadDecision("values", Text("请至少填一个数值。", "Give at least one figure."))
    if not given.keys() <= figures.keys():
        raise BadDecision("values", _one_of(figures))
    return {id: _number(figure, given[id]) for id, figure in figures.items() if id in given}


def _number(figure: Number, given: Json) -> Fraction:
    try:
        value = figure.read(given, figure.id)
    except BadAnswer as error:
        raise BadDecision(figure.id, error.why) from None
    if not isinstance(value, Fraction) or not value:
        raise BadDecision(figure.id, Text("须是一个大于 0 的数，不能是范围。", "Give one number above 0, not a range."))
    if figure in STRENGTHS and (doubt := figure.query(value)):
        raise BadDecision(figure.id, doubt.why)
    return value


def _words(name: str, given: Json) -> str:
    words = " ".join(given.split()) if isinstance(given, str) else given
    if words in (None, "") and name in _OPTIONAL:
        return ""
    if not isinstance(words, str) or not any(map(str.isalnum, words)) or len(words) > LONGEST_TEXT:
        why = Text("请填写文字，不超过 {most} 字。", "Give text of at most {most} characters.")
        raise BadDecision(name, why.format(most=LONGEST_TEXT))
    if any(unicodedata.category(each) in ("Cc", "Cs") for each in words):
        raise BadDecision(name, Text("文字中有无法显示的字符。", "The text holds a character that cannot be shown."))
    return words


def write(decision: StandingDecision) -> dict[str, Json]:
    found = {each.name: value for each in fields(decision) if (value := getattr(decision, each.name))}
    found |= {"values": {id: to_json(each) for id, each in decision.values.items()}} if decision.values else {}
    return {name: list(value) if isinstance(value, tuple) else value for name, value in found.items()}


def says(decision: StandingDecision) -> Text:
    """What it decides, and for which houses."""
    figures = [each for each in FIGURES.get(decision.kind, ()) if each.id in decision.values]
    line = Text("{name}不低于 {value}", "{name}: at least {value}")
    line = line if decision.kind == "strength" else Text("{name} {value}", "{name}: {value}")
    what = [line.format(name=each.name, value=each.describe(decision.values[each.id])) for each in figures]
    what += [TIES[id] for id in decision.facts]
    scope = [Text.same(" ".join(filter(None, (decision.county, decision.township, decision.village))))]
    if decision.built_from or decision.built_to:
        period = Text("{first} 至 {last} 年建造", "built from {first} to {last}")
        period = period if decision.built_to else Text("{first} 年及以后建造", "built in {first} or later")
        period = period if decision.built_from else Text("{last} 年及以前建造", "built in {last} or earlier")
        scope.append(period.format(first=decision.built_from, last=decision.built_to))
    scope += [CHOICES["system"][decision.system]] if decision.system else []
    scope += [_AND.join(CHOICES["materials"][code] for code in decision.materials)] if decision.materials else []
    if decision.intensities:
        listed = _AND.join(CHOICES["intensities"][code] for code in decision.intensities)
        scope.append(Text("{listed}", "intensity {listed}").format(listed=listed))
    scope += [Text("{n} 层", "storeys: {n}").format(n=decision.storeys)] if decision.storeys else []
    each = Text("；", "; ")
    head = Text("{kind}：{what}", "{kind}. {what}") if what else Text.same("{kind}")
    return Text("{head}。适用于：{scope}。", "{head}. For: {scope}.").format(
        head=head.format(kind=KINDS[decision.kind], what=each.join(what)), scope=each.join(scope)
    )


def credit(decision: StandingDecision) -> Text:
    words = Text(
        "{name}（{qualification}）于 {date} 认定，依据：{basis}。",
        "Decided by {name} ({qualification}) on {date}, on this basis: {basis}.",
    )
    return words.format(**{name: getattr(decision, name) for name in ("name", "qualification", "date", "basis")})
