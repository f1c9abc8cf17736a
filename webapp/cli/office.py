"""Running an office, and the commands on its data. Each takes its database and photo store from the environment."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import click

from webapp.cli import backups, options, stores
from webapp.cli.files import explained, writing
from webapp.cli.terminal import FAILED, complain, progress_shown, say, warn, words


def _usual_folder() -> Path:
    from platformdirs import user_data_path

    parent = click.get_current_context().parent
    return (parent and parent.params.get("folder")) or user_data_path("anju-office", appauthor=False)


data = click.option(
    "--data",
    "folder",
    type=options.FOLDER,
    metavar="DIR",
    envvar="ANJU_DATA",
    default=_usual_folder,
    help="The office's data folder. Default: ANJU_DATA, or else anju-office in your user's data folder.",
)


def _warn_of(damaged: Iterable[str]) -> None:
    for name in damaged:
        warn(
            words(
                "警告：照片或文件 {name} 已损坏，未能复制。",
                "Warning: the photo or file {name} is damaged, and was left out.",
                name=name,
            )
        )


@click.group(invoke_without_command=True)
@data
@click.option("--port", type=click.IntRange(0, 65535), default=8640, show_default=True, metavar="N")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--workers", type=click.IntRange(1, 64), default=2, show_default=True, metavar="N", help="Processes.")
@options.lang
@click.pass_context
def office(ctx: click.Context, folder: Path, port: int, host: str, workers: int) -> None:
    """Start the central office, or with a command look after it."""
    if ctx.invoked_subcommand:
        return
    from sync.examining import examine
    from sync.files import tidy
    from webapp.hosts.office import listen, serve
    from webapp.office import maintenance
    from webapp.office.config import Config
    from webapp.office.dashboard.mapping import Tiles

    config = Config.from_environment()
    Tiles.from_environment()  # A bad setting should be named here, and not by each worker.
    if config.public_url.startswith("https:") and not config.proxies:
        warn(
            words(
                "警告：没有设置 ANJU_PROXIES，代理后面的所有访问者将共用同一份频率限额。",
                "Warning: ANJU_PROXIES is not set, so all visitors behind your proxy share one rate limit.",
            )
        )

    def prepare(address: str) -> None:
        with stores.open_office(folder) as store:
            any(store.blobs.hashes())  # A wrong bucket should fail here. Only a listing tells it from an empty one.
            tidy()
            examine(store, file=False)
            maintenance.catch_up(maintenance.open_office(store))
            code = maintenance.setup_code(store)
        say(words("安居办公室已启动：{address}/", "The Anju office is running at {address}/", address=address))
        if code:
            link = f"{config.public_url or address}/set-up?code={code}"
            say(
                words("请打开此链接创建管理员：{link}", "Open this link to create the administrator: {link}", link=link)
            )
        say(words("按 Ctrl+C 停止。", "Press Ctrl+C to stop."))

    with listen(host, port) as listening, suppress(KeyboardInterrupt):
        shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host, f"[{host}]" if ":" in host else host)
        address = f"http://{shown}:{listening.getsockname()[1]}"
        if config.photos_url:
            _apart(lambda: prepare(address))
        else:
            prepare(address)
        serve(listening, folder, config, workers)


def _apart(work: Callable[[], None]) -> None:
    """In a process of its own: once this one has called S3, the client hangs in every worker forked from it."""
    if sys.platform == "win32":
        work()
        return
    import multiprocessing

    def explaining() -> None:
        try:
            work()
        except Exception as error:
            complain(error)
            sys.exit(FAILED)

    child = multiprocessing.get_context("fork").Process(target=explaining, daemon=True)
    child.start()
    child.join()
    if child.exitcode:
        sys.exit(FAILED)


@office.command()
@data
@options.lang
def worker(folder: Path) -> None:
    """Run the office's background tasks, without serving pages. `anju office` runs them too."""
    from webapp.convert.pdf import render_pdf
    from webapp.office import maintenance
    from webapp.office.config import Config
    from webapp.office.tasks.queue import Queue

    stores.require_data(folder, of_office=True)
    config = Config.from_environment()
    if config.database_url and not config.photos_url and not (folder / "blobs").is_dir():
        raise stores.refusal(
            "{folder} 中没有办公室的照片。请设置 ANJU_PHOTOS_URL，或用 --data 指定办公室的文件夹。",
            "The office's photos are not in {folder}. Set ANJU_PHOTOS_URL, or name the office's folder with --data.",
            folder=folder,
        )
    with stores.open_office(folder) as store:
        any(store.blobs.hashes())  # A wrong bucket should fail here.
        maintenance.migrate(store)
        consumer = Queue(store, config.database_url, render_pdf).consumer()
        say(words("正在执行后台任务。按 Ctrl+C 停止。", "Running background tasks. Press Ctrl+C to stop."))
        consumer.run()


