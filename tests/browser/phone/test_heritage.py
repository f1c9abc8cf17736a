from playwright.sync_api import expect

from tests.browser.heritage import answer, on_plan, open_member, start
from tests.webapp.sheets import files
from webapp.sheets.writers import xlsx_chunks


def file(name, data):
    return {"name": name, "mimeType": "application/octet-stream", "buffer": data}


def test_members_tables_and_attachments_work_offline_and_outlive_the_page(phone):
    surveyor = phone.open()
    start(surveyor)
    answer(surveyor, heritage__kind="timber", heritage__status="protected", heritage__storeys=1)
    surveyor.follow("#tab-structure")
    answer(surveyor, grid__bays=2, grid__rows=2)
    surveyor.follow("#tab-members")
    open_member(surveyor, "column", "1-B2", "poor_contact")
    contact = surveyor.field("column.contact_percent@1-B2")
    surveyor.fill(contact.locator("[name=value]"), "55")
    expect(contact.locator(".remarks.live")).to_contain_text("≥ 60%，超限 5%")
    surveyor.follow("#to-list")

    surveyor.follow("#import-column")
    surveyor.at("#file").set_input_files(file("柱.xlsx", b"".join(xlsx_chunks(["构件", "检查所见"], [["A1", "朽"]]))))
    surveyor.follow("#source button")
    expect(surveyor.at("#problems")).to_contain_text("第 2 行，B 列")
    rows = [["构件", "检查所见"], ["A2", "完好"], ["A1", "朽"]]
    for data in (files.xls(rows), files.html(rows).encode("gbk")):
        surveyor.at("#file").set_input_files(file("柱.xls", data))
        surveyor.follow("#source button")
        expect(surveyor.at("#problems")).to_contain_text("第 3 行，B 列")
    surveyor.fill("#text", "构件\t检查所见\nA1\t隐蔽")
    surveyor.follow("#source button")
    surveyor.follow("#confirm button")

    surveyor.follow("#tab-analyses")
    surveyor.at("[id='file-analysis.sections_attachment'] [type=file]").set_input_files(file("计算书.pdf", b"made up"))
    surveyor.follow("[id='file-analysis.sections_attachment'] button")
    phone.reload()
    with phone.page.expect_download() as download:
        surveyor.tap("a[download]")
    assert (download.value.suggested_filename, download.value.path().read_bytes()) == ("计算书.pdf", b"made up")
    surveyor.follow("#tab-members")
    assert [on_plan(surveyor, "column", id).get_attribute("data-status") for id in ("1-A1", "1-B2")] == [
        "hidden",
        "not_met",
    ]
