"""Chapters 2 and 11: a village's layout, roads and services."""

from rules.engine import Chapter, Cited, Missed, Note, Text, given, m, named, need, number, percent
from rules.engine.risk import NEEDS_MENDING
from rules.facts import village as v
from rules.wenchuan_2008.works import conclusions, rulings
from rules.wenchuan_2008.works.terms import VILLAGE

ch = Chapter(applies=VILLAGE)

HILLS = v.terrain.is_("hills")
MAIN_WIDE = v.main_width >= m("4")
SECOND_WIDE = v.second_width >= m("2.5")
STEEP = v.steepest > percent("4")
WATER_EACH = named(Text("每人每天的水量", "Water for each person each day"), (v.supply / v.people).to(v.LITRE))

# 2.2, 2.3: whether the layout can stay
ch.shall(
    "2.2.2",
    need(
        ~v.standing.is_("none"),
        "先把布局理顺，配齐基本的基础设施。",
        "Give the village a reasonable layout and basic services first.",
        when=~v.moving,
    ),
    rulings.ADJUST_FIRST,
)
ch.shall(
    "2.3.1",
    need(
        MAIN_WIDE & ~given(v.second_width.exists, ~SECOND_WIDE) & v.roads_clear & v.escape_road,
        "道路须够宽、通畅，并有对外疏散的出路。",
        "Make the roads wide enough and clear, with a way out in an emergency.",
    ),
    rulings.ADJUST_FIRST,
)
ch.shall("2.3.2", need(~v.crowded, "房屋之间须留足防火间距。", "Leave room between buildings against fire."))
ch.shall(
    "2.3.3",
    need(
        ~v.in_hazard,
        "农房须避开滑坡、崩塌和泥石流。",
        "Keep houses out of reach of landslides, rockfalls and debris flows.",
    ),
)
ch.shall(
    "2.3.4",
    need(v.drains & v.refuse_points, "须有排水沟渠和垃圾收运设施。", "Provide drains, and places to collect refuse."),
    rulings.ADJUST_FIRST,
)
ch.shall("2.3.5", need(~v.hinders_farming, "布局不得妨碍农业生产。", "Keep the layout from hindering farming."))
ch.shall("2.3.6", need(~v.unsound, "改正布局的其他不合理之处。", "Put right the layout's other faults."))
LAYOUT = list(ch.checks)
BAD_LAYOUT = Missed(LAYOUT)
NEEDS_PLAN = v.moving | given(BAD_LAYOUT, v.large)

ch.should(
    "2.4.1",
    need(
        v.pattern.is_("clustered"), "平原上的房屋宜成组集中。", "On a plain, group the houses in clusters.", when=~HILLS
    ),
)
ch.should(
    "2.4.2",
    need(
        v.pattern.is_("along_terrain"),
        "山地的房屋宜顺着地形布置。",
        "In hills, let the houses follow the land.",
        when=HILLS,
    ),
)
ch.should("2.4.3", need(v.varied, "农房布置宜简洁，避免单调。", "Arrange the houses simply, but not all alike."))
ch.shall(
    "2.4.4",
    need(
        v.heritage_kept,
        "改变布局时须保护文化遗产和乡土特色。",
        "Protect heritage and local character when the layout changes.",
        when=v.moving | BAD_LAYOUT,
    ),
)
ch.shall(
    "2.5.2",
    need(
        v.villagers_decided,
        "布局调整须由村民自治组织民主决定并实施。",
        "Let the villagers' own body decide on changes and carry them out.",
        when=BAD_LAYOUT,
    ),
)
ch.shall(
    "2.5.3",
    need(
        ~v.plots_unconsulted,
        "调整宅基地须征求本户意见。",
        "Consult each household whose plot is to change.",
        when=BAD_LAYOUT,
    ),
)
PLANNED = ch.shall(
    "2.7",
    need(
        v.plan_approved,
        "依法编制、报批村庄规划，并照规划建房。",
        "Have a village plan lawfully made and approved, and build to it.",
        when=NEEDS_PLAN,
    ),
)

