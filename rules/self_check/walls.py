"""The questions on the walls."""

from rules.engine import NONE, Text
from rules.facts import laying, site, wall
from rules.self_check.house import may_have_earth_walls
from rules.self_check.model import Measuring, Option, Question, between, either

# In mm. A one-yuan coin is 1.85 thick. Two are the most that stay under the 5 at which a wall is written off.
_UNDER_A_COIN, _ONE_COIN = between(0.1, 1.9), between(1.8, 3.8)
_UNDER_TWO_COINS, _TWO_COINS = between(0.1, 3.8), between(3.6, 500)
_ANY_WIDTH = between(0.1, 500)

_COIN = Measuring(
    "measure-coin",
    Text(
        "拿一元硬币，用边往缝最宽的地方插。一枚插得进，再把两枚叠起来试。",
        "Push the edge of a one-yuan coin (2 mm thick) into the widest part. If it goes in, try two held together.",
    ),
)
_NO = Text("没有", "No")
_WIDE = Text("有，两枚硬币能一起插进去", "Yes, and two coins go in together")
_REBUILD = Text(
    "人离这面墙远点。请工匠先支住房顶，再由懂行的人定怎么修。",
    "Keep away from this wall. Have a builder prop the roof, and a trained person decide on the repair.",
)
_FILL = Text(
    "在缝两头画记号、写日期，看它长不长。请工匠找出原因再灌缝。",
    "Mark and date its ends to see if it grows. Have a builder find the cause and fill it.",
)

