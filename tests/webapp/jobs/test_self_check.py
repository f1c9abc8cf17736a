import re
from xml.etree import ElementTree

import pytest

from rules.self_check import QUESTIONS, answers_of
from rules.self_check.glossary import TERMS
from sync import Store
from tests.rules.householders import replies_for
from tests.webapp.jobs.self_check_apps import device_app, public_app
from webapp.device_sync import policy
from webapp.jobs.self_check import storing
from webapp.jobs.self_check.views import drawing_for
from webapp.paths import STATIC
from webapp.records.loading import load_survey
from webapp.records.model import self_check_of

CRACKED = replies_for(crack="wide", crack_at="back")
FORM = CRACKED | {
    "lang": "en",
    "token": "t",
    "consent": "yes",
    "address": "12号",
    "householder": "示例户",
    "phone": "０００ 0000-0000",
}


@pytest.fixture
def store(tmp_path):
    with Store(tmp_path) as opened:
        yield opened


@pytest.fixture
def public(store):
    return public_app(store).test_client(use_cookies=False)


def hidden(page):
    return dict(re.findall(r'type="hidden" name="(\w+)" value="([^"]*)"', page.text.partition("<main>")[2]))


def surveys(store):
    return [load_survey(store, subject.partition(":")[2]) for subject in store.subjects("survey:")]


def test_the_pages_carry_every_reply_to_the_result_and_store_nothing(public, store):
    page, seen = public.get("/check/v1/ask?lang=en"), []
    while shown := hidden(page).get("shown"):
        seen.append("You have found a danger sign" in page.text)
        assert "Set-Cookie" not in page.headers
        assert 'method="get"' not in page.text
        page = public.post("/check/v1/ask", data=hidden(page) | {shown: CRACKED[shown], "crack_at": "back"})
    assert seen == [False] * 6 + [True] * 12
    assert all(words in page.text for words in ("Keep out", "Back wall", "2.0.1", "示例村委会"))
    assert store.subjects() == list(store.private.entries()) == []


def test_the_first_screen_is_small_and_says_where_answers_go(public):
    page = public.get("/check/v1/")
    parts = re.findall(r'(?:src|href)="(/static/[^"]+)"', page.text)
    assert len(parts) == 4
    assert len(page.data) + sum((STATIC / part.removeprefix("/static/")).stat().st_size for part in parts) < 150_000
    assert "经过住建部门" in page.text


@pytest.mark.parametrize(
    ("sent", "shown"),
    [
        ({"shown": "kind"}, "kind"),
        ({"shown": "roof", "roof": "truss"}, "kind"),
        (CRACKED | {"go": "lean"}, "lean"),
        (CRACKED | {"shown": "kind", "kind": "earth"}, "storeys"),
        ({"go": "worn", "kind": "stone"}, "storeys"),
    ],
)
def test_no_question_is_skipped(public, sent, shown):
    assert hidden(public.post("/check/v1/ask", data=sent))["shown"] == shown


def test_with_consent_it_becomes_an_unconfirmed_survey_once(public, store):
    pages = [public.post("/check/v1/keep", data=FORM) for _ in range(2)]
    (survey,) = surveys(store)
    assert all(survey.house.number in page.text for page in pages)
    assert survey.house.full_address == "示例县 示例镇 示例村 12号"
    assert self_check_of(survey) == {"replies": CRACKED, "result": "keep_out", "urgent": True, "consent": True}
    assert survey.given["wall.crack_mm@1-back"] == {"value": {"min": 3.6, "max": 500}, "unconfirmed": "self_check"}
    assert survey.assessment.answers.unconfirmed >= {*answers_of(CRACKED), "site.intensity"}
    assert store.summaries.get(survey.id).urgent
    assert not survey.can_be_signed
    assert survey.house.personal["householder"] == "示例户"
    log = b"".join(change.to_bytes() for subject in store.subjects() for change in store.history(subject))
    assert "12号".encode() in log
    assert "示例户".encode() not in log


def test_urgent_ones_rank_first(store):
    for replies in (replies_for(), CRACKED, replies_for(ring="missing")):
        storing.keep(store, replies, {"address": "1"}, storing.Area(), token="", consent=True)
    ranked = sorted(surveys(store), key=storing.rank)
    assert [self_check_of(each)["result"] for each in ranked] == ["keep_out", "weak_points", "no_signs_seen"]


