import base64
import io
import subprocess
import tempfile
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest
from markupsafe import Markup
from PIL import Image, ImageOps
from pypdf import PdfReader

from webapp import paths
from webapp.convert import pdf
from webapp.convert.pdf import render_pdf
from webapp.errors import PdfUnavailable

STYLE = '<style>body { font-family: "Anju Sans", sans-serif }</style>'


def jpeg(width=40):
    file = io.BytesIO()
    Image.new("RGB", (width, 30), "red").save(file, "JPEG")
    return file.getvalue()


def first_page(document):
    return PdfReader(io.BytesIO(document)).pages[0]


def failure():
    with pytest.raises(PdfUnavailable) as caught:
        render_pdf("<p>报告", {})
    return caught.value


@pytest.fixture
def no_system_fonts(tmp_path, monkeypatch):
    config = tmp_path / "fonts.conf"
    config.write_text(f"<fontconfig><cachedir>{tmp_path}</cachedir></fontconfig>")
    monkeypatch.setenv("FONTCONFIG_FILE", str(config))


@pytest.fixture
def child_starts_with(tmp_path, monkeypatch):
    """Runs some code in the renderer's process before the renderer."""

    def arrange(code):
        (tmp_path / "sitecustomize.py").write_text(code)
        monkeypatch.setenv("PYTHONPATH", str(tmp_path))

    return arrange


@pytest.fixture
def server():
    class Recorder(BaseHTTPRequestHandler):
        def do_GET(self):
            self.server.asked.append(self.path)
            self.send_error(404)

    with HTTPServer(("127.0.0.1", 0), Recorder) as running:
        running.asked = []
        threading.Thread(target=running.serve_forever, args=[0.01], daemon=True).start()
        yield running
        running.shutdown()


def test_chinese_prints_in_both_weights_without_system_fonts(no_system_fonts):
    page = first_page(render_pdf(Markup(f"{STYLE}<h1>抗震鉴定</h1><p>砂浆强度ζσ≤≥×²√Σ"), {}))
    assert page.extract_text().split() == ["抗震鉴定", "砂浆强度ζσ≤≥×²√Σ"]
    fonts = page["/Resources"]["/Font"]
    names = sorted(fonts[key]["/BaseFont"].partition("+")[2] for key in fonts)
    assert names == ["Anju-Sans", "Anju-Sans-Bold"]


def test_rare_characters_and_symbols_are_drawn_each_as_itself(no_system_fonts):
    """Characters that a font lacks all print as one box, as the private-use one at the end does."""
    characters = "堃喆玥䶮𬀩ζσγα≤≥×²³√Σ\ue000"
    style = "<style>@page { size: 60px; margin: 0 } body, p { margin: 0; font-size: 30px; break-after: page }</style>"
    document = render_pdf(STYLE + style + "".join(f"<p>{character}" for character in characters), {})
    pages = subprocess.run(["pdftoppm", "-gray", "-"], input=document, capture_output=True, check=True).stdout
    size = len(pages) // len(characters)
    drawings = {pages[start : start + size] for start in range(0, len(pages), size)}
    assert len(drawings) == len(characters)
    assert sum(bool(ImageOps.invert(Image.open(io.BytesIO(page))).getbbox()) for page in drawings) == len(characters)


def test_own_files_and_data_uris_are_used():
    inline = base64.b64encode(jpeg(20)).decode()
    html = f"""<link rel="stylesheet" href="print.css">
        <img src="photos/a.jpg"><img src="photos/东 墙.jpg"><img src="data:image/jpeg;base64,{inline}">"""
    files = {"photos/a.jpg": jpeg(40), "photos/东 墙.jpg": jpeg(60), "print.css": b"@page { size: 300pt 400pt }"}
    page = first_page(render_pdf(html, files))
    assert sorted(image.image.width for image in page.images) == [20, 40, 60]
    assert (page.mediabox.width, page.mediabox.height) == (300, 400)


def test_nothing_else_is_fetched(tmp_path, server, monkeypatch):
    (tmp_path / "outside.jpg").write_bytes(jpeg())
    (tmp_path / "outside.css").write_text("p::after { content: 'leaked' }")
    monkeypatch.chdir(tmp_path)
    html = "<p>report</p>"
    for place in (tmp_path.as_uri(), tmp_path.as_posix(), ".", f"http://127.0.0.1:{server.server_port}"):
        html += f"""<img src="{place}/outside.jpg"><link rel="stylesheet" href="{place}/outside.css">
            <link rel="attachment" href="{place}/outside.css"><style>@import "{place}/outside.css";</style>
            <svg width="40" height="30"><image width="40" height="30" href="{place}/outside.jpg"/></svg>"""
    document = PdfReader(io.BytesIO(render_pdf(html, {})))
    assert server.asked == []
    assert [(page.extract_text(), len(page.images)) for page in document.pages] == [("report", 0)]
    assert not document.attachments


def test_missing_pango_is_told_apart(child_starts_with):
    child_starts_with("""
import cffi
dlopen = cffi.FFI.dlopen
cffi.FFI.dlopen = lambda ffi, name, flags=0: dlopen(ffi, name.replace("pango", "absent"), flags)
""")
    assert failure().code == "no_pango"


def test_a_crash_is_a_clear_error_and_leaves_no_files(child_starts_with, tmp_path, monkeypatch):
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    child_starts_with("import os, tempfile; tempfile.mkdtemp(); os._exit(139)")
    error = failure()
    assert (error.code, error.detail) == ("failed", "the renderer stopped with status 139.")
    assert list(scratch.iterdir()) == []


def test_a_renderer_that_hangs_is_stopped(child_starts_with, monkeypatch):
    child_starts_with("import threading; threading.Event().wait()")
    monkeypatch.setattr(pdf, "_TIMEOUT_S", 0.1)
    error = failure()
    assert (error.code, error.detail) == ("failed", "the renderer did not finish in 0.1 s")


def test_a_missing_font_is_an_error_not_a_report_of_boxes(tmp_path, monkeypatch):
    monkeypatch.setattr(paths, "STATIC", tmp_path)
    error = failure()
    assert error.code == "failed"
    assert "NotoSansSC-Regular.ttf" in error.detail


def test_one_of_many_keeps_the_fonts_and_nothing_of_the_report_before(no_system_fonts):
    with pdf.one_of_many():
        render_pdf(f'{STYLE}<style>@page {{ size: 300pt }}</style><p>张三<img src="a.jpg">', {"a.jpg": jpeg(40)})
        page = first_page(render_pdf(f'{STYLE}<p>李四<img src="a.jpg">', {"a.jpg": jpeg(60)}))
    pdf._series.close()
    assert page.extract_text().strip() == "李四"
    assert [image.image.width for image in page.images] == [60]
    assert round(page.mediabox.width) == 595  # A4
    assert all("Anju-Sans" in font.get_object()["/BaseFont"] for font in page["/Resources"]["/Font"].values())
