"""The list of jobs that a survey can be for."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from rules.catalogue import STANDARDS
from rules.engine import Text
from rules.engine.answers import unwrap
from rules.facts.purpose import purpose
from webapp.records.model import Survey

if TYPE_CHECKING:
    pass


class Offer(NamedTuple):
    id: str
    standard: str
    name: Text
    says: Text
    purpose: str | None = None  # where one standard serves several jobs
    screens: str = "appraisal.job"  # the module of `webapp.jobs` that holds its `JOB`

    @property
    def appraises(self) -> bool:
        """Whether it says if a standing building is sound."""
        return self.purpose is None

    @property
    def inspects(self) -> bool:
        """Whether the faults that it finds are those of a building as it stands."""
        return self.appraises or self.purpose == "repair"


APPRAISAL = Offer(
    "appraisal",
    "liaoning-2021",
    Text("鉴定现有农房", "Appraise an existing house"),
    Text("按辽宁省 2021 年办法", "By the Liaoning measures of 2021"),
)
# Recorded at the start of an appraisal like any answer, shown under "Method" and printed in the report.
FIRST_ANSWERS = {"capacity.method": "calculation", "capacity.loads": "standard", "limits.source": "stand_in"}
_OTHERS = (
    Offer(
        "design",
        "wenchuan-2008",
        Text("建房前核对设计", "Check a design before building"),
        Text("按汶川 2008 年导则", "By the Wenchuan guideline of 2008"),
        "design",
        "wenchuan.design",
    ),
    Offer(
        "supervision",
        "wenchuan-2008",
        Text("检查施工", "Check the work on site"),
        Text("从基础到屋盖，逐道工序", "Stage by stage, from footing to roof"),
        "supervision",
        "wenchuan.supervision",
    ),
    Offer(
        "repair",
        "wenchuan-2008",
        Text("震后修复", "Repair earthquake damage"),
        Text("记录损坏，得到修复清单", "Record the damage, and get a work list"),
        "repair",
        "wenchuan.repair",
    ),
    Offer(
        "village",
        "wenchuan-2008",
        Text("核对村庄规划", "Check a village"),
        Text("选址、布局、道路和设施", "Siting, layout, roads and services"),
        "village",
        "wenchuan.village",
    ),
    Offer(
        "heritage",
        "db11-1689-2019",
        Text("鉴定文物建筑", "Appraise a heritage building"),
        Text("按北京 DB11/T 1689-2019", "By Beijing's DB11/T 1689-2019"),
        screens="heritage.job",
    ),
)
OFFERS = {each.id: each for each in (APPRAISAL, *_OTHERS)}
# A standard with no screens of its own, such as another province's, takes those of an appraisal.
OFFERS |= {
    id: Offer(id, id, APPRAISAL.name, STANDARDS[id].name)
    for id in STANDARDS
    if all(each.standard != id for each in OFFERS.values())
}


def offer_of(survey: Survey) -> Offer:
    offers = [each for each in OFFERS.values() if each.standard == survey.standard.id] or [APPRAISAL]
    stated = unwrap(survey.given.get(purpose.id))[0]
    return next((each for each in offers if each.purpose == stated), offers[0])
