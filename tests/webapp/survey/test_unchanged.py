"""A reply leaves out the questions that the screen already has, and never one that has changed."""

import random
import re

import pytest

from rules.examples import liaoning, shapes
from rules.examples.builder import otherwise_sound
from rules.liaoning_2021 import STANDARD
from webapp.editor.page import Editor
from webapp.records.model import House, Survey
from webapp.survey.questionnaire import SECTIONS, Walk

QUESTION = re.compile(r'(?ms)<details class="question[^>]* id="(q-[^"]+)" data-digest="(\w*)".*?^</details>')
PLANS = re.compile(r'(?s)<figure id="(plans)"[^>]* data-digest="(\w+)".*?<form id="undo-last"')
PHOTOS = re.compile(r'(?s)<section class="card" id="(house-photos)" data-digest="(\w+)".*?</section>')
TOKEN = re.compile(r'name="csrf_token" value="[^"]*"')


def questions(tab):
    """And the other parts that have a digest."""
    found = (each for kind in (QUESTION, PLANS, PHOTOS) for each in kind.finditer(tab.response.text))
    return {each[1]: (each[2], TOKEN.sub("", each[0])) for each in found}


def test_a_question_whose_digest_is_the_same_is_drawn_the_same(tab):
    """Answers are changed at random all over the survey, as another device's would be."""
    chance, drawn, again = random.Random(1), {}, 0
    pages = [each.get("href") for each in tab.load("brick-two-storeys-strengthen").all(".tabs a[href*=sections]")]
    for _ in range(10):
        for page in chance.sample(pages, 3):
            for name, (digest, html) in questions(tab.open(page)).items():
                again += (page, name, digest) in drawn
                assert not digest or drawn.setdefault((page, name, digest), html) == html
            forms = [each for each in tab.all("form[id^=answer-]") if "house.system" not in each.get("id")]
            if forms:
                form = chance.choice(forms)
                offered = [each.get("value") for each in form.iter("button") if each.get("name") == "choice"]
                tab.submit(f'[id="{form.get("id")}"]', choice=chance.choice([*offered, ""]))
    assert again > 100


def test_a_reply_and_what_the_screen_had_make_the_whole_page(tab):
    tab.load().go("sections/walls")
    page, before = tab.url, questions(tab)
    form = {each.get("name"): each.get("value") for each in tab.all('[id="answer-wall.unit_mpa@0-all"] input')}
    held = " ".join(digest for digest, _ in before.values())
    tab.open(f"{page}/answer", "POST", data=form | {"value": "5", "on_screen": held}, headers={"HX-Request": "true"})
    sent, left_out = questions(tab), {each.get("id") for each in tab.all("[data-same]")}
    assert "not_met" in sent["q-wall.unit_mpa"][1]
    assert len(left_out) > 3 * len(sent)
    assert {name: before[name] for name in left_out} | sent == questions(tab.open(page))


@pytest.mark.parametrize("house", [liaoning.brick_two_storeys, shapes.l_plan, shapes.set_back])
def test_a_drawing_whose_digest_is_the_same_is_drawn_the_same(house):
    """Each kind of answer in turn is taken away."""
    given, drawn = otherwise_sound(STANDARD, house()), {}
    for fact_id in sorted({"", *(key.partition("@")[0] for key in given)}):
        left = {key: value for key, value in given.items() if key.partition("@")[0] != fact_id}
        editor = Editor(Walk(Survey("", House(), STANDARD, left)), SECTIONS["plan"], "", "zh", adds=True)
        shown = list(editor.storeys), editor.left_out
        assert drawn.setdefault(repr(editor.drawn_from), shown) == shown, fact_id
    assert 5 < len(drawn) < len({key.partition("@")[0] for key in given}) / 2
