"""How far a long job has got. Whoever does it says so, and whoever asked for it may watch."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from rules.engine import Text

STAGES = {
    "content": Text("正在整理内容", "Gathering the content"),
    "photos": Text("正在放入照片：{done} / {total}", "Placing photos: {done} of {total}"),
    "pages": Text("正在排版：第 {done} 页", "Laying out page {done}"),
    "writing": Text("正在写入文件", "Writing the file"),
    "files": Text("正在检查文件：{done} / {total}", "Checking files: {done} of {total}"),
    "rows": Text("正在核对：{done} / {total}", "Checking rows: {done} of {total}"),
    "share": Text("已完成 {done}%", "{done}% done"),
}


class Step(NamedTuple):
    stage: str
    done: int = 0
    total: int = 0  # nil where it is not known

    @property
    def says(self) -> Text:
        return STAGES[self.stage].format(done=self.done, total=self.total)


_watcher: ContextVar[Callable[[Step], object] | None] = ContextVar("watcher", default=None)


def tell(stage: str, done: int = 0, total: int = 0) -> None:
    if watcher := _watcher.get():
        watcher(Step(stage, done, total))


def tell_share(done: int, total: int) -> None:
    tell("share", 100 * done // max(total, 1), 100)


@contextmanager
def watched(watcher: Callable[[Step], object]) -> Iterator[None]:
    before = _watcher.set(watcher)
    try:
        tell("content")
        yield
    finally:
        _watcher.reset(before)
