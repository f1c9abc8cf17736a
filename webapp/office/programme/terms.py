"""A county's terms for one year: its budget, subsidies, order of hardship and township quotas. Anju ships none."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace

from sqlmodel import col, select

from rules.engine import Text
from sync import Store
from webapp.errors import Refused
from webapp.office import audit
from webapp.office.index import ledger
from webapp.office.models import ProgrammeTerms
from webapp.office.programme import money
from webapp.office.programme.wording import NEW_HOUSE, TYPES
from webapp.office.sessions import next_id, reading, writing
from webapp.records.areas import area_subject

CONDITIONS = ("only_home", "first_time", "approved")


@dataclass(frozen=True)
class Terms:
    """Sums are in fen. A type of household with no subsidy is not funded."""

    budget: int = 0
    strengthen: Mapping[str, int] = field(default_factory=dict)  # by type of household, as are the next two
    rebuild: Mapping[str, int] = field(default_factory=dict)
    order: Mapping[str, int] = field(default_factory=lambda: {id: n for n, id in enumerate(TYPES, 1)})
    quotas: Mapping[str, int] = field(default_factory=dict)  # by township
    package: str = "standard"
    only_home: bool = False  # it must be the household's only home
    first_time: bool = False  # the household has had no subsidy before
    approved: bool = False  # a reviewer has approved the survey

    def rate(self, hardship: str, work: str) -> int:
        return (self.rebuild if work in NEW_HOUSE else self.strengthen).get(hardship, 0)

    def rule(self) -> Text:
        """The whole rule, in one paragraph."""
        ranks = sorted(set(self.order.values()))
        groups = (Text("、", " and ").join(TYPES[id] for id in TYPES if self.order.get(id) == n) for n in ranks)
        conditions = [
            Text("鉴定结论为修复、加固、拆除或迁建", "its appraisal says repair, strengthen, demolish or relocate"),
            Text("调查已审核通过", "its survey is approved")
            if self.approved
            else Text("调查未被退回", "its survey has not been returned"),
            Text("不是疑似重复的记录", "it is not a likely duplicate"),
            *[Text("是唯一住房", "it is the only home")] * self.only_home,
            *[Text("未享受过补助", "it has had no earlier subsidy")] * self.first_time,
        ]
        return Text(
            "参加排序的条件：{conditions}。先按风险等级从高到低；等级相同的，按农户类型（{order}）；再按居住人数多的、估算费用低的在前，最后按档案编号。"
            "人工列入的排在最前。每户按本类型的标准补助，不超过估算费用。依次安排，排到哪一户资金不够就到此为止，乡镇额度同理，后面的不得插队。"
            "同一栋房屋、同一个身份证号只补助一次。",
            "A house takes part if {conditions}. The higher risk class comes first; then the type of household ({order}); "
            "then more people, the lower estimated cost, and last the record number. Houses put in by hand go before all. "
            "Each gets the subsidy of its type, and no more than its estimated cost. The list stops at the first house that "
            "the budget cannot pay for, and a township's at the first that its quota cannot: nobody jumps the queue. "
            "No house and no ID number is funded twice.",
        ).format(conditions=Text("，", ", and ").join(conditions), order=Text(" → ", " → ").join(groups))

    def typed(self) -> dict[str, str]:
        """As the form shows them."""
        sums = {"strengthen": self.strengthen, "rebuild": self.rebuild, "quota": self.quotas}
        return {
            "budget": money.shown(self.budget) if self.budget else "",
            "package": self.package,
            **{name: "yes" for name in CONDITIONS if getattr(self, name)},
            **{f"order:{id}": str(n) for id, n in self.order.items()},
            **{f"{name}:{key}": money.shown(fen) for name, each in sums.items() for key, fen in each.items()},
        }


def read(typed: Mapping[str, str], townships: Iterable[str]) -> Terms:
    def sums(name: str, keys: Iterable[str]) -> dict[str, int]:
        fields = {key: f"{name}:{key}" for key in keys}
        return {key: money.read(typed[each], each) for key, each in fields.items() if typed.get(each, "").strip()}

    def rank(name: str) -> int:
        if not ((text := typed.get(name, "").strip()).isdecimal() and len(text) <= 2):
            raise Refused(Text("顺序请填 0 至 99 的整数。", "The order is a whole number from 0 to 99."), name)
        return int(text)

    return Terms(
        money.read(typed.get("budget", ""), "budget"),
        sums("strengthen", TYPES),
        sums("rebuild", TYPES),
        {id: rank(f"order:{id}") for id in TYPES},
        sums("quota", townships),
        "life" if typed.get("package") == "life" else "standard",
        *(bool(typed.get(name)) for name in CONDITIONS),
    )


def carried_over(last_year: Terms | None) -> Terms:
    """A new year's form starts with last year's subsidies and order, and with no money."""
    return replace(last_year, budget=0, quotas={}) if last_year else Terms()


def latest(store: Store, county: str, year: int) -> ProgrammeTerms | None:
    query = select(ProgrammeTerms).where(ProgrammeTerms.county == county, ProgrammeTerms.year == year)
    with reading(store) as session:
        return session.exec(query.order_by(col(ProgrammeTerms.id).desc()).limit(1)).first()


def of(store: Store, county: str, year: int) -> Terms | None:
    held = latest(store, county, year)
    return from_json(held.body) if held else None


def from_json(body: str) -> Terms:
    return Terms(**json.loads(body))


def to_json(terms: Terms) -> str:
    return json.dumps(asdict(terms), ensure_ascii=False)


def years(store: Store, county: str) -> list[int]:
    with reading(store) as session:
        return sorted(session.exec(select(ProgrammeTerms.year).where(ProgrammeTerms.county == county).distinct()))


def save(store: Store, county: str, year: int, terms: Terms, *, seen: str, login: str) -> None:
    """`seen` is the id of the terms that the form showed. Neither budget nor quota goes below what is listed."""
    with writing(store) as session:
        held = latest(store, county, year)
        if held and from_json(held.body) == terms:
            return
        if seen != (held.id if held else ""):
            why = Text(
                "刚有人改过本年度的资金和标准。再保存一次，将以您填的为准。",
                "Someone has just changed these terms. Save again to put yours in their place.",
            )
            raise Refused(why)
        listed = ledger.committed(store, county, year)
        limits = [("budget", terms.budget, listed.total())]
        for name, most, spent in limits + [(f"quota:{at}", fen, listed[at]) for at, fen in terms.quotas.items()]:
            if most < spent:
                why = Text("不能少于已列入计划的 {sum} 元。", "It cannot be less than the ¥{sum} already listed.")
                raise Refused(why.format(sum=money.shown(spent)), name)
        session.add(ProgrammeTerms(id=next_id(store, ProgrammeTerms), county=county, year=year, body=to_json(terms)))
        audit.note(store, login, "terms", area_subject(county), f"{year} ¥{money.shown(terms.budget)}")
