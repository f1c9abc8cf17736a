"""辽宁省农村房屋抗震改造鉴定办法 (2021): appraising existing rural houses."""

from dataclasses import replace

from rules.capacity.opinions import opinions
from rules.engine import Cited, Standard, Text
from rules.facts import basis, blocks, dangers, frame, layers, laying, openings, plan, roof, site, strengthening, wall
from rules.liaoning_2021 import (
    ch01_general,
    common,
    layered_walls,
    like_clauses,
    load_path,
    other_walls,
    rulings,
)

# The other danger signs are asked by the chapters, or recorded when they are seen.
_ASKED = {
    **dict.fromkeys((dangers.GROUND, dangers.CRACK, dangers.LEAN, dangers.HOLLOW, dangers.DECAY)),
    dangers.ROT: roof.ANY_TIMBER,
}
URGENT = [replace(sign, asked=_ASKED.get(sign, sign.asked)) for sign in dangers.SIGNS]

_CONTENTS = Cited(
    "informative", Text("列出鉴定要点，由本章各条落实。", "Lists what to look at; the chapter's other clauses do so.")
)
_PRINCIPLE = Cited("informative", Text("原则性规定。", "States a principle."))
_JUDGED_BY_OTHERS = Cited(
    "external", Text("由鉴定人按所引标准判断。", "The surveyor judges it by the standard that it cites.")
)
_CALCULATED = Cited(
    "computed", Text("附录 A 计算的一步，见计算书。", "A step of appendix A, set out in the calculation sheet.")
)

_TOPICS = [
    site.HOUSE,
    site.GROUND,
    plan.PLAN,
    blocks.PLACING,
    roof.BUILD,
    wall.BUILD,
    wall.MORTAR,
    layers.LAYERS,
    openings.OPENINGS,
    openings.PIERS,
    blocks.STATE,
    site.PLINTH,
    wall.CONDITION,
    laying.LAYING,
    laying.JUNCTIONS,
    laying.RINGS,
    openings.LINTELS,
    laying.PARTS,
    strengthening.ADDED,
    frame.POSTS,
    frame.FRAME,
    laying.ROOMS,
    roof.FLOOR,
    roof.SEATING,
    roof.TIES,
    roof.CONDITION,
    basis.METHOD,
    basis.LOADS,
    basis.ENGINEER,
    basis.OUTLOOK,
]

STANDARD = Standard(
    id="liaoning-2021",
    name=Text(
        "辽宁省农村房屋抗震改造鉴定办法（2021）", "Liaoning Measures for the Seismic Appraisal of Rural Houses (2021)"
    ),
    topics=_TOPICS,
    chapters=[
        ch01_general.scope,
        ch01_general.ch,
        *like_clauses.KINDS.values(),
        load_path.ch,
        *other_walls.CHAPTERS,
        layered_walls.ch,
        like_clauses.ch,
        like_clauses.joints,
        like_clauses.engineers,
    ],
    order=[common.OUT_OF_SCOPE, common.RELOCATE, common.DEMOLISH, common.STRENGTHEN, common.REPAIR],
    meets=common.MEETS,
    incomplete=common.INCOMPLETE,
    urgent=URGENT,
    parts=blocks.BLOCKS,
    opinions=opinions(_TOPICS),
    rulings=rulings.ALL,
    cited={
        **dict.fromkeys(("1.0.1", "2.0.4"), _PRINCIPLE),
        "1.0.3": Cited(
            "external", Text("其他国家标准另行遵守。", "Other national standards apply as well, outside Anju.")
        ),
        "2.0.1": Cited(
            "judged",
            Text("签署报告须有鉴定人姓名和培训记录。", "Signing needs the surveyor's name and record of training."),
        ),
        "2.0.6": Cited("computed", Text("6 度时免除承载力验算。", "Waives the capacity check at intensity 6.")),
        **dict.fromkeys(("4.1.2", "5.1.2", "6.1.2", "7.1.3", "8.1.3"), _CONTENTS),
        **dict.fromkeys(("4.2.4", "4.2.5"), _JUDGED_BY_OTHERS),
        **dict.fromkeys(("A.1.1", "A.1.2", "A.1.3", "A.1.4", "A.1.5", "A.2.2"), _CALCULATED),
    },
)
