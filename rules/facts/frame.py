"""Posts, columns and the timber frame."""

from rules.engine import Text, Topic
from rules.engine.units import M2, MM, PERCENT
from rules.facts.blocks import BLOCKS, same_state, same_walls

POSTS = Topic("posts", Text("柱", "Posts and columns"), copyable=True)

columns = POSTS.choice(
    "column.material",
    "承重柱的材料",
    "What the bearing columns are made of",
    timber=("木柱", "Timber"),
    concrete=("钢筋混凝土柱", "Reinforced concrete"),
    timber_and_concrete=("木柱和混凝土柱都有", "Some timber, some concrete"),
    masonry=("有砖柱或石柱", "Some or all brick or stone"),
    none=("没有柱", "There are none"),
)
tip = POSTS.number(
    "post.tip_mm",
    "承重木柱的最小梢径",
    "Smallest tip diameter of a bearing post",
    MM,
    "30~1000",
    "80~450",
    hint=Text("量柱子细头的直径。", "Measure across the thin end."),
)
area = POSTS.number(
    "post.area_m2",
    "室内单根木柱承担的最大面积",
    "Largest area carried by one indoor timber post",
    M2,
    "0.5~150",
    "3~40",
    none=Text("室内没有木柱", "No indoor timber post"),
    hint=Text(
        "两个方向各取到相邻墙、柱距离的一半，相乘。",
        "Reach halfway to the next wall or post in each direction, and multiply.",
    ),
)

FRAME = Topic("frame", Text("木构架", "The frame"))

splice = FRAME.choice(
    "post.splice",
    "木柱的接头",
    "Splices in the posts",
    none=("没有接头", "None"),
    strengthened=("有，已加固", "Yes, strengthened"),
    plain=("有，未加固", "Yes, not strengthened"),
    sound="none",
)
notch = FRAME.number(
    "post.notch_percent",
    "木柱同一高度开槽占截面的比例",
    "Share of a post's section cut away at one level",
    PERCENT,
    "0~100",
    "1~80",
    none=Text("没有开槽", "No notches"),
    sound="none",
)
on_stones = FRAME.detail(
    "post.ironed_to_stones",
    "木柱是否立在柱脚石上，并用铁件连接？",
    "Does each post stand on a base stone, fixed with iron?",
)
buried = FRAME.defect(
    "post.buried_untreated", "是否有未经处理的木柱直接埋在土里？", "Is an untreated post buried in the ground?"
)
continuous = FRAME.detail("post.continuous", "木柱是否上下层连续？", "Do the posts run through both storeys?")
knee_braces = FRAME.detail(
    "frame.knee_braces", "屋架或木梁与柱之间是否有斜撑？", "Do knee braces join the trusses or beams to the posts?"
)
row_braces = FRAME.detail(
    "frame.row_braces",
    "沿每一列柱，两头的开间和中间每隔一间，柱与龙骨之间是否都有斜撑？",
    "In each row of posts, do braces join posts to joists in the end bays and every other bay?",
)
joints_secured = FRAME.detail(
    "frame.joints_secured",
    "柱、梁、屋架的每个节点是否都连接牢靠？",
    "Is every joint of the frame reliably fastened?",
    Text(
        "如榫卯加木销、螺栓、扒钉或铁件；只是浮搁的不算。",
        "Pegged tenons, bolts, dogs or straps. One timber merely resting on another does not count.",
    ),
)
walls_tied = FRAME.detail(
    "frame.walls_tied_to_posts",
    "围护墙与木柱之间是否有拉结？",
    "Are the walls tied to the posts?",
    Text(
        "如铁丝、钢筋或铁件；只是贴着柱子砌的不算。",
        "With wire, bars or straps. Merely touching the post does not count.",
    ),
    hidden=True,
)
walls_outside = FRAME.detail(
    "frame.walls_outside_posts", "围护墙是否砌在木柱外侧？", "Do the walls stand outside the posts?"
)
posts_buried_in_walls = FRAME.defect(
    "frame.posts_walled_in", "是否有木柱全部包在墙里？", "Is any post wholly built into a wall?"
)
columns_damaged = FRAME.defect(
    "column.damaged",
    "承重柱是否严重开裂、倾斜、露筋或根部腐朽？",
    "Is a column badly cracked, leaning, bare to its bars or rotten at the foot?",
)
tie_columns = FRAME.yes_no(
    "walls.tie_columns", "墙内是否有钢筋混凝土构造柱？", "Are there concrete tie columns in the walls?"
)

BLOCKS.own(POSTS.facts, same_walls)
BLOCKS.own(FRAME.facts, same_state)
