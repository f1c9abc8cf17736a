"""Our readings of appendix A for houses that are not one plain box. Both rural standards use them."""

from rules.engine import Ruling, Text

BLOCKS = Ruling(
    "Q90",
    "A.1.1, A.1.3, A.1.4, A.1.5",
    Text(
        "共用墙体的各部分一起验算；自有四面墙的分开验算，以最差的为准。楼层剪力按各部分本层及以上的实际重量分到各部分，在一个部分之内按平面均布。木楼、屋盖下，各墙承担它旁边的面积，不通长的墙只算它穿过的范围；相连且高差不超过 0.5 m 的混凝土板算作一整片。只是把房屋接长、做法又相同的部分，合为一个部分。",
        "Blocks that share a wall are checked together; one with four walls of its own is checked apart, and the worst decides. A storey's shear goes to the blocks by the real weight of each, at and above that storey, and is even within a block. Under timber each wall takes the area beside it, and a part-length wall only where it crosses. Concrete slabs that meet within 0.5 m of one level act as one. A block that only lengthens another, and is built alike, is taken as part of it.",
    ),
)
TORSION = Ruling(
    "Q91",
    "A.1.4, A.1.5",
    Text(
        "附录 A 不计扭转。混凝土楼、屋盖下，平面不是一个矩形，或刚度中心偏离质心超过该方向尺寸的 1/10 时，本软件计入扭转：只增加剪力，不减少；预制板只对按刚度分配的一半计入。计算书并列两个数值。1/10 是本软件自定的。",
        "Appendix A has no torsion. Anju adds it under a concrete floor or roof where the plan is not one rectangle, or the centre of stiffness is more than a tenth of the plan's size from the centre of mass. It only ever adds shear, and under planks acts on the half that is shared by stiffness. The sheet prints both figures. The tenth is our own choice.",
    ),
)
PENTHOUSE = Ruling(
    "Q92",
    "A.1.2",
    Text(
        "上层面积不到下层 30% 的，按突出屋面的小屋处理：比照 GB 50011 第 5.2.4 条，本层剪力乘以 3，增大的部分不往下传。30% 这个界限未经原文核对。",
        "An upper storey of under 30% of the area below is a penthouse. As in GB 50011 5.2.4, its own shear is tripled, and the increase is not passed down. The 30% has not been checked against a text.",
    ),
)
LAYERS = Ruling(
    "Q93",
    "2.0.5-2, A.2.1",
    Text(
        "下部石砌、上部另一种材料的墙，两部分各按本材料一章对材料、砌筑和墙厚的规定检查，并各在最弱的截面上承担全部剪力，石砌体只到窗台的也是如此；刚度按上部计。高 1.8 m 及以上，或在石砌体以上放不下的洞口，按门计。外包砖只计重量，不计承载力。",
        "In a wall of stone below another material, each part is held to its own chapter for material, laying and thickness. Each carries the whole shear at its weakest section, even where the stone ends below the sills; stiffness is the upper part's. An opening 1.8 m high or more, or too tall to fit above the stone, is taken as a door. A brick skin adds weight and no strength.",
    ),
)
SHAPES = (BLOCKS, TORSION, PENTHOUSE, LAYERS)
