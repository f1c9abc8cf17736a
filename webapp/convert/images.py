"""Turns whatever a camera or a file gives into an upright, small, plain JPEG and its thumbnail.

Decoding runs in a short-lived child process: a large photo would swell the app by hundreds of megabytes, and a
decoder's crash would end it. The child imports this module too, so each half imports its own libraries.
"""

from __future__ import annotations

import io
import threading
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from webapp.convert import child_process

if TYPE_CHECKING:
    from PIL.Image import Image

MAX_BYTES = 40 * 1024 * 1024
LONGEST_SIDE = 1600
THUMBNAIL_SIDE = 320

# A baseline JPEG can be decoded at an eighth of its size; anything else is held whole in memory.
_MAX_BASELINE_JPEG_PIXELS = 210_000_000
_MAX_PIXELS = 70_000_000
_TIMEOUT_S = 60
_FORMATS = ["JPEG", "PNG", "WEBP", "AVIF", "HEIF"]  # No other decoder ever sees a file.
_decoders = threading.BoundedSemaphore(2)


@dataclass(frozen=True)
class Photo:
    """Two sRGB JPEGs without metadata. The width and height are those of `jpeg`."""

    jpeg: bytes = field(repr=False)
    thumbnail: bytes = field(repr=False)
    width: int
    height: int
    taken: str = ""  # when, as the camera wrote it


def prepare_photo(data: bytes) -> Photo:
    """Read a JPEG, PNG, WebP, HEIF or AVIF file, whatever it was named, or raise BadPhoto."""
    from webapp.errors import BadPhoto

    if not data:
        raise BadPhoto("empty")
    if len(data) > MAX_BYTES:
        raise BadPhoto("too_large")
    try:
        with _decoders:
            result = child_process.run(_convert, data, seconds=_TIMEOUT_S)
    except TimeoutError:
        raise BadPhoto("too_large") from None
    except child_process.Crashed as crash:
        if crash.status == 1:  # Python's own failure, such as a missing library: the photo is not to blame.
            raise
        raise BadPhoto("damaged") from None
    if not isinstance(result, Photo):
        raise BadPhoto(result)
    return result


def _convert(data: bytes) -> Photo | Literal["not_an_image", "damaged", "too_large"]:
    """The child's work: a Photo, or a BadPhoto's code."""
    import PIL.Image
    import pillow_heif
    from PIL import ImageOps

    PIL.Image.MAX_IMAGE_PIXELS = _MAX_BASELINE_JPEG_PIXELS
    pillow_heif.register_heif_opener()
    try:
        image: Image = PIL.Image.open(io.BytesIO(data), formats=_FORMATS)
        baseline_jpeg = image.format in ("JPEG", "MPO") and not image.info.get("progressive")
        if image.width * image.height > (_MAX_BASELINE_JPEG_PIXELS if baseline_jpeg else _MAX_PIXELS):
            return "too_large"
        size = _fitted(image.size, LONGEST_SIDE)
        image.draft(None, size)
        image.load()
    except (PIL.Image.DecompressionBombError, MemoryError):
        return "too_large"
    except PIL.UnidentifiedImageError:  # also raised when a decoder knows the file, and its header is broken
        accepts = (PIL.Image.OPEN[kind][1] for kind in _FORMATS)
        return "damaged" if any(accept and accept(data[:16]) for accept in accepts) else "not_an_image"
    except Exception:  # Decoders report a broken file by almost any type of exception.
        return "damaged"
    taken, profile = _taken(image), image.info.get("icc_profile")
    image = _eight_bit(image).resize(size, PIL.Image.Resampling.LANCZOS, reducing_gap=3)
    with suppress(Exception):  # Unreadable metadata is no reason to lose the picture.
        ImageOps.exif_transpose(image, in_place=True)
    image = _srgb_on_white(image, profile)
    thumbnail = image.resize(_fitted(image.size, THUMBNAIL_SIDE), PIL.Image.Resampling.LANCZOS)
    return Photo(_jpeg(image), _jpeg(thumbnail), image.width, image.height, taken)


def _fitted(size: tuple[int, int], longest: int) -> tuple[int, int]:
    """A panorama may be up to five times as long, to stay half of `longest` across. A phone's script does the same."""
    scale = min(1, max(longest / max(size), longest / 2 / min(size)), 5 * longest / max(size))
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))


def _taken(image: Image) -> str:
    from PIL.ExifTags import IFD, Base

    with suppress(Exception):  # Unreadable metadata is no reason to lose the picture.
        exif = image.getexif()
        tags = {**exif, **exif.get_ifd(IFD.Exif)}
        return str(tags.get(Base.DateTimeOriginal) or tags.get(Base.DateTimeDigitized) or tags.get(Base.DateTime, ""))
    return ""


def _eight_bit(image: Image) -> Image:
    """The picture in a mode that resizes smoothly: L, LA, RGB, RGBA or CMYK."""
    if image.mode.startswith("I"):  # Pillow's own conversion clips 16-bit grey to white.
        clear = image.info.pop("transparency", None)
        return image.convert("I").point([255 if level == clear else level >> 8 for level in range(65536)], "L")
    grey = image.mode in ("1", "L", "LA")
    if image.has_transparency_data:
        mode = "LA" if grey else "RGBA"
    else:
        mode = "L" if grey else "CMYK" if image.mode == "CMYK" else "RGB"
    return image if image.mode == mode else image.convert(mode)


def _srgb_on_white(image: Image, profile: bytes | None) -> Image:
    """A new picture, which therefore carries none of the old one's metadata."""
    import PIL.Image
    from PIL import ImageCms

    alpha = image.getchannel("A") if image.mode.endswith("A") else None
    colour = image.convert(image.mode.removesuffix("A"))
    if profile:
        # With a broken or ill-fitting profile, the colours as stored are the best there is.
        with suppress(ImageCms.PyCMSError):
            srgb = ImageCms.createProfile("sRGB")
            colour = ImageCms.profileToProfile(colour, io.BytesIO(profile), srgb, outputMode="RGB") or colour
    paper = PIL.Image.new("RGB", image.size, "white")
    paper.paste(colour.convert("RGB"), mask=alpha)
    return paper


def _jpeg(image: Image) -> bytes:
    file = io.BytesIO()
    image.save(file, "JPEG", quality=85)
    return file.getvalue()
