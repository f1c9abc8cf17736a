"""The Wenchuan 2008 guideline: designing, building and repairing rural houses."""

from rules.capacity.opinions import opinions
from rules.engine import Standard, Text
from rules.facts.blocks import BLOCKS
from rules.facts.purpose import PURPOSE
from rules.wenchuan_2008 import design, rulings, works
from rules.wenchuan_2008.conclusions import INCOMPLETE, MEETS, OUT_OF_SCOPE, REVISE
from rules.wenchuan_2008.works import rulings as works_rulings
from rules.wenchuan_2008.works.conclusions import ORDER

STANDARD = Standard(
    id="wenchuan-2008",
    name=Text("汶川地震灾后农房恢复重建技术导则（2008）", "Wenchuan Guideline for Rebuilding Rural Houses (2008)"),
    topics=[PURPOSE, *design.TOPICS, *works.TOPICS],
    chapters=[*design.CHAPTERS, *works.CHAPTERS],
    order=[OUT_OF_SCOPE, REVISE, *ORDER],
    meets=MEETS,
    incomplete=INCOMPLETE,
    urgent=works.URGENT,
    parts=BLOCKS,
    opinions=opinions(design.TOPICS),
    rulings=[*rulings.ALL, *works_rulings.ALL],
    cited=design.CITED | works.CITED,
)
