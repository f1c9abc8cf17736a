"""Starting the local app."""

import signal
import tempfile
from contextlib import suppress
from pathlib import Path

import click

from webapp.cli import options
from webapp.cli.documents import example_files
from webapp.cli.files import explained
from webapp.cli.terminal import say, words

_port = click.option(
    "--port", type=click.IntRange(0, 65535), metavar="N", help="Default: the usual port, or the next free one."
)
_no_browser = click.option("--no-browser", is_flag=True, help="Only print the address.")


@click.command()
@options.data
@_port
@_no_browser
@options.lang
def run(folder: Path, port: int | None, no_browser: bool) -> None:
    """Start the app on this computer."""
    from webapp.hosts.laptop import serve

    with suppress(KeyboardInterrupt):
        serve(folder, port, not no_browser)


@click.command()
@click.option("--data", "parent", type=options.FOLDER, metavar="DIR", help="Where to make the throw-away folder.")
@_port
@_no_browser
@options.lang
def demo(parent: Path | None, port: int | None, no_browser: bool) -> None:
    """Start the app on made-up houses that are thrown away afterwards."""
    from sync import Store
    from webapp.data.importing import import_survey
    from webapp.data.survey_file import read_survey
    from webapp.hosts.laptop import serve

    with explained(parent):
        if parent:
            parent.mkdir(parents=True, exist_ok=True)
        scratch = tempfile.TemporaryDirectory(prefix="anju-demo-", dir=parent, ignore_cleanup_errors=True)
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that being stopped also clears up
    try:
        with suppress(KeyboardInterrupt), scratch:
            with Store(Path(scratch.name)) as store, store.transaction():
                for content in reversed(example_files().values()):  # the list shows the latest first
                    import_survey(store, read_survey(content), author="")
            say(
                words(
                    "演示：房屋都是虚构的，在这里录入的内容退出后不保留。",
                    "Demo: the houses are made up, and nothing that you enter here is kept.",
                )
            )
            serve(Path(scratch.name), port, not no_browser)
    finally:
        signal.signal(signal.SIGTERM, before)
