"""The audit trail: who did what, and when. It names houses by id, and never holds a householder's details."""

from __future__ import annotations

import secrets
import time
from collections.abc import Sequence

from sqlmodel import col, select

from rules.engine import Text
from sync import Store
from webapp.lettering import legible
from webapp.office.models import AuditEntry
from webapp.office.programme.wording import ENTRIES, STAGES
from webapp.office.sessions import reading, writing

PAGE = 100
ACTIONS = {
    "end_warning": Text("确认复查，解除警示", "Confirmed that a later survey ends a warning"),
    "log_in": Text("登录", "Logged in"),
    "wrong_password": Text("输错密码", "Gave a wrong password"),
    "password_changed": Text("更改密码", "Changed a password"),
    "user_added": Text("添加用户", "Added a user"),
    "user_changed": Text("修改用户", "Changed a user"),
    "token_made": Text("创建 API 令牌", "Made an API token"),
    "token_revoked": Text("撤销 API 令牌", "Revoked an API token"),
    "settings": Text("修改设置", "Changed the settings"),
    "device_invited": Text("生成设备二维码", "Invited a device"),
    "invitation_cancelled": Text("作废设备二维码", "Cancelled a joining code"),
    "confirmed": Text("恢复备份后确认", "Confirmed after a restore"),
    "work_lost": Text("设备上未上报的记录随房屋一并删除", "A device's unsent work went with a purged house"),
    "device_joined": Text("设备加入", "A device joined"),
    "device_changed": Text("修改设备的区域", "Changed a device's areas"),
    "device_revoked": Text("停用设备", "Revoked a device"),
    "bundle_read": Text("读入同步文件", "Read a bundle"),
    "reply_written": Text("下载回复文件", "Took a reply"),
    "held_accepted": Text("接收暂扣的记录", "Accepted a held record"),
    "held_discarded": Text("丢弃暂扣的记录", "Discarded a held record"),
    "roster": Text("导入农户名册", "Imported a roster"),
    "intensities": Text("导入烈度", "Imported intensities"),
    "assign": Text("分派", "Assigned"),
    "merge": Text("合并重复记录", "Merged two records of a house"),
    "unmerge": Text("撤销合并", "Undid a merge"),
    "apart": Text("确认是两栋房屋", "Found two houses to be two"),
    "apart_withdrawn": Text("撤回“是两栋房屋”的确认", "Withdrew that two houses are two"),
    "evacuation": Text("登记告知与撤离", "Recorded a warning and evacuation"),
    "question": Text("设置补充调查项", "Set a county's question"),
    "requirements": Text("设置签署要求", "Set what signing requires"),
    "disclosure": Text("设置名册可见范围", "Set who sees the roster's columns"),
    "settle": Text("裁定分歧", "Settled a dispute"),
    "return": Text("退回", "Returned"),
    "comment_withdrawn": Text("撤回意见", "Withdrew a comment"),
    "approve": Text("审核通过", "Approved"),
    "sign": Text("签署", "Signed"),
    "ask_removal": Text("申请删除调查", "Asked to remove a survey"),
    "remove": Text("删除调查", "Removed a survey"),
    "keep": Text("保留调查，不予删除", "Kept a survey that was to be removed"),
    "bring_back": Text("恢复已删除的调查", "Brought a survey back"),
    "report": Text("打开报告", "Opened a report"),
    "house_changed": Text("更正地址", "Corrected an address"),
    "erase": Text("清除个人信息", "Erased personal details"),
    "erase_declined": Text("未同意清除个人信息", "Declined to erase personal details"),
    "purge": Text("彻底删除房屋", "Purged a house"),
    "link_made": Text("设置自查链接", "Set a self-check link"),
    "link_closed": Text("关闭自查链接", "Closed a self-check link"),
    "contact": Text("设定农户咨询电话", "Set the households' contact"),
    "prices": Text("设定单价", "Set prices"),
    "decision_issued": Text("发布县级认定", "Issued a standing decision"),
    "decision_withdrawn": Text("撤销县级认定", "Withdrew a standing decision"),
    "terms": Text("设定年度资金和补助标准", "Set the year's budget and subsidies"),
    "public_list": Text("打开公示名单", "Opened a public list"),
    "household_file": Text("打开农户档案", "Opened a household's file"),
    "batch": Text("确定一批补助名单", "Froze a batch"),
    **{f"ledger_{id}": Text("台账：{what}", "Ledger: {what}").format(what=what) for id, what in ENTRIES.items()},
    **{
        f"field_{id}": Text("按现场记录转为：{to}", "Moved by the field to: {to}").format(to=to)
        for id, to in STAGES.items()
    },
    "export": Text("导出", "Exported"),
    "task": Text("启动后台任务", "Started a task"),
    "backup": Text("备份", "Backed up"),
    "restore": Text("从备份恢复", "Restored a backup"),
    "damage_accepted": Text("放弃损坏的数据", "Went on without damaged data"),
    "move": Text("迁移数据", "Moved the office"),
}


def note(store: Store, login: str, action: str, subject: str = "", detail: str = "", *, once: str = "") -> None:
    """`once` is the id of a change that may be met again. It is noted only the first time."""
    mark = once[:8] or secrets.token_hex(4)
    noted = select(AuditEntry.id).where(AuditEntry.subject == subject, col(AuditEntry.id).endswith(mark))
    if once and store.database.read(noted):
        return
    texts = {"login": login, "action": action, "subject": subject, "detail": detail}
    texts = {name: _printable(text) for name, text in texts.items()}
    with writing(store, only=()) as session:
        # The id is no counter, which would collide when a backup is merged in.
        session.add(AuditEntry(id=f"{time.time_ns():020}{mark}", at=store.log.clock(), **texts))


def page(store: Store, *, before: str = "", **equal: str) -> Sequence[AuditEntry]:
    """Latest first."""
    query = select(AuditEntry).filter_by(**{name: _printable(text) for name, text in equal.items() if text})
    query = query.where(AuditEntry.id < _printable(before)) if before else query
    with reading(store) as session:
        return session.exec(query.order_by(col(AuditEntry.id).desc()).limit(PAGE)).all()


def _printable(text: str) -> str:
    return legible(text[:500], " ")
