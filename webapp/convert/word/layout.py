"""A blank report in Word: the page, the styles, the margins' text, and fields."""

from __future__ import annotations

from datetime import UTC, datetime
from typing import Any

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Mm, Pt, RGBColor
from docx.text.paragraph import Paragraph

TEXT_WIDTH_MM = 172
# Chinese Word and WPS have these, and other systems know what to put in their place.
SERIF, SANS = ("Times New Roman", "宋体"), ("Arial", "黑体")
# Font, size, and the space before and after, in points.
_STYLES = {
    "Normal": (SERIF, 10.5, 0, 4),
    "Title": (SANS, 24, 90, 24),
    "Subtitle": (SANS, 16, 0, 36),
    "Heading 1": (SANS, 15, 16, 6),
    "Heading 2": (SANS, 13, 12, 4),
    "Heading 3": (SANS, 10.5, 8, 3),
    "TOC Heading": (SANS, 15, 0, 12),
    "toc 1": (SANS, 11, 6, 2),
    "toc 2": (SERIF, 11, 0, 2),
    "Caption": (SERIF, 9, 2, 6),
    "Table Text": (SERIF, 9, 1, 1),
    "Header": (SERIF, 8, 0, 0),
    "Footer": (SERIF, 8, 0, 0),
}


def element(tag: str, **attributes: object) -> Any:
    return OxmlElement(f"w:{tag}", {qn(f"w:{name}"): str(value) for name, value in attributes.items()})


def blank(title: str, language: str, head: str, foot: str) -> Document:
    document = docx.Document()
    about = document.core_properties
    about.title, about.language, about.author, about.comments = title[:255], language, "Anju", ""
    about.created = about.modified = datetime.now(UTC)
    for name, look in _STYLES.items():
        _style(document, name, *look, language)
    page = document.sections[0]
    page.page_width, page.page_height = Mm(210), Mm(297)
    page.top_margin, page.right_margin, page.bottom_margin, page.left_margin = Mm(22), Mm(16), Mm(20), Mm(22)
    page.header.paragraphs[0].text = head
    footer = page.footer.paragraphs[0]
    footer.text = foot + "\t"
    field(footer, "PAGE")
    footer.add_run(" / ")
    field(footer, "NUMPAGES")
    document.settings.element.find(qn("w:themeFontLang")).set(qn("w:eastAsia"), "zh-CN")  # the template's is Japanese
    # Only Word can know its own page numbers. It asks to fill them in when the file is opened.
    document.settings.element.find(qn("w:compat")).addprevious(element("updateFields", val="true"))
    return document


def _style(
    document: Document, name: str, fonts: tuple[str, str], size: float, before: float, after: float, language: str
) -> None:
    styles: Any = document.styles
    style = styles[name] if name in styles else styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, name.startswith("toc"))
    for inherited in style.element.xpath("w:rPr | w:pPr/w:pBdr | w:pPr/w:tabs"):  # the theme's fonts and colours
        inherited.getparent().remove(inherited)
    font, layout = style.font, style.paragraph_format
    font.name, font.size, font.bold, font.color.rgb = fonts[0], Pt(size), fonts is SANS, RGBColor(0, 0, 0)
    style.element.rPr.rFonts.set(qn("w:eastAsia"), fonts[1])
    style.element.rPr.append(element("lang", val="en-GB" if language == "en" else "en-US", eastAsia="zh-CN"))
    layout.space_before, layout.space_after, layout.line_spacing = Pt(before), Pt(after), 1.2 if name == "Normal" else 1
    if name in ("Title", "Subtitle", "Caption"):
        layout.alignment = WD_ALIGN_PARAGRAPH.CENTER
    if name in ("toc 1", "toc 2", "Footer"):
        leader = WD_TAB_LEADER.SPACES if name == "Footer" else WD_TAB_LEADER.DOTS
        layout.tab_stops.add_tab_stop(Mm(TEXT_WIDTH_MM), WD_TAB_ALIGNMENT.RIGHT, leader)
        layout.left_indent = Mm(7 if name == "toc 2" else 0)


def open_field(paragraph: Paragraph, instruction: str) -> None:
    """What follows, until `close_field`, stands for its result until Word works that out."""
    code = element("instrText")
    code.text = instruction
    for part in (element("fldChar", fldCharType="begin"), code, element("fldChar", fldCharType="separate")):
        paragraph.add_run().element.append(part)


def close_field(paragraph: Paragraph) -> None:
    paragraph.add_run().element.append(element("fldChar", fldCharType="end"))


def field(paragraph: Paragraph, instruction: str) -> None:
    open_field(paragraph, instruction)
    paragraph.add_run("–")
    close_field(paragraph)
