"""`anju clauses` is for engineers: every rule is a formula or words, and nothing goes by its name in the code."""

import html
import re

import pytest

from rules.catalogue import STANDARDS
from rules.engine import Members
from webapp.reports.reference import page

SYMBOLS = {"max", "min", "maxb"}  # the only words in small letters on a Chinese page


@pytest.mark.parametrize("language", ["zh", "en"])
@pytest.mark.parametrize("id", list(STANDARDS))
def test_no_rule_is_hidden_behind_a_function_or_a_code_name(id, language):
    text = html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", page(STANDARDS[id], language), flags=re.DOTALL))
    unnamed = Members.name[language]  # what a list is called until it is given a name
    assert re.findall(r".{0,40}(?:Worked out by|\bf\().{0,40}", text) == []
    assert re.findall(rf"\[(?:each |各){unnamed}[\] （]|(?:For each|逐个检查)\s+{unnamed}\s*\n", text) == []
    assert re.findall(r"[a-zA-Z][a-zA-Z0-9]*_\w+", text) == []
    if language == "zh":
        assert set(re.findall(r"(?<![A-Za-zα-ω])[a-z]{3,}", text)) - SYMBOLS == set()


def test_appendix_b_is_set_out_both_as_printed_and_as_corrected():
    text = re.sub(r"<[^>]+>", " ", page(STANDARDS["db11-1689-2019"], "en"))
    tables = dict(re.findall(r"D\d+ Appendix B, as (corrected|printed)(.*?0\.0112)", text, re.DOTALL))
    row = r"a window in each bay\s+The only storey\s+0.0198\s+0.0137\s+0.0090\s+0.0067\s+(\S+)"
    assert {name: re.findall(row, cells) for name, cells in tables.items()} == {
        "printed": ["0.0032"],
        "corrected": ["0.0048"],
    }
