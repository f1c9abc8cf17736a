"""The details of the audit trail in the reader's language. They are stored in codes, which stay as they were written."""

from __future__ import annotations

import re
from contextlib import suppress

from rules.catalogue import STANDARDS
from rules.engine import BadAnswer, Text, locate
from webapp.office.accounts.users import ROLES
from webapp.office.dashboard import wording
from webapp.office.households.evacuations import PEOPLE
from webapp.office.models import AuditEntry
from webapp.records import history

_GRANT = {
    **ROLES,
    "disabled": Text("已停用", "Disabled"),
    "*": Text("全部区域", "everywhere"),
    "+personal": Text("（可见个人信息）", "(with personal details)"),
}
_FILES = {
    "personal=yes": Text("含个人信息", "with personal details"),
    "personal=no": Text("不含个人信息", "without personal details"),
    "xlsx": Text.same("XLSX"),
    "csv": Text.same("CSV"),
    "geojson": Text.same("GeoJSON"),
    "api": Text.same("API"),
    "gem": Text("风险暴露表", "Exposure table"),
    "ledger": Text("改造台账", "Ledger"),
    "return": Text("改造进度报表", "Progress return"),
    "materials": Text("分村材料汇总", "Materials by village"),
    "zip": Text("报告压缩包", "Archive of reports"),
    "pdfs": Text("批量报告", "Reports"),
    "reassess": Text("重新评定", "Assessing again"),
    "reports": Text("份数", "Reports"),
}
_WORDS = {
    **dict.fromkeys(("user_added", "user_changed", "device_invited", "device_changed"), _GRANT),
    **dict.fromkeys(("export", "task"), _FILES),
    "roster": {"new": Text("新增", "new"), "changed": Text("更新", "changed"), "same": Text("不变", "as before")},
    "evacuation": PEOPLE,
    "disclosure": {"household_type": Text("农户类型", "Household type")},
}


def detail(entry: AuditEntry, language: str) -> str:
    if entry.action in ("settle", "return", "comment_withdrawn"):
        return _item(entry.detail)[language]
    words = _WORDS.get(entry.action, {})

    def say(found: re.Match[str]) -> str:
        name, _, value = found[0].partition("=")
        if found[0] in words:
            return words[found[0]][language]
        if value and words is _FILES and name in wording.FILTERS:
            return f"{wording.FILTERS[name][0][language]}={wording.value(name, value)[language]}"
        return f"{words[name][language]}={value}" if name in words else found[0]

    return re.sub(r"\w+=\S+|[^\s:;,]+", say, entry.detail)


def _item(key: str) -> Text:
    """An answer's key, or a detail of the house."""
    for standard in STANDARDS.values():
        if (fact := standard.facts.get(key.partition("@")[0])) is not None:
            with suppress(BadAnswer):
                if member := locate(standard, key)[1]:
                    return Text.same(" ").join([member.name, fact.name])
            return fact.name
    return history.DETAILS.get(key.removeprefix("detail:")) or Text.same(key)
