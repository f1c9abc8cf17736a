"""The programme's codes in words."""

from __future__ import annotations

from rules.engine import Text
from webapp.records.households.particulars import CATEGORIES

STAGES = {
    "listed": Text("已列入计划", "Listed"),
    "planned": Text("方案已确认", "Plan confirmed"),
    "begun": Text("已开工", "Begun"),
    "finished": Text("已竣工", "Finished"),
    "accepted": Text("验收合格", "Accepted"),
    "paid": Text("已拨付", "Paid"),
}
WORKS = {
    "life": Text("加固（先保命）", "Strengthen, life first"),
    "standard": Text("加固（达标）", "Strengthen to the standard"),
    "rebuild": Text("拆除重建", "Rebuild"),
    "move": Text("异址迁建", "Move"),
}
PACKAGES, NEW_HOUSE = ("standard", "life"), ("rebuild", "move")
TYPES = {**CATEGORIES, "": Text("类型未填", "Type not given")}
ENTRIES = {
    "include": Text("人工列入拟补助名单", "Put on the proposal by hand"),
    "exclude": Text("人工排除", "Left out by hand"),
    "clear": Text("恢复按规则排序", "Returned to the rule"),
    "listed": STAGES["listed"],
    **{id: STAGES[id] for id in ("planned", "begun", "finished", "accepted")},
    "payment": Text("拨付", "Payment"),
    "sum": Text("调整补助金额", "Subsidy changed"),
    "withdrawn": Text("退出计划", "Withdrawn"),
    "undo": Text("撤销一条登记", "Entry taken back"),
}
