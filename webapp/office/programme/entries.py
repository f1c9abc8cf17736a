"""What people enter in a funded house's ledger. Entries are only ever added: a mistake is taken back by another."""

from __future__ import annotations

import json
from collections.abc import Sequence

from sqlmodel import col, select

from rules.engine import Text
from sync import Store
from webapp import dates
from webapp.errors import Refused
from webapp.office import audit
from webapp.office.index import ledger
from webapp.office.index.tables import STAGES, Funded
from webapp.office.models import Entry, table_of
from webapp.office.programme import money, terms
from webapp.office.sessions import next_id, reading
from webapp.records.model import house_subject

BY_HAND = STAGES[1:-1]
WHY = Text("请写明理由。", "Give the reason.")


def of_house(store: Store, house_id: str) -> Sequence[Entry]:
    with reading(store) as session:
        return session.exec(select(Entry).where(Entry.house_id == house_id).order_by(col(Entry.id))).all()


def can_be_undone(held: Sequence[Entry]) -> list[str]:
    """The ids of the stages and payments that have been entered since the house was listed, and still stand."""
    since = max((each.id for each in held if each.kind == "listed"), default="")
    undone = ledger.undone(held)
    return [
        each.id for each in held if each.kind in (*BY_HAND, "payment") and each.id > since and each.id not in undone
    ]


def add(store: Store, entry: Entry) -> None:
    """With a note in the audit trail, which leaves out the reason: that may speak of the household, and can be erased."""
    entry.erasures = ledger.erasures(store, entry.house_id)
    add_all(store, [entry])
    detail = f"{entry.date} ¥{money.shown(entry.fen)}" if entry.fen else entry.date
    audit.note(store, entry.login, f"ledger_{entry.kind}", house_subject(entry.house_id), detail)


def add_all(store: Store, added: Sequence[Entry]) -> None:
    first = next_id(store, Entry)
    for number, each in enumerate(added):
        each.id, each.date = f"{first}{number:06}", each.date or dates.today()
    store.database.write(table_of(Entry).insert(), [each.model_dump() for each in added])
    ledger.refresh(store, [each.house_id for each in added])


def record(store: Store, entry: Entry, *, seen: str) -> None:
    """`seen` is the house's last entry when the form was shown, so a form that is sent twice pays once."""
    with store.transaction():
        held, funded = of_house(store, entry.house_id), ledger.of_houses(store, [entry.house_id]).get(entry.house_id)
        if funded is None:
            raise Refused(Text("这一户没有列入计划。", "This house is not listed."))
        if seen != held[-1].id:
            raise Refused(Text("台账刚有新的登记，请核对后再填。", "The ledger has a new entry. Check it first."))
        entry.county, entry.year, entry.batch = funded.payer, funded.year, funded.batch
        if entry.kind == "payment":
            _check_payment(funded, entry)
            entry.detail = json.dumps({each: funded.date_of(each) for each in BY_HAND})
        elif not entry.reason:
            raise Refused(Text("请写明理由或依据。", "Give the reason, or the paper that shows it."), "reason")
        elif entry.kind in BY_HAND:
            _check_stage(funded, entry)
        elif entry.kind == "sum":
            _check_sum(store, funded, entry.fen)
        elif entry.kind == "withdrawn" and funded.paid:
            why = Text(
                "已有拨付。款项退回后，先撤销拨付登记。",
                "Money has been paid. Once it is back, take back the payment first.",
            )
            raise Refused(why)
        elif entry.kind == "undo":
            _check_undo(funded, held, json.loads(entry.detail)["of"])
        add(store, entry)


def _check_payment(funded: Funded, entry: Entry) -> None:
    owed = funded.fen - funded.paid
    if not 0 < entry.fen <= owed:
        why = Text(
            "金额须大于 0，且不超过未拨付的 {owed} 元。", "A payment is above 0, and at most the ¥{owed} still owed."
        )
        raise Refused(why.format(owed=money.shown(owed)), "sum")
    if entry.fen == owed and not funded.accepted:
        why = Text(
            "验收合格前只能预拨一部分，不能付清。", "Until the work is accepted, only part of the subsidy can be paid."
        )
        raise Refused(why, "sum")
    if entry.fen == owed and entry.date < funded.accepted:
        why = Text(
            "付清的日期不能早于验收日期 {date}。", "The last payment cannot be before the acceptance, on {date}."
        )
        raise Refused(why.format(date=funded.accepted), "date")


def _check_stage(funded: Funded, entry: Entry) -> None:
    if getattr(funded, entry.kind):
        raise Refused(Text("这一步已有日期。", "That stage already has its date."))
    if entry.kind == "accepted" and funded.rework:
        why = Text(
            "现场记录里还有要返工的项目，不能登记验收合格。",
            "The field has sent work back, so it cannot be entered as accepted.",
        )
        raise Refused(why)
    at, days = BY_HAND.index(entry.kind), [getattr(funded, each) for each in BY_HAND]
    if any(day > entry.date for day in days[:at]) or any("" < day < entry.date for day in days[at:]):
        raise Refused(
            Text("这个日期与其他步骤的先后不符。", "That date is out of order with the other stages."), "date"
        )


def _check_undo(funded: Funded, held: Sequence[Entry], id: str) -> None:
    if id not in can_be_undone(held):
        raise Refused(Text("这条登记不能撤销。", "That entry cannot be taken back."))
    if funded.stage_id == "paid" and any((each.id, each.kind) == (id, "accepted") for each in held):
        raise Refused(Text("补助已付清，请先撤销拨付登记。", "It is paid in full. Take back the payment first."))


def _check_sum(store: Store, funded: Funded, fen: int) -> None:
    agreed, listed = terms.of(store, funded.payer, funded.year), ledger.committed(store, funded.payer, funded.year)
    assert agreed
    room = agreed.budget - listed.total()
    if funded.township in agreed.quotas:
        room = min(room, agreed.quotas[funded.township] - listed[funded.township])
    least, most = max(funded.paid + (not funded.accepted), 1), funded.fen + max(room, 0)
    if not least <= fen <= most:
        why = Text(
            "按已拨付的金额和剩余的资金、额度，补助须在 {least} 至 {most} 元之间。",
            "By what is paid, and what is left of the budget and quota, the subsidy lies between ¥{least} and ¥{most}.",
        )
        raise Refused(why.format(least=money.shown(least), most=money.shown(most)), "sum")
