"""Reading the user's files, and writing theirs whole or not at all."""

import codecs
import errno
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO, Literal

_CAUSES = {
    errno.ENOENT: ("没有这个文件或文件夹。", "There is no such file or folder."),
    errno.EISDIR: ("这是文件夹，不是文件。", "This is a folder, not a file."),
    errno.EACCES: ("没有权限，或文件正被其他程序占用。", "Permission is denied, or another program has the file open."),
    errno.ENOSPC: ("磁盘已满，请腾出空间再试。", "The disk is full. Free some space and try again."),
}


@contextmanager
def explained(path: Path | None = None) -> Iterator[None]:
    """Turn the system's errors into a refusal, which names `path` if one is given."""
    from rules.engine import Text
    from webapp.errors import Refused

    try:
        yield
    except OSError as error:
        why = Text(*_CAUSES[error.errno]) if error.errno in _CAUSES else Text.same(f"{error.strerror or error}.")
        raise Refused(Text.same("{path}: {why}").format(path=path, why=why) if path else why) from error


def survey_bytes(path: Path) -> bytes:
    """No more than it takes to see that a file is too large."""
    from webapp.data.json_text import MOST_BYTES

    with explained(), path.open("rb") as file:
        return file.read(MOST_BYTES + 1)


@contextmanager
def writing(path: Path, *, public: bool = False, inputs: Iterable[Path] = ()) -> Iterator[BinaryIO]:
    """Write a file whole. It is private to its owner unless `public`, and never takes the place of someone's work."""
    from rules.engine import Text
    from sync.files import PRIVATE, PUBLIC, write_whole
    from webapp.errors import Refused

    with explained(path):
        if path.is_file() and (any(map(path.samefile, inputs)) or _is_stored_data(path)):
            why = Text(
                "{path} 是输入文件或安居的数据，不能覆盖。请换一个名称。",
                "{path} is an input or part of Anju's data, and was not overwritten. Choose another name.",
            )
            raise Refused(why.format(path=path))
        with write_whole(path, PUBLIC if public else PRIVATE) as file:
            yield file


def write_document(path: Path, content: bytes, *, public: bool = False, inputs: Iterable[Path] = ()) -> None:
    """Write a page, a PDF or a Word file. It replaces only an earlier one, whatever the name says."""
    from rules.engine import Text
    from webapp.errors import Refused

    with writing(path, public=public, inputs=inputs) as file:
        if path.is_file() and not _is_document(path):
            why = Text(
                "{path} 已存在，而且不是网页、PDF 或 Word 文件，不能覆盖。请换一个名称。",
                "{path} exists and is not a web page, PDF or Word file, so it was not overwritten. Choose another name.",
            )
            raise Refused(why.format(path=path))
        file.write(content)


def check_replaceable(path: Path, kind: Literal["backup", "bundle"], *, overwrite: bool) -> None:
    """A backup replaces only a backup, and a sync file only a sync file."""
    from rules.engine import Text
    from sync.archives import kind_of
    from webapp.errors import Refused

    with explained(path):
        if path.exists() and not (overwrite and kind_of(path) == kind):
            what = Text("备份", "backup") if kind == "backup" else Text("同步文件", "sync file")
            why = Text(
                "{out} 已存在。请换一个名称；要替换以前的{what}，请加上 --overwrite。",
                "{out} exists. Choose another name, or add --overwrite if it is an earlier {what}.",
            )
            raise Refused(why.format(out=path, what=what))


def _start(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(1024)


def _is_stored_data(path: Path) -> bool:
    return path.name.startswith("anju.sqlite3") or _start(path).startswith(b"SQLite format 3")


def _is_document(path: Path) -> bool:
    from zipfile import ZipFile, is_zipfile

    if is_zipfile(path):
        with ZipFile(path) as archive:
            return "word/document.xml" in archive.namelist()
    start = _start(path).removeprefix(codecs.BOM_UTF8).lstrip()
    return not start or start.startswith((b"<", b"%PDF"))
