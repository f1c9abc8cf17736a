"""DB11/T 1689-2019 文物建筑抗震鉴定技术规范: appraising heritage buildings."""

from rules.db11_1689_2019 import ch04_general, ch11_conclusion, common, dangers, rulings
from rules.db11_1689_2019.ch11_conclusion import analyses, sheets, verdict
from rules.db11_1689_2019.opinions import OPINIONS
from rules.engine import Cited, Standard, Text
from rules.facts.heritage import analysis, brick, building, grid, ground, key_parts, masonry, timber

__all__ = ["STANDARD", "analyses", "sheets", "verdict"]

# In the order of the work: on the ground, up the ladder, then at the desk.
_FORMS = (
    *(building.BUILDING, building.STOREY, ground.SUBSOIL, ground.PLATFORM),
    *(grid.GRID, grid.SPACING, timber.FRAME),
    *(brick.LAYOUT, brick.STOREY, brick.WALL, brick.PIER),
    *(timber.COLUMN, timber.BEAM, timber.JOINT, timber.JOIST, timber.TYPE, timber.ROOF),
    *(masonry.RAMPART, masonry.PAGODA, masonry.TIER, masonry.SPAN),
    *(key_parts.PART, ground.GAUGE),
    *(ground.STUDIES, brick.INDEX, brick.STOREY_INDEX, brick.SEGMENT, masonry.STUDIES),
    *(analysis.ANALYSIS, building.ANALYSED, analysis.SAMPLED, analysis.FORCE, building.RECORD, building.JUDGEMENT),
)

_CITED = {
    Cited(
        "informative",
        Text("列出要点或原则，由其他各条落实。", "States a principle or lists what to look at; other clauses do so."),
    ): """
        5.1 5.5 5.6 6.4.2 7.5.1 8.1.2 8.1.3 8.2.11 8.3.1 8.5.1 9.1.3 9.2.8 9.3.1 9.5.1 10.2.1.1 10.2.1.2 10.2.2.1
        10.3.1.1 10.3.1.2 10.3.1.8 10.3.2.1 10.3.4.1 10.4.1.1 10.4.1.2 10.4.2.1 10.4.4.1""",
    Cited(
        "computed",
        Text(
            "由判定程序执行：逐级鉴定，三部分综合，缺资料则待定。",
            "Carried out by the procedure: two levels, three parts, and pending while anything is missing.",
        ),
    ): """
        4.4 4.5 5.8 5.9 8.1.4 8.5.3 9.3.12 9.5.2 9.5.3 10.1.2 10.1.3 10.3.4.3""",
    Cited("computed", Text("见计算书。", "Set out in a calculation sheet.")): "A.2.4 A.2.5 B.1.1 B.1.2 B.1.3",
    Cited(
        "judged", Text("由鉴定人确定类别。", "The appraiser gives the classification.")
    ): "4.6 7.1.1 8.1.1 9.1.1 10.1.1",
    Cited("external", Text("其他标准另行遵守。", "Other standards apply as well, outside Anju.")): "4.7",
    Cited(
        "external",
        Text(
            "在本软件之外分析，录入完成人、方法、日期和结果。",
            "Analysed outside Anju, and entered with author, method, date and result.",
        ),
    ): """
        7.1.3 7.1.4 7.4.1 7.4.2 8.4.1 8.4.2 10.2.3.1 10.2.3.2 10.2.3.3 10.2.3.4 10.2.3.5 10.2.4 10.3.3.1 10.3.3.2
        10.3.3.3 10.3.3.4 10.3.3.5 10.3.3.6 10.4.3.1 10.4.3.2 10.4.3.3 A.1.1 A.1.2 A.2.3""",
}
_RECORDED = Text("记入勘查记录并写入报告：{what}。", "Written in the survey record, for the report: {what}.")

STANDARD = Standard(
    id="db11-1689-2019",
    name=Text(
        "文物建筑抗震鉴定技术规范（DB11/T 1689—2019）",
        "Seismic Appraisal of Heritage Buildings (Beijing DB11/T 1689-2019)",
    ),
    topics=_FORMS,
    chapters=[
        ch04_general.scope,
        ch11_conclusion.too_intense,
        ch04_general.record,
        *(ch for part in ch11_conclusion.CHAPTERS.values() for ch in part),
    ],
    order=[common.OUT_OF_SCOPE, common.FAILS],
    meets=common.MEETS,
    incomplete=common.INCOMPLETE,
    urgent=dangers.SIGNS,
    opinions=OPINIONS,
    rulings=rulings.ALL,
    cited={
        **{
            clause: Cited("judged", _RECORDED.format(what=fact.name))
            for fact, clauses in ch04_general.RECORDS.items()
            for clause in clauses[1:]
        },
        **{clause: how for how, clauses in _CITED.items() for clause in clauses.split()},
    },
)
