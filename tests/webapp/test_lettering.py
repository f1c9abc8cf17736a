"""Names in other scripts are kept, and what cannot be printed is said."""

import io
import json

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from tests.webapp.screens import EXAMPLE
from webapp.cli.documents import report
from webapp.convert.pdf import unprintable
from webapp.lettering import legible

NO_FONT = "\uec7e"  # a private character, as rare names have, that no font is known to use


@pytest.mark.parametrize("name", ["བཀྲ་ཤིས", "ᠨᠠᠷ\u180eᠠ", "ꆈꌠ", "김 철수", "𠮷\ue863\U000323b0", "a\u200cb\u3000c"])
def test_a_name_stays_whole_while_controls_go(name):
    assert legible(f"\u202e{name}\r\n\0") == name


def test_only_characters_without_a_font_are_unprintable():
    assert unprintable(f"王䶮 ≥ {NO_FONT}") == NO_FONT


def test_the_page_and_the_pdf_name_a_character_that_has_no_font(tab):
    tab.start(householder=f"王{NO_FONT}")
    assert "U+EC7E" in tab.go("report/").text("#no-font")
    first = PdfReader(io.BytesIO(tab.go("report.pdf").response.data)).pages[0].extract_text()
    assert first.replace("\0", "").startswith("This computer has no font")  # pypdf gives such a font's raw codes


def test_the_command_names_a_character_that_has_no_font(tmp_path):
    survey = EXAMPLE["earth-demolish"].survey() | {"house": {"address": "1", "householder": f"王{NO_FONT}"}}
    (tmp_path / "a.json").write_text(json.dumps(survey))
    result = CliRunner().invoke(report, [str(tmp_path / "a.json"), "-o", str(tmp_path / "a.pdf")])
    assert (result.exit_code, "U+EC7E" in result.stderr) == (0, True)
