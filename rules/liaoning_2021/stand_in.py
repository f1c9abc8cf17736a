"""Limits that the standard takes from CECS 325 and JGJ 161. The Wenchuan 2008 tables stand in, unless an engineer replaces them."""

from __future__ import annotations

from dataclasses import dataclass

from rules.capacity import sizes
from rules.capacity.engineer import OnTrust, missed_with
from rules.capacity.piers import COUNTS_AS_CROSS_WALL, SOLID
from rules.capacity.spacing import largest_spacing
from rules.engine import (
    Answered,
    Cases,
    Chapter,
    Const,
    Declared,
    Expr,
    Members,
    Number,
    Proven,
    Requirement,
    Span,
    Text,
    any_of,
    given,
    greater,
    lesser,
    mm,
    named,
    need,
    once,
)
from rules.engine.derived import Aside
from rules.engine.values import off_table
from rules.facts import basis, plan, wall
from rules.facts.plan import STOREYS, WALLS
from rules.liaoning_2021 import rulings, strengthened
from rules.liaoning_2021.common import DEGREE, WRITTEN_OFF
from rules.liaoning_2021.county_limits import CountyLimit

BY_ENGINEER = basis.limits.is_("engineer")
_LEAST = (basis.least_thickness, basis.least_beam_bearing, basis.least_purlin_bearing)
ASSUMED = Text(
    "层数、高度、横墙间距和支承长度的限值采用替代值（2008 年汶川导则），不是 CECS 325 或 JGJ 161 的原值。",
    "Limits on storeys, heights, spacing and bearings are stand-ins from the Wenchuan 2008 guideline, not the values of CECS 325 or JGJ 161.",
)
STANDS = ~WRITTEN_OFF & Declared(given(SOLID, COUNTS_AS_CROSS_WALL), rulings.OPEN_WALLS)


def tightened(entered: Number, usual: Expr) -> Expr:
    """An engineer's stricter limit counts for as long as it is recorded, whichever source is chosen."""
    stricter = greater if any(entered is each for each in _LEAST) else lesser
    return Cases((given(Answered(entered), entered.exists), stricter(usual, entered)), otherwise=usual)


def overridden(entered: Number, otherwise: Expr) -> Expr:
    return Cases((given(BY_ENGINEER, entered.exists), entered), otherwise=tightened(entered, otherwise))


def limit(entered: Number, stand_in: Expr) -> Expr:
    usual = Declared(stand_in, rulings.STAND_IN, ASSUMED)
    value = overridden(entered, CountyLimit(entered, usual, least=entered in _LEAST))
    return once(value, per=entered.owner, called=entered.name)


def says_where_looser(chapter: Chapter) -> None:
    says = Text(
        "按替代限值（汶川导则），这栋房屋有不符合项；未判为不符合，依据的只是工程师给出的较宽限值。",
        "The stand-in limits (Wenchuan 2008) fail this house. It keeps only to the looser limits that the engineer gave.",
    )
    chapter.notes.append(OnTrust("2.0.5-3", given(BY_ENGINEER, missed_with(chapter, basis.limits, "stand_in")), says))


LEAST_BEAM_BEARING = limit(basis.least_beam_bearing, mm("240"))
LEAST_ON_WALL = limit(basis.least_purlin_bearing, mm("120"))
LEAST_ON_TRUSS = limit(basis.least_purlin_bearing, mm("60"))


@dataclass(frozen=True)
class Sizes:
    """The requirements of one chapter's clause x.2.1."""

    storeys: Requirement
    height: Requirement
    storey_height: Requirement
    spacing: Requirement
    thickness: Requirement
    largest_spacing: Expr
    most_spacing: Expr


def storeys_within(most: Expr) -> Requirement:
    return Requirement(
        lesser(plan.storeys, 2) <= most,  # a third is a matter of scope
        Text("层数不得超过限值。", "The house must not have too many storeys."),
        Text(
            "拆除上层，或由工程师设计整体加固。",
            "Take off the upper storey, or have an engineer design strengthening for the whole house.",
        ),
    )


def height_within(height: Expr, most: Expr) -> Requirement:
    stacked = named(Text("按各层层高之和计的高度", "Height by the sum of the storeys"), height + sizes.UNDERSTATED)
    return need(
        (height <= most) & Cases((Aside(sizes.UNDERSTATED > mm("0")), stacked <= most), otherwise=True),
        "房屋总高度不得超过限值。",
        "The house must not be too tall.",
        advice=Text(
            "降低高度，或由工程师设计整体加固。",
            "Lower it, or have an engineer design strengthening for the whole house.",
        ),
        when=~Proven(plan.storeys > 2),
    )


