"""Doors and windows, and the lengths of wall left beside them."""

from __future__ import annotations

import re
from dataclasses import dataclass

from rules.engine import NONE, BadAnswer, Calculation, Context, Fact, Member, Number, Text, Topic, Value
from rules.engine.derived import Brief
from rules.engine.fact import Json
from rules.engine.numbers import show, tidy
from rules.engine.source import Code
from rules.engine.units import M2, MM, ONE, M, Unit
from rules.engine.values import Either, Unknown, one_of, options
from rules.facts.blocks import BLOCKS
from rules.facts.narrowest import Narrowest, is_drawn
from rules.facts.plan import WALLS
from rules.geometry import Opening, Rows

WIDTH = Number("opening.width_m", Text("洞口宽", "Width"), M, "0.1~25", "0.3~4.5")
HEIGHT = Number("opening.height_m", Text("洞口高", "Height"), M, "0.1~6", "0.3~3.3")
COUNT = Number("opening.count", Text("个数", "How many"), ONE, "1~40", whole=True)
PLACE = Number("opening.at_m", Text("到墙端的距离", "Distance from the wall's end"), M, "0~100")
LONGEST = 600  # characters for one wall
NO_OPENINGS = Text("没有洞口", "No openings")


@dataclass(eq=False)
class Openings(Fact):
    """Written as `1.5x1.5*2; 1x2.1`: width by height in metres, times how many. Or `none`.

    One opening may add where it is, as in `1x2.1@3.6`: its distance from the wall's left or front end.
    """

    type = "openings"
    none = NO_OPENINGS
    longest_kept = LONGEST

    def read_one(self, given: Json, key: str) -> Value:
        if given == NONE:
            return Rows()
        rows = re.split(r"[;+、\n]|, ", tidy(given)) if isinstance(given, str) and len(given) <= LONGEST else [""]
        return Rows([self._read_row(row) for row in rows if row.strip()] or [self._read_row("")])

    def _read_row(self, row: str) -> Opening:
        size, placed, at = row.partition("@")
        parts = re.split(r"[x×*]", size)
        if len(parts) not in (2, 3) or not all(map(str.strip, parts)):
            raise BadAnswer(
                Text(
                    "每种洞口都要有宽和高，写作“1.5x1.5*2; 1x2.1”。",
                    "Each opening needs a width and a height, as in “1.5x1.5*2; 1x2.1”.",
                )
            )
        width, height, count = (
            part.read_one(typed, "") for part, typed in zip((WIDTH, HEIGHT, COUNT), [*parts, "1"], strict=False)
        )
        place = PLACE.read_one(at, "") if placed else None
        if any(isinstance(each, Unknown) for each in (width, height, count, place)):
            raise BadAnswer(Text("洞口尺寸须填实测值，不能填范围。", "Give an opening's measured size, not a range."))
        if placed and count != 1:
            raise BadAnswer(Text("带位置的洞口须逐个写。", "Write each opening that has a position on its own."))
        return Opening(width, height, int(count), place)

    def write(self, value: Value) -> Json:
        rows = (
            f"{show(w, 9)}x{show(h, 9)}" + (f"*{n}" if n > 1 else "") + ("" if at is None else f"@{show(at, 9)}")
            for w, h, n, at in value
        )
        return "; ".join(rows) or NONE

    def describe(self, value: Value, places: int = 3) -> Text:
        if not isinstance(value, tuple):
            return super().describe(value, places)
        counted, placed = (
            Text("{w}×{h} m，{n} 个", "{n} of {w}×{h} m"),
            Text("{w}×{h} m，在 {n} m 处", "{w}×{h} m at {n} m"),
        )
        rows = [
            (counted if at is None else placed).format(w=show(w), h=show(h), n=n if at is None else show(at))
            for w, h, n, at in value
        ]
        return Text("；", "; ").join(rows) if rows else NO_OPENINGS


OPENINGS = Topic("openings", Text("门窗洞口", "Doors and windows"), copyable=True)

openings = OPENINGS.add(Openings("wall.openings", Text("门窗洞口", "Doors and windows"), owner=WALLS))


