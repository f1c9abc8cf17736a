"""The guideline's other purposes: supervising the work, repairing a damaged house and checking a village."""

from rules.engine import Cited, Text
from rules.facts import damage, roof, sitework
from rules.facts import village as village_facts
from rules.wenchuan_2008.works import as_designed, quantities, repair, repair_other, stages, supervision, village

TOPICS = [
    as_designed.TOPIC,
    *(record.topic for record in sitework.RECORDS),
    *(supervision.PLINTH_RING, supervision.HALFWAY_RING, *supervision.UPPER_TOPICS),
    *(damage.FOUNDATIONS, damage.WALL_DAMAGE, damage.TIMBER_DAMAGE, damage.WHOLE, roof.CONDITION),
    *(village_facts.SITING, village_facts.ROADS, village_facts.WATER, village_facts.WASTE, village_facts.REFUGE),
    village_facts.PLANNING,
]
CHAPTERS = [*stages.CHAPTERS, repair.ground, repair.house, repair_other.ch, village.ch, quantities.ch]
URGENT = [*repair.URGENT, *village.URGENT]
CITED = {
    **village.CITED,
    "4.5": Cited(
        "external",
        Text(
            "须由有资质的机构鉴定，每份修复清单都有提示。",
            "A qualified body must appraise the house, as every work list says.",
        ),
    ),
    "5.3.3": Cited(
        "computed",
        Text("修复清单按原砂浆算出修复砂浆的等级。", "The work list derives each repair mortar from the old one."),
    ),
    "8.4.2": Cited(
        "computed",
        Text("围护墙按其材料适用 7.4、9.4 或 10.4。", "Enclosing walls follow 7.4, 9.4 or 10.4, by their material."),
    ),
    "F": Cited(
        "computed", Text("由砂浆计算给出配合比和用量。", "The mortar calculation gives the mix and the quantities.")
    ),
}
