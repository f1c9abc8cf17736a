"""The design check: its topics in a designer's order, and its chapters in printed order."""

from rules.capacity.engineer import adverse_findings
from rules.facts import basis, blocks, frame, laying, openings, plan, roof, site, wall
from rules.facts.design import ground, timber, walls
from rules.wenchuan_2008 import (
    appendices,
    ch01_scope,
    ch03_planning,
    ch05_basics,
    ch06_foundations,
    ch07_brick,
    ch08_timber,
    ch09_earth,
    ch10_stone,
)
from rules.wenchuan_2008.common import AIM
from rules.wenchuan_2008.conclusions import REVISE

# Topics by the part of the drawing that answers them.
SECTIONS = {
    "house": [site.HOUSE, plan.PLAN, blocks.PLACING, roof.BUILD],
    "walls": [
        wall.BUILD,
        wall.MORTAR,
        openings.OPENINGS,
        openings.PIERS,
        walls.MATERIALS,
        laying.LAYING,
        walls.STONE,
        wall.CONDITION,
    ],
    "method": [basis.METHOD, basis.LOADS, basis.ENGINEER],
    "ground": [site.GROUND, ground.SITE, ground.CUSHION, ground.FOOTING, ground.STEPS, site.PLINTH, ground.DAMP],
    "ties": [
        blocks.STATE,
        laying.RINGS,
        walls.RINGS,
        laying.JUNCTIONS,
        walls.JUNCTIONS,
        walls.PARTITIONS,
        laying.ROOMS,
        laying.PARTS,
    ],
    "lintels": [openings.LINTELS, walls.LINTELS],
    "frame": [frame.POSTS, frame.FRAME, timber.FRAME, timber.TENONS],
    "roof": [roof.FLOOR, roof.SEATING, timber.SEATS, roof.TIES, timber.ROOF],
}
TOPICS = [topic for topics in SECTIONS.values() for topic in topics]
CHAPTERS = [
    each.ch
    for each in (
        ch01_scope,
        ch03_planning,
        ch05_basics,
        ch06_foundations,
        ch07_brick,
        ch08_timber,
        ch09_earth,
        ch10_stone,
    )
]
CHAPTERS.append(adverse_findings(AIM, REVISE, walls.thin_walls_approved))
CITED = {**ch01_scope.CITED, **ch03_planning.CITED, **ch05_basics.CITED, **appendices.CITED}
