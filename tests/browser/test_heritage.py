"""A made-up hall of nine bays by five, surveyed on a phone 360 px wide."""

from playwright.sync_api import expect

from tests.browser.driving import picture
from tests.browser.heritage import answer, on_plan, open_member, start


def press(surveyor, *forms):
    for form in forms:
        surveyor.tap(f"#{form} button")
        surveyor.settle()


def sixty_columns(surveyor, look=lambda name: None):
    start(surveyor)
    surveyor.photo("house", picture(size=(400, 300)))
    answer(surveyor, heritage__kind="timber", heritage__status="protected", heritage__in_beijing="true")
    answer(surveyor, site__intensity="8", heritage__age_years=150, heritage__storeys=1)
    answer(surveyor, heritage__regular="true", heritage__special_structure="false")
    look("building")
    surveyor.next()
    answer(surveyor, subsoil__category="favourable", subsoil__site_class="ii", subsoil__hazards="sound")
    answer(surveyor, subsoil__soils="sound", subsoil__below_gb50007="false", platform__seen="sound")
    press(surveyor, "close-gauge")
    look("ground")
    surveyor.next()
    answer(surveyor, grid__bays=9, grid__rows=5, hall__height_mm=6000, hall__lean_in_plane_mm=18)
    answer(surveyor, hall__lean_out_of_plane_mm=12, hall__span_on_brick_pier_m="none", roof_timbers__seen="sound")
    press(surveyor, "sound-hall")
    look("structure")
    surveyor.next()

    expect(surveyor.at("#plan-column a[data-status=unseen]")).to_have_count(60)
    open_member(surveyor, "column", "1-B3", "lean", "crack")
    surveyor.enter("timber_type.column_diameter_mm@inner_column", "360")
    surveyor.enter("timber_type.column_unbraced_mm@inner_column", "4200")
    shift = surveyor.field("column.head_shift_mm@1-B3")
    surveyor.fill(shift.locator("[name=value]"), "20")
    expect(shift.locator(".remarks.live")).to_contain_text("≤ 28 mm，余量 8 mm")  # 4200 / 150, before it is saved
    expect(shift.locator("form[data-unsaved=typing]")).to_have_count(1)
    surveyor.enter("column.crack_depth_mm@1-B3", "70")
    look("column")
    surveyor.follow("#to-list")
    open_member(surveyor, "beam", "1-C5-D5", "sag")
    surveyor.enter("timber_type.beam_length_mm@main_beam", "6000")
    surveyor.enter("timber_type.beam_depth_mm@main_beam", "500")
    surveyor.enter("beam.sag_mm@1-C5-D5", "25")
    surveyor.follow("#to-list")
    open_member(surveyor, "joint", "1-A7-J", "pulled")
    surveyor.enter("timber_type.joint_tenon_mm@eave_joint", "120")
    surveyor.enter("joint.pull_out_mm@1-A7-J", "20")
    surveyor.choose("joint.failed@1-A7-J", "false")
    surveyor.follow("#to-list")
    press(surveyor, "sound-column", "close-column", "sound-beam", "close-beam")
    look("members")
    press(surveyor, "sound-joint", "close-joint", "close-joist")
    for kind, id, others in (("column", "1-B3", 59), ("beam", "1-C5-D5", 103), ("joint", "1-A7-J", 59)):
        expect(on_plan(surveyor, kind, id)).to_have_attribute("data-status", "within")
        expect(surveyor.at(f"#plan-{kind} a[data-status=sound]")).to_have_count(others)
    targets = surveyor.at(".grid-plan rect").evaluate_all("all => all.map(each => each.getBoundingClientRect())")
    assert min(min(each["width"], each["height"]) for each in targets) >= 29
    assert surveyor.at(".grid-plan").evaluate_all("all => all.every(each => each.scrollWidth <= each.clientWidth)")
    surveyor.next()

    surveyor.tap("#adding-key_part summary")
    surveyor.fill("#add-to-key_part [name=value]", "隔扇")
    surveyor.follow("#add-to-key_part button")
    for control in ("[value=joinery]", '[name="sign.damaged"]', "[value=sound]"):  # "sound" takes a slip back
        surveyor.tap(f"#member {control}")
        surveyor.settle()
    expect(surveyor.at("#member :checked")).to_have_count(0)
    surveyor.follow("#to-list")
    press(surveyor, "close-key_part")
    surveyor.next()
    for box in surveyor.at("#topic-record textarea[name=value]").all():
        surveyor.fill(box, "虚构示例\n第二段")
    answer(surveyor, judgement__stricter="sound")
    look("record")
    surveyor.next()
    look("result")


def test_a_sound_hall_of_sixty_columns_with_three_defects_takes_at_most_150_taps_and_entries(surveyor):
    """The count runs from the home screen to the result, with a photo and the written record, but not scrolling."""

    def look(name):
        assert not surveyor.overflows(), name
        if name in ("column", "members", "result"):
            assert surveyor.serious_faults() == []

    sixty_columns(surveyor, look)
    assert surveyor.conclusion() == "meets"
    expect(surveyor.at(".part[data-conclusion=meets]")).to_have_count(3)
    expect(surveyor.at("#missing")).to_have_count(0)
    expect(surveyor.at("#sign")).to_be_visible()
    print("taps and entries:", surveyor.count)
    assert surveyor.count <= 150
