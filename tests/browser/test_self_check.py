import re
from threading import Thread
from urllib.parse import urlencode

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect
from werkzeug.serving import make_server

from rules.self_check import QUESTIONS, read_replies
from sync import Store
from tests.browser.conftest import PHONE
from tests.webapp.jobs.self_check_apps import public_app

WORST = read_replies(
    {each.id: each.options[-1].code for each in QUESTIONS} | {"kind": "earth", "storeys": "2", "roof": "no_chord"}
)
VOICES = """
window.said = [];
window.SpeechSynthesisUtterance = function (text) { this.text = text; };
speechSynthesis.getVoices = () => [{lang: "en-GB", localService: false}, {lang: "zh-CN", localService: true}];
speechSynthesis.speak = (each) => said.push(each.text);
"""


@pytest.fixture
def office(tmp_path):
    with Store(tmp_path) as store:
        server = make_server("127.0.0.1", 0, public_app(store), threaded=True)
        thread = Thread(target=server.serve_forever, args=(0.05,))
        thread.start()
        yield f"http://127.0.0.1:{server.port}/check/v1/", store
        server.shutdown()
        thread.join()


def test_a_villager_with_no_javascript_finds_a_crack_and_asks_for_a_visit(browser, office):
    address, store = office
    with browser.new_context(locale="zh-CN", java_script_enabled=False, reduced_motion="reduce", **PHONE) as context:
        page = context.new_page()
        page.goto(address)
        page.get_by_text("开始自查").click()
        for answer in ("砖墙或砌块墙", "一层", "三角形木架", "不会，地又平又实", "看不出来"):
            page.get_by_label(answer, exact=True).check()
            page.get_by_text("下一题").click()
        page.get_by_text("上一题").click()
        expect(page.get_by_label("看不出来")).to_be_checked()
        page.get_by_text("下一题").click()
        expect(page.get_by_label("后墙")).to_be_hidden()
        page.get_by_label("有，两枚硬币能一起插进去").check()
        page.get_by_label("后墙").check()
        page.get_by_text("下一题").click()
        page.get_by_text("马上看该怎么办").click()
        expect(page.locator("h1")).to_have_text("不要进屋，马上找人帮忙")
        page.get_by_text("English").click()
        expect(page.locator(".place")).to_have_text("Back wall")
        expect(page.locator(".house .mark")).to_have_count(1)
        page.get_by_label("Door number").fill("12")
        page.get_by_label("I agree").check()
        assert store.subjects() == []
        page.get_by_text("Send to the office").click()
        expect(page.get_by_role("status")).to_contain_text("Sent to the office")
        assert (store.summaries.count(urgent=True), context.cookies()) == (1, [])


@pytest.mark.parametrize(
    "path",
    ["?", "ask?", "ask?go=crack&crack=wide&", f"ask?{urlencode(WORST)}&", "words?"],
    ids=["start", "kind", "crack", "result", "words"],
)
def test_it_passes_axe_and_fits_at_double_text_size(browser, office, path):
    with browser.new_context(**PHONE) as context:
        page, blocked = context.new_page(), []
        page.on("console", lambda message: message.type == "error" and blocked.append(message.text))
        page.goto(f"{office[0]}{path}lang=en")
        assert [(each["id"], each["nodes"][0]["html"]) for each in Axe().run(page).response["violations"]] == []
        page.evaluate("document.documentElement.style.fontSize = '200%'")
        assert page.evaluate("getComputedStyle(document.body).fontSize") == "36px"
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        assert blocked == []


def test_the_longest_results_print_on_one_page(browser, office):
    six = {key: WORST[key] for key in ("kind", "storeys", "roof", "ground", "sinking", "crack", "corner", "lean")}
    with browser.new_context() as context:
        page = context.new_page()
        for replies, language in ((WORST, "en"), (WORST, "zh"), (six, "en"), (six | {"hollow": "large"}, "en")):
            page.goto(f"{office[0]}ask?{urlencode(replies)}&go=result&lang={language}")
            assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 1


def test_it_reads_aloud_only_with_a_voice_on_the_device(browser, office):
    with browser.new_context(**PHONE) as context:
        context.add_init_script(VOICES)
        page = context.new_page()
        page.goto(f"{office[0]}ask?go=corner&lang=zh")
        page.get_by_text("念给我听").click()
        said = page.evaluate("said")
        assert (said[0], said[-1]) == ("墙角有没有从上到下裂开？", "看不出来")
        page.goto(f"{office[0]}ask?lang=en")
        expect(page.locator("#speak")).to_be_hidden()
