"""Anju in a window of its own: the laptop's server, shown by pywebview.

The window is a child process, because Qt aborts when it cannot start, and the store must outlive that.
"""

import _thread
import importlib.util
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import webbrowser
from collections.abc import Callable
from pathlib import Path

from webapp.hosts import desktop_window
from webapp.hosts.desktop_window import CLOSED, LINUX, NO_WEBVIEW2, Words
from webapp.hosts.laptop import local_server

_INSTALL_PAGE = "https://pywebview.flowrl.com/guide/installation.html"
_WORDS = {
    "title": ("安居", "Anju"),
    "go": ("前往", "Go"),
    "back": ("返回", "Back"),
    "home": ("全部房屋", "All houses"),
    "save": ("保存文件", "Save file"),
    "saved": ("已保存：{path}", "Saved: {path}"),
    "saving": ("正在保存：{path}", "Saving: {path}"),
    "not_saved": ("文件未能保存：{path}\n{cause}", "The file was not saved: {path}\n{cause}"),
    "still_saving": ("文件还在保存。仍要关闭吗？", "A file is still being saved. Close anyway?"),
    "browser": ("改在浏览器中打开安居。", "Anju opens in your browser instead."),
    "no_extra": (
        "未安装桌面窗口。请在安居的源码文件夹中运行：\n  {command}",
        "The desktop window is not installed. Run this in Anju's source folder:\n  {command}",
    ),
    "no_display": (
        "没有可以显示窗口的屏幕（未设置 DISPLAY）。",
        "There is no display for a window (DISPLAY is not set).",
    ),
    "no_webview2": (
        "窗口需要微软的 WebView2 运行时，这台电脑上没有。安装方法见 {page}",
        "The window needs Microsoft's WebView2 Runtime, which this computer lacks. See {page}",
    ),
    "failed": (
        "窗口无法运行（状态 {status}）：\n{cause}\n窗口需要的系统库见 {page}",
        "The window failed (status {status}):\n{cause}\nFor the system libraries that it needs, see {page}",
    ),
}


def serve_in_window(folder: Path, port: int | None, language: str, warn: Callable[[str], None]) -> None:
    """Serve until the window is closed. Where there can be no window, say why and serve the browser."""
    words = {name: zh if language == "zh" else en for name, (zh, en) in _WORDS.items()}
    with local_server(folder, port) as local, tempfile.TemporaryFile() as log:
        stopping = threading.Event()

        def use_browser(why: str) -> None:
            warn(f"{why}\n{words['browser']}")
            threading.Thread(target=webbrowser.open, args=[local.address], daemon=True).start()

        def watch() -> None:
            status = window.wait()
            if stopping.is_set():
                return
            log.seek(0)
            if CLOSED in (said := log.read()):
                _thread.interrupt_main(signal.SIGTERM)
            elif NO_WEBVIEW2 in said:
                use_browser(words["no_webview2"].format(page=_INSTALL_PAGE))
            else:
                use_browser(_failure(status, said.decode(errors="replace"), words))

        if obstacle := _obstacle(words):
            use_browser(obstacle)
            local.run()
            return
        arguments = [local.address, str(local.store.folder / "window"), language, json.dumps(words)]
        window = subprocess.Popen(
            [sys.executable, "-P", desktop_window.__file__, *arguments],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            start_new_session=True,  # Ctrl+C is for the server, which then closes the window
        )
        try:
            threading.Thread(target=watch, daemon=True).start()
            local.run()
        finally:
            stopping.set()
            try:
                window.communicate(timeout=5)
            except subprocess.TimeoutExpired:
                window.kill()


def _obstacle(words: Words) -> str | None:
    if not all(map(importlib.util.find_spec, ("webview", "qtpy", "PySide6") if LINUX else ("webview",))):
        python = f'"{sys.executable}"' if " " in sys.executable else sys.executable
        return words["no_extra"].format(command=f'{python} -m pip install -e ".[desktop]"')
    if LINUX and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        return words["no_display"]
    return None


def _failure(status: int, said: str, words: Words) -> str:
    cause = "\n".join(f"  {line}" for line in [line for line in said.splitlines() if line.strip()][-6:])
    return words["failed"].format(status=status, cause=cause, page=_INSTALL_PAGE)
