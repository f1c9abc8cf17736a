"""Photos and drawings for Word, which cannot be relied on to draw SVG."""

from __future__ import annotations

import io
from copy import deepcopy
from typing import NamedTuple
from xml.etree.ElementTree import Element, tostring

import resvg_py
from docx.document import Document
from docx.image.image import Image as WordImage
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.opc.packuri import PackURI
from docx.oxml.shape import CT_Inline
from docx.parts.image import ImagePart
from docx.shared import Mm
from docx.text.paragraph import Paragraph
from PIL import Image

from webapp.paths import STATIC

PHOTO_PIXELS, DRAWING_PIXELS = 1000, 1800  # about 300 dpi, as they are printed
_FONTS = [str(STATIC / "vendor" / f"NotoSansSC-{weight}.ttf") for weight in ("Regular", "Bold")]


class Picture(NamedTuple):
    data: bytes
    says: str
    width_mm: float  # the box that it must fit
    height_mm: float


def drawing(svg: Element, pixels: int = DRAWING_PIXELS) -> bytes:
    sized = deepcopy(svg)
    sized.tail = None
    sized.attrib = {name: text for name, text in svg.items() if name not in ("width", "height") and "xmlns" not in name}
    return _png(tostring(sized, encoding="unicode"), pixels)


def photo(data: bytes, marks: Element | None) -> bytes:
    """Reduced to what paper can show, with its arrows and circles drawn in."""
    if data.startswith(b"<svg"):  # the notice that stands for a lost photo
        return _png(data.decode(), PHOTO_PIXELS)
    with Image.open(io.BytesIO(data)) as opened:
        picture = opened.convert("RGB")
    picture.thumbnail((PHOTO_PIXELS, PHOTO_PIXELS))
    if marks is not None:
        over = Image.open(io.BytesIO(drawing(marks, picture.width))).convert("RGBA").resize(picture.size)
        picture.paste(over, mask=over)
    out = io.BytesIO()
    picture.save(out, "JPEG", quality=80)
    return out.getvalue()


def _png(svg: str, pixels: int) -> bytes:
    own = "Noto Sans SC"
    return resvg_py.svg_to_bytes(
        svg, width=pixels, skip_system_fonts=True, font_files=_FONTS, font_family=own, sans_serif_family=own
    )


def place(document: Document, paragraph: Paragraph, picture: Picture, number: int) -> None:
    """python-docx's own `add_picture` hashes every earlier picture again for each new one."""
    image = WordImage.from_blob(picture.data)
    part = ImagePart.from_image(image, PackURI(f"/word/media/picture{number}.{image.ext}"))
    scale = min(picture.width_mm / image.px_width, picture.height_mm / image.px_height)
    size = Mm(image.px_width * scale), Mm(image.px_height * scale)
    inline = CT_Inline.new_pic_inline(number, document.part.relate_to(part, RELATIONSHIP_TYPE.IMAGE), "", *size)
    inline.docPr.set("descr", picture.says)
    paragraph.add_run().element.add_drawing(inline)
