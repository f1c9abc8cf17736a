"""The window itself, which desktop.py runs as a script. It closes when its standard input does.

It imports nothing of Anju's, and loads the GUI's libraries only when run.
"""

import importlib
import json
import os
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

LINUX = sys.platform == "linux"
CLOSED = b"The window was closed."
NO_WEBVIEW2 = b"WebView2 is not installed."
_INTERNET_EXPLORER = "mshtml"  # what pywebview takes on a Windows without WebView2; it runs none of our scripts
# A photo opened at full size is a page without links. The page's policy allows styles set this way.
_WAY_BACK = """
if (!document.querySelector("a[href]")) {
  const button = Object.assign(document.createElement("button"), { textContent: %s, onclick: () => history.back() });
  button.style.cssText = "position: fixed; top: 12px; left: 12px; padding: 12px 20px; font: bold 17px system-ui";
  document.body.append(button);
}
"""
Words = dict[str, str]


def _show(address: str, storage: str, language: str, words: Words) -> None:
    if LINUX:
        os.environ["QT_API"] = "pyside6"
        if os.geteuid() == 0:  # Chromium's sandbox refuses to start as root.
            os.environ["QTWEBENGINE_DISABLE_SANDBOX"] = "1"
        importlib.import_module("PySide6.QtWebEngineWidgets")  # Fails with the cause, which pywebview would bury.
    import webview
    from webview.menu import Menu, MenuAction

    webview.settings["ALLOW_DOWNLOADS"] = not LINUX  # _QtWindow saves them there
    webview.settings["ALLOW_FILE_URLS"] = False
    go: list[Any] = [
        MenuAction(words["back"], lambda: window.run_js("history.back()")),
        MenuAction(words["home"], lambda: window.load_url(address)),
    ]
    window: Any = webview.create_window(
        words["title"],
        address,
        width=900,
        height=720,
        min_size=(360, 400),
        text_select=True,
        zoomable=True,
        menu=[Menu(words["go"], go)],
    )
    orphaned = threading.Event()

    def follow_parent() -> None:
        os.read(0, 1)
        orphaned.set()
        window.destroy()

    window.events.initialized += lambda renderer: renderer != _INTERNET_EXPLORER  # False calls the window off
    window.events.loaded += lambda: window.run_js(_WAY_BACK % json.dumps(f"‹ {words['back']}"))
    if LINUX:
        window.events.before_show += lambda: _QtWindow(window, language, words, orphaned)
    threading.Thread(target=follow_parent, daemon=True).start()
    # Not private: the pages keep unsent answers in localStorage.
    webview.start(
        gui="qt" if LINUX else None,
        private_mode=False,
        storage_path=storage,
        localization={"global.saveFile": words["save"]},
    )
    if webview.renderer == _INTERNET_EXPLORER:
        os.write(1, NO_WEBVIEW2)
        os._exit(1)
    os.write(1, CLOSED)
    if LINUX:
        _flush_qt(window.native)
    os._exit(0)  # pywebview's threads may wait for ever on a page that has gone.


def _flush_qt(native: Any) -> None:
    """Qt writes localStorage out when the profile is destroyed, which must be after its page."""
    import shiboken6

    for each in (native.webview, native.profile):
        shiboken6.delete(each)


