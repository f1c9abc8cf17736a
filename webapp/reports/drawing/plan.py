"""A survey's plan, drawn back from whatever is answered so far."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from markupsafe import Markup

from rules.engine import Outcome, Text, Unknown, Value
from rules.engine.values import bounds
from rules.facts import openings, plan, wall
from webapp.records.model import Survey
from webapp.reports.drawing import shapes
from webapp.reports.drawing.shapes import GREY, INK, RED, WIDTH, Shown, dashed, label_of, size_of, text

LEFT, RIGHT, TOP = 44, 46, 54
NARROWEST_BAY, SHALLOWEST, DEEPEST = 30, 70, 170
BADGE_ROW, BADGE_COLUMN = 22, 92  # the room that a long wall's badges need, and a cross wall's
USUAL_THICKNESS_MM = 240

TITLE = Text("{storey}平面示意图，共 {bays} 间", "{storey}: sketch plan. Bays: {bays}")
FAILING = Text("{title}。有不符合项的墙：{walls}", "{title}. Walls that fail a check: {walls}")
FRONT = Text("正面", "Front")
BAY = Text("第{n}间", "Bay {n}")
CROSS_KEY = Text("横1、横2…：山墙和横墙，从左数起", "C1, C2…: end and cross walls, from the left")
LONG_KEY = Text("纵前：前墙；纵后：后墙", "LF: front wall. LB: back wall")
LONG_KEY_WITH_MID = Text("纵前：前墙；纵中：内纵墙；纵后：后墙", "LF: front wall. LM: inner long wall. LB: back wall")
IN_METRES = Text("尺寸单位：米", "Sizes in metres")
SCHEMATIC = Text("尺寸单位：米；门窗位置仅为示意", "Sizes in metres; the openings' positions are schematic")
IRREGULAR = Text("实际平面有凸出或凹进，图中未画", "The house's wings or recesses are not drawn")
ABSENT = Text("虚线：此处没有通长的墙", "Dashed: no full-length wall here")
DOUBTFUL = Text("点线：尚不确定是否有墙", "Dotted: not yet known whether a wall stands here")
FAILED = Text("×：该墙有不符合项", "×: this wall fails a check")


class _Wall(NamedTuple):
    """It runs from (x, y), down the drawing if it is a cross wall and otherwise to the right."""

    place: str
    cross: bool
    x: float
    y: float
    length: float
    metres: float

    def stroke(self, start: float, end: float, colour: str, width: float, dashes: str = "") -> str:
        path = f"M{self.x:.1f} {self.y + start:.1f}v" if self.cross else f"M{self.x + start:.1f} {self.y:.1f}h"
        return f'<path d="{path}{end - start:.1f}" stroke="{colour}" stroke-width="{width:.1f}"{dashed(dashes)}/>'


def wall_tag(place: str, bays: int) -> Text:
    """The short name that a wall has on the plan and in a report's tables."""
    if place in ("front", "mid", "back"):
        return {"front": Text("纵前", "LF"), "mid": Text("纵中", "LM"), "back": Text("纵后", "LB")}[place]
    line = 0 if place == "left" else bays if place == "right" else int(place[1:])
    return Text(f"横{line + 1}", f"C{line + 1}")


