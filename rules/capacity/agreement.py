"""Answers that cannot all be true. Each blocks the verdict until the surveyor corrects one."""

from __future__ import annotations

from rules.capacity.piers import SOLID
from rules.engine import (
    Calculation,
    Cases,
    Checklist,
    Context,
    Expr,
    Member,
    Number,
    Proven,
    Text,
    Unknown,
    Value,
    any_of,
    given,
    number,
    total_of,
)
from rules.engine.units import M
from rules.engine.values import gaps_of, settle
from rules.facts import blocks, openings, plan, roof, wall
from rules.facts.plan import STOREYS, WALLS
from rules.facts.shared_walls import LOADED


def _bears_above(context: Context, member: Member | None) -> Value:
    assert member is not None
    drawn, listed = plan.geometry(context), plan.every_wall(context)
    gaps = context.listing(WALLS).gaps
    if member.id not in drawn.walls:
        return Unknown(drawn.gaps)
    own = drawn.walls[member.id]
    above = (listed[each.id] for each in drawn.storey(own.block.group, own.level + 1) if own in drawn.under(each))
    found = [wall.bearing.evaluate(context.of(each), each) for each in above]
    return settle(found, True) if found or not gaps else Unknown(gaps)


_ABOVE = Text("正上方的墙 {0}", "for the wall above, {0}")
_UNDER_BEARING = Calculation(wall.bearing.name, _bears_above, [wall.bearing], per=WALLS, reads=_ABOVE)


def answers_agree(chapter: Checklist, clause: str, bearing_materials: tuple[str, ...]) -> None:
    """Slips that would otherwise let a house with bearing walls skip the checks on them."""
    chapter.agree(
        clause,
        any_of(WALLS, wall.bearing & wall.material.is_(*bearing_materials), within=STOREYS),
        Text(
            "每层都应有与所选结构类型相符的承重墙。", "Each storey needs a bearing wall that matches the kind of house."
        ),
        each=STOREYS,
    )
    chapter.agree(
        clause,
        any_of(WALLS, wall.bearing & plan.CROSS & plan.TOP_STOREY),
        Text("檩条搁在横墙上，横墙就是承重墙。", "If the purlins rest on the cross walls, those walls bear load."),
        when=roof.frame.is_("purlins_on_walls"),
    )
    chapter.agree(
        clause,
        wall.bearing,
        Text("承重墙下面的墙也是承重墙。", "A wall under a bearing wall bears load too."),
        when=given(~plan.TOP_STOREY, _UNDER_BEARING),
        each=WALLS,
    )
    chapter.agree(
        clause,
        ~wall.bearing,
        Text("轻质墙不能是承重墙。", "A light wall cannot be a bearing wall."),
        when=wall.material.is_("light"),
        each=WALLS,
    )


def trusses_rest_on_walls(chapter: Checklist, clause: str) -> None:
    chapter.agree(
        clause,
        roof.beam_bearing.exists,
        Text("有屋架或木梁，就须量它的支承长度。", "With trusses or beams, their bearing must be measured."),
        when=roof.TRUSSED | roof.frame.is_("beams"),
    )
    chapter.agree(
        clause,
        any_of(WALLS, wall.bearing & plan.LONG & plan.TOP_STOREY),
        Text("屋架搁在纵墙上，纵墙就是承重墙。", "If trusses rest on the long walls, those walls bear load."),
        when=roof.TRUSSED,
    )
    chapter.agree(
        clause,
        ~roof.frame.is_("through_tenon"),
        Text(
            "穿斗木构架由木柱承重，结构类型应选“木构架”或“混合承重”。",
            "Through-tenon frames stand on posts, so choose the timber or the mixed kind of house.",
        ),
    )