@office.command()
@click.argument("login")
@data
@options.lang
def admin(login: str, folder: Path) -> None:
    """Create an administrator, or give one a new password. It is asked for, or read from standard input."""
    from dataclasses import replace

    from webapp.office import audit, maintenance, places
    from webapp.office.accounts import users

    if sys.stdin.isatty():
        password = click.prompt(
            words("密码", "Password"), hide_input=True, confirmation_prompt=words("再输一次", "Again")
        )
    else:
        password = sys.stdin.readline().rstrip("\r\n")
    hashed, login = users.hash_password(password), users.fold(login)
    with stores.open_office(folder) as store:
        maintenance.migrate(store)
        with store.transaction():
            if known := users.get(store, login):
                users.change(
                    store,
                    replace(known, role=users.ADMINISTRATOR, areas=places.EVERYWHERE, disabled=False, waiting=False),
                )
                users.set_password(store, login, hashed)
            else:
                users.add(store, users.User(login, login, users.ADMINISTRATOR, personal=True), hashed)
            audit.note(store, "", "user_changed" if known else "user_added", f"user:{login}", users.ADMINISTRATOR)
    say(words("{login} 现在是全部区域的管理员。", "{login} is now an administrator of all areas.", login=login))


@office.command()
@click.argument("out", type=options.FILE)
@data
@options.overwrite
@options.lang
def backup(out: Path, folder: Path, overwrite: bool) -> None:
    """Write the whole office to one file, while it runs."""
    backups.back_up(out, folder, overwrite=overwrite, of_office=True)


@office.command()
@click.argument("file", type=options.FILE)
@data
@options.lang
def restore(file: Path, folder: Path) -> None:
    """Add a backup's contents to an office, new or not. Nothing that is there is lost."""
    backups.restore_into(file, folder, of_office=True)


@office.command()
@data
@options.lang
def move(folder: Path) -> None:
    """Copy a stopped office from its folder to ANJU_DATABASE_URL and ANJU_PHOTOS_URL."""
    from sync import Store
    from webapp.office import maintenance
    from webapp.office.config import Config

    config = Config.from_environment()
    if not config.database_url and not config.photos_url:
        raise stores.refusal(
            "请先设置 ANJU_DATABASE_URL、ANJU_PHOTOS_URL 或两者。",
            "Set ANJU_DATABASE_URL, ANJU_PHOTOS_URL or both first.",
        )
    if not stores.has_file(folder):
        raise stores.refusal("{folder} 中没有办公室的数据。", "There is no office in {folder}.", folder=folder)
    with Store(folder) as source, config.open_store(folder) as target:
        with progress_shown():
            damaged = maintenance.move(source, target)
        _warn_of(damaged)
        if config.database_url:
            source.settings.set(stores.MOVED["ANJU_DATABASE_URL"], str(target.database.path))
        if config.photos_url:
            target.settings.set(stores.MOVED["ANJU_PHOTOS_URL"], config.photos_url)
    say(
        words(
            "已迁移。请用同样的环境变量启动办公室；文件夹里的旧数据没有删除。",
            "Moved. Start the office with the same environment. The old data is still in the folder.",
        )
    )


