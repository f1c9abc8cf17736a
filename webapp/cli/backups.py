"""Backing up, restoring and checking a data folder, a device's or an office's."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

import click

from webapp.cli import options, stores
from webapp.cli.files import check_replaceable, explained
from webapp.cli.terminal import FAILED, both, pick, progress_shown, say, say_json, warn, words

if TYPE_CHECKING:
    from rules.engine import Text
    from sync import Store
    from sync.contents import Contents
    from sync.damage import Damaged


@click.command()
@click.argument("out", type=options.FILE)
@options.data
@options.overwrite
@options.lang
def backup(out: Path, folder: Path, overwrite: bool) -> None:
    """Write every house, photo and signed report to one file."""
    back_up(out, folder, overwrite=overwrite)


def back_up(out: Path, folder: Path, *, overwrite: bool, of_office: bool = False) -> None:
    """The file is read back, and replaces an earlier one only if it is sound and holds all that that one does."""
    from sync.errors import DiskFull, ReadOnlyFolder
    from sync.files import flush_folder, scratch_folder
    from sync.rebuilding import copy_file

    check_replaceable(out, "backup", overwrite=overwrite)
    stores.require_data(folder, of_office=of_office)
    with explained(out), scratch_folder(out.parent) as scratch, progress_shown():
        draft = scratch / out.name
        try:
            problems = _write(draft, folder, None, of_office)
        except (DiskFull, ReadOnlyFolder) as error:  # Even reading takes a little room, so work on a copy.
            if error.details["path"] != str(folder.absolute()) or not stores.has_file(folder):
                raise
            copy_file(folder / stores.FILE, scratch / stores.FILE)
            problems = _write(draft, folder, scratch, of_office)
        new = _contents(draft)
        if (old := _earlier(out)) and not new.covers(old):
            problems.append(_lacking(out, new, old))
        target = _beside(out, new) if problems and out.exists() else out
        draft.replace(target)
        flush_folder(out.parent)
    counts = {"out": target, "changes": new.changes.total(), "blobs": len(new.blobs)}
    if not problems:
        zh = "已备份到 {out}：{changes} 条记录，{blobs} 个照片和报告文件。"
        say(words(zh, "Backed up to {out}. Changes: {changes}. Photo and report files: {blobs}.", **counts))
        return
    for problem in problems:
        warn(words("错误：", "Error: ") + pick(problem))
    if target != out:
        warn(words("{out} 保持原样，没有被替换。", "{out} was left as it is.", out=out))
    zh = "能保存的已写入 {out}：{changes} 条记录，{blobs} 个照片和报告文件。"
    warn(words(zh, "What could be saved is in {out}. Changes: {changes}. Photo and report files: {blobs}.", **counts))
    if new.damaged:
        warn(_how_to_mend())
    click.get_current_context().exit(FAILED)


def _write(draft: Path, folder: Path, copy: Path | None, of_office: bool) -> list[Text]:
    from sync import write_backup
    from sync.files import PRIVATE, write_whole

    with stores.either(folder, copy=copy, of_office=of_office) as (store, is_office):
        _find(store, is_office)
        with write_whole(draft, PRIVATE) as file:
            if is_office:
                from webapp.office import maintenance

                maintenance.back_up(store, file)
            else:
                write_backup(store, file)
        return [why for _, why in _problems(store)]


def _find(store: Store, is_office: bool, *, read: bool = False) -> None:
    from webapp.data import damage
    from webapp.device_sync import policy

    if is_office:
        from webapp.office import maintenance

        maintenance.find_damage(maintenance.open_office(store), read=read)
    else:
        damage.find(policy.device(store).placer, read=read)


def _problems(store: Store) -> list[tuple[Damaged | None, Text]]:
    from webapp.data import damage

    emptied = [(None, damage.EMPTIED)] if damage.is_emptied(store) else []
    return [*emptied, *((each, damage.describe(store, each)) for each in store.damage.listed())]


def _contents(path: Path, *, verify: bool = True) -> Contents:
    from sync.contents import read_contents

    with explained(path), path.open("rb") as file, _in_words(path):
        return read_contents(file, verify=verify)


def _earlier(path: Path) -> Contents | None:
    """What the file holds, unless it is absent or of no use."""
    from sync.contents import read_contents
    from sync.errors import BadBackup

    with suppress(FileNotFoundError, BadBackup), path.open("rb") as file:
        return read_contents(file, verify=False)
    return None


def _beside(out: Path, new: Contents) -> Path:
    """Where a salvage goes. It replaces an earlier one only if it holds all that that one does."""
    names = (out.with_stem(f"{out.stem}.salvage{number if number > 1 else ''}") for number in count(1))
    return next(each for each in names if not each.exists() or ((old := _earlier(each)) and new.covers(old)))


def _lacking(out: Path, new: Contents, old: Contents) -> Text:
    from rules.engine import Text

    if old.of_office and not new.of_office:
        return Text("{out} 是办公室的备份。", "{out} is an office's backup.").format(out=out)
    subjects, blobs = new.lacks(old)
    return Text(
        "{out} 里有数据文件夹中缺少的内容：{subjects} 份房屋或调查记录，{blobs} 个照片和报告文件。"
        "请先用 anju restore 恢复它，或给新备份另取名称。",
        "{out} holds what is missing from the data folder. Houses and surveys: {subjects}. "
        "Photo and report files: {blobs}. Bring them back with anju restore, or give the new backup another name.",
    ).format(out=out, subjects=len(subjects), blobs=len(blobs))


def _how_to_mend() -> str:
    return words(
        "同步一次或恢复较早的备份即可修复。找不到完整的副本时，请重新调查，再用 anju check --accept 放弃这些内容。",
        "A sync or an earlier backup mends it. If there is no whole copy, survey again, "
        "and go on without it by anju check --accept.",
    )


@contextmanager
def _in_words(file: Path) -> Iterator[None]:
    from rules.engine import Text
    from sync.errors import BadBackup
    from webapp.error_wording import explain
    from webapp.errors import Refused

    try:
        yield
    except BadBackup as error:
        why = Text("{file} 不能用来恢复。{why}", "{file} cannot be restored. {why}")
        raise Refused(why.format(file=file, why=explain(error))) from error


@click.command()
@click.argument("file", type=options.FILE)
@options.data
@options.lang
def restore(file: Path, folder: Path) -> None:
    """Add a backup's contents to the data folder. Nothing that is there is lost."""
    restore_into(file, folder)