# 11.1 Roads
ch.shall(
    "11.1.1",
    need(
        v.network_kept & v.roads_clear,
        "保留原有路网，打通断头路。",
        "Keep the old road pattern, and join up its broken links.",
    ),
)
ch.shall(
    "11.1.1",
    need(
        v.fire_access & v.escape_road, "须有消防通道和对外疏散通道。", "Provide access for fire-fighting and a way out."
    ),
)
ch.must("11.1.2(1)", need(MAIN_WIDE, "主要道路须够宽。", "Make the main roads wide enough."))
ch.must(
    "11.1.2(2)",
    need(SECOND_WIDE, "次要道路须够宽。", "Make the secondary roads wide enough.", when=v.second_width.exists),
)
ch.should(
    "11.1.2(3)",
    need(
        v.lane_width <= m("2.5"),
        "宅间道路不宜过宽。",
        "Keep the lanes between houses narrow.",
        when=v.lane_width.exists,
    ),
)
ch.should("11.1.2(4)", need(v.road_lit, "主要道路宜有照明。", "Light the main roads."))
ch.shall("11.1.2(5)", need(~v.no_turning, "尽端路须能回车。", "Give each dead end a place to turn."))
ch.shall(
    "11.1.3",
    need(
        v.linked & v.set_back,
        "主要道路须通往村外，路边建筑须留防火间距。",
        "Join the main roads to the outside, and set buildings back against fire.",
    ),
)
ch.shall(
    "11.1.4",
    need(
        v.road_lower & v.ditches,
        "路面须低于两侧场地，路边须有排水沟。",
        "Lay roads below the plots beside them, with ditches.",
    ),
)
ch.shall(
    "11.1.5(1)",
    need(v.flattest > percent("0.3"), "道路须有足以排水的纵坡。", "Give every road enough gradient to drain."),
)
ch.should(
    "11.1.5(2)",
    need(v.steepest <= percent("5"), "山丘地区的道路不宜过陡。", "Keep hill roads from being too steep.", when=HILLS),
)
ch.should("11.1.5(3)", need(v.climb <= m("500"), "连续陡坡不宜过长。", "Keep steep runs short.", when=STEEP))
ch.shall("11.1.5(4)", need(v.non_slip, "陡坡须做防滑处理。", "Treat steep runs against skidding.", when=STEEP))
ch.shall(
    "11.1.5(5)",
    need(
        (v.least_crossfall >= percent("1")) & (v.most_crossfall <= percent("3")),
        "横坡须在限值之间：干旱地区取小，多雨地区取大。",
        "Keep the crossfall within its limits: low where it is dry, high where it is wet.",
    ),
)
ch.agree(
    "11.1.5",
    v.flattest <= v.steepest,
    Text("最小纵坡大于最大纵坡。", "The flattest gradient is steeper than the steepest."),
)
ch.agree(
    "11.1.5",
    v.least_crossfall <= v.most_crossfall,
    Text("最小横坡大于最大横坡。", "The least crossfall is more than the greatest."),
)
ch.shall(
    "11.1.6",
    need(
        v.paving_suits,
        "路面材料须因地制宜，尽量就地取材。",
        "Pave with what suits the place, found locally if possible.",
    ),
)
ch.shall(
    "11.1.7",
    need(~v.banks_bare, "路堤边坡须用砌石或植草等防护。", "Protect embankments, with stone or grass for instance."),
)

# 11.2, 11.3 Water and power
ch.shall("11.2.1(1)", need(v.water_fit, "饮用水水质须达标。", "Bring the drinking water up to standard."))
ch.shall(
    "11.2.1(1)",
    need(WATER_EACH >= number("40", v.LITRE), "水量须满足用水需求。", "Supply the water that people need."),
    rulings.WATER,
)
ch.should(
    "11.2.1(2)",
    need(WATER_EACH >= number("60", v.LITRE), "每人每天宜有足够的生活用水。", "Supply enough water for each person."),
    rulings.WATER,
)
ch.shall(
    "11.2.2", need(v.supply_suits, "条件允许时须优先集中供水。", "Centralise the supply as far as conditions allow.")
)
ch.shall("11.2.3", need(v.source_ample, "须选水量足、水质好的水源。", "Choose an ample source of good water."))
ch.shall("11.2.4(1)", need(v.source_zone, "须设水源保护区。", "Set up a protected zone around the source."))
ch.must(
    "11.2.4(2)", need(~v.source_fouled, "清除一切可能污染水源的活动和设施。", "Remove whatever could foul the source.")
)
ch.shall("11.2.5", need(v.fire_water, "须设消火栓或消防水池。", "Provide hydrants or tanks for fire-fighting."))
ch.shall(
    "11.3.1",
    need(
        v.power_planned & v.lines_routed,
        "供电须统筹确定，架空线沿道路、河渠走。",
        "Plan the power supply, and run overhead lines along roads or channels.",
    ),
)
ch.should(
    "11.3.2",
    need(
        v.lines_apart, "通信线与电力线宜各走道路一侧。", "Put telephone and power lines on opposite sides of the road."
    ),
)

