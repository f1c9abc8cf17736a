"""The questions on the roof, the timbers, and what ties the house together."""

from rules.engine import CANNOT_TELL, NONE, Text
from rules.facts import frame, laying, roof
from rules.self_check.house import concrete_roof, may_have_posts, may_have_slabs, may_have_timber
from rules.self_check.model import Option, Question, between, either

_NO, _YES = Text("没有", "No"), Text("有", "Yes")
_PROP = Text(
    "别在它下面住人。马上请工匠支住，再加固或换掉。",
    "Let nobody stay under it. Have a builder prop it now, then reinforce or replace it.",
)
_MEND = Text(
    "尽快请工匠加固或换掉，房顶上别堆东西。", "Have it reinforced or replaced soon, and keep weight off the roof."
)

QUESTIONS = (
    Question(
        "rot",
        Text("木头糟了", "Rotten wood"),
        Text("梁、檩子、柱子有没有糟朽或虫蛀？", "Is any beam, roof pole or post rotten or eaten?"),
        Text(
            "够得着的地方用螺丝刀扎一扎，好木头扎不进。多看柱脚和进墙的一头。",
            "Where you can reach, poke it with a screwdriver: good wood is hard. Try post feet and ends in walls.",
        ),
        (
            Option("no", _NO, {roof.rot: "none"}),
            Option(
                "surface",
                Text("只有表面几处", "Only here and there, on the surface"),
                {roof.rot: "local"},
                Text(
                    "先堵住漏雨，再请工匠去掉糟的部分，做防腐防虫。",
                    "Stop any leak. Have the bad wood cut out and the rest treated.",
                ),
            ),
            Option(
                "deep",
                Text("有，一扎就进去很深", "Yes, it is soft deep inside"),
                {roof.rot: "severe"},
                _PROP,
            ),
        ),
        spot="beam",
        drawing="rot",
        when=may_have_timber,
    ),
    Question(
        "sag",
        Text("梁、檩子弯了", "Sagging beam"),
        Text("梁或檩子有没有压弯、压裂？", "Is any beam or roof pole sagging or breaking?"),
        Text("顺着木纹的细小干裂不算。", "Fine drying cracks along the grain do not count."),
        (
            Option("no", _NO, {roof.deformed: False, roof.load_crack: NONE}),
            Option(
                "bent",
                Text("弯了，没有裂", "It sags, but has not cracked"),
                {roof.deformed: True, roof.load_crack: NONE},
                _MEND,
            ),
            Option(
                "cracked",
                Text("弯了，还裂了口子", "It sags and has cracked"),
                {roof.deformed: True, roof.load_crack: between(1, 1000), roof.cracked_depth: between(30, 1000)},
                _PROP,
            ),
        ),
        spot="beam",
        drawing="sag",
        when=may_have_timber,
    ),
    Question(
        "joints",
        Text("木头接头不牢", "Weak joints"),
        Text("木头的接头牢不牢？", "Are the wooden joints firm?"),
        Text(
            "看接头有没有脱开，有没有扒钉、铁件或铁丝连着。",
            "Look for gaps, and for iron staples, straps or wire across each joint.",
        ),
        (
            Option("firm", Text("严实，有铁件连着", "Tight, and fastened"), {roof.joints_failed: False}),
            Option(
                "unfastened",
                Text("没脱开，但只是搭着", "In place, but nothing fastens them"),
                {roof.joints_failed: False, roof.members_joined: False},
                Text("请工匠在每个接头钉上扒钉或铁件。", "Have iron staples or straps put across every joint."),
            ),
            Option(
                "apart",
                Text("松了、脱开了，或铁件锈断了", "Loose, pulled apart or rusted through"),
                {roof.joints_failed: True, roof.members_joined: False},
                _PROP,
            ),
        ),
        spot="joint",
        drawing="joints",
        when=may_have_timber,
    ),
    Question(
        "truss",
        Text("三角木架坏了", "Bad roof triangle"),
        Text("三角木架有没有走形、烂头？", "Is a roof triangle out of shape, or bad at a corner?"),
        Text(
            "看它下垂没有、歪了没有，三个角糟没糟、劈没劈。",
            "Look for sagging or tilting, and for rot or splits at its three corners.",
        ),
        (
            Option(
                "no",
                Text("都没有，或没有这种架子", "Neither, or there is none"),
                {roof.truss_distorted: False, roof.truss_joint_damaged: False},
            ),
            Option(
                "bent",
                Text("走形了，角是好的", "Out of shape, with good corners"),
                {roof.truss_distorted: True, roof.truss_joint_damaged: False},
                _MEND,
            ),
            Option(
                "corner",
                Text("没走形，角糟了或劈了", "In shape, with a bad corner"),
                {roof.truss_distorted: False, roof.truss_joint_damaged: True},
                _MEND,
            ),
            Option(
                "both",
                Text("又走形，角又坏了", "Out of shape, with a bad corner"),
                {roof.truss_distorted: True, roof.truss_joint_damaged: True},
                _PROP,
            ),
        ),
        spot="roof",
        drawing="truss",
        when=lambda replies: replies.get("roof", CANNOT_TELL) in ("truss", "no_chord", CANNOT_TELL),
    ),
    Question(
        "slab",
        Text("水泥板坏了", "Damaged concrete"),
        Text("水泥板有没有开裂、掉块、露钢筋？", "Is the concrete cracked or flaking, or is steel showing?"),
        Text("抬头看板底和梁。一两条细纹不算。", "Look up at the slabs and beams. A hairline or two does not count."),
        (
            Option("no", Text("没有，或没有水泥板", "No, or there is no concrete"), {roof.concrete_damaged: False}),
            Option(
                "damaged",
                _YES,
                {roof.concrete_damaged: True},
                Text(
                    "别在下面睡觉。请懂行的人看是修补还是换板。",
                    "Do not sleep under it. Ask a trained person whether to mend or replace it.",
                ),
            ),
        ),
        spot="beam",
        drawing="slab",
        when=may_have_slabs,
    ),
    Question(
        "braces",
        Text("柱子没有斜撑", "Posts with no braces"),
        Text("柱子和大梁之间有没有斜撑？", "Do slanting braces join the posts to the beams?"),
        Text("看每根柱子的上头。", "Look at the top of each post."),
        (
            Option("yes", Text("都有", "Yes, on all of them"), {frame.knee_braces: True}),
            Option(
                "missing",
                Text("没有，或者不全", "No, or not on all"),
                {frame.knee_braces: False},
                Text(
                    "请工匠在柱子和梁之间加斜撑，用螺栓拧紧。",
                    "Have a builder bolt a brace between each post and its beam.",
                ),
            ),
        ),
        spot="joint",
        drawing="braces",
        when=lambda replies: replies.get("kind") == "timber" and not concrete_roof(replies),
    ),
    Question(
        "column",
        Text("柱子坏了", "Damaged post"),
        Text("柱子有没有裂、歪，或者烂脚？", "Is any post cracked, leaning or bad at the foot?"),
        Text("木柱、砖柱、水泥柱都看。", "Look at wooden, brick and concrete posts alike."),
        (
            Option("no", Text("没有，或没有柱子", "No, or there are no posts"), {frame.columns_damaged: False}),
            Option("damaged", _YES, {frame.columns_damaged: True}, _PROP),
        ),
        spot="post",
        drawing="column",
        when=may_have_posts,
    ),
    Question(
        "open_front",
        Text("前脸没有实墙", "Open front"),
        Text("房子前脸有没有实墙？", "Is there solid wall along the front?"),
        Text(
            "看门窗之间是砖石墙，还是只有柱子和木板。",
            "See what stands between the windows: masonry, or only posts and boards.",
        ),
        (
            Option("solid", Text("有实墙", "Yes, solid wall"), {laying.open_front: False}),
            Option(
                "open",
                Text("没有，全是门窗或木板", "No, only windows, doors or boards"),
                {laying.open_front: True},
                Text(
                    "请懂行的人看看，在前脸补砌几段实墙。",
                    "Ask a trained person about building lengths of solid wall into the front.",
                ),
            ),
        ),
        spot="front",
        drawing="open-front",
        when=lambda replies: replies.get("kind") == "mixed",
    ),
    Question(
        "ring",
        Text("没有圈梁", "No ring beam"),
        Text("墙顶有没有一整圈“腰带”（圈梁）？", "Does a belt run right round the top of the walls?"),
        Text(
            "它在房檐下面，是水泥的、夹钢筋的砖带，或木头的。整块现浇的水泥顶也算。可以问问盖房的人。",
            "It is under the eaves, of concrete, wood, or brick with steel in it. A roof cast in one piece counts too. Whoever built the house may know.",
        ),
        (
            Option("yes", _YES, {laying.ring_roof: either("concrete", "reinforced_brick", "mortar_band", "timber")}),
            Option(
                "missing",
                _NO,
                {laying.ring_roof: "none"},
                Text(
                    "请工匠在墙顶外面加一道圈梁，把四面墙箍在一起。",
                    "Have a ring beam added outside, to hold the walls together.",
                ),
            ),
        ),
        spot="eaves",
        drawing="ring",
    ),
    Question(
        "anchors",
        Text("山墙没有拉住", "Untied end walls"),
        Text("山墙有没有用铁件或木条拉在房架上？", "Are the end walls tied to the roof?"),
        Text(
            "从外面看山墙的尖，找贴在墙上的铁条或木条（墙揽）。",
            "From outside, look high on each end wall for iron or wooden bars.",
        ),
        (
            Option("yes", Text("两头都有", "Yes, at both ends"), {roof.gables_anchored: True}),
            Option(
                "missing",
                _NO,
                {roof.gables_anchored: False},
                Text(
                    "请工匠加墙揽，把山墙拉在檩子上。别在山墙下久待。",
                    "Have the end walls anchored to the roof poles. Do not linger under them.",
                ),
            ),
        ),
        spot="gable",
        drawing="anchors",
        when=lambda replies: replies.get("kind") in ("timber", "earth") and not concrete_roof(replies),
    ),
    Question(
        "chimney",
        Text("烟囱、矮墙没固定", "Loose chimney or low wall"),
        Text("门口上方有不牢靠的烟囱或矮墙吗？", "Is there a loose chimney or low wall above a door?"),
        Text("地震时它会掉下来，砸到往外跑的人。", "In an earthquake it falls on people as they run out."),
        (
            Option("no", Text("没有，或已经固定好", "No, or it is tied back"), {laying.chimney_loose: False}),
            Option(
                "loose",
                Text("有，没有固定", "Yes, and nothing holds it"),
                {laying.chimney_loose: True},
                Text("把它拆矮，或请工匠用角铁固定。", "Have it lowered, or tied back with steel."),
            ),
        ),
        spot="chimney",
        drawing="chimney",
    ),
)
