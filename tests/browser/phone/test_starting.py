"""The last screen shows while Python starts, and takes taps."""

from playwright.sync_api import expect

from tests.browser.driving import start_house
from tests.browser.phone.driving import FILL, FREE

# Python hears nothing until `wake()`.
HOLD_PYTHON = """{
    const [post, held] = [Worker.prototype.postMessage, []];
    Worker.prototype.postMessage = function (message) { held.push([this, message]) };
    window.wake = (count) => {
        if (!count) Worker.prototype.postMessage = post;
        for (const [worker, message] of held.splice(0, count ?? held.length)) post.call(worker, message);
    };
}"""
ANSWERS = """
from webapp.records.loading import load_survey
from sync import Store
with Store("/data") as store:
    survey = load_survey(store, store.subjects("survey:")[0].partition(":")[2])
    given = [each.values for each in survey.changes if each.action == "answer"]
str([[f"{key.partition(':')[2]} {value}" for key, value in each.items()][0] for each in given] + survey.disputed)
"""


def reopen(phone):
    phone.settle()
    phone.kill()
    phone.launch()
    phone.context.add_init_script(HOLD_PYTHON)
    return phone.open(early=True)


def tap(surveyor, name, value):
    surveyor.field(name).locator(f"button[value='{value}']").dispatch_event("click")
    is_waiting(surveyor, name, value)


def is_waiting(surveyor, name, value):
    expect(surveyor.field(name).locator("[aria-pressed=true]")).to_have_attribute("value", value)
    assert "已保存" not in surveyor.field(name).inner_text()


def test_taps_made_before_python_is_up_are_kept_in_order_through_a_kill_and_a_refused_write(phone):
    surveyor = phone.open()
    start_house(surveyor)
    surveyor.choose("site.ground", "favourable")

    surveyor = reopen(phone)
    expect(surveyor.at("#waking")).to_be_visible()
    expect(surveyor.at("#onward .chip")).to_have_css("filter", "grayscale(1)")
    expect(surveyor.field("site.ground")).to_contain_text("已保存")
    for name, value in (("site.intensity", "7"), ("house.system", "masonry"), ("site.intensity", "8")):
        tap(surveyor, name, value)

    surveyor = reopen(phone)
    is_waiting(surveyor, "house.system", "masonry")
    is_waiting(surveyor, "site.intensity", "8")
    tap(surveyor, "site.ground", "unfavourable")
    phone.page.evaluate("wake(1)")
    phone.page.evaluate("anju.started")
    phone.page.evaluate(FILL)
    phone.page.evaluate("wake()")
    expect(surveyor.at("#unsaved")).to_contain_text("空间")
    is_waiting(surveyor, "house.system", "masonry")
    expect(surveyor.at("#onward .chip")).to_have_css("filter", "grayscale(1)")

    phone.page.evaluate(FREE)
    surveyor.tap("#retry")
    expect(surveyor.at("[data-unsaved], [data-stale], [data-behind]")).to_have_count(0)
    in_order = ["site.ground favourable", "house.system masonry", "site.intensity 8", "site.ground unfavourable"]
    assert phone.python(ANSWERS) == str(in_order)


def test_a_stored_screen_is_brought_up_to_date_and_none_holds_a_householders_name(phone):
    surveyor = phone.open()
    surveyor.follow("a[href$='/houses/new']")
    surveyor.at("#householder").evaluate("box => box.value = '示例户主'")
    for box, text in (("#village", "虚构村"), ("#address", "1 号"), ("#surveyor", "示例鉴定人")):
        surveyor.fill(box, text)
    surveyor.follow("main button.primary")
    for link in ("#tab-plan", "#tab-result", "a[href$='/house']", "a.back", "a.back"):
        surveyor.follow(link)
        phone.settle()
        assert "示例户主" not in str(phone.stored("screen"))

    screen = phone.stored("screen")
    screen["html"] = screen["html"].replace("1 号", "9 号")
    phone.page.evaluate("async screen => (await import('./static/phone/storage.js')).write('screen', screen)", screen)
    surveyor = reopen(phone)
    expect(surveyor.at(".houses")).to_contain_text("9 号")
    phone.page.evaluate("wake()")
    expect(surveyor.at(".houses")).to_contain_text("1 号")
    expect(surveyor.at("#waking")).to_be_hidden()
    expect(surveyor.at("#not-persistent")).to_be_visible()

    # This time the screen was stored from one that was itself reopened.
    surveyor = reopen(phone)
    expect(surveyor.at("#waking")).to_be_visible()
    assert surveyor.at("body").evaluate("() => [...document.scripts].filter((script) => script.src).length") == 0
    phone.page.evaluate("wake()")
    expect(surveyor.at("#waking")).to_be_hidden()
