"""Taps and entries for a house, with starting it, its photo and every move between pages, but not scrolling."""

from playwright.sync_api import expect

from tests.browser.driving import inside, mortar, picture, start_house

TILED = "button[name=type][value=tiled]"


def finish(surveyor, shortcut):
    """Tap a page's shortcut. It leads on by itself once nothing is left there."""
    surveyor.follow(f"#page-{shortcut} button")


def on_the_plan(surveyor, each):
    surveyor.follow(surveyor.at(f'#plans [data-each="{each}"]').first)


def ground(surveyor):
    surveyor.photo("house", picture(size=(400, 300)))
    surveyor.choose("site.ground", "favourable")
    surveyor.choose("foundation.settlement", "none")
    finish(surveyor, "confirm")


def site_and_sizes(surveyor):
    start_house(surveyor, button=TILED)
    surveyor.choose("site.province", "liaoning")
    surveyor.choose("site.intensity", "7")
    ground(surveyor)
    sizes = {"bay.width_m@0-all": "3.6", "plan.depth_m": "6", "storey.height_m@1": "3", "house.eaves_height_m": "3.3"}
    for name, metres in (sizes | {"roof.rise_m": "1.5"}).items():
        surveyor.enter(name, metres)


def condition(surveyor, more_on_the_roof=lambda: None):
    surveyor.choose("ring.plinth", "concrete")
    surveyor.choose("ring.roof", "reinforced_brick")
    finish(surveyor, "sound")
    inside(surveyor)
    surveyor.next()
    surveyor.choose("roof.beam_bearing_mm", "none")
    surveyor.choose("roof.purlin_joint", "lapped_dogged")
    more_on_the_roof()
    finish(surveyor, "sound")


def is_finished(surveyor):
    expect(surveyor.at("#sign")).to_be_visible()
    expect(surveyor.at("#missing")).to_have_count(0)
    print("taps and entries:", surveyor.count)
    return surveyor.conclusion() == "meets"


def test_a_brick_house_from_a_local_type_and_then_its_neighbour(surveyor):
    """Its front wall's door and one of its windows differ from the type's."""
    site_and_sizes(surveyor)
    finish(surveyor, "confirm")
    on_the_plan(surveyor, "wall:1-front")
    for box, metres in {"w2": "0.9", "a2": "4.8", "w3": "1.8", "a3": "8.1"}.items():
        surveyor.fill(f'[id="{box}-wall.openings@1-front"]', metres)
    finish(surveyor, "confirm")
    surveyor.choose("wall.unit_mpa@0-all", "10")
    mortar(surveyor)
    finish(surveyor, "confirm")
    condition(surveyor)
    assert is_finished(surveyor)
    assert surveyor.count <= 55

    surveyor.count = 0
    surveyor.follow("#neighbour")
    surveyor.fill("#address", "一组 2 号")
    surveyor.follow("main button.primary")
    ground(surveyor)
    surveyor.enter("plan.depth_m", "6.3")
    finish(surveyor, "confirm")
    mortar(surveyor)
    finish(surveyor, "confirm")
    condition(surveyor)
    assert is_finished(surveyor)
    assert surveyor.count <= 25


def add(surveyor, side, block, sizes):
    on_the_plan(surveyor, f"add:{side}")
    surveyor.follow(f'#add-block [value="{block}"]')
    for name, metres in sizes.items():
        surveyor.enter(name, metres)


def test_an_l_with_a_lean_to(surveyor):
    site_and_sizes(surveyor)
    heights = {"storey.height_m@b1": "2.8", "house.eaves_height_m@b": "3.1"}
    add(surveyor, "front", "wing start", {"bay.width_m@b0-all": "3", "plan.depth_m@b": "3.6", **heights})
    surveyor.choose("block.same_walls@b", "true")
    surveyor.choose("block.same_roof@b", "true")
    surveyor.enter("roof.rise_m@b", "0.9")
    heights = {"storey.height_m@c1": "2.2", "house.eaves_height_m@c": "2.5", "roof.rise_m@c": "0.6"}
    add(surveyor, "back", "lean_to end", {"bay.width_m@c1": "3.6", "plan.depth_m@c": "2.7", **heights})
    surveyor.choose("block.same_walls@c", "true")
    for name, value in {"covering": "steel_sheet", "bed_mm": "none", "ceiling": "none"}.items():
        surveyor.choose(f"roof.{name}@c", value)
    on_the_plan(surveyor, "wall:b1-front")
    for slot in ("window 1.50", "door 4.50"):
        surveyor.tap(f'.slot [value="{slot}"]')
        surveyor.settle()
    surveyor.fill('[id="w1-wall.openings@b1-front"]', "1.2")
    assert not surveyor.overflows()
    assert surveyor.serious_faults() == []
    finish(surveyor, "confirm")
    finish(surveyor, "confirm")
    surveyor.choose("wall.unit_mpa@0-all", "10")
    mortar(surveyor)
    for name in ("b1-back", "b1-left", "c1-back", "c2-all"):
        surveyor.choose(f"wall.openings@{name}", "none")
    surveyor.openings("wall.openings@b1-x1", ("0.9", "2.1"))
    finish(surveyor, "confirm")
    surveyor.choose("block.same_state@b", "true")
    surveyor.choose("block.same_state@c", "true")
    condition(surveyor, lambda: surveyor.enter("roof.beam_bearing_mm@c", "240"))
    assert is_finished(surveyor)
    assert surveyor.count <= 85
