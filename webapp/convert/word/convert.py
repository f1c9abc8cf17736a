"""The HTML that reports are written in, element by element, as Word's own headings, tables, lists and fields."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import tinyhtml5  # type: ignore[import-untyped]
from docx.enum.table import WD_ROW_HEIGHT_RULE
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.shared import Mm, Pt, RGBColor
from docx.table import _Cell
from docx.text.paragraph import Paragraph

from rules.engine import Text
from webapp import progress
from webapp.convert.word import layout, pictures
from webapp.convert.word.layout import TEXT_WIDTH_MM, element
from webapp.convert.word.pictures import Picture

SVG = "{http://www.w3.org/2000/svg}svg"
_BLOCKS = {"p", "div", "section", "nav", "main", "figure", "figcaption", "ul", "ol", "li", "caption", "table"}
_STYLES = {"h1": "Title", "h2": "Heading 1", "h3": "Heading 2", "h4": "Heading 3", "figcaption": "Caption"}
_STYLES |= {"li": "List Bullet"}
_CENTRED = {"cover", "issue", "formula", "drawing", "plans", "photos", "seal"}
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_TO_NUMBER = Text(
    "要显示页码，请在目录上点右键，选“更新域”或“更新目录”，再选“更新整个目录”。这行字随即消失。",
    "For page numbers, right-click the contents and update the entire table. This line then disappears.",
)


class Look(NamedTuple):
    """What an element inherits."""

    style: str = "Normal"
    bold: bool = False
    small: bool = False
    sub: bool = False
    red: bool = False
    centred: bool = False
    with_next: bool = False
    lines: bool = False  # line breaks in the text are meant
    box_mm: tuple[float, float] = (TEXT_WIDTH_MM, 120)  # for a picture


def convert(html: str, files: Mapping[str, bytes]) -> bytes:
    writer = _Writer(tinyhtml5.parse(_NOT_IN_XML.sub("", html), namespace_html_elements=False), files)
    progress.tell("writing")
    out = io.BytesIO()
    writer.document.save(out)
    return out.getvalue()


def _classes(node: Element) -> set[str]:
    return set(node.get("class", "").split())


def _words(node: Element) -> str:
    return "".join(node.itertext()).strip()


def _inherit(look: Look, node: Element) -> Look:
    tag, classes = node.tag, _classes(node)
    return Look(
        "Subtitle" if "subject" in classes else _STYLES.get(tag, look.style),
        look.bold or tag in ("b", "strong", "caption") or classes >= {"outcome", "not_met"},
        look.small or tag == "small" or "from" in classes,
        look.sub or tag == "sub",
        look.red or "alarm" in classes or classes >= {"outcome", "not_met"},
        look.centred or bool(classes & _CENTRED),
        look.with_next or tag == "caption" or bool(classes & {"lead", "formula", "together"}),
        look.lines or "typed" in classes,
        (TEXT_WIDTH_MM, 55) if "plot" in classes else (82, 66) if classes & {"photos", "plans"} else look.box_mm,
    )


class _Writer:
    def __init__(self, page: Element, files: Mapping[str, bytes]) -> None:
        meta = {each.get("name"): each.get("content", "") for each in page.iter("meta")}
        title, language = page.findtext("head/title", "").strip(), page.get("lang", "en")
        self.document = layout.blank(title, language, meta.get("running-head", title), meta.get("running-foot", ""))
        self._language = "en" if language == "en" else "zh"
        self._files, self._photos = files, len(page.findall(".//img"))
        self._style_ids = {each.name: each.style_id for each in self.document.styles}
        self._bookmarks = {each.get("id"): f"_Toc{n:06}" for n, each in enumerate(page.iterfind(".//*[@id]"), 1)}
        self._placed = self._photos_placed = 0
        self._into: Any = self.document  # or a cell
        self._open: Paragraph | None = None
        self._space = self._new_page = False  # each is owed before the next words
        for part in (*page.iterfind(".//p[@id='since']"), *page.iter("main")):
            self._node(part, Look())

    def _node(self, node: Element, outer: Look) -> None:
        if not isinstance(node.tag, str):  # a comment
            return
        look, classes = _inherit(outer, node), _classes(node)
        block = node.tag in _BLOCKS or node.tag in _STYLES
        if block:
            self._open = None
        self._new_page |= "annexes" in classes
        if "contents" in classes:
            self._contents(node)
        elif node.tag == "table":
            self._table(node, look)
        elif "photos" in classes:
            self._side_by_side(node, look)
        elif node.tag == "img" or "marked" in classes:
            self._photo(next(node.iter("img")), node.find(SVG), look)
        elif node.tag == SVG:
            box = (30, 4.5) if node.get("role") is None else look.box_mm  # a key's symbol stands in its line
            data = pictures.drawing(node, pictures.DRAWING_PIXELS if node.get("role") else 200)
            self._picture(Picture(data, node.get("aria-label", ""), *box), look)
        elif node.tag == "ol":  # the text refers to these numbers, so they must not change
            for n, item in enumerate(node, 1):
                item.tag, item.text = "p", f"{n}. {item.text or ''}"
            self._children(node, look)
        elif node.tag == "br":
            self._paragraph(look).add_run().add_break()
        else:
            self._children(node, look)
        if node.tag in _STYLES and self._open and (name := self._bookmarks.get(node.get("id"))):
            self._open._p.insert(1, element("bookmarkStart", id=int(name[4:]), name=name))
            self._open._p.append(element("bookmarkEnd", id=int(name[4:])))
        if block:
            self._open = None
        self._new_page |= bool(classes & {"cover", "contents", "summary"})

    def _children(self, node: Element, look: Look) -> None:
        self._text(node.text, look)
        for child in node:
            self._node(child, look)
            self._text(child.tail, look)

    def _paragraph(self, look: Look) -> Paragraph:
        if self._open is None:
            self._open, self._space = self._into.add_paragraph(), False
            assert self._open is not None
            self._open._p.style = self._style_ids[look.style]  # by name, python-docx searches the styles each time
            form = self._open.paragraph_format
            if look.centred:
                form.alignment = WD_ALIGN_PARAGRAPH.CENTER
            if look.with_next:
                form.keep_with_next = True
            if self._new_page:
                form.page_break_before, self._new_page = True, False
        return self._open

    def _text(self, text: str | None, look: Look) -> None:
        spaced = re.sub(r"[ \t\r]+" if look.lines else r"[ \t\r\n]+", " ", text or "")
        if not (words := spaced.strip(" \n")):
            self._space |= bool(spaced)
            return
        before = " " if self._open is not None and (self._space or spaced[0] in " \n") else ""
        run = self._paragraph(look).add_run(before + words)
        self._space = spaced[-1] in " \n"
        if look.bold:
            run.bold = True
        if look.small:
            run.font.size = Pt(8)
        if look.sub:
            run.font.subscript = True
        if look.red:
            run.font.color.rgb = RGBColor(0xA1, 0x1A, 0x12)

    def _contents(self, node: Element) -> None:
        """A table of contents that Word keeps up. Until it is updated it links to the headings, and says how to."""
        self._text(node.findtext("h2"), Look("TOC Heading"))
        for n, entry in enumerate(node.findall("p")):
            self._open = None
            line = self._paragraph(Look("toc 2" if "sub" in _classes(entry) else "toc 1"))
            if not n:
                layout.open_field(line, r'TOC \o "1-2" \h \z')
            link = element("hyperlink", anchor=self._bookmarks[entry[0].get("href", "")[1:]])
            link.append(line.add_run(_words(entry)).element)
            line._p.append(link)
        self._open = None
        self._text(_TO_NUMBER[self._language], Look("Caption"))  # part of the field's result, so updating removes it
        layout.close_field(self._paragraph(Look()))

    def _photo(self, image: Element, marks: Element | None, look: Look) -> None:
        if (data := self._files.get(image.get("src", ""))) is not None:
            self._picture(Picture(pictures.photo(data, marks), image.get("alt", ""), *look.box_mm), look)
        self._photos_placed += 1
        progress.tell("photos", self._photos_placed, self._photos)

    def _picture(self, picture: Picture, look: Look) -> None:
        self._placed += 1
        pictures.place(self.document, self._paragraph(look._replace(with_next=look.centred)), picture, self._placed)

    def _grid(self, widths: list[float], style: str | None) -> Any:
        table = self.document.add_table(0, len(widths), style)
        table.autofit = False
        for column, width in zip(table.columns, widths, strict=True):
            column.width = Mm(width)
        return table

    def _fill(self, cell: _Cell, node: Element, look: Look) -> None:
        self._into, self._open, empty = cell, None, cell.paragraphs[0]._p
        self._children(node, look)
        if self._open is None and len(cell.paragraphs) == 1:
            self._paragraph(look)
        cell._tc.remove(empty)
        self._into, self._open = self.document, None

    def _side_by_side(self, node: Element, look: Look) -> None:
        row = self._grid([TEXT_WIDTH_MM / 2] * 2, None).add_row()
        row._tr.get_or_add_trPr().append(element("cantSplit"))
        for cell, figure in zip(row.cells, node, strict=False):
            self._fill(cell, figure, look._replace(style="Table Text"))

    def _table(self, node: Element, outer: Look) -> None:
        for caption in node.iter("caption"):
            self._node(caption, outer)
        rows, heads = list(node.iter("tr")), set(node.iterfind("thead/tr"))
        table = self._grid(list(_widths(node, sum(int(each.get("colspan", 1)) for each in rows[0]))), "Table Grid")
        covered: dict[int, int] = {}  # a column, and how many more rows the cell above takes of it
        for source in rows:
            row = table.add_row()
            if "sign" in _classes(source):
                row.height, row.height_rule = Mm(14), WD_ROW_HEIGHT_RULE.AT_LEAST
            for flag in ("cantSplit", "tblHeader")[: 1 + (source in heads)]:
                row._tr.get_or_add_trPr().append(element(flag))
            look = Look("Table Text", with_next=source in heads or (outer.with_next and source is not rows[-1]))
            cells, given, at = row.cells, iter(source), 0
            while at < len(cells):
                cell, span = cells[at], 1
                if covered.get(at):
                    cell._tc.vMerge, covered[at] = "continue", covered[at] - 1
                elif (content := next(given, None)) is not None:
                    span, covered[at] = int(content.get("colspan", 1)), int(content.get("rowspan", 1)) - 1
                    cell = cell.merge(cells[at + span - 1]) if span > 1 else cell
                    if covered[at]:
                        cell._tc.vMerge = "restart"
                    if shade := "FBE9E7" if "not_met" in _classes(source) else "EEEEEE" * (content.tag == "th"):
                        cell._tc.get_or_add_tcPr().append(element("shd", val="clear", color="auto", fill=shade))
                    centred = "figures" in _classes(node) and "words" not in _classes(content)
                    self._fill(cell, content, _inherit(look._replace(bold=source in heads, centred=centred), content))
                at += span
        self._paragraph(Look("Table Text"))  # or Word would join it to a table that follows


def _widths(table: Element, count: int) -> Iterator[float]:
    """A column of class `w20` takes 20%, and those with no class share the rest."""
    given = [int(each.get("class", "w0")[1:]) for each in table.iter("col")] or [0] * count
    rest = (100 - sum(given)) / max(given.count(0), 1)
    return ((share or rest) * TEXT_WIDTH_MM / 100 for share in given)
