"""A made-up Wenchuan brick house with a wing or a lean-to: as drawn, as built and as it stands."""

from functools import cache

from rules.examples import wenchuan, wenchuan_works
from rules.examples.builder import otherwise_sound
from rules.wenchuan_2008 import STANDARD
from rules.wenchuan_2008.works.stages import WALLS_FIRST

ENGINEER = {
    "capacity.method": "engineer",
    "engineer.capacity_adequate": True,
    **{f"engineer.{each}": "示例 (example)" for each in ("name", "qualification", "source")},
}


def block(*, depth, height, **placing):
    """One bay of 3.6 m, built as the main block is, with no openings."""
    answers = {"house.storeys": 1, "plan.bays": 1, "plan.depth_m": depth, "plan.shape": "rectangle"}
    answers |= {"house.eaves_height_m": height + 0.3, "roof.rise_m": 0.8}
    answers |= {key: value for key, value in wenchuan.USUAL.items() if key.startswith("pier.") and "corner" not in key}
    placing = {"corner": "start", "offset_m": 0, "joint": "shared", **placing}
    placing |= dict.fromkeys(("same_walls", "same_roof", "same_state"), True)
    answers |= {f"block.{key}": value for key, value in placing.items()}
    found = {f"{key}@b": value for key, value in answers.items()} | {
        "bay.width_m@b1": 3.6,
        "storey.height_m@b1": height,
    }
    for place in ("left", "right", "front", "back"):
        found |= {f"wall.bearing@b1-{place}": place in ("left", "right"), f"wall.openings@b1-{place}": "none"}
    return found


WING = block(kind="wing", side="front", faces="right", depth=3.6, height=3.0)
LEAN_TO = block(kind="lean_to", side="back", faces="front", depth=2.4, height=2.4)


def drawing(shape):
    return wenchuan.brick() | ENGINEER | {"wing": WING, "lean_to": LEAN_TO}[shape]


@cache
def sound(shape, purpose):
    if purpose == "supervision":
        return wenchuan_works.sealed(wenchuan_works.site(drawing(shape), *WALLS_FIRST))
    if purpose == "repair":
        house = wenchuan_works.standing(drawing(shape)) | {"repair.span_without_pilaster_m@b": "none"}
        mortar = {key: value for key, value in house.items() if "mortar" in key}  # asked once there is a crack
        return mortar | otherwise_sound(STANDARD, house)
    return otherwise_sound(STANDARD, drawing(shape))
