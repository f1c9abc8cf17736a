"""Sync by file."""

from pathlib import Path

import click

from webapp.cli import office, options, stores
from webapp.cli.files import check_replaceable, explained, writing
from webapp.cli.terminal import progress_shown, say, words


@click.group()
def bundle() -> None:
    """Sync by file, on a laptop or at the office."""


@bundle.command()
@click.argument("out", type=options.FILE)
@options.data
@click.option("--everything", is_flag=True, help="On a laptop: include what the office already has.")
@options.overwrite
@options.lang
def write(out: Path, folder: Path, everything: bool, overwrite: bool) -> None:
    """Write all that the office lacks. At the office: the replies to the last file read."""

    from rules.engine import Text
    from sync import Store
    from webapp.device_sync import bundles
    from webapp.errors import Refused

    check_replaceable(out, "bundle", overwrite=overwrite)
    if stores.holds_office(folder):
        office.write_bundle(out, folder)
        return
    if not (folder / "anju.sqlite3").exists():
        raise Refused(Text("{folder} 中没有安居的数据。", "There is no Anju data in {folder}.").format(folder=folder))
    with Store(folder) as store, writing(out) as file, progress_shown():
        written = bundles.write(store, file, everything=everything)
    say(
        words(
            "已写入 {out}，含 {blobs} 个照片和报告文件。读入县里的回执之后，才算已上报。",
            "Wrote {out}. Photo and report files: {blobs}. Houses count as sent once the office's reply is read.",
            out=out,
            blobs=written.blobs,
        )
    )


@bundle.command()
@click.argument("file", type=options.FILE)
@options.data
@options.lang
def read(file: Path, folder: Path) -> None:
    """Take in a sync file from a phone, a laptop or the office."""
    from sync import Store
    from webapp.device_sync import bundles

    if stores.holds_office(folder):
        with bundles.explained():
            office.read_bundle(file, folder)
        return
    with explained(file):
        source = file.open("rb")
    with source, Store(folder) as store, progress_shown():
        delivery = bundles.read(store, source, courier=True)
    say(
        words(
            "已读入 {file}：新增 {changes} 条记录，{blobs} 个照片和报告文件。",
            "Read {file}. New changes: {changes}. New photo and report files: {blobs}.",
            file=file,
            changes=delivery.received.changes,
            blobs=delivery.blobs,
        )
    )
    if delivery.carried:
        say(
            words(
                "其中有其他设备与县里往来的记录。本机只负责转交，不会列出。",
                "It held records for other devices or their office. This device passes them on, and does not list them.",
            )
        )
    if delivery.receipts:
        say(words("其中有县里给本机的回执。", "It held the office's receipt for this device."))


COMMANDS: tuple[click.Command, ...] = (bundle,)