def plan_svg(survey: Survey, storey: int, language: str, shown: Mapping[str, Shown] | None = None) -> Markup | None:
    """The plan of one storey (1 is the ground), or None until the number of bays is settled.

    A wall that fails a check is crossed. `shown`, by wall id, gives the walls colours and badges instead.
    """
    values = survey.assessment.answers.values
    count, level = values.get(plan.bays.id), plan.STOREYS.parse(str(storey))
    if count is None or isinstance(count, Unknown) or level is None:
        return None
    if storey > bounds(values.get(plan.storeys.id, storey))[1]:
        return None
    bays, shape = int(count), values.get(plan.shape.id)
    has_mid = shape == "inner_long_wall"
    places = ["left", *(f"x{n}" for n in range(1, bays)), "right"]
    said = {id.partition("-")[2]: each for id, each in (shown or {}).items() if id.startswith(f"{storey}-")}
    widest = max((badge.width for place in places for badge in said.get(place, Shown()).badges), default=0)
    above, below = (BADGE_ROW if said.get(place, Shown()).badges else 0 for place in ("back", "front"))

    widths, depth = [values.get(f"{plan.bay_width.id}@{n + 1}") for n in range(bays)], values.get(plan.depth.id)
    widths_m = [size_of(each) or shapes.USUAL_BAY_M for each in widths]
    depth_m = size_of(depth) or shapes.USUAL_DEPTH_M
    clear = max(20, widest / 2 + 6)  # between the left wall and the depth's dimension line
    left = LEFT + clear - 20
    scale = min((WIDTH - left - RIGHT) / sum(widths_m), DEEPEST / depth_m)
    drawn = [max(each * scale, NARROWEST_BAY, widest + 4) for each in widths_m]
    length, deep = sum(drawn), max(depth_m * scale, BADGE_COLUMN * (1 + has_mid) if widest else SHALLOWEST)
    width, top = max(WIDTH, left + length + RIGHT), TOP + above
    xs = list(accumulate(drawn, initial=left + (width - left - RIGHT - length) / 2))

    walls = [_Wall(place, True, x, top, deep, depth_m) for place, x in zip(places, xs, strict=True)]
    lines = {"back": 0.0, "front": deep}
    if has_mid:
        offset = size_of(values.get(plan.mid_offset.id)) or depth_m / 2
        lines["mid"] = deep * min(max(1 - offset / depth_m, 0.2), 0.8)
    walls += [_Wall(place, False, xs[0], top + y, length, sum(widths_m)) for place, y in lines.items()]

    not_met = Outcome.NOT_MET  # looking it up for each finding is slow
    failed = {
        finding.member.ids["place"]
        for finding in survey.assessment.findings
        if finding.outcome is not_met and finding.member and "place" in finding.member.ids
        if finding.member.ids["storey"] == level.id
    }
    crossed = failed if shown is None else set()
    colours = dict.fromkeys(crossed, RED) | {place: each.look.colour for place, each in said.items() if each.look}
    parts, legend = _draw_walls(walls, values, level.id, colours, crossed, scale)
    legend = [CROSS_KEY, LONG_KEY_WITH_MID if has_mid else LONG_KEY, *legend, *[IRREGULAR] * (shape == "irregular")]
    for each in walls:
        x, y = (each.x, TOP - 12) if each.cross else (xs[-1] + 25, each.y + 4)
        parts.append(text(x, y, wall_tag(each.place, bays)[language], RED if each.place in crossed else GREY))
    if above:
        parts += [f'<path d="M{x:.1f} {TOP - 8}v{above}" stroke="{GREY}" stroke-width="0.5"/>' for x in xs]
    parts += _dimensions(xs, top, deep, clear, widths, depth)

    mid = lines.get("mid", 0.0)
    start, end = (top, top + mid) if mid > deep / 2 else (top + mid, top + deep)  # the deeper row of rooms
    name = BAY[language] if min(drawn) > 52 else "{n}"
    row = start + 25 if widest else (start + end) / 2 + 5
    parts += [text((a + b) / 2, row, name.format(n=n), size=13) for n, (a, b) in enumerate(pairwise(xs), 1)]
    centre, foot = (xs[0] + xs[-1]) / 2, top + deep + below
    for each in walls:
        if badges := said.get(each.place, Shown()).badges:
            parts.append(
                shapes.column(badges, each.x, (start + end) / 2 + 8)
                if each.cross
                else shapes.row(badges, centre, each.y + {"back": -17, "mid": 0, "front": 17}[each.place])
            )
    parts.append(text(centre, foot + 25, FRONT[language], size=14))
    parts += [text(width / 2, foot + 44 + 15 * n, line[language], GREY) for n, line in enumerate(legend)]

    label = TITLE.format(storey=level.name, bays=bays)
    if tags := [wall_tag(each.place, bays) for each in walls if each.place in failed]:
        label = FAILING.format(title=label, walls=Text("、", ", ").join(tags))
    return shapes.picture("plan", width, foot + 36 + 15 * len(legend), label[language], parts)


def _draw_walls(
    walls: list[_Wall],
    values: Mapping[str, Value],
    storey: str,
    colours: Mapping[str, str],
    failed: set[str],
    scale: float,
) -> tuple[list[str], list[Text]]:
    """The walls' shapes, and the legend that they need. Gaps and marks go last, so that no wall covers them."""
    bodies, overlays = [], []
    needed = {IN_METRES}
    for each in walls:
        member = f"@{storey}-{each.place}"
        stands = each.place in ("left", "right", "front", "back") or values.get(plan.wall_present.id + member)
        if stands is not True:
            needed.add(ABSENT if stands is False else DOUBTFUL)
            bodies.append(each.stroke(0, each.length, GREY, 1.2, "7 5" if stands is False else "1.5 3"))
            continue
        millimetres = size_of(values.get(wall.thickness.id + member)) or USUAL_THICKNESS_MM
        thick = min(max(millimetres / 1000 * scale, 3), 14)
        colour = colours.get(each.place, INK)
        corner = 0 if each.cross or each.place == "mid" else thick / 2
        bodies.append(each.stroke(-corner, each.length + corner, colour, thick))
        for start, end, height in shapes.spread(values.get(openings.openings.id + member), each.length, each.metres):
            needed = needed - {IN_METRES} | {SCHEMATIC}
            if height >= shapes.DOOR_HEIGHT_M:
                overlays.append(each.stroke(start, end, "#fff", thick + 0.6))
            else:
                overlays += [each.stroke(start, end, "#fff", thick - 1.4), each.stroke(start, end, colour, 0.6)]
        if each.place in failed:
            needed.add(FAILED)
            x, y = (each.x, each.y + each.length * 0.2) if each.cross else (each.x + each.length * 0.06 + 4, each.y)
            overlays.append(
                f'<g class="failed" stroke="{RED}" stroke-width="1.8"><circle cx="{x:.1f}" cy="{y:.1f}" r="8" fill="#fff"/>'
                f'<path d="M{x - 4:.1f} {y - 4:.1f}l8 8m0 -8l-8 8"/></g>'
            )
    return bodies + overlays, [line for line in (IN_METRES, SCHEMATIC, ABSENT, DOUBTFUL, FAILED) if line in needed]


def _dimensions(xs: list[float], top: float, deep: float, clear: float, widths: list[Value], depth: Value) -> list[str]:
    above, beside = TOP - 32, xs[0] - clear
    ticks = "".join(f"M{x:.1f} {above - 4}v8" for x in xs) + "".join(
        f"M{beside - 4:.1f} {y:.1f}h8" for y in (top, top + deep)
    )
    return [
        f'<path d="M{xs[0]:.1f} {above}H{xs[-1]:.1f}M{beside:.1f} {top}v{deep:.1f}{ticks}" stroke="{GREY}" fill="none"/>',
        *(
            text((a + b) / 2, above - 6, label, size=min(13, 1.7 * (b - a) / len(label)))
            for (a, b), label in zip(pairwise(xs), map(label_of, widths), strict=True)
        ),
        shapes.upright(beside - 6, top + deep / 2, label_of(depth)),
    ]
