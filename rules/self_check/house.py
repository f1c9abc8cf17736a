"""The questions on the kind of house, and on its ground. The first three decide which others are put."""

from rules.engine import CANNOT_TELL, Text
from rules.facts import plan, roof, site
from rules.self_check.model import Option, Question, Replies, between, either


def may_have_earth_walls(replies: Replies) -> bool:
    return replies.get("kind", CANNOT_TELL) in ("earth", "timber", CANNOT_TELL)


def may_have_posts(replies: Replies) -> bool:
    return replies.get("kind") not in ("masonry", "stone", "earth")


def may_have_slabs(replies: Replies) -> bool:
    return replies.get("roof", CANNOT_TELL) in ("concrete", CANNOT_TELL) or replies.get("storeys") != "1"


def concrete_roof(replies: Replies) -> bool:
    return replies.get("roof") == "concrete"


def may_have_timber(replies: Replies) -> bool:
    return not (
        concrete_roof(replies) and replies.get("storeys") == "1" and replies.get("kind") in ("masonry", "stone")
    )


def _kind(code: str, zh: str, en: str) -> Option:
    return Option(code, Text(zh, en), {site.system: code}, drawing=f"kind-{code}")


QUESTIONS = (
    Question(
        "kind",
        Text("房子的种类", "Kind of house"),
        Text("房顶靠什么撑着？", "What holds the roof up?"),
        Text("别看外面抹的灰、贴的砖，看里面是什么。", "Go by what is under the plaster or tiles."),
        (
            _kind("masonry", "砖墙或砌块墙", "Brick or block walls"),
            _kind("earth", "土墙", "Earth walls"),
            _kind("stone", "石头墙", "Stone walls"),
            _kind("timber", "木头柱子", "Wooden posts"),
            _kind("mixed", "墙加柱子，或砖墙加石墙", "Walls and posts together, or brick and stone walls"),
            _kind("other", "别的：窑洞、水泥框架等", "Something else: a cave, a concrete frame"),
        ),
        spot="house",
    ),
    Question(
        "storeys",
        Text("层数", "Floors"),
        Text("房子有几层？", "How many floors has the house?"),
        Text("只放东西的阁楼不算。", "Do not count a loft that is only for storage."),
        (
            Option("1", Text("一层", "One"), {plan.storeys: 1}, drawing="storeys-1"),
            Option("2", Text("两层", "Two"), {plan.storeys: 2}, drawing="storeys-2"),
            Option("3", Text("三层或更多", "Three or more"), {plan.storeys: between(3, 6)}, drawing="storeys-3"),
        ),
        spot="house",
    ),
    Question(
        "roof",
        Text("房架底下没有横木", "Roof frame with no tie"),
        Text("房顶下面是哪一种？", "Which of these is under the roof?"),
        Text(
            "站在地上看，不要爬高。被吊顶挡住了，就选“看不出来”。",
            "Look from the floor; do not climb. If a ceiling hides it, choose “I can't tell”.",
        ),
        (
            Option(
                "on_walls",
                Text("檩子直接搁在墙上", "Poles resting on the walls"),
                {roof.frame: "purlins_on_walls"},
                drawing="roof-on-walls",
            ),
            Option("truss", Text("三角形木架", "Wooden triangles"), {roof.frame: "truss"}, drawing="roof-truss"),
            Option(
                "no_chord",
                Text("人字架，底下没有横木", "Sloping timbers with no tie across the bottom"),
                {roof.frame: "truss_without_chord"},
                Text(
                    "请工匠在架子底下加一根横木或钢拉杆，免得把墙推开。",
                    "Have a builder tie the feet together with a timber or steel rod, so that they cannot push the walls out.",
                ),
                drawing="roof-no-chord",
            ),
            Option(
                "beams",
                Text("大梁（柁）上立短柱", "Big beams with short posts on them"),
                {roof.frame: either("beams", "through_tenon")},
                drawing="roof-beams",
            ),
            Option(
                "concrete",
                Text("水泥板", "Concrete slabs"),
                {roof.frame: either("cast", "topped", "planks")},
                drawing="roof-concrete",
            ),
        ),
        spot="roof",
    ),
    Question(
        "ground",
        Text("房子周围的地不稳", "Doubtful ground"),
        Text("房子周围会不会滑坡、落石、塌陷？", "Could the ground slide, sink or drop rocks on the house?"),
        Text(
            "看看房后的山坡和脚下的地，想想这里出没出过事。",
            "Look at the slope behind and the ground around. Think of what has happened here before.",
        ),
        (
            Option(
                "level",
                Text("不会，地又平又实", "No, it is level and firm"),
                {site.ground: either("favourable", "ordinary")},
            ),
            Option(
                "edge",
                Text(
                    "没出过事，但挨着陡坡、河岸，或是垫起来的地",
                    "No sign of it, but it is by a steep slope or river bank, or on fill",
                ),
                {site.ground: "unfavourable"},
                Text(
                    "把雨水排到远处，别挖坡脚，请懂行的人看看地基。",
                    "Drain rain well away, do not dig into the slope, and have the ground looked at.",
                ),
            ),
            Option(
                "moving",
                Text(
                    "会：有滑坡、落石、泥石流、地裂或塌坑",
                    "Yes: landslides, falling rocks, mud flows, or cracks or holes in the ground",
                ),
                {site.ground: "dangerous"},
                Text(
                    "先搬到别处住，下雨时尤其不要回来。请村里上报，问问搬迁的事。",
                    "Stay somewhere else, above all in rain. Ask the village to report it, and ask about moving.",
                ),
            ),
        ),
        spot="ground",
        drawing="ground",
    ),
)
