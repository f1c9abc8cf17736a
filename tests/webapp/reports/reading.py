"""Made-up surveys, and ways to read their reports."""

import re
from html import unescape
from xml.etree import ElementTree

from hypothesis import strategies as st

from rules.examples.liaoning import EXAMPLES
from rules.liaoning_2021 import STANDARD
from webapp.records.model import House, Survey
from webapp.reports.document import draft

ANSWERS = {each.id: each.survey()["answers"] for each in EXAMPLES}


def survey(example="brick-meets", changes=None, **more):
    answers = {key: value for key, value in (ANSWERS[example] | (changes or {})).items() if value is not None}
    return Survey("", more.pop("house", House()), STANDARD, answers, **more)


def words(html):
    html = re.sub(r"</?sub>|<style>.*?</style>", "", html, flags=re.DOTALL)
    return " ".join(unescape(re.sub(r"<[^>]+>", " ", html)).split())


def section(html, heading):
    (found,) = (each for each in html.split("<section") if f"<h2>{heading}</h2>" in each)
    return found


def rows(html):
    return [
        [words(cell) for cell in re.findall(r"<t[dh]\b[^>]*>(.*?)</t[dh]>", row, re.DOTALL)]
        for row in re.findall(r"<tr\b.*?</tr>", html, re.DOTALL)
    ]


def english(*args, **more):
    return draft(survey(*args, **more), "en").html


@st.composite
def rough_surveys(draw):
    """An example with answers blanked, unseen, disputed or unconfirmed."""
    example = draw(st.sampled_from(sorted(ANSWERS)))
    answers, changes = ANSWERS[example], {"capacity.method": draw(st.sampled_from(["calculation", "table"]))}
    for key in draw(st.lists(st.sampled_from(sorted(answers)), max_size=8)):
        value = answers[key]
        other = not value if isinstance(value, bool) else value * 2 if isinstance(value, int | float) else value
        doubts = [None, "cannot_tell", other, {"any_of": [value, other]}, {"value": value, "unconfirmed": "copied"}]
        changes[key] = draw(st.sampled_from(doubts))
    return survey(example, changes)


def labels(svg):
    return [each.text for each in ElementTree.fromstring(svg).findall(".//{*}text")]