class _Measure(Brief):
    """One of the measures that `Rows` has."""

    def __init__(self, name: Text, unit: Unit, measure: str) -> None:
        super().__init__(name, [openings], unit=unit, per=WALLS, reads=Text("按 {0} 计。", "From {0}."))
        self._measure = measure

    def source(self, code: Code) -> str:
        rows, this = code.variable(), code.name(self)
        settled = f"type({rows} := {code.value(openings)}) is {code.name(Rows)}"
        return f"{rows}.{self._measure} if {settled} else {this}._unsettled({rows})"

    def _unsettled(self, value: Unknown) -> Value:
        if isinstance(value, Either):
            return one_of((getattr(rows, self._measure) for rows in value.options), value.gaps)
        if not isinstance(value, Unknown):
            raise TypeError(f"{value!r} are no openings")
        return value


total_width = _Measure(Text("洞口总宽", "Total width of openings"), M, "total_width")
total_area = _Measure(Text("洞口总面积", "Total area of openings"), M2, "total_area")
widest = _Measure(Text("最大洞口宽度", "Widest opening"), M, "widest")
tallest = _Measure(Text("最大洞口高度", "Tallest opening"), M, "tallest")
count = _Measure(Text("洞口个数", "Number of openings"), ONE, "number")


def _placed(context: Context, member: Member | None) -> Value:
    rows = openings.evaluate(context, member)
    if type(rows) is Rows:
        return rows.placed
    return rows if type(rows) is Unknown else all(each.placed for each in options(rows))


PLACED = Calculation(
    openings.name, _placed, [openings], per=WALLS, reads=Text("{0} 都有位置", "{0} all have positions")
)
_DRAWN = Text("墙段的宽度取自平面图", "the piers are measured on the plan")
DRAWN = Calculation(_DRAWN, lambda context, _: is_drawn(context, openings), [], reads=_DRAWN)

PIERS = Topic("piers", Text("洞口旁最窄的墙段", "Narrowest wall beside an opening"), copyable=True)


_NO_PIER = Text("没有这种部位", "There is none")


def _pier(id: str, zh: str, en: str, *, bearing: bool, at_end: bool) -> Narrowest:
    return PIERS.add(
        Narrowest(
            id, Text(zh, en), M, "0~25", "0.2~6", none=_NO_PIER, openings=openings, bearing=bearing, at_end=at_end
        )
    )


bearing_pier = _pier(
    "pier.bearing_m",
    "承重墙上最窄的门窗间墙",
    "Narrowest pier between openings in a bearing wall",
    bearing=True,
    at_end=False,
)
other_pier = _pier(
    "pier.non_bearing_m",
    "非承重墙上最窄的门窗间墙",
    "Narrowest pier between openings in a non-bearing wall",
    bearing=False,
    at_end=False,
)
bearing_end = _pier(
    "pier.bearing_end_m",
    "承重外墙尽端到洞口的最短距离",
    "Least distance from a bearing outer wall's end to an opening",
    bearing=True,
    at_end=True,
)
other_end = _pier(
    "pier.non_bearing_end_m",
    "非承重外墙尽端到洞口的最短距离",
    "Least distance from a non-bearing outer wall's end to an opening",
    bearing=False,
    at_end=True,
)
BLOCKS.own(PIERS.facts)
inner_corner = PIERS.number(
    "pier.inner_corner_m",
    "内墙阳角到洞口的最短距离",
    "Least distance from a projecting inner corner to an opening",
    M,
    "0~25",
    "0.2~6",
    none=_NO_PIER,
)
slender_piers = PIERS.add(
    Number(
        "wall.slender_piers_m",
        Text("细长墙段的总宽", "Total width of the slender piers"),
        M,
        "0~25",
        "0~5",
        owner=WALLS,
        none=Text("没有细长墙段", "No slender pier"),
        hint=Text(
            "宽度不到旁边洞口高度 1/4 的墙段，把宽度加起来。",
            "Add up the piers that are narrower than a quarter of the height of the opening beside them.",
        ),
    )
)

LINTELS = Topic("lintels", Text("过梁", "Lintels"))

lintel_bearing = LINTELS.add(
    Number(
        "lintel.bearing_mm",
        Text("过梁最短的支承长度", "Shortest bearing of a lintel"),
        MM,
        "0~2000",
        "50~600",
        hint=Text(
            "量伸进墙里的长度；有洞口没有过梁的，填 0。",
            "Measure how far it runs into the wall. Enter 0 if an opening has no lintel.",
        ),
    )
)
timber_lintels = LINTELS.detail("lintel.timber", "门窗洞口是否都用木过梁？", "Are all the lintels timber?")
jamb_posts = LINTELS.detail(
    "lintel.jamb_posts", "洞口两侧是否有木柱或木板？", "Do posts or boards line both sides of each opening?"
)
