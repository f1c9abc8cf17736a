"""Made-up heritage buildings for DB11/T 1689-2019. None of them exists."""

from __future__ import annotations

from rules.db11_1689_2019 import STANDARD
from rules.engine import Text, assess, locate, read_answers
from rules.engine.fact import Json
from rules.examples.builder import MadeUp
from rules.facts.heritage import building

Answers = dict[str, Json]
MADE_UP = "虚构示例 Made-up example"
USUAL: Answers = {
    "heritage.status": "protected",
    "heritage.in_beijing": True,
    "site.intensity": "8",
    "subsoil.category": "favourable",
    "subsoil.site_class": "ii",
    "subsoil.hazards": "sound",
    "subsoil.soils": "sound",
    "subsoil.below_gb50007": False,
    "judgement.stricter": "sound",
}
TIMBERWORK: Answers = {
    "heritage.age_years": 150,
    "heritage.special_structure": False,
    "hall.span_on_brick_pier_m": "none",
}
FLOOR: Answers = {"joist.listed": ["1"], "joist.seat_mm@1": 120}


def on(kind: str, id: str, /, **facts: Json) -> Answers:
    return {f"{kind}.{fact}@{id}": value for fact, value in facts.items()}


def listed(kind: str, members: dict[str, Answers]) -> Answers:
    answers: Answers = {f"{kind}.listed": list(members)}
    for id, facts in members.items():
        answers |= on(kind, id, **facts)
    return answers


def analysed(entry: str, result: str = "satisfactory", member: str | None = None) -> Answers:
    """An outside analysis, entered in full."""
    fields: Answers = dict.fromkeys(("author", "qualification", "method"), MADE_UP)
    fields |= {"result": result, "date": "2024-05-31", "complete": True}
    at = f"@{member}" if member else ""
    return {f"{entry}_{field}{at}": value for field, value in fields.items() if f"{entry}_{field}" in STANDARD.facts}


def otherwise_sound(answers: Answers) -> Answers:
    """Mark all else seen and sound, close the other lists and write the record. A null stays unanswered."""
    filled = USUAL | answers
    while True:
        new: Answers = {}
        for key in assess(STANDARD, read_answers(STANDARD, filled)).unanswered:
            fact = locate(STANDARD, key)[0]
            value = [] if fact.type == "roster" else MADE_UP if fact in building.RECORD.facts else fact.sound
            if value is not None and key not in filled:
                new[key] = value
        if not new:
            return {key: value for key, value in filled.items() if value is not None}
        filled |= new


def frame(bays: int, rows: int) -> Answers:
    return TIMBERWORK | {
        "heritage.kind": "timber",
        "heritage.storeys": 1,
        "grid.bays": bays,
        "grid.rows": rows,
        "hall.height_mm": 6000,
        "hall.lean_in_plane_mm": 18,
        "hall.lean_out_of_plane_mm": 12,
    }


def hall() -> Answers:
    """Sixty columns and three defects, each within its limit."""
    widths = dict(zip("123456789ABCDE", (3.6, 4, 4, 4.4, 5.2, 4.4, 4, 4, 3.6, 2.4, 6, 6, 6, 2.4), strict=True))
    return (
        frame(9, 5)
        | {f"grid_bay.width_m@{axis}": width for axis, width in widths.items()}
        | on("timber_type", "inner_column", column_diameter_mm=360, column_unbraced_mm=4200)
        | on("timber_type", "main_beam", beam_length_mm=6000, beam_depth_mm=500)
        | on("timber_type", "eave_joint", joint_tenon_mm=120)
        | on(
            "column",
            "1-B3",
            seen=["lean", "surface_decay", "crack"],
            head_shift_mm=20,
            decay_depth_mm=10,
            crack_depth_mm=70,
            serious_decay=False,
        )
        | on("beam", "1-C5-D5", seen=["sag"], sag_mm=25)
        | on("joint", "1-A7-J", seen=["pulled"], pull_out_mm=20, failed=False)
        | listed("key_part", {"doors": damaged("joinery", 6), "balustrade": damaged("platform", 4)})
    )


def damaged(kind: str, percent: float) -> Answers:
    return {"kind": kind, "seen": ["damaged"], "damaged_extent": percent, "whole_extent": 100}


def old_hall() -> Answers:
    return frame(5, 3) | {
        "heritage.age_years": 420,
        "level.gravity_kn@1": 2400,
        "analysis.roof_live_kpa": 0.5,
        "analysis.action_factor": "none",
    }


def old_hall_analysed(moment: float = 60) -> Answers:
    beam = {"effect": moment, "resistance": 95, "gamma_ra": 1, "material": "aged", "dead_load_only": False}
    forces = listed("member_force", {"beam": beam | {"action": "bending", "service_years": 420}})
    return old_hall() | analysed("analysis.sections") | forces


def _brickwork(storeys: int, height: float, **each_storey: Json) -> Answers:
    none = dict.fromkeys(("bearing_pier_m", "non_bearing_end_m", "inner_corner_m", "beam_corner_m"), "none")
    answers = TIMBERWORK | {
        "heritage.kind": "brick_timber",
        "heritage.storeys": storeys,
        "brickwork.facade_openings_percent": 30,
        "brickwork.roof_step_mm": 0,
        "brickwork.truss_seat_mm": 240,
        "brickwork.main_beam_seat_mm": "none",
        "brickwork.purlin_seat_mm": 120,
        "brickwork.butted_purlin_seat_mm": "none",
        **dict.fromkeys(("brickwork.mixed_support", "brickwork.truss_without_chord"), False),
        **dict.fromkeys(("brickwork.beam_over_opening", "brickwork.masonry_on_eaves"), False),
        **listed("key_part", {"ridge": {"kind": "roof_ornament"}}),
    }
    for level in map(str, range(1, storeys + 1)):
        answers |= on("level", level, height_m=height) | on(
            "brick_storey", level, inner_long_walls=0, **(none | each_storey)
        )
    return answers


