"""Why an exchange failed, in words that say what to do next."""

from __future__ import annotations

from rules.engine import Text
from sync import StoreError
from sync.errors import BadBackup, BadBundle, BadMessage, Refused

_NEW_CODE = Text("请向县里要一个新的二维码。", "Ask the office for a new code.")
_NOTHING_LOST = Text("本机的记录都在。", "Nothing here is lost.")


def _said(zh: str, en: str, *more: Text) -> Text:
    return Text("".join([zh, *(each.zh for each in more)]), " ".join([en, *(each.en for each in more)]))


FINAL = {  # asking again would not help
    "unknown_code": _said("县里不认识这个二维码。", "The office does not know this code.", _NEW_CODE),
    "used_code": _said("这个二维码已被别的设备用过。", "Another device has used this code.", _NEW_CODE),
    "expired_code": _said("这个二维码已过期。", "This code has expired.", _NEW_CODE),
    "not_joined": _said("本机还没有加入。", "This device has not joined an office.", _NEW_CODE),
    "unknown_device": _said("县里没有本机的登记。", "The office does not know this device.", _NEW_CODE, _NOTHING_LOST),
    "revoked": _said("县里已停用本机。", "The office has revoked this device.", _NEW_CODE, _NOTHING_LOST),
    "not_authentic": _said("县里不认本机的密钥。", "The office does not accept this device's key.", _NEW_CODE),
    "not_https": _said(
        "县里的地址不是 HTTPS，同步已停止，以免泄露信息。请向县里要 https:// 开头的地址，或改用文件传递。",
        "The office's address is not HTTPS, so syncing has stopped. Ask it for its https:// address, or sync by file.",
        _NOTHING_LOST,
    ),
}
WORDS = FINAL | {
    "waiting": _said(
        "县里刚从备份恢复，管理员确认本机后会自动继续。",
        "The office was restored from a backup. Syncing goes on by itself once an administrator confirms this device.",
        _NOTHING_LOST,
    ),
    "unreachable": Text(
        "连不上县里。有网络时会自动重试，从中断处继续。",
        "The office cannot be reached. Anju tries again by itself, and goes on where it stopped.",
    ),
    "blocked": Text(
        "连不上县里，会自动重试。如果信号良好却一直这样，请让县里允许这个手机应用的网址同步。",
        "The office cannot be reached. Anju tries again by itself. "
        "If this goes on with a good signal, ask the office to allow this app's address.",
    ),
    "untrusted": Text(
        "县里的证书不受信任。请核对本机日期；日期没错就告诉县里。",
        "The office's certificate is not trusted. Check this device's date, and if that is right, tell the office.",
    ),
    "busy": Text("县里的服务器暂时无法处理，稍后自动重试。", "The office is busy or down. Anju tries again by itself."),
    "not_the_office": Text(
        "应答的不是县里，可能是无线网的登录页，或网址有误。请先登录无线网，或换个网络。",
        "Something other than the office answered: a Wi-Fi log-in page, or a wrong address. "
        "Log in to the Wi-Fi, or use another network.",
    ),
    "newer_format": Text(
        "县里的安居版本比本机旧，请告诉县里升级。", "The office runs an older Anju. Ask it to update."
    ),
    "update": Text("县里的安居版本比本机新，请先更新本机。", "The office runs a newer Anju. Update this device."),
    "too_large": Text(
        "县里的服务器不接收这么大的数据。请告诉县里，或改用文件传递。",
        "The office's server refuses a message of this size. Tell the office, or sync by file.",
    ),
    "damaged": Text("数据在途中损坏，会自动重发。", "A message was damaged on the way, and will be sent again."),
    "bad_blob": Text("一张照片在途中损坏，会自动重传。", "A photo was damaged on the way, and will be sent again."),
    "disk_full": _said(
        "本机存储空间不足，请腾出空间。", "This device is out of space. Free some to go on.", _NOTHING_LOST
    ),
    "failed": _said("同步出错，稍后自动重试。", "The sync failed, and will be tried again.", _NOTHING_LOST),
}
_NOT_WHOLE = Text("文件不完整或已损坏，请重新拷贝。", "The file is cut short or damaged. Copy it again.")
_OF_FILES = {
    "unreadable": Text(
        "这不是同步文件，或者没有拷贝完整。请重新拷贝。", "This is not a sync file, or it is cut short. Copy it again."
    ),
    "not_a_bundle": Text(
        "这不是安居的同步文件。备份文件请在“设置与备份”里恢复。",
        "This is not an Anju sync file. A backup is restored under “Settings and backup”.",
    ),
    "unexpected_file": Text(
        "文件里有不属于同步文件的内容。请使用安居生成的原文件。",
        "The file holds something that does not belong in a sync file. Use the file as Anju made it.",
    ),
    "too_large": Text("文件解压后超过了上限。", "The file unpacks to more than the limit."),
    "not_authentic": Text("文件生成之后被改动过。", "The file has been altered since it was made."),
}
_OF_BACKUPS = {
    "unreadable": Text("文件不完整、已损坏，或者不是 ZIP 文件。", "It is cut short, damaged or not a ZIP file."),
    "not_a_backup": Text("这不是安居的备份。", "It is not an Anju backup."),
    "unexpected_file": Text("文件里有不属于备份的内容。", "It holds a file that does not belong in a backup."),
    "too_large": _OF_FILES["too_large"],
    "altered": Text("备份已损坏：内容与校验值不符。", "It is damaged: its contents do not match their checksums."),
    "bad_record": Text("备份里有格式错误的记录。", "It holds a malformed record."),
}


def reason_of(error: StoreError) -> str:
    """A key of `WORDS`."""
    reason = str(error.details.get("reason", ""))
    if isinstance(error, Refused):
        return reason if reason in WORDS else "failed"
    if isinstance(error, BadMessage):
        return "damaged" if reason == "damaged" else "not_the_office"
    return {"newer_format": "update", "disk_full": "disk_full"}.get(error.code, "failed")


def reason_of_status(status: int) -> str:
    return "too_large" if status == 413 else "busy" if status >= 500 or status in (408, 429) else "not_the_office"


def of_file(error: BadBundle) -> Text:
    why = _OF_FILES.get(str(error.details.get("reason")), _NOT_WHOLE)
    return _said(why.zh, why.en, Text("没有改动任何记录。", "Nothing was changed."))


def of_backup(error: BadBackup) -> Text:
    why = _OF_BACKUPS.get(str(error.details.get("reason")), _OF_BACKUPS["altered"])
    part = str(error.details.get("name", ""))
    return (
        _said(why.zh, why.en, Text("出错的部分：{part}", "The part at fault: {part}").format(part=part))
        if part
        else why
    )