def storey_height_within(most: Expr) -> Requirement:
    return need(
        plan.storey_height <= most,
        "层高不得超过限值。",
        "A storey must not be too tall.",
        advice=Text(
            "由工程师设计加固，如增设圈梁、扶壁柱。",
            "Have an engineer design strengthening, such as an added ring beam and buttresses.",
        ),
        each=STOREYS,
    )


def spacing_within(spacing: Expr, most: Expr) -> Requirement:
    return need(
        spacing <= most,
        "抗震横墙的间距不得超过限值。",
        "Cross walls must not be too far apart.",
        advice=Text(
            "增砌带基础的抗震横墙，并与纵墙、屋盖拉结。",
            "Build another cross wall on its own foundation, tied to the long walls and the roof.",
        ),
        each=STOREYS,
    )


def _sizes(
    tabled: sizes.Limits,
    *,
    least_thickness: Expr,
    too_weak: tuple[str, ...] = (),
    own_thickness: bool = False,
) -> Sizes:
    """An inner cross wall of a material that is `too_weak` for this kind of house does not shorten the spacing.

    Where the standard prints its `own_thickness`, an engineer may ask for more but not for less.
    """
    entered = overridden(basis.least_thickness, least_thickness)
    thinnest = once(
        greater(least_thickness, entered) if own_thickness else entered, per=WALLS, called=basis.least_thickness.name
    )
    spacing = largest_spacing(~wall.material.is_("light", *too_weak) & strengthened.thick_enough(thinnest) & STANDS)
    widest = limit(basis.most_spacing, tabled.most_spacing)
    return Sizes(
        storeys_within(limit(basis.most_storeys, tabled.most_storeys)),
        height_within(tabled.height, limit(basis.most_height, tabled.most_height)),
        storey_height_within(limit(basis.most_storey_height, tabled.most_storey_height)),
        spacing_within(spacing, widest),
        need(
            strengthened.thick_enough(thinnest),
            "抗震墙的厚度不得小于限值。",
            "A seismic wall must not be too thin.",
            advice=Text(
                "加厚墙体，或做双面钢筋网砂浆面层。", "Thicken the wall, or face both sides with mesh and mortar."
            ),
            when=~wall.material.is_("light"),
            each=WALLS,
        ),
        spacing,
        widest,
    )


_NO_LIMIT = off_table(
    Text(
        "墙比汶川导则表 8.2.1、8.2.2 所列的薄，限值须由工程师给出。",
        "The walls are thinner than Wenchuan tables 8.2.1 and 8.2.2 assume, so an engineer must give the limits.",
    )
)
_THINNER = given(SOLID, wall.thickness < sizes.LEAST_THICKNESS)


def _timber_limits() -> sizes.Limits:
    """With thinner walls than tabled, the limits are an engineer's, and no looser than the table's."""

    def at_most(tabled: Expr, within: Members | None = None) -> Expr:
        unknown = lesser(tabled, Const(Span(0, 99, _NO_LIMIT.gaps), tabled.unit))
        return Cases((any_of(WALLS, _THINNER, within), unknown), otherwise=tabled)

    tabled = sizes.timber(DEGREE, wall.material)
    return tabled._replace(
        most_storeys=at_most(tabled.most_storeys),
        most_height=at_most(tabled.most_height),
        most_spacing=at_most(tabled.most_spacing, STOREYS),
    )


MASONRY = _sizes(sizes.brick(DEGREE), least_thickness=sizes.LEAST_THICKNESS, too_weak=(*wall.EARTH, "random_rubble"))
TIMBER = _sizes(
    _timber_limits(),
    least_thickness=Cases(  # 5.2.2-2
        (wall.material.is_(*wall.BRICK_OR_BLOCK), mm("190")),
        (wall.material.is_(*wall.EARTH), mm("250")),
        otherwise=mm("240"),
    ),
    own_thickness=True,
)
STONE = _sizes(sizes.stone(DEGREE), least_thickness=sizes.LEAST_THICKNESS, too_weak=wall.EARTH)
EARTH = _sizes(sizes.earth(DEGREE), least_thickness=sizes.LEAST_THICKNESS)
