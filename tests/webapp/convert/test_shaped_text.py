import inspect
import re

from weasyprint.text import fonts, line_break

from tests.webapp.reports.reading import survey
from webapp.convert import pdf
from webapp.convert.shaped_text import TEXT_PROPERTIES
from webapp.reports.document import draft

# The same words in every kind of lettering and room.
WORDS = "砂浆强度 “M2.5” of the wall, 6.3 m"
LOOKS = [
    *(
        "",
        "font-weight: 700",
        "font-size: 7pt",
        "letter-spacing: 0.1em",
        "line-height: 3",
        "text-decoration: underline",
    ),
    *("width: 20mm", "width: 20mm; white-space: nowrap", "width: 30mm; text-align: justify", "width: 1mm"),
    'font-feature-settings: "pwid"',
]
SAMPLER = "<body style=\"font-family: 'Anju Sans'\">" + "".join(
    f"<p style='{look}'>{WORDS} <b>{WORDS}</b><sub>2</sub></p>" for look in LOOKS * 2
)


def test_every_property_that_shapes_text_tells_letterings_apart():
    source = inspect.getsource(line_break) + inspect.getsource(fonts)
    assert set(re.findall(r"style\['(\w+)'\]", source)) == set(TEXT_PROPERTIES)


def test_pdfs_made_in_a_row_are_to_the_byte_those_of_plain_weasyprint(tmp_path, monkeypatch):
    documents = [SAMPLER, draft(survey("earth-demolish"), "zh").html, SAMPLER.replace("M2.5", "M5")]

    def made():
        with pdf.one_of_many():
            found = [pdf.render_pdf(each, {}) for each in documents]
        pdf._series.close()
        return found

    kept = made()
    plain = "import sys, types; sys.modules['webapp.convert.shaped_text'] = types.SimpleNamespace(keep=lambda: None)"
    (tmp_path / "sitecustomize.py").write_text(plain)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    assert made() == kept
