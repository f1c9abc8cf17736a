import re

import pytest

from tests.webapp.pages import every_page
from tests.webapp.screens import photo

MARKUP = "\"'></textarea><x-typed>{{7*7}}%(a)s{b}&amp;"


def routes(tab, method, **parts):
    """Every route that the app has, so that a new one is guarded too."""
    for rule in tab.app.url_map.iter_rules():
        if method in rule.methods:
            yield re.sub(r"<(?:\w+:)?(\w+)>", lambda part: parts.get(part[1], "0" * 32), rule.rule)


def token(tab):
    return tab.open("/").one("meta[name=csrf-token]").get("content")


def test_every_route_refuses_another_host_name(tab):
    """The test client only sets the header: it opens no connection."""
    tab.start()
    for method in ("GET", "POST"):
        for url in routes(tab, method, survey_id=tab.survey_id, section_id="site"):
            for host in ("anju.invalid", "localhost.invalid:8642"):
                reply = tab.client.open(url, method=method, headers={"Host": host})
                assert (url, reply.status_code, "only at 127.0.0.1" in reply.text) == (url, 400, True)
    assert tab.client.get("/", headers={"Host": "127.0.0.1:8642"}).status_code == 200


def test_every_post_needs_this_browsers_token(tab, other_laptop):
    before = tab.start().store.position()
    for url in routes(tab, "POST", survey_id=tab.survey_id, section_id="site"):
        for data in ({}, {"csrf_token": token(other_laptop)}):
            assert (url, tab.open(url, "POST", data=data | {"address": "x", "removed": "1"}).status) == (url, 403)
    assert tab.store.position() == before


def test_no_get_changes_a_survey_and_every_reply_has_a_policy(tab):
    before = tab.start().store.position()
    for url in routes(tab, "GET", survey_id=tab.survey_id, section_id="site", filename="app.css"):
        if not url.endswith(".pdf") and not url.startswith("/phone/"):  # slow to make, and tested apart
            headers = tab.open(url).response.headers
            assert (url, tab.status) in ((url, 200), (url, 404))
            assert re.match("default-src '(self|none)'", headers["Content-Security-Policy"]), url
            assert not re.search(r"(default|script)-src[^;]*(unsafe|\*|http)", headers["Content-Security-Policy"]), url
            assert headers["X-Content-Type-Options"] == "nosniff"
    assert tab.store.position() == before


def test_what_does_not_exist_is_not_found_and_an_empty_form_breaks_nothing(tab):
    data = {"csrf_token": token(tab.start())}
    survey_id = tab.survey_id
    for method in ("GET", "POST"):
        for url in routes(tab, method, section_id="site"):
            if url.startswith(("/surveys/", "/photos/")):
                assert (url, tab.open(url, method, data=data).status) == (url, 404)
    for url in routes(tab, "POST", survey_id=survey_id, section_id="site"):
        assert tab.open(url, "POST", data=data).status < 500, url
    tab.survey_id = survey_id
    assert [tab.go(path).status for path in ("sections/attic", "report/?signed=" + "0" * 64)] == [404, 404]


@pytest.mark.parametrize(
    "keys", ["plan.dept_m", "plan.depth_m@1", "wall.leaning@9-attic", "plan.bays plan.depth_m", ""]
)
def test_an_unknown_fact_is_refused_and_nothing_is_stored(tab, keys):
    before = tab.start().store.position()
    tab.submit('[id="answer-site.intensity"]', keys=keys, value="3")
    assert (tab.status // 100, tab.store.position()) == (4, before)


def test_a_form_past_the_limit_is_refused(tab):
    tab.start().submit('[id="note-site.intensity"]', note="x" * 2**20)
    assert (tab.status, "too large" in tab.text(), tab.survey.notes) == (413, True, {})


@pytest.mark.parametrize("back", ["//anju.invalid", "/\\anju.invalid", "http://anju.invalid", "/\r\nSet-Cookie: a=b"])
def test_changing_language_never_leaves_the_app(tab, back):
    reply = tab.client.post("/language", data={"csrf_token": token(tab), "language": "zh", "back": back})
    assert reply.location == "/"


def test_typed_text_stays_text_and_no_page_runs_inline_or_outside_code(tab):
    details = dict.fromkeys(
        ("county", "township", "village", "address", "householder", "phone", "built", "note"), MARKUP
    )
    tab.load().open("/settings").submit("form[data-warns]", surveyor=MARKUP, training=MARKUP, organisation=MARKUP)
    tab.go("house").submit("form[data-warns]", **details)
    tab.go("sections/site").submit('[id="note-site.ground"]', note=MARKUP)
    tab.submit("#add-house", photo=photo()).submit(".photo", caption=MARKUP)
    assert tab.go("result").submit("form[action$='/sign']").survey.reports
    for page in every_page(tab):
        assert (page.url, page.status, "<x-typed" in page.response.text) == (page.url, 200, False)
        elements = page.all("*")
        assert [each.tag for each in elements if each.tag == "script" and not each.get("src")] == []
        assert [name for each in elements for name in each.attrib if name.startswith("on")] == []
        assert [url for each in elements if re.match(r"\w+:|//", url := each.get("src", each.get("href", "")))] == []
    assert tab.go("report/").text("body").count(MARKUP) >= 10
    assert tab.go("house").one("#address").get("value") == tab.text("#note") == MARKUP
    assert tab.open("/", query_string={"q": MARKUP}).one("[name=q]").get("value") == MARKUP