def restore_into(file: Path, folder: Path, *, of_office: bool = False) -> None:
    from webapp.data import backups

    with explained(file):
        source = file.open("rb")
    with source, _in_words(file):
        if not (of_office or stores.holds_office(folder)):
            backups.refuse_an_offices(source)
        with stores.either(folder, of_office=of_office) as (store, is_office), progress_shown():
            if is_office:
                from webapp.office import maintenance
                from webapp.office.accounts import readmission

                restored, waits = maintenance.restore(store, source), readmission.anyone_waits(store)
            else:
                restored, waits = backups.restore(store, source), False
            left = _problems(store)
    say(
        words(
            "已恢复到 {folder}：新增 {n.changes} 条记录，{n.blobs} 个照片和报告文件。",
            "Restored into {folder}. New changes: {n.changes}. New photo and report files: {n.blobs}.",
            folder=folder,
            n=restored,
        )
    )
    if waits:
        say(
            words(
                "备份里的用户和设备须经管理员在 /waiting 页面确认后才能使用。如果没有人能登录，请运行 anju office admin 用户名。",
                "The backup's users and devices are kept out until an administrator confirms them at /waiting. "
                "If nobody can log in, run anju office admin LOGIN.",
            )
        )
    for _, why in left:
        warn(words("警告：", "Warning: ") + pick(why))
    if left:
        warn(_how_to_mend())


@click.command()
@click.argument("path", type=options.FILE, required=False)
@options.data
@click.option("--accept", is_flag=True, help="Go on without what is damaged, or with the older copy that has come.")
@options.as_json
@options.lang
@click.pass_context
def check(ctx: click.Context, path: Path | None, folder: Path, accept: bool, as_json: bool) -> None:
    """Verify a data folder or a backup, and say what is wrong with it."""
    from webapp.data import damage

    path = path or folder
    with explained(path):
        is_backup = path.is_file()
    if is_backup and accept:
        raise click.UsageError("--accept is for a data folder, not for a backup.")
    problems = (
        [(each, damage.describe(None, each)) for each in _contents(path).damaged]
        if is_backup
        else _check_folder(path, accept=accept)
    )
    if as_json:
        listed = [
            {"kind": item.kind if item else "emptied", "name": item.name if item else "", "says": both(why)}
            for item, why in problems
        ]
        say_json({"path": str(path), "sound": not problems, "problems": listed})
    elif not problems:
        say(words("{path} 完好。", "{path} is sound.", path=path))
    else:
        if is_backup:
            say(words("这个备份取自已损坏的数据：", "This backup was made from damaged data:"))
        for item, why in problems:
            copy = words(
                "已有一份副本，但可能缺少最近的改动。", " A copy has come, but it may lack the latest changes."
            )
            say(pick(why) + (copy if item and item.has_copy else ""))
        if not is_backup:
            say(_how_to_mend())
    ctx.exit(FAILED if problems else 0)


def _check_folder(folder: Path, *, accept: bool) -> list[tuple[Damaged | None, Text]]:
    from webapp.data import damage
    from webapp.device_sync import policy

    stores.require_data(folder)
    with stores.either(folder) as (store, is_office):
        with progress_shown():
            _find(store, is_office, read=True)
        if accept:
            for _, why in _problems(store):
                warn(words("已放弃：", "Accepted: ") + pick(why))
            if is_office:
                from webapp.office import maintenance

                maintenance.accept_damage(maintenance.open_office(store))
            else:
                damage.accept(policy.device(store).placer)
        return _problems(store)