# 11.4 Refuse and sewage
ch.shall("11.4.1(1)", need(v.refuse_cleared, "垃圾须及时清运。", "Clear refuse promptly."))
ch.should(
    "11.4.1(2)",
    need(
        v.refuse_reach <= m("70"),
        "垃圾收集点宜靠近住户。",
        "Put a refuse point near every house.",
        when=v.refuse_points,
    ),
)
ch.should(
    "11.4.2",
    need(
        v.refuse_to_county,
        "有条件时，垃圾宜转运到县里处理。",
        "Where possible, send refuse on to the county for treatment.",
    ),
)
ch.shall(
    "11.4.3",
    need(
        v.refuse_clean,
        "收集点须保持卫生，定时消毒。",
        "Keep the refuse points sanitary and disinfected.",
        when=v.refuse_points,
    ),
)
ch.shall("11.4.4", need(v.toilets, "户厕粪便须无害化处理。", "Make the waste of household toilets harmless."))
ch.shall(
    "11.4.5", need(~v.raw_manure, "粪便须先处理，再施肥或制沼气。", "Treat manure before it goes to fields or biogas.")
)
ch.shall(
    "11.4.6",
    need(v.sewage_lawful, "雨水、污水须按国家规定排放。", "Discharge rain and sewage as the national rules ask."),
)

# 11.5 Refuge
ch.shall(
    "11.5.1",
    need(
        given(v.hall, v.hall_sound),
        "须有安全可靠、可供避难的集体用房。",
        "Provide a sound hall that can serve as a shelter.",
    ),
)
ch.shall(
    "11.5.2",
    need(
        v.hall_sited & v.hall_clear,
        "集体用房须独立、便于到达，远离危险源。",
        "Site the hall on its own, within easy reach and away from hazards.",
        when=v.hall,
    ),
)
ch.should("11.5.3", need(v.hall_shared, "提倡一房多用。", "Put the hall to several uses.", when=v.hall))
ch.shall(
    "11.5.4", need(v.open_ground, "须有兼作疏散用的公共场地。", "Provide public ground that also serves for refuge.")
)
ch.should(
    "11.5.5(1)",
    need(
        v.ground_fit & v.ground_handy,
        "公共场地宜居中、平整、不积水、有照明。",
        "Make that ground central, level, dry and lit.",
        when=v.open_ground,
    ),
)
ch.must(
    "11.5.5(2)",
    need(
        ~v.land_taken,
        "不得为大片公共场地占田、毁林、填塘。",
        "Take no fields, woods or ponds for a large public space.",
    ),
)

ANY_MISS = Missed(ch.checks)
ch.rank(NEEDS_MENDING, ANY_MISS)
ch.step(
    "2.6.1",
    given(v.moving, Missed([PLANNED])),
    conclusions.PLAN_FIRST,
    Text("村庄要迁建或合并，还没有规划。", "The village is to move or merge, and has no plan yet."),
)
ch.step(
    "2.6.2",
    given(~v.moving, Missed([PLANNED])),
    conclusions.PLAN_FIRST,
    Text("村庄较大，布局不合理，还没有规划。", "The village is large and badly laid out, and has no plan yet."),
    rulings.ADJUST_FIRST,
)
ch.step(
    "2.1.2",
    BAD_LAYOUT,
    conclusions.ADJUST_LAYOUT,
    Text("布局有须先解决的问题。", "The layout has faults that come first."),
)
ch.step(
    "1.0.9",
    ANY_MISS,
    conclusions.IMPROVE_SERVICES,
    Text("有道路或设施不符合要求。", "Some roads or services fall short."),
)
ch.step(
    "2.1.1",
    ~ANY_MISS,
    conclusions.VILLAGE_READY,
    Text("布局和设施没有须改正之处。", "Nothing in the layout or services must be changed."),
)

URGENT = [
    Note(
        "2.3.3",
        v.in_hazard,
        Text("有农房可能受到滑坡、崩塌或泥石流威胁。", "A landslide, rockfall or debris flow could reach some houses."),
        asked=VILLAGE,
    )
]
CITED = {
    "2.1.3": Cited("computed", Text("由 2.6 判定的结论。", "The conclusion that 2.6 leads to.")),
    **dict.fromkeys(
        ("2.2.1", "2.2.3"),
        Cited(
            "judged", Text("与 2.2.2 一并询问，符合其一即可。", "Asked together with 2.2.2: any one of them will do.")
        ),
    ),
    "2.5.1": Cited("informative", Text("原则性规定。", "States a principle.")),
    "11.4.7": Cited("informative", Text("列举可选的污水处理方法。", "Lists ways in which sewage may be treated.")),
}