QUESTIONS = (
    Question(
        "sinking",
        Text("地基下沉", "Sinking"),
        Text("房子有没有一头下沉，墙上裂出斜缝？", "Has one end sunk, with slanting cracks in the wall?"),
        Text("绕房子走一圈，看墙根和窗角。", "Walk round the house. Look near the ground and at window corners."),
        (
            Option("no", _NO, {site.settlement: "none", site.settlement_crack: NONE}),
            Option(
                "narrow",
                Text("有，但两枚硬币插不进", "Yes, but two coins do not go in"),
                {
                    site.settlement: either("slight", "serious"),
                    site.settlement_crack: _UNDER_TWO_COINS,
                    wall.crack: _UNDER_TWO_COINS,
                },
                Text(
                    "别让水泡墙根。在缝上画记号；缝还在长，就赶紧请人看地基。",
                    "Keep water off the wall's foot. Mark the crack; if it grows, have the foundations seen soon.",
                ),
            ),
            Option(
                "wide",
                _WIDE,
                {
                    site.settlement: either("slight", "serious"),
                    site.settlement_crack: _TWO_COINS,
                    wall.crack: _TWO_COINS,
                },
                Text(
                    "人离这面墙远点。请懂行的人先看地基，再修墙。",
                    "Keep away from this wall. A trained person must see to the foundations before the wall is mended.",
                ),
            ),
        ),
        spot="wall",
        drawing="sinking",
        measuring=_COIN,
    ),
    Question(
        "crack",
        Text("墙上的裂缝", "Cracked wall"),
        Text("墙上有没有裂缝？", "Is there a crack in any wall?"),
        Text(
            "里外都看，找最宽的一条。只在墙皮上的细纹不算。",
            "Find the widest, inside or out. Hairlines in the plaster do not count.",
        ),
        (
            Option("no", _NO, {wall.crack: NONE}),
            Option(
                "thin", Text("有，一枚硬币插不进", "Yes, but a coin does not go in"), {wall.crack: _UNDER_A_COIN}, _FILL
            ),
            Option(
                "one_coin",
                Text("有，一枚插得进，两枚插不进", "Yes, one coin goes in but two do not"),
                {wall.crack: _ONE_COIN},
                _FILL,
            ),
            Option("wide", _WIDE, {wall.crack: _TWO_COINS}, _REBUILD),
        ),
        spot="wall",
        drawing="crack",
        measuring=_COIN,
    ),
    Question(
        "corner",
        Text("墙角裂开", "Split corner"),
        Text("墙角有没有从上到下裂开？", "Has a corner split from top to bottom?"),
        Text("看两面墙接头的地方，是不是裂透了。", "Look where two walls meet, for a gap that goes right through."),
        (
            Option("no", _NO, {wall.junction_split: False}),
            Option(
                "split",
                Text("有，裂透了", "Yes, right through"),
                {wall.junction_split: True, wall.crack: _ANY_WIDTH},
                _REBUILD,
            ),
        ),
        spot="wall",
        drawing="corner",
    ),
    Question(
        "lean",
        Text("墙歪了", "Leaning wall"),
        Text("有没有墙歪了，或者鼓肚子？", "Does any wall lean or bulge?"),
        Text("站在墙角，顺着墙面看过去。", "Stand at a corner and look along the wall."),
        (
            Option(
                "no", Text("没有，都是直的", "No, all are straight"), {wall.leaning: False, wall.too_slender: False}
            ),
            Option(
                "leans",
                Text("有，看得出歪了或鼓了", "Yes, I can see it lean or bulge"),
                {wall.leaning: True, wall.too_slender: either(False, True)},
                _REBUILD,
            ),
        ),
        spot="wall",
        drawing="lean",
        measuring=Measuring(
            "measure-plumb",
            Text(
                "线上拴个重东西，吊在墙边。线到墙的距离上下一样，墙就是直的。一眼就看出歪的墙，别靠近。",
                "Hang a weight on a string beside the wall. A straight wall is as far from it at the top as at the bottom. Do not go near a wall that plainly leans.",
            ),
        ),
    ),
    Question(
        "hollow",
        Text("墙空鼓", "Hollow wall"),
        Text("墙有没有里外分层、空鼓？", "Is any wall coming apart in layers?"),
        Text(
            "轻轻敲一敲，分了层的地方声音发空。只是墙皮起壳不算。",
            "Knock gently: a parted place sounds hollow. Loose plaster alone does not count.",
        ),
        (
            Option("no", _NO, {wall.hollow: "none"}),
            Option(
                "patch",
                Text("只有一小块", "Only a small patch"),
                {wall.hollow: "local"},
                Text("请工匠灌浆，或把这一块拆了重砌。", "Have a builder grout the patch or lay it again."),
            ),
            Option(
                "large",
                Text("有一大片，或已经鼓出来", "A large area, or it is swelling out"),
                {wall.hollow: "plain"},
                _REBUILD,
            ),
        ),
        spot="wall",
        drawing="hollow",
    ),
    Question(
        "crumbling",
        Text("墙酥了", "Crumbling wall"),
        Text("墙有没有发酥、掉渣？", "Is any wall crumbling?"),
        Text("多看墙根，用手指抠一抠砖、石头或土坯。", "Look low down. Rub the brick, stone or earth with a finger."),
        (
            Option("no", Text("没有，或只掉一点粉", "No, or just a little dust"), {wall.decay: "none"}),
            Option(
                "patches",
                Text("有几处酥得厉害", "Badly, in a few places"),
                {wall.decay: "severe"},
                Text(
                    "请工匠换掉酥的部分，把墙根的水排走。",
                    "Have the soft parts replaced, and drain water away from the wall.",
                ),
            ),
            Option("large", Text("一大片都酥了", "Over a large area"), {wall.decay: "widespread"}, _REBUILD),
        ),
        spot="wall",
        drawing="crumbling",
    ),
    Question(
        "worn",
        Text("土墙变薄", "Worn earth wall"),
        Text("土墙有没有被雨水、碱蚀掏薄？", "Has rain or salt eaten into an earth wall?"),
        Text("找凹进去最深的地方。", "Find the deepest hollow."),
        (
            Option("no", Text("没有，或没有土墙", "No, or there is no earth wall"), {wall.loss: NONE}),
            Option(
                "shallow",
                Text("有，不到 6 厘米深", "Yes, less than 6 cm deep"),
                {wall.loss: between(1, 60)},
                Text(
                    "请工匠补好，墙根用砖石护住，不让雨水泡。",
                    "Have it filled, and shield the wall's foot with brick or stone.",
                ),
                presumes={wall.thickness: between(250, 1500)},  # 7.2.2
            ),
            # 6 cm is about a quarter of the thinnest bearing wall of 7.2.2. How far it spreads is not asked.
            Option(
                "deep",
                Text("有，6 厘米深或更深", "Yes, 6 cm deep or more"),
                {wall.loss: between(60, 1500), wall.decay: either("severe", "widespread")},
                _REBUILD,
            ),
        ),
        spot="wall",
        drawing="worn",
        measuring=Measuring(
            "measure-tape",
            Text(
                "把直木条贴在墙面上，用卷尺量木条到坑底有多深。墙两面都有坑，就加起来。",
                "Hold a straight stick against the wall. Measure from it to the back of the hollow. If both faces are worn, add them.",
            ),
        ),
        when=may_have_earth_walls,
    ),
    Question(
        "stones",
        Text("石墙砌得不好", "Badly laid stone"),
        Text("石头墙砌得牢不牢？", "Are the stone walls well laid?"),
        Text(
            "好的墙一层压一层，石头不晃。抠开勾缝，看里面是不是泥。院墙不算。",
            "Good stones lie flat, overlap and do not rock. Look behind the pointing for mud. Leave out yard walls.",
        ),
        (
            Option("no_stone", Text("没有石头墙", "There are no stone walls")),
            Option("neat", Text("整齐，用水泥或白灰砌的", "Neat, and laid in cement or lime"), {wall.laying: "good"}),
            Option(
                "mud",
                Text("整齐，但是用泥砌的或干垒的", "Neat, but laid in mud or dry"),
                {laying.mud_mortar: True, wall.material: either(*wall.STONE)},
                Text(
                    "这种墙地震时最容易塌。请申请鉴定，问问是灌浆、挂网抹灰还是重砌。",
                    "Such walls are the first to fall in an earthquake. Ask for an appraisal, and whether to grout, face or rebuild them.",
                ),
            ),
            Option(
                "uneven",
                Text("不整齐，但不松动", "Uneven, but not loose"),
                {wall.laying: "poor", wall.material: either(*wall.STONE)},
                Text(
                    "请工匠用水泥砂浆灌缝，问问要不要挂网抹灰。",
                    "Have the joints filled with cement mortar, and ask about a mesh facing.",
                ),
            ),
            Option(
                "loose",
                Text("乱堆的，石头松动或往下掉", "Heaped up, with loose or fallen stones"),
                {wall.laying: "very_poor", wall.material: either(*wall.STONE)},
                _REBUILD,
            ),
        ),
        spot="wall",
        drawing="stones",
    ),
    Question(
        "under_beam",
        Text("墙被压裂", "Crushed wall"),
        Text("墙有没有被压出竖着的裂缝？", "Has weight cracked a wall straight down?"),
        Text("重点看大梁、木架搁在墙上的地方。", "Look above all under the ends of beams."),
        (
            Option("no", _NO, {wall.crack_under_beam: False, wall.crush_width: NONE}),
            Option(
                "narrow",
                Text("有，但两枚硬币插不进", "Yes, but two coins do not go in"),
                {
                    wall.crack_under_beam: either(False, True),
                    wall.crush_width: _UNDER_TWO_COINS,
                    wall.crack: _UNDER_TWO_COINS,
                },
                Text(
                    "尽快请工匠支住大梁，灌缝，在梁下加垫块或砖垛。",
                    "Soon, have a builder prop the beam, fill the crack and add a pad or pier under it.",
                ),
            ),
            Option(
                "wide",
                _WIDE,
                {wall.crack_under_beam: either(False, True), wall.crush_width: _TWO_COINS, wall.crack: _TWO_COINS},
                _REBUILD,
            ),
        ),
        spot="wall",
        drawing="under-beam",
        measuring=_COIN,
    ),
)
