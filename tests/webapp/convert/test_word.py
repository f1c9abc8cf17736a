"""The Word file, and the progress of a long report."""

import io
import json
import re

import docx
import pytest
from PIL import Image
from pypdf import PdfReader

from sync import Store
from tests.webapp.cli.running import anju
from tests.webapp.jobs.heritage.reports import EXAMPLE, printed, survey
from tests.webapp.reports.reading import english, words
from tests.webapp.screens import Tab
from webapp import progress
from webapp.app import create_app
from webapp.convert import pdf
from webapp.convert.word import layout, render_word
from webapp.host import Host
from webapp.records import saving
from webapp.records.decisions import reviews
from webapp.records.marks import Mark
from webapp.records.model import House, Photo
from webapp.reports import document as reports_document
from webapp.reports.document import draft


def opened(data):
    return docx.Document(io.BytesIO(data))


def letters(text):
    return re.sub(r"\s", "", text)


def all_text(document):
    return "".join(document.element.body.xpath(".//w:t/text()"))


def jpeg(size=(400, 300)):
    out = io.BytesIO()
    Image.new("RGB", size, "blue").save(out, "JPEG")
    return out.getvalue()


@pytest.fixture(scope="module")
def school():
    return opened(render_word(printed("school-meets", "zh"), {}))


def test_it_says_all_that_the_page_says_in_the_same_order(school):
    html = re.sub("(?s)<svg.*?</svg>", "", printed("school-meets", "zh"))  # a drawing becomes a picture
    page = letters(words(html.partition('<h2 id="building">')[2]))
    assert letters(all_text(school)).endswith(page)


def test_headings_tables_and_contents_are_words_own(school):
    chapters = [each.text for each in school.paragraphs if each.style.name == "Heading 1"]
    assert chapters[:2] == ["1\u2002建筑概况", "2\u2002鉴定范围、依据及内容"]
    assert len(school.tables) == printed("school-meets", "zh").count("<table")
    assert len(school.element.xpath(".//w:tblHeader")) == printed("school-meets", "zh").count("<thead")
    fields = school.element.xpath(".//w:instrText/text()")
    assert fields[0].startswith("TOC")
    assert school.element.xpath(".//w:hyperlink/@w:anchor") == school.element.xpath(".//w:bookmarkStart/@w:name")
    assert [each.text for each in school.paragraphs if each.style.name == "toc 1"] == chapters
    (signatures,) = (each for each in school.tables if each.cell(len(each.rows) - 1, 0).text.startswith("批准"))
    assert signatures.cell(1, 3).text == signatures.cell(3, 3).text != ""
    assert "草稿" in school.sections[0].header.paragraphs[0].text


@pytest.mark.parametrize("style, font", [("Normal", "宋体"), ("Table Text", "宋体"), ("Heading 1", "黑体")])
def test_chinese_fonts_are_named(school, style, font):
    assert school.styles[style].element.xpath("w:rPr/w:rFonts/@w:eastAsia") == [font]
    assert school.styles[style].element.xpath("w:rPr/w:rFonts/@w:eastAsiaTheme") == []


def test_photos_carry_their_marks_and_a_lost_one_is_said_to_be(tmp_path):
    with Store(tmp_path) as store:
        marked = Photo("a", store.blobs.put(jpeg()), "", 400, 300, "", 1, marks=(Mark("arrow", 100, 500, 900, 500),))
        document = draft(survey("bridge-meets", photos=(marked, Photo("b", "0" * 64, "", 4, 3, "", 2))), "en")
        told = []
        with progress.watched(told.append):
            made = opened(render_word(document.html, reports_document.files(store, document)))
    ids = made.element.xpath(".//a:blip/@r:embed")
    spans, photo, notice = (Image.open(io.BytesIO(made.part.related_parts[id].blob)).convert("RGB") for id in ids)
    assert made.element.xpath(".//wp:docPr/@descr")[1:] == ["Photo 1", "Photo 2"]
    assert photo.getpixel((200, 150))[0] > 180 > photo.getpixel((200, 50))[0]
    assert len(spans.getcolors(1 << 20)) > 3
    assert notice.crop((200, 250, 800, 350)).convert("L").getextrema()[0] < 50  # its Chinese line is drawn
    assert [step.says.en for step in told[1:]] == [
        "Placing photos: 1 of 2",
        "Placing photos: 2 of 2",
        "Writing the file",
    ]


