import io
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import pillow_heif
import pytest
from PIL import ExifTags, Image, ImageCms

from webapp.convert.images import prepare_photo
from webapp.errors import BadPhoto

pillow_heif.register_heif_opener()

RED, GREEN, BLUE, BLACK, WHITE = (255, 0, 0), (0, 255, 0), (0, 0, 255), (0, 0, 0), (255, 255, 255)
FORMATS = ["JPEG", "PNG", "WEBP", "HEIF", "AVIF"]


def encoded(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def opened(data):
    return Image.open(io.BytesIO(data))


def quarters(size=(96, 64)):
    """Red and green above blue and black."""
    image = Image.new("RGB", (2, 2))
    image.putdata([RED, GREEN, BLUE, BLACK])
    return image.resize(size, Image.Resampling.NEAREST)


def assert_quarters(jpeg, colours, within=12):
    image = opened(jpeg)
    assert (image.format, image.mode) == ("JPEG", "RGB")
    seen = [image.getpixel((image.width * x // 4, image.height * y // 4)) for y in (1, 3) for x in (1, 3)]
    assert seen == [pytest.approx(colour, abs=within) for colour in colours]


def oriented(orientation):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = orientation
    return exif


def refusal(data):
    with pytest.raises(BadPhoto) as caught:
        prepare_photo(data)
    return caught.value.code


@pytest.mark.parametrize("kind", FORMATS)
def test_each_format_is_read_and_turned_upright_once(kind):
    photo = prepare_photo(encoded(quarters(), kind, exif=oriented(6).tobytes()))
    assert (photo.width, photo.height) == (64, 96)
    assert_quarters(photo.jpeg, [BLUE, RED, BLACK, GREEN])


# EXIF names the side of the scene on which the stored first row lies, then the first column.
@pytest.mark.parametrize(
    "orientation, size, colours",
    [
        (1, (96, 64), [RED, GREEN, BLUE, BLACK]),  # top, left
        (2, (96, 64), [GREEN, RED, BLACK, BLUE]),  # top, right
        (3, (96, 64), [BLACK, BLUE, GREEN, RED]),  # bottom, right
        (4, (96, 64), [BLUE, BLACK, RED, GREEN]),  # bottom, left
        (5, (64, 96), [RED, BLUE, GREEN, BLACK]),  # left, top
        (6, (64, 96), [BLUE, RED, BLACK, GREEN]),  # right, top
        (7, (64, 96), [BLACK, GREEN, BLUE, RED]),  # right, bottom
        (8, (64, 96), [GREEN, BLACK, RED, BLUE]),  # left, bottom
        (9, (96, 64), [RED, GREEN, BLUE, BLACK]),  # not defined
    ],
)
def test_every_orientation_comes_out_upright(orientation, size, colours):
    photo = prepare_photo(encoded(quarters(), "JPEG", exif=oriented(orientation)))
    assert (photo.width, photo.height) == size
    assert_quarters(photo.jpeg, colours)
    assert_quarters(photo.thumbnail, colours)


def test_a_multi_picture_jpeg_gives_its_first_picture():
    data = encoded(quarters(), "MPO", save_all=True, append_images=[Image.new("RGB", (96, 64), WHITE)])
    assert_quarters(prepare_photo(data).jpeg, [RED, GREEN, BLUE, BLACK])


@pytest.mark.parametrize(
    "size, kept, thumbnail",
    [
        ((4000, 3000), (1600, 1200), (320, 240)),
        ((900, 1800), (800, 1600), (160, 320)),
        ((1600, 400), (1600, 400), (640, 160)),
        ((16000, 2000), (6400, 800), (1280, 160)),
        ((1000, 4000), (800, 3200), (160, 640)),
        ((16000, 1), (8000, 1), (1600, 1)),
        ((1, 1), (1, 1), (1, 1)),
        ((12000, 9000), (1600, 1200), (320, 240)),
    ],
)
def test_photos_shrink_in_proportion_and_never_grow(size, kept, thumbnail):
    photo = prepare_photo(encoded(Image.new("L", size, 90), "JPEG"))
    assert (photo.width, photo.height) == opened(photo.jpeg).size == kept
    assert opened(photo.thumbnail).size == thumbnail


def test_position_and_other_metadata_are_dropped():
    exif = oriented(3)
    exif[ExifTags.Base.Artist] = "private"
    exif[ExifTags.IFD.GPSInfo] = {ExifTags.GPS.GPSLatitude: (41.0, 48.0, 0.0)}
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    data = encoded(quarters(), "JPEG", exif=exif, comment="private", xmp=b"<x>private</x>", icc_profile=profile)
    photo = prepare_photo(data)
    for jpeg in (photo.jpeg, photo.thumbnail):
        assert [marker for marker, _ in opened(jpeg).applist] == ["APP0"]
        assert b"private" not in jpeg


def test_an_embedded_colour_profile_is_applied():
    srgb = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    red_for_blue = srgb.replace(b"rXYZ", b"?XYZ").replace(b"bXYZ", b"rXYZ").replace(b"?XYZ", b"bXYZ")
    photo = prepare_photo(encoded(quarters(), "PNG", icc_profile=red_for_blue))
    assert_quarters(photo.jpeg, [BLUE, GREEN, RED, BLACK])


@pytest.mark.parametrize("kind", ["JPEG", "PNG"])
def test_broken_metadata_does_not_cost_the_picture(kind):
    data = encoded(quarters(), kind, icc_profile=b"not a profile", exif=b"Exif\0\0not a directory")
    assert_quarters(prepare_photo(data).jpeg, [RED, GREEN, BLUE, BLACK])


@pytest.mark.parametrize("mode, kind", [("CMYK", "JPEG"), ("P", "PNG"), ("RGBA", "PNG")])
def test_other_colour_modes_keep_their_colours(mode, kind):
    assert_quarters(prepare_photo(encoded(quarters().convert(mode), kind)).jpeg, [RED, GREEN, BLUE, BLACK])


@pytest.mark.parametrize(
    "mode, value, options, grey",
    [
        ("I;16", 0x4000, {}, 64),
        ("I;16", 0x4000, {"transparency": 0x4000}, 255),
        ("1", 0, {}, 0),
        ("L", 10, {"transparency": 10}, 255),
        ("LA", (0, 0), {}, 255),
        ("P", 0, {"transparency": 0}, 255),
        ("RGB", BLACK, {"transparency": BLACK}, 255),
        ("RGBA", (0, 0, 0, 128), {}, 127),
    ],
)
def test_depth_is_scaled_and_transparency_lies_on_white(mode, value, options, grey):
    photo = prepare_photo(encoded(Image.new(mode, (16, 16), value), "PNG", **options))
    assert_quarters(photo.jpeg, [(grey, grey, grey)] * 4, within=2)


def test_an_empty_file_is_named_as_such():
    assert refusal(b"") == "empty"


@pytest.mark.parametrize(
    "data", [b"%PDF-1.7", b"<svg/>", b"\0\0\0\x18ftypmp42\0\0\0\0mp42isom", b"RIFF\0\0\0\0WAVE", b"\xff"]
)
def test_other_files_are_not_images(data):
    assert refusal(data) == "not_an_image"


@pytest.mark.parametrize("kind", FORMATS)
def test_a_file_cut_short_is_damaged(kind):
    data = encoded(Image.effect_mandelbrot((256, 256), (-2, -1, 1, 1), 50).convert("RGB"), kind)
    assert refusal(data[: len(data) * 2 // 3]) == "damaged"
    assert refusal(data[:20]) == "damaged"


def test_the_size_limit_is_40_megabytes():
    padded = encoded(quarters(), "JPEG").ljust(40 * 2**20, b"\0")
    assert prepare_photo(padded).width == 96
    assert refusal(padded + b"\0") == "too_large"


@pytest.mark.parametrize("side", [9000, 100_000])
def test_a_png_bomb_is_refused_by_its_header(side):
    data = bytearray(encoded(quarters(), "PNG"))
    data[16:24] = struct.pack(">II", side, side)
    data[29:33] = struct.pack(">I", zlib.crc32(data[12:29]))
    assert refusal(bytes(data)) == "too_large"


@pytest.mark.parametrize("side, progressive, frame", [(15_000, False, b"\xff\xc0"), (9000, True, b"\xff\xc2")])
def test_a_jpeg_bomb_is_refused_by_its_header(side, progressive, frame):
    data = bytearray(encoded(quarters(), "JPEG", progressive=progressive))
    start = data.index(frame) + 5
    data[start : start + 4] = struct.pack(">HH", side, side)
    assert refusal(bytes(data)) == "too_large"


def test_a_large_photo_leaves_the_app_small():
    script = """
import sys, psutil
from webapp.convert.images import prepare_photo
data = sys.stdin.buffer.read()
before = psutil.Process().memory_info().rss
prepare_photo(data)
print((psutil.Process().memory_info().rss - before) // 2**20, "PIL" in sys.modules)
"""
    data = encoded(quarters((4000, 3000)), "PNG", compress_level=1)
    run = subprocess.run(
        [sys.executable, "-c", script], input=data, capture_output=True, check=True, cwd=Path(__file__).parents[3]
    )
    grown_mb, pillow_loaded = run.stdout.split()
    assert int(grown_mb) < 10
    assert pillow_loaded == b"False"


@pytest.mark.parametrize("kind", FORMATS)
def test_the_moment_of_taking_is_read_rather_than_that_of_a_later_edit(kind):
    exif = Image.Exif()
    exif[ExifTags.Base.DateTime] = "2024:01:01 00:00:00"
    exif[ExifTags.IFD.Exif] = {ExifTags.Base.DateTimeOriginal: "2019:05:01 10:30:00"}
    assert prepare_photo(encoded(quarters(), kind, exif=exif.tobytes())).taken == "2019:05:01 10:30:00"
