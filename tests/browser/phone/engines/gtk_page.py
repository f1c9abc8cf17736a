"""One page in WebKitGTK, whose own WebDriver has only private windows. Arguments as for qt_page.py."""

import json
import sys

import gi

gi.require_versions({"Gtk": "3.0", "WebKit2": "4.1"})
from gi.repository import GLib, Gtk, WebKit2  # noqa: E402


def reply(value=None):
    print(json.dumps(value), flush=True)


def evaluated(_, result):
    try:
        reply(view.evaluate_javascript_finish(result).to_string())
    except GLib.Error:  # between two pages
        reply()


def obey(*_):
    order, argument = json.loads(sys.stdin.readline() or '["quit", null]')
    if order == "open":
        reply(view.load_uri(argument))
    elif order == "run":
        view.evaluate_javascript(argument, -1, None, None, None, evaluated)
    elif order == "print":
        settings, paper = Gtk.PrintSettings(), Gtk.PageSetup()
        for name, value in {"printer": "Print to File", "output-uri": f"file://{argument}"}.items():
            settings.set(name, value)
        paper.set_paper_size(Gtk.PaperSize.new("iso_a4"))
        view.job = WebKit2.PrintOperation(web_view=view, print_settings=settings, page_setup=paper)
        view.job.connect("finished", lambda _: reply())
        view.job.print_()
    else:
        Gtk.main_quit()
    return True


folders = dict.fromkeys(("base_data_directory", "base_cache_directory"), sys.argv[1])
storage = WebKit2.WebsiteDataManager(**folders) if sys.argv[1] else WebKit2.WebsiteDataManager.new_ephemeral()
context = WebKit2.WebContext.new_with_website_data_manager(storage)
context.set_preferred_languages(["zh-CN"])
view, window = WebKit2.WebView.new_with_context(context), Gtk.Window(default_width=360, default_height=740)
window.add(view)
window.show_all()
GLib.io_add_watch(0, GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, obey)
Gtk.main()