def test_a_rural_report_converts_too_and_odd_characters_do_not_stop_it():
    html = english("brick-repair", house=House(note="a\ufffe<b>\nb"))
    document = opened(render_word(html, {}))
    assert "a<b>\nb" in [each.text for each in document.paragraphs]
    assert any(each.text.startswith("2. ") for each in document.paragraphs)


def test_the_command_writes_it(tmp_path):
    (tmp_path / "in.json").write_text(json.dumps(EXAMPLE["pagoda-fails"].survey()))
    anju("report", tmp_path / "in.json", "-o", tmp_path / "塔.DOCX", "--lang", "en")
    assert "Does not meet the standard" in all_text(opened((tmp_path / "塔.DOCX").read_bytes()))


def test_a_signed_surveys_file_comes_from_the_frozen_report(tab):
    tab.import_file(json.dumps(EXAMPLE["bridge-meets"].survey()).encode()).sign()
    signed = tab.survey.current_report
    saving.record(tab.store, tab.survey_id, {"answer:record.advice": "Later advice"}, author="a", action="answer")
    frozen = opened(tab.go("result").follow("a[href*='docx?signed']").response.data)
    assert "Later advice" not in all_text(frozen)
    assert reviews.check_code(tab.survey_id, signed) in frozen.sections[0].footer.paragraphs[0].text
    assert "Later advice" in all_text(opened(tab.go("result").follow("#word").response.data))


def test_a_phone_says_where_to_get_it(tab):
    tab.import_file(json.dumps(EXAMPLE["bridge-meets"].survey()).encode())
    phone = Tab(tab.store, create_app(tab.store, Host(prepare_photo=None))).open(tab.url)
    assert "made on a computer" in phone.go("result").follow("#word").text()


def test_the_screen_can_ask_how_far_the_file_has_got(tab):
    def render(html, files):
        progress.tell("photos", 12, 30)
        asking = Tab(tab.store, app).open("/making")
        heard.append((asking.text("p[hx-get]"), asking.one("progress").get("value")))
        return b"%PDF"

    heard, app = [], create_app(tab.store, Host(None, render))
    maker = Tab(tab.store, app).open(tab.load().url)
    assert maker.open("/making").response.text == ""
    maker.go("report.pdf")
    assert heard == [("Placing photos: 12 of 30", "12")]
    assert maker.open("/making").response.text == ""


def test_the_pdf_tells_its_progress_and_its_contents_give_the_right_pages():
    document = draft(survey("bridge-meets", photos=(Photo("a", "a", "", 400, 300, "", 1),)), "en")
    told = []
    with progress.watched(told.append):
        made = pdf.render_pdf(document.html, {"photos/a.jpg": jpeg()})
    pages = [letters(page.extract_text()) for page in PdfReader(io.BytesIO(made)).pages]
    assert {("photos", 1, 1), ("pages", len(pages), 0), ("writing", 0, 0)} <= set(told)
    for heading in ("6Conclusionandtreatment", "Annex3Photos"):
        assert heading in pages[int(re.search(heading + r"\.+(\d+?)(?=6\.1|Annex)", pages[1])[1]) - 1]


def test_a_word_file_takes_chinese_as_its_east_asian_language():
    settings = layout.blank("Title", "zh", "", "").settings.element
    assert settings.xpath("w:themeFontLang/@w:eastAsia") == ["zh-CN"]