@office.command()
@click.argument("out", type=options.FILE)
@click.argument("wanted", nargs=-1, metavar="[FILTER=VALUE]...")
@click.option("--personal", is_flag=True, help="With householders' details, types of household and kept columns.")
@click.option("--overwrite", is_flag=True, help="Replace OUT if it exists.")
@data
@options.lang
def export(out: Path, wanted: tuple[str, ...], personal: bool, overwrite: bool, folder: Path) -> None:
    """Write the list of houses as .csv, .xlsx or .geojson, or as OpenQuake's exposure model in a .zip.

    The filters are those of the API, such as urgent=yes.
    """
    from webapp.office import audit, maintenance
    from webapp.office.accounts import users
    from webapp.office.dashboard import exports, filters
    from webapp.office.index import updating
    from webapp.office.tasks import costing

    forms = {".csv": "csv", ".xlsx": "xlsx", ".geojson": "geojson", ".zip": "openquake"}
    if not (form := forms.get(out.suffix.lower())):
        raise stores.refusal(
            "{out} 须以 {known} 之一结尾。", "{out} must end in one of: {known}.", out=out, known=", ".join(forms)
        )
    asked = {name: value for name, _, value in (each.partition("=") for each in wanted)}
    if len(asked) < len(wanted) or not all(map(str.strip, asked.values())):
        raise stores.refusal(
            "筛选条件须写成 名称=值，如 urgent=yes，每个只写一次。",
            "Write each filter once, as NAME=VALUE, such as urgent=yes.",
        )
    chosen = filters.read(users.User("", "", users.READ_ONLY, personal=True), asked)
    with explained(out):
        if out.exists() and not overwrite:
            raise stores.refusal(
                "{out} 已存在。请换一个名称，或加上 --overwrite。",
                "{out} exists. Choose another name, or add --overwrite.",
                out=out,
            )
    stores.require_data(folder, of_office=True)
    with stores.open_office(folder) as store, writing(out) as file, progress_shown():
        maintenance.migrate(store)
        updating.catch_up(store)
        while updating.rebuild_some(store) or (form not in exports.EXPOSURE and costing.cost_some(store)):
            pass
        personal = personal and form not in exports.EXPOSURE
        audit.note(store, "", "export", detail=exports.summary(form, chosen, personal=personal))
        file.writelines(exports.chunks(store, chosen, form, words("zh", "en"), personal=personal))
    say(words("已导出到 {out}。", "Exported to {out}.", out=out))


def read_bundle(file: Path, folder: Path) -> None:
    """`anju bundle read`, on an office's folder."""
    from webapp.office import maintenance
    from webapp.office.devices import deliveries

    with explained(file):
        source = file.open("rb")
    with source, stores.open_office(folder) as store, progress_shown():
        delivery = deliveries.receive(maintenance.open_office(store), source, login="", name=file.name)
    if deliveries.unopened(delivery):
        warn(words(deliveries.UNOPENED.zh, deliveries.UNOPENED.en))
    say(
        words(
            "已读入：{n.changes} 条记录，{n.blobs} 个照片和文件；暂扣待审 {n.held} 条。用 anju bundle write 写出回复。",
            "Read. New changes: {n.changes}. New photos and files: {n.blobs}. Held for review: {n.held}. Write the reply with anju bundle write.",
            n=delivery,
        )
    )


def write_bundle(out: Path, folder: Path) -> None:
    """`anju bundle write`, on an office's folder: the reply to the last bundle that `read_bundle` took."""
    from webapp.office import maintenance
    from webapp.office.devices import deliveries

    with stores.open_office(folder) as store:
        if not (latest := deliveries.of(store, "")):
            raise stores.refusal(
                "办公室只能回复读入过的文件。请先运行 anju bundle read。",
                "An office only replies to a bundle. Run anju bundle read first.",
            )
        with writing(out) as file, progress_shown():
            deliveries.write_reply(maintenance.open_office(store), latest[0], file)
    say(words("已把对 {name} 的回复写到 {out}。", "The reply to {name} is in {out}.", name=latest[0].name, out=out))
