"""One page in Qt's Chromium. Arguments: a profile's folder, or nothing for a private window. See `Piped`."""

import json
import sys

from PyQt6.QtCore import QMarginsF, QSocketNotifier, QUrl
from PyQt6.QtGui import QPageLayout, QPageSize
from PyQt6.QtWebEngineCore import QWebEnginePage, QWebEngineProfile
from PyQt6.QtWebEngineWidgets import QWebEngineView
from PyQt6.QtWidgets import QApplication


def reply(value=None):
    print(json.dumps(value), flush=True)


def obey():
    order, argument = json.loads(sys.stdin.readline() or '["quit", null]')
    if order == "open":
        reply(page.load(QUrl(argument)))
    elif order == "run":
        page.runJavaScript(argument, reply)
    elif order == "print":
        a4 = QPageLayout(QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Orientation.Portrait, QMarginsF(*[40] * 4))
        page.printToPdf(argument, a4)
    else:
        app.quit()


app = QApplication(["anju"])
profile = QWebEngineProfile("phone") if sys.argv[1] else QWebEngineProfile()
if sys.argv[1]:
    profile.setPersistentStoragePath(sys.argv[1])
    profile.setCachePath(sys.argv[1])
profile.setHttpAcceptLanguage("zh-CN")
view, page = QWebEngineView(), QWebEnginePage(profile)
page.pdfPrintingFinished.connect(lambda *_: reply())
view.setPage(page)
view.resize(360, 740)
view.show()
orders = QSocketNotifier(0, QSocketNotifier.Type.Read)
orders.activated.connect(obey)
app.exec()