@pytest.mark.parametrize(
    ("change", "status", "says"),
    [
        ({"consent": ""}, 422, "Tick the box"),
        ({"address": " "}, 422, "Give a door number"),
        ({"phone": "12"}, 422, "too short"),
        ({"village": "村" * 101}, 422, "At most 100"),
        ({"village": "x" * 9000}, 413, "内容太长"),
    ],
)
def test_a_refused_form_stores_nothing_and_keeps_what_was_typed(public, store, change, status, says):
    page = public.post("/check/v1/keep", data=FORM | {"householder": '"><b>'} | change)
    assert (page.status_code, store.subjects()) == (status, [])
    assert says in page.text
    assert status == 413 or 'value="&#34;&gt;&lt;b&gt;"' in page.text


@pytest.mark.parametrize(("barred", "says"), [("page", "Too many people"), ("send", "Keep out")])
def test_the_office_limits_the_rate(store, barred, says):
    page = public_app(store, lambda use: use != barred).test_client().post("/check/v1/keep", data=FORM)
    assert (page.status_code, store.subjects()) == (429, [])
    assert says in page.text


def test_an_unknown_link_is_explained(public):
    page = public.get("/check/old/?lang=en")
    assert (page.status_code, "This link does not work" in page.text) == (404, True)


def test_a_phone_keeps_it_under_a_prefix_with_no_cookie(store):
    phone, base = device_app(store, phone=True).test_client(use_cookies=False), "http://localhost/anju/app"
    page = phone.get("/self-check/ask", query_string=CRACKED, base_url=base)
    assert all(url.startswith(("/anju/app/", "#")) for url in re.findall(r'(?:src|href|action)="([^"]*)"', page.text))
    sent = phone.post("/self-check/keep", data=hidden(page) | {"address": "东头"}, base_url=base)
    (survey,) = surveys(store)
    assert survey.house.number in phone.get(sent.location.removeprefix("/anju/app"), base_url=base).text
    assert self_check_of(survey)["consent"] is False
    assert phone.get(f"/surveys/{survey.id}/house").status_code == 200


def test_a_device_sends_it_to_the_office_only_with_consent(store):
    client = device_app(store, phone=True).test_client()
    form = {"kind": "masonry", "address": "12", "token": "1"}
    for ticked, stays in (({}, True), ({"consent": "yes"}, False)):
        client.post("/self-check/keep", data=form | ticked)
        [row] = store.summaries.search()
        house = f"house:{row.house_id}"
        assert policy.Houses().stays(house, store.state(house).values) is stays
        assert self_check_of(load_survey(store, row.survey_id))["consent"] is not stays


def test_a_laptop_keeps_it_only_from_its_own_page(store):
    laptop = device_app(store, phone=False).test_client()
    assert laptop.post("/self-check/keep", data=FORM).status_code == 403
    page = laptop.get("/self-check/ask", query_string=CRACKED)
    assert laptop.post("/self-check/keep", data=hidden(page) | {"address": "东头"}).status_code == 303
    assert len(surveys(store)) == 1


def test_the_glossary_and_the_survey_share_drawings(store):
    app = device_app(store, phone=True)
    page = app.test_client().get("/self-check/words?lang=en").text
    with app.test_request_context():
        assert drawing_for("gable.anchored")["url"] in page
        assert drawing_for("site.province") is None
    assert "墙揽" in page
    assert "Wall anchor" in page


def test_every_drawing_is_used_small_and_wordless():
    used = {term.drawing for term in TERMS}
    for question in QUESTIONS:
        assert question.drawing or all(option.drawing for option in question.options)
        used |= {each.drawing for each in (question, question.measuring, *question.options) if each and each.drawing}
    files = list((STATIC / "self-check").glob("*.svg"))
    assert {file.stem for file in files} == used
    for file in files:
        assert file.stat().st_size < 8000
        assert {node.tag.partition("}")[2] for node in ElementTree.parse(file).iter()} <= {
            "svg",
            "g",
            "path",
            "circle",
            "rect",
        }