def openings_within_walls(chapter: Checklist, clause: str, when: Expr) -> None:
    """Each wall's openings must fit in it, and some outer wall has a door."""
    chapter.agree(
        clause,
        openings.total_width < plan.wall_length,
        Text("洞口总宽不能达到或超过墙长。", "The openings cannot be as long as the wall, or longer."),
        when,
        WALLS,
    )
    chapter.agree(
        clause,
        openings.tallest <= plan.storey_height,
        Text("洞口不能高过层高。", "An opening cannot be taller than the storey."),
        when,
        WALLS,
    )
    chapter.agree(
        clause,
        blocks.in_any_joined(any_of(WALLS, plan.OUTER & (wall.material.is_("light") | (openings.count >= 1)))),
        Text(
            "外墙上总有门，不能都答“没有洞口”。", "Some outer wall has a door, so they cannot all be without openings."
        ),
    )


def openings_fit(chapter: Checklist, clause: str, when: Expr, *, every_pier: bool = False) -> None:
    """The openings must agree with the lengths beside them; `every_pier` includes non-bearing walls."""
    measure = Text(
        "墙上有这样的洞口，不能答“没有这种部位”。", "The walls have such openings, so this must be measured."
    )
    for measured, where in (
        (openings.bearing_pier, LOADED & (openings.count >= 2)),
        (openings.bearing_end, plan.OUTER & LOADED & (openings.count >= 1)),
        (openings.other_end, plan.OUTER & ~LOADED & (openings.count >= 1)),
        *([(openings.other_pier, ~LOADED & (openings.count >= 2))] if every_pier else []),
    ):
        chapter.agree(clause, measured.exists, measure, when=given(when, any_of(WALLS, given(where, ~openings.PLACED))))

    def least(if_bearing: Number, otherwise: Number, where: Expr, *, any_wall: bool = True) -> Expr:
        bears, other = (given(where, fact.exists) for fact in (if_bearing, otherwise))
        cases = [(given(LOADED, bears), if_bearing), *([(given(~LOADED, other), otherwise)] * any_wall)]
        return Cases(*cases, otherwise=number("0", M))

    end = least(openings.bearing_end, openings.other_end, plan.OUTER)
    between = least(openings.bearing_pier, openings.other_pier, openings.count >= 2, any_wall=every_pier)
    taken = openings.total_width + end * 2 + between * (openings.count - 1)
    chapter.agree(
        clause,
        ~Proven(taken > plan.wall_length + number("0.7", M)),  # the length is between centre lines
        Text(
            "洞口总宽加上窗间墙和两端的墙段超过了墙长，请核对洞口、门窗间墙和“外墙尽端到洞口边”。",
            "The openings, the piers and the wall at both ends add up to more than the wall's length. Check them all.",
        ),
        given(when, given(SOLID, ~openings.PLACED)),
        WALLS,
    )


def materials_differ(counts: Expr) -> Expr:
    """Whether, on some storey, the walls that count are of more than one material."""

    def differ(context: Context, storey: Member | None) -> Value:
        members, gaps = context.listing(WALLS)
        found: dict[str, set[str]] = {}
        for member in members:
            included, material = counts.evaluate(context, member), wall.material.evaluate(context, member)
            if included is True and isinstance(material, str):
                found.setdefault(member.ids["storey"], set()).add(material)
            elif included is not False:
                gaps |= gaps_of(included, material)
        return any(len(each) > 1 for each in found.values()) or (Unknown(gaps) if gaps else False)

    return Calculation(
        Text("同一层的墙体材料不同", "Walls on one storey differ in material"),
        differ,
        [counts, wall.material],
        reads=Text(
            "同一层中，{0} 的各墙的 {1} 不止一种。", "On some storey, the walls for which {0} have more than one {1}."
        ),
    )


def heights_agree(chapter: Checklist, clause: str) -> None:
    stacked = total_of(STOREYS, plan.storey_height)
    chapter.agree(
        clause,
        plan.eaves_height + number("0.6", M) >= stacked,
        Text("檐口高度比各层层高之和低得太多。", "The eaves are far lower than the storeys add up to."),
    )
    chapter.agree(
        clause,
        plan.eaves_height <= stacked + number("2", M),
        Text(
            "檐口高度比各层层高之和高得太多，请核对层数和层高。",
            "The eaves are far higher than the storeys add up to. Check their number and heights.",
        ),
    )


MIXED_IN_FACT = Text(
    "砖墙与石墙共同承重，结构类型应选“混合承重”。",
    "Brick and stone walls share the load, so choose the mixed kind of house.",
)
