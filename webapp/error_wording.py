"""Every error's wording, by its code, for the screens, the sync page and the terminal."""

from __future__ import annotations

from rules.engine import Text
from sync import StoreError

_NEW_CODE = Text("请向县里要一个新的二维码。", "Ask the office for a new code.")
_NOTHING_LOST = Text("本机的记录都在。", "Nothing here is lost.")
_UNPACKS = Text("文件解压后超过了上限。", "The file unpacks to more than the limit.")
_NOT_STORABLE = Text("这些内容无法保存。", "That cannot be stored.")
_NOTHING_CHANGED = Text("没有改动任何记录。", "Nothing was changed.")
_SENTENCES = Text("", " ")


def _said(zh: str, en: str, *more: Text) -> Text:
    return _SENTENCES.join([Text(zh, en), *more])


# A key is a code, or a code and the reason that narrows it.
WORDING = {
    # The store
    "storage_failed": Text(
        "读写数据失败。已保存的内容不受影响。", "The data could not be read or written. Nothing stored is lost."
    ),
    "disk_full": Text(
        "存储空间已满，这一项没有保存。请腾出空间后重试；已保存的内容不受影响。",
        "The disk is full, so this was not saved. Free some space and try again; nothing stored is lost.",
    ),
    "read_only_folder": Text(
        "数据文件夹不能写入，这一项没有保存。", "The data folder cannot be written to, so this was not saved."
    ),
    "store_busy": Text(
        "另一个程序正在使用这些数据，请稍后重试。", "Another program is using the data. Try again in a moment."
    ),
    "damaged_database": Text(
        "数据库文件已损坏。请先保留数据文件夹的副本，再把备份恢复到新的文件夹。",
        "The database file is damaged. Keep a copy of the data folder, and restore a backup into a new one.",
    ),
    "damaged_database.repaired": Text(
        "数据库文件有损坏，现已修复。请再试一次。",
        "The database file was damaged, and has been repaired. Please try again.",
    ),
    "damaged_history": Text(
        "这份记录已损坏，暂时不能使用。同步一次或恢复较早的备份即可修复。其余记录不受影响。",
        "This record is damaged, and has been set aside. A sync or an earlier backup mends it. All the others are safe.",
    ),
    "newer_format": Text(
        "这个文件来自更新版本的安居。请升级后重试。现有数据没有改动。",
        "This file was made by a newer Anju. Update Anju, then try again. Nothing was changed.",
    ),
    "missing_blob": Text(
        "缺少一张照片或一份报告的文件，从备份恢复可以找回。",
        "A photo or report is missing from the data folder. Restoring a backup brings it back.",
    ),
    "damaged_blob": Text(
        "一张照片或一份报告已损坏，从备份恢复可以找回。",
        "A photo or report is damaged. Restoring a backup brings it back.",
    ),
    "nothing_to_undo": Text(
        "这次修改已被后来的修改取代，无法撤销。", "That change has been replaced since, so there is nothing to undo."
    ),
    "bad_change": _NOT_STORABLE,
    "bad_value": _NOT_STORABLE,
    # Requests, by HTTP status
    "http": Text("安居无法理解这个请求。", "Anju could not understand that request."),
    "http.403": Text("您的角色或负责区域不允许这样做。", "Your role or your areas do not allow this."),
    "http.404": Text("没有这个页面、房屋或调查项。", "There is no such page, house or item."),
    "http.413": Text("内容太大，无法接收。", "That is too large to accept."),
    "http.500": Text("安居出了错。已保存的内容不受影响。", "Something went wrong in Anju. Nothing stored is lost."),
    "stale_form": Text("页面已过期，请刷新后重试。", "This page is out of date. Reload it and try again."),
    # Photos
    "bad_photo.empty": Text("照片文件是空的，请重拍。", "The photo file is empty. Please take it again."),
    "bad_photo.not_an_image": Text(
        "这不是安居能读取的照片（JPEG、PNG、WebP、HEIC 或 AVIF）。",
        "This file is not a photo that Anju can read (JPEG, PNG, WebP, HEIC or AVIF).",
    ),
    "bad_photo.heic": Text(
        "这个浏览器读不了 HEIC 照片。请用“拍照”，或把相机格式设为 JPEG。",
        "This browser cannot read HEIC photos. Use “Take a photo”, or set the camera to JPEG.",
    ),
    "bad_photo.damaged": Text("照片已损坏，请重拍。", "The photo is damaged. Please take it again."),
    "bad_photo.too_large": Text(
        "照片太大，请调低分辨率后重拍。", "The photo is too large. Please take it at a lower resolution."
    ),
    # Sync files
    "bad_bundle": Text("文件不完整或已损坏，请重新拷贝。", "The file is cut short or damaged. Copy it again."),
    "bad_bundle.unreadable": Text(
        "这不是同步文件，或者没有拷贝完整。请重新拷贝。", "This is not a sync file, or it is cut short. Copy it again."
    ),
    "bad_bundle.not_a_bundle": Text(
        "这不是安居的同步文件。备份文件请在设备的“设置与备份”里恢复。",
        "This is not an Anju sync file. A backup is restored on a device, under “Settings and backup”.",
    ),
    "bad_bundle.unexpected_file": Text(
        "文件里有不属于同步文件的内容。请使用安居生成的原文件。",
        "The file holds something that does not belong in a sync file. Use the file as Anju made it.",
    ),
    "bad_bundle.too_large": _UNPACKS,
    "bad_bundle.not_authentic": Text("文件生成之后被改动过。", "The file has been altered since it was made."),
    # Backups
    "bad_backup.unreadable": Text(
        "这不是完整的安居备份：文件残缺、已损坏，或者不是 ZIP 文件。",
        "It is not a complete Anju backup: it is cut short, damaged or not a ZIP file.",
    ),
    "bad_backup.not_a_backup": Text("这不是安居的备份。", "It is not an Anju backup."),
    "bad_backup.unexpected_file": Text(
        "文件里有不属于备份的内容。", "It holds a file that does not belong in a backup."
    ),
    "bad_backup.too_large": _UNPACKS,
    "bad_backup": Text("备份已损坏：内容与校验值不符。", "It is damaged: its contents do not match their checksums."),
    "bad_backup.bad_record": Text("备份里有格式错误的记录。", "It holds a malformed record."),
    # An exchange with the office
    "sync.unknown_code": _said("县里不认识这个二维码。", "The office does not know this code.", _NEW_CODE),
    "sync.used_code": _said("这个二维码已被别的设备用过。", "Another device has used this code.", _NEW_CODE),
    "sync.expired_code": _said("这个二维码已过期。", "This code has expired.", _NEW_CODE),
    "sync.not_joined": _said("本机还没有加入。", "This device has not joined an office.", _NEW_CODE),
    "sync.unknown_device": _said(
        "县里没有本机的登记。", "The office does not know this device.", _NEW_CODE, _NOTHING_LOST
    ),
    "sync.revoked": _said("县里已停用本机。", "The office has revoked this device.", _NEW_CODE, _NOTHING_LOST),
    "sync.not_authentic": _said("县里不认本机的密钥。", "The office does not accept this device's key.", _NEW_CODE),
    "sync.not_https": _said(
        "县里的地址不是 HTTPS，同步已停止，以免泄露信息。请向县里要 https:// 开头的地址，或改用文件传递。",
        "The office's address is not HTTPS, so syncing has stopped. Ask it for its https:// address, or sync by file.",
        _NOTHING_LOST,
    ),
    "sync.waiting": _said(
        "县里刚从备份恢复，管理员确认本机后会自动继续。",
        "The office was restored from a backup. Syncing goes on by itself once an administrator confirms this device.",
        _NOTHING_LOST,
    ),
    "sync.unreachable": Text(
        "连不上县里。有网络时会自动重试，从中断处继续。",
        "The office cannot be reached. Anju tries again by itself, and goes on where it stopped.",
    ),
    "sync.blocked": Text(
        "连不上县里，会自动重试。如果信号良好却一直这样，请让县里允许这个手机应用的网址同步。",
        "The office cannot be reached. Anju tries again by itself. "
        "If this goes on with a good signal, ask the office to allow this app's address.",
    ),
    "sync.untrusted": Text(
        "县里的证书不受信任。请核对本机日期；日期没错就告诉县里。",
        "The office's certificate is not trusted. Check this device's date, and if that is right, tell the office.",
    ),
    "sync.busy": Text(
        "县里的服务器暂时无法处理，稍后自动重试。", "The office is busy or down. Anju tries again by itself."
    ),
    "sync.not_the_office": Text(
        "应答的不是县里，可能是无线网的登录页，或网址有误。请先登录无线网，或换个网络。",
        "Something other than the office answered: a Wi-Fi log-in page, or a wrong address. "
        "Log in to the Wi-Fi, or use another network.",
    ),
    "sync.newer_format": Text(
        "县里的安居版本比本机旧，请告诉县里升级。", "The office runs an older Anju. Ask it to update."
    ),
    "sync.update": Text("县里的安居版本比本机新，请先更新本机。", "The office runs a newer Anju. Update this device."),
    "sync.too_large": Text(
        "县里的服务器不接收这么大的数据。请告诉县里，或改用文件传递。",
        "The office's server refuses a message of this size. Tell the office, or sync by file.",
    ),
    "sync.damaged": Text("数据在途中损坏，会自动重发。", "A message was damaged on the way, and will be sent again."),
    "sync.bad_blob": Text(
        "一张照片在途中损坏，会自动重传。", "A photo was damaged on the way, and will be sent again."
    ),
    "sync.disk_full": _said(
        "本机存储空间不足，请腾出空间。", "This device is out of space. Free some to go on.", _NOTHING_LOST
    ),
    "sync.failed": _said("同步出错，稍后自动重试。", "The sync failed, and will be tried again.", _NOTHING_LOST),
}
_PART = Text("出错的部分：{part}", "The part at fault: {part}")


def worded(code: str, reason: object = "") -> Text:
    return WORDING.get(f"{code}.{reason}") or WORDING.get(code) or WORDING["storage_failed"]


def explain(error: StoreError) -> Text:
    why = worded(error.code, error.details.get("reason"))
    if error.code == "bad_backup" and (part := error.details.get("name")):
        why = _SENTENCES.join([why, _PART.format(part=part)])
    return _SENTENCES.join([why, _NOTHING_CHANGED]) if error.code in ("bad_backup", "bad_bundle") else why
