"""The office's seven tabs, and the pages under each."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from rules.engine import Text


class Page(NamedTuple):
    endpoint: str
    name: Text
    also: str = ""  # the other endpoints and blueprints under which it is the current page


class Tab(NamedTuple):
    name: Text
    pages: tuple[Page, ...]


TABS = (
    Tab(
        Text("总览", "Overview"),
        (
            Page("dashboard.index", Text("总览", "Overview")),
            Page("dashboard.map", Text("地图", "Map")),
            Page("evacuations.index", Text("紧急户告知与撤离", "Warnings and evacuation"), "evacuations"),
        ),
    ),
    Tab(
        Text("农户", "Households"),
        (
            Page("dashboard.listing", Text("农户一览", "List"), "review.house house"),
            Page("imports.roster", Text("导入名册", "Roster")),
            Page("villages.show", Text("分派入户", "Assign visits"), "villages"),
            Page("public.index", Text("农户自查", "Self-checks"), "public"),
        ),
    ),
    Tab(
        Text("审核", "Review"),
        (
            Page("dashboard.reviewing", Text("待审核", "Awaiting review"), "review merging"),
            Page("bundles.held_records", Text("暂扣记录", "Held records"), "bundles.decide"),
            Page("bundles.index", Text("同步文件", "Bundles"), "bundles"),
            Page("review.verify", Text("查验报告", "Verify a report")),
        ),
    ),
    Tab(
        Text("资金计划", "Funding"),
        (
            Page("funding.index", Text("拟补助名单", "Proposal"), "funding"),
            Page("funding.terms", Text("资金与补助标准", "Budget and subsidies"), "villages.prices"),
            Page("funding.batches", Text("批次与公示", "Batches"), "funding.batch"),
        ),
    ),
    Tab(
        Text("施工验收", "Works"),
        (
            Page("ledger.index", Text("改造台账", "Ledger"), "ledger household"),
            Page("ledger.materials", Text("材料汇总", "Materials")),
        ),
    ),
    Tab(
        Text("报表", "Reports"),
        (
            Page("ledger.progress", Text("进度报表", "Return")),
            Page("dashboard.counts", Text("排查统计", "Survey counts")),
            Page("dashboard.tasks", Text("批量报告", "Tasks")),
        ),
    ),
    Tab(
        Text("设置", "Settings"),
        (
            Page("managing.settings", Text("基本设置", "General"), "damage"),
            Page("managing.people", Text("用户", "Users"), "managing"),
            Page("devices.index", Text("设备", "Devices"), "devices"),
            Page("imports.intensities", Text("设防烈度", "Intensities")),
            Page("deciding.index", Text("县级认定", "Standing decisions"), "deciding"),
            Page("county_questions.index", Text("补充调查项", "County's questions"), "county_questions"),
            Page("kept_columns.index", Text("名册可见范围", "Who sees the roster"), "kept_columns"),
            Page("managing.audit_trail", Text("操作日志", "Audit trail")),
            Page("account.show", Text("我的账户", "My account"), "account"),
        ),
    ),
)


def open_to(may: Callable[[str], bool]) -> list[Tab]:
    """With only the pages that a user may open."""
    narrowed = (Tab(tab.name, tuple(page for page in tab.pages if may(page.endpoint))) for tab in TABS)
    return [tab for tab in narrowed if tab.pages]


def page_of(endpoint: str | None) -> Page | None:
    pages = {name: page for tab in TABS for page in tab.pages for name in (page.endpoint, *page.also.split())}
    return pages.get(endpoint or "") or pages.get((endpoint or "").partition(".")[0])
