"""A city wall's segments, a bridge's spans or a pagoda's storeys, in order and by status. It is no measured drawing."""

from __future__ import annotations

from rules.db11_1689_2019.field import STATUS_NAMES, Status, statuses
from rules.engine import Text
from rules.facts.heritage import building, masonry
from webapp.jobs.heritage.drawings import Drawing
from webapp.jobs.heritage.report.content import HeritageContent
from webapp.reports.drawing import shapes
from webapp.reports.drawing.shapes import INK, LOOKS, text

WIDTH, IN_A_ROW, MOST, LONGEST_NAME = 660, 3, 24, 26
_KINDS = {
    "city_wall": (masonry.RAMPART.members, Text("城墙各区段", "The wall's segments")),
    "bridge": (masonry.SPAN.members, Text("桥的各跨", "The bridge's spans")),
    "pagoda": (building.LEVELS, Text("塔身各层", "The pagoda's storeys")),
}
_TITLE = Text("{what}（按编号排列的示意图，未按比例）", "{what}, in the order of their ids (not to scale)")
_TINTS = {Status.NOT_MET: "over", Status.SOUND: "within", Status.WITHIN: "within"}
# Each is 200 wide and 70 high.
_OUTLINES = {
    "city_wall": "M0 70V0" + "h24v10h20v-10" * 4 + "h24V70z",
    "bridge": "M0 70V0H200V70H180A80 34 0 0 0 20 70z",
}


def sequences(content: HeritageContent, language: str) -> list[Drawing]:
    kind = content.assessment.answers.values.get(building.kind.id)
    if not isinstance(kind, str) or kind not in _KINDS:
        return []
    listing, what = _KINDS[kind]
    members, status = content.members(listing), statuses(content.assessment, listing)
    title, drawn = _TITLE.format(what=what), []
    for start in range(0, len(members), MOST):
        some = members[start : start + MOST]
        parts: list[str] = []
        for n, member in enumerate(some):
            name, state = member.name[language], status[member.id]
            name = name if len(name.encode("gb18030")) <= LONGEST_NAME else name[: LONGEST_NAME // 2] + "…"
            look = LOOKS[_TINTS.get(state, "doubt")]
            says = ("× " if state is Status.NOT_MET else "") + STATUS_NAMES[state][language]
            paint = f'fill="{look.tint}" stroke="{look.colour}" stroke-width="1.5"'
            if kind == "pagoda":
                y, half = 20 + 30 * (len(some) - 1 - n), 85 - 40 * n / len(some)
                eaves = f"M{250 - half - 12:.0f} {y + 7}l12 -7h{2 * half:.0f}l12 7z"
                parts += (
                    f'<path d="M{250 - half:.0f} {y + 7}h{2 * half:.0f}v23h{-2 * half:.0f}z" {paint}/>',
                    (
                        f'<path d="{eaves}" fill="{INK}"/>{text(250, y + 23, name)}{text(450, y + 23, says, look.colour)}'
                    ),
                )
            else:
                x, y = WIDTH / 2 + 200 * (n % IN_A_ROW - min(len(some), IN_A_ROW) / 2), 8 + 84 * (n // IN_A_ROW)
                drop = 22 if kind == "city_wall" else 0
                parts += (
                    f'<path transform="translate({x:.0f} {y})" d="{_OUTLINES[kind]}" {paint}/>',
                    (text(x + 100, y + 15 + drop, name) + text(x + 100, y + 30 + drop, says, look.colour)),
                )
        height = 28 + 30 * len(some) if kind == "pagoda" else 84 * -(-len(some) // IN_A_ROW) + 2
        drawn.append(Drawing(title, shapes.picture("sequence", WIDTH, height, title[language], parts)))
    return drawn