def _wall(thickness: int, length: float, openings: float, mortar: float, **others: Json) -> Answers:
    sizes = {"thickness_mm": thickness, "length_m": length, "openings_m": openings, "slender_m": 0}
    return {"bearing": True, "hollow": False, "brick_mpa": 10, "mortar_mpa": mortar} | sizes | others


def house() -> Answers:
    walls = {f"{level}-cross-{n}": _wall(370, 8.4, 1.68, 1.6) for level in "12" for n in "12345"}
    walls |= {f"{level}-long-{n}": _wall(370, 18, 7.2, 1.6, bearing=False) for level in "12" for n in "ab"}
    return (
        _brickwork(2, 3.2, spacing_m=4.5, width_m=8.4, bearing_pier_m=1.2)
        | listed("brick_wall", walls)
        | FLOOR
        | {"brick_storey.gravity_kpa@1": 14, "brick_storey.gravity_kpa@2": 10, "brickwork.self_bearing_relief": True}
    )


def school() -> Answers:
    gable, inner = _wall(240, 8, 0, 1.2), _wall(240, 8, 1.2, 3, opening_pattern="door")
    side = _wall(240, 30, 13.5, 1.2, opening_pattern="window")
    walls = {
        "1-cross-1": gable,
        "1-cross-2": inner,
        "1-cross-3": inner,
        "1-cross-4": gable,
        "1-long-a": side,
        "1-long-b": side,
    }
    return (
        _brickwork(1, 3.3, spacing_m=10, width_m=8, bearing_pier_m=0.92, gravity_kpa=12.5)
        | listed("brick_wall", walls)
        | on("brick_storey", "1", area_m2=240, carries_cantilever=False, psi1="none", psi2="none")
        | {"brickwork.purlin_seat_mm": 105, "brickwork.timber_floor": False}
        | {"brick_index.split_level_m": 0, "brick_index.stepped": False, "brick_index.intensity_factor": "none"}
    )


def city_wall() -> Answers:
    built = {"unit_mpa": 9, "mortar_mpa": 1.5, "compaction": 0.96, "facing_height_m": 8, "facing_thickness_m": 1}
    plain = built | {"parapet_m": 1.1, "features": "sound"}
    leaning = {
        "seen": ["lean", "upright_crack"],
        "lean_mm": 55,
        "lean_evident": True,
        "upright_cracks": 1,
        "crack_notable": False,
    }
    segments = {"east": plain, "middle": plain | {"features": ["gate"]}, "west": plain | leaning}
    return {"heritage.kind": "city_wall"} | listed("rampart", segments) | analysed("rampart.capacity", member="middle")


def pagoda() -> Answers:
    def sinking(*readings: float) -> Answers:
        return {
            "kind": "settlement",
            "readings_mm": dict(zip(("2024-03-10", "2024-04-10", "2024-05-10"), readings, strict=True)),
        }

    return (
        {
            "heritage.kind": "pagoda",
            "heritage.storeys": 7,
            "heritage.height_m": 18,
            "pagoda.form": "other",
            "pagoda.base_m": 6,
        }
        | {"heritage.unit_mpa": 10, "heritage.mortar_mpa": 1.5}
        | on("pagoda_storey", "2", seen=["crack"], crack_mm=0.8)
        | analysed("masonry_study.pagoda")
        | analysed("masonry_study.sections")
        | listed("gauge", {"north": sinking(0, 2.6, 5), "south": sinking(0, 0, 0)})
        | listed("key_part", {"base": damaged("carving", 8)})
    )


def bridge() -> Answers:
    arch = {"form": "arch", "compaction": 0.96}
    return (
        {"heritage.kind": "bridge", "heritage.unit_mpa": 40, "heritage.mortar_mpa": 2}
        | listed("bridge_span", {"1": arch, "2": arch | {"seen": ["long_crack"], "long_crack_mm": 0.4}, "3": arch})
        | listed("key_part", {"rails": damaged("carving", 12)})
    )


class Example(MadeUp):
    standard = STANDARD

    def answers(self) -> Answers:
        return otherwise_sound(self.build())


EXAMPLES = (
    Example("heritage-hall-meets", Text("六十柱大殿", "a hall of sixty columns"), hall),
    Example(
        "heritage-old-hall-incomplete",
        Text("尚待验算的四百年大殿", "a hall of 420 years that awaits its analysis"),
        old_hall,
    ),
    Example("heritage-old-hall-meets", Text("已验算的四百年大殿", "a hall of 420 years, analysed"), old_hall_analysed),
    Example(
        "heritage-gatehouse-fails",
        Text("檩条无拉结的门楼", "a gatehouse with unheld purlins"),
        lambda: frame(3, 2) | {"hall.purlins_held": False},
    ),
    Example("heritage-house-meets", Text("二层砖木小楼", "a brick-timber house of two storeys"), house),
    Example("heritage-school-meets", Text("经第二级鉴定的砖木校舍", "a brick-timber school passed at level 2"), school),
    Example("heritage-city-wall-fails", Text("有一段歪闪的城墙", "a city wall with one leaning segment"), city_wall),
    Example("heritage-pagoda-fails", Text("地基下沉的砖塔", "a brick pagoda on settling ground"), pagoda),
    Example("heritage-bridge-meets", Text("三孔石拱桥", "a stone bridge of three arches"), bridge),
    Example(
        "heritage-bridge-out-of-scope",
        Text("9 度区的石拱桥", "a stone bridge at intensity 9"),
        lambda: bridge() | {"heritage.in_beijing": False, "site.intensity": "9"},
    ),
)