class _QtWindow:
    """What pywebview leaves undone on Qt 6: downloads, printing, permissions, and asking the page before closing."""

    def __init__(self, window: Any, language: str, words: Words, orphaned: threading.Event) -> None:
        from PySide6.QtCore import QCoreApplication, QLibraryInfo, QStandardPaths, QTranslator

        self._native, self._words, self._orphaned = window.native, words, orphaned
        self._page, profile = self._native.webview.page(), self._native.profile
        self._folder = Path(QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation))
        self._downloads: list[Any] = []
        self._page_agreed = False
        self._answer: Callable[[bool], None] | None = None  # while asking whether to close
        for catalogue in ("qtbase_zh_CN", "qtwebengine_zh_CN") if language == "zh" else ():
            translator = QTranslator(self._native)
            if translator.load(catalogue, QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)):
                QCoreApplication.installTranslator(translator)
        profile.setHttpAcceptLanguage(language)
        profile.setHttpCacheType(profile.HttpCacheType.MemoryHttpCache)  # Photos stay in the data folder.
        profile.downloadRequested.connect(self._download)
        settings = self._page.settings()
        settings.setAttribute(settings.WebAttribute.PreferCSSMarginsForPrinting, True)
        self._page.printRequested.connect(self._print)
        self._page.pdfPrintingFinished.connect(self._report)
        self._page.featurePermissionRequested.disconnect()  # pywebview's handler fails, and the page waits for ever.
        self._page.permissionRequested.connect(lambda permission: permission.deny())
        self._page.windowCloseRequested.connect(self._close)
        window.events.closing += self._may_close

    def _download(self, download: Any) -> None:
        from PySide6.QtWidgets import QFileDialog

        suggested = self._folder / download.downloadFileName()
        dialog = QFileDialog(self._native, self._words["save"], str(suggested), f"*{suggested.suffix}")
        dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
        dialog.setDefaultSuffix(suggested.suffix)
        if not dialog.exec():
            return
        path = Path(dialog.selectedFiles()[0])
        self._folder = path.parent
        download.setDownloadDirectory(str(path.parent))
        download.setDownloadFileName(path.name)

        def finished() -> None:
            self._downloads.remove(download)
            complete = download.state() == download.DownloadState.DownloadCompleted
            if self._answer and not (complete and self._downloads):
                self._answer(complete)
            self._report(str(path), complete, download.interruptReasonString())

        download.isFinishedChanged.connect(finished)
        self._downloads.append(download)
        self._native.statusBar().showMessage(self._words["saving"].format(path=path))
        download.accept()

    def _print(self) -> None:
        from PySide6.QtGui import QPageSize
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        self._printer = printer = QPrinter(QPrinter.PrinterMode.HighResolution)  # must outlive the printing
        printer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
        printer.setResolution(300)
        printer.setFullPage(True)
        if not QPrintDialog(printer, self._native).exec():
            return
        if printer.outputFileName():  # Through the printer, the text would become a picture.
            self._page.printToPdf(printer.outputFileName(), printer.pageLayout(), printer.pageRanges())
        else:
            self._native.webview.print(printer)

    def _report(self, path: str, saved: bool, cause: str = "") -> None:
        from PySide6.QtCore import Qt
        from PySide6.QtWidgets import QMessageBox

        self._native.statusBar().showMessage(self._words["saved"].format(path=path) if saved else "")
        if not saved:
            why = self._words["not_saved"].format(path=path, cause=cause)
            box = QMessageBox(QMessageBox.Icon.Warning, self._words["save"], why, parent=self._native)
            box.setTextFormat(Qt.TextFormat.PlainText)
            box.open()

    def _may_close(self) -> bool:
        """A page with answers or photos still to send objects, as it would in a browser."""
        if self._page_agreed or self._orphaned.is_set() or not self._page.renderProcessPid():
            return True
        if not self._downloads or self._may_leave_downloads():
            self._page.triggerAction(self._page.WebAction.RequestClose)
        return False

    def _may_leave_downloads(self) -> bool:
        """The question answers itself once the files are written, or one of them fails."""
        from PySide6.QtWidgets import QMessageBox

        yes, no = QMessageBox.StandardButton.Yes, QMessageBox.StandardButton.No
        words = self._words["save"], self._words["still_saving"]
        box = QMessageBox(QMessageBox.Icon.Question, *words, yes | no, self._native)
        box.setDefaultButton(no)
        self._answer = lambda close: box.button(yes if close else no).click()
        try:
            return box.exec() == yes
        finally:
            self._answer = None

    def _close(self) -> None:
        from PySide6.QtCore import QTimer

        self._page_agreed = True
        QTimer.singleShot(0, self._native.close)


if __name__ == "__main__":
    _show(sys.argv[1], sys.argv[2], sys.argv[3], json.loads(sys.argv[4]))
