"""A section's page under its drawing. `each` may name one thing on it: `wall:1-front`, `block:b` or `add:back`."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from markupsafe import Markup

from rules.engine import Fact, Member, Outcome, Text, Topic
from rules.facts import blocks, layers, openings, places, plan, wall
from rules.facts.wording import asks
from rules.geometry import MAIN
from rules.geometry.piers import piers
from webapp.editor import additions
from webapp.editor.openings import free_stretches
from webapp.records.answers.stored_answers import ANSWER
from webapp.reports.drawing import elevation
from webapp.reports.drawing.plan import NOT_DRAWN, PlanDrawing
from webapp.reports.drawing.shapes import GREY, LOOKS, WIDTH, Shown, label_of, text
from webapp.reports.drawing.sketch import Sketch
from webapp.survey.fields import Block, Question
from webapp.survey.questionnaire import Section, Walk

MARGIN, REACH, THUMB = 16, 27, 34  # round the plan; from a wall to its plus sign; the least width that can be tapped
_OF_ANY_WALL = (wall.material, wall.thickness, wall.mortar_given, layers.base, layers.skin)
_SIZES = (plan.storeys, plan.bay_width, plan.wall_present, plan.wall_start, plan.wall_extent, wall.thickness)
_DRAWN = ("plan.", "block.", openings.openings.id, *(fact.id for fact in _SIZES))  # how those answers' keys begin
_NOT_MET = Outcome.NOT_MET
_SIDE = Text("在{way}面加", "Add to the {way}")
_FLUSH = Text("靠{end}", "At the {end}")
_STEPS = ("answer", "draw", "confirm")
_ADDED, _CHECKED = Text("刚加的部分", "The added block"), Text("刚才的核对", "The confirmation")
_AS_THE_MAIN = Text("同主体", "As the main block")
_THE_REST = Text("这道墙的做法和现状", "How it is built, and its state")


class Step(NamedTuple):
    change_id: str
    name: Text


class Target(NamedTuple):
    """A rectangle of a drawing that can be tapped."""

    each: str
    name: Text
    x: float
    y: float
    width: float
    height: float


class Storey(NamedTuple):
    name: Text
    label: str
    width: float
    height: float
    shapes: Markup
    targets: list[Target]  # the last lies on top
    pluses: list[Target]


class Face(NamedTuple):
    height: float
    shapes: Markup
    slots: list[Target]  # `each` is the distance to the middle of a free stretch
    is_schematic: bool


class Editor:
    def __init__(self, walk: Walk, section: Section, each: str, language: str, *, adds: bool) -> None:
        self._walk, self._section, self._each, self._language = walk, section, each, language
        self._survey, self._context = walk.survey, walk.assessment.context
        self._adds = adds and blocks.kind.id in self._survey.standard.facts
        kind, _, id = each.partition(":")
        self.wall = self._sketch.plan.walls.get(id) if kind == "wall" else None
        self.block = id if kind == "block" and f"{blocks.kind.id}@{id}" in self._survey.given else None
        self.side = id if kind == "add" and id in places.SIDES and self._adds else None

    @cached_property
    def _sketch(self) -> Sketch:
        return Sketch.of(self._context)

    @property
    def drawn_from(self) -> object:
        """All that the storeys' drawings and their names depend on."""
        given, values = self._survey.given, self._context.values
        failed = {each.member.id for each in self._walk.assessment.findings if each.outcome is _NOT_MET and each.member}
        return self._each, sorted(failed), [(k, given.get(k, values[k])) for k in values if k.startswith(_DRAWN)]

    @property
    def title(self) -> Text | None:
        """Of the one thing that the page is about."""
        if self.wall:
            return self._sketch.member(self.wall).name
        return self._sketch.title(self.block) if self.block else self._side_name(self.side) if self.side else None

    def cards(self) -> list[Block]:
        if self.wall:
            return list(self._of_wall(self._sketch.member(self.wall)))
        if self.block:
            return [self._of_block(self.block)]
        return [] if self.side else list(self._walk.blocks(self._section, self._each))

    @property
    def storeys(self) -> Iterator[Storey]:
        shown = {self.wall.id: Shown(LOOKS["within"])} if self.wall else None
        for level in [self.wall.level] if self.wall else range(1, self._sketch.storeys + 1):
            drawing = PlanDrawing(self._survey, level, self._language, shown, MARGIN)
            pluses = list(self._pluses(drawing)) if level == 1 and self._adds and not self.wall else []
            name, shapes = places.storey(MAIN, level).name, Markup("".join(drawing.house()))
            yield Storey(name, drawing.label, drawing.width, drawing.foot + 50, shapes, self._targets(drawing), pluses)

    @property
    def left_out(self) -> list[tuple[str, Text]]:
        missing = (id for id in self._sketch.letters if id not in self._sketch.plan.blocks)
        return [(f"block:{id}", NOT_DRAWN.format(block=self._sketch.title(id))) for id in missing]

    @cached_property
    def face(self) -> Face | None:
        """The wall seen straight on, with the width of each pier over it."""
        own, sketch = self.wall, self._sketch
        if own is None or sketch.stands(own) is not True:
            return None
        face = elevation.face_alone(sketch, own, lowest=104)
        face = face._replace(foot=face.foot + 10)
        shapes = [*elevation.wall_face(sketch, own, face, None, self._language)]
        shapes += elevation.wall_ends(sketch, own, face, self._language)
        rows, holes, top = sketch.openings(own), sorted(sketch.holes(own)), face.foot - face.tall
        if holes and not sketch.is_schematic(own):
            for start, pier in zip([0, *(each.end for each in holes)], piers(own.length, rows), strict=False):
                x = face.along(own, start + float(pier.width) / 2)
                shapes.append(text(min(max(x, 14), WIDTH - 14), top - 5, label_of(max(pier.width, 0)), GREY, 11))
        slots = []
        for start, end in (
            () if f"{openings.openings.id}@{own.id}" in self._survey.disputed else free_stretches(sketch, own)
        ):
            middle, room = (start + end) / 2, face.along(own, end) - face.along(own, start)
            if room >= THUMB:
                width, name = min(room - 2, 56), Text.same(f"{middle:.1f} m")
                slots.append(
                    Target(f"{middle:.2f}", name, face.along(own, middle) - width / 2, top + 2, width, face.tall - 4)
                )
        return Face(face.foot + 32, Markup("".join(shapes)), slots, sketch.is_schematic(own))

    @property
    def additions(self) -> list[additions.Addition]:
        return additions.at(self.side) if self.side else []

    @property
    def corners(self) -> list[tuple[str, Text]]:
        """The ends of the side, by the answer that each gives."""
        ends = plan.end_names(self._context, places.wall(MAIN, 1, self.side or "front"))
        return [(code, _FLUSH.format(end=name)) for code, name in zip(("start", "end"), ends, strict=True)]

    @property
    def letter(self) -> str:
        return additions.free_letter(self._survey) or ""

    @property
    def last_step(self) -> Step | None:
        """The last answer or tap, passing over those that were undone, if it can be undone from here.

        That is one about the plan or the walls. A defect is taken back only where it shows, or in the history.
        """
        state, known, undone = self._survey.state, self._survey.standard.facts, set[str]()
        for change in reversed(self._survey.changes):
            undone.update(change.replaces if change.action == "undo" else ())
            if change.id in undone or change.action in ("undo", "assess"):
                continue
            keys = [key for key in change.values if key.startswith(ANSWER)]
            ids = {key.removeprefix(ANSWER).partition("@")[0] for key in keys}
            facts = [known[id] for id in filter(ids.__contains__, known)]
            drawn = all(self._walk.section_of(fact.id) in self._drawn_in and not fact.adverse for fact in facts)
            if not (facts and drawn and state and change.id in state.heads(keys) and change.action in _STEPS):
                return None
            added = any(fact is blocks.kind for fact in facts) and change.action == "draw"
            return Step(change.id, _ADDED if added else _CHECKED if change.action == "confirm" else asks(facts[0]))
        return None

    @cached_property
    def _drawn_in(self) -> list[Section]:
        ids = (plan.bays.id, blocks.kind.id, wall.material.id)
        return list(dict.fromkeys(filter(None, map(self._walk.section_of, ids))))

    def _side_name(self, side: str) -> Text:
        facing = plan.facing_of(self._context)
        return _SIDE.format(way=places.COMPASS[places.towards(facing, side)] if facing else places.SIDES[side])

    def _targets(self, drawing: PlanDrawing) -> list[Target]:
        found = [Target(f"block:{b.id}", self._sketch.title(b.id), *drawing.box(b)) for b in drawing.blocks[1:]]
        for each in sorted(drawing.walls, key=lambda each: each.along == "y"):
            (x1, x2), (y1, y2) = map(sorted, zip(*(drawing.point(each, end) for end in each.stretch), strict=True))
            half = min(THUMB / 2, min(drawing.box(each.block)[2:]) / 3.2)
            dx, dy = (-half / 2, half) if each.along == "x" else (half, -half / 2)
            box = x1 - dx, y1 - dy, max(x2 - x1 + 2 * dx, 1), max(y2 - y1 + 2 * dy, 1)
            found.append(Target(f"wall:{each.id}", self._sketch.member(each).name, *box))
        return found

    def _pluses(self, drawing: PlanDrawing) -> Iterator[Target]:
        for side, (dx, dy) in {"front": (0, 1), "back": (0, -1), "left": (-1, 0), "right": (1, 0)}.items():
            outer = self._sketch.plan.walls[f"1-{side}"]
            if (middle := drawing.longest_free(outer)) is not None:
                x, y = drawing.point(outer, middle)
                yield Target(f"add:{side}", self._side_name(side), x + dx * REACH, y + dy * REACH, 0, 0)

    def _questions(self, facts: Sequence[Fact], member: Member, offered: tuple[Fact, ...]) -> Iterator[Question]:
        for fact in facts:
            key = fact.key(member)
            if key in self._walk.assessment.asked or fact in offered:
                question = self._walk.question(fact, {key: member})
                question.fields[0].label = None
                yield question

    def _of_wall(self, member: Member) -> Iterator[Block]:
        facts = [fact for fact in self._walk.every_fact if fact.owner is plan.WALLS]
        first: list[Fact] = [openings.openings]
        offered: tuple[Fact, ...] = (openings.openings, *_OF_ANY_WALL, *self._walk.volunteered)
        if "inner" in member.tags:
            first, offered = (
                [plan.wall_present, *first],
                (*offered, plan.wall_present, plan.wall_start, plan.wall_extent),
            )
        if self._context.values.get(layers.base.key(member)) in wall.STONE:
            offered = (*offered, *layers.LAYERS.facts)
        if self.face is None:
            facts, first = [], [plan.wall_present]
        lead = list(self._questions(first, member, offered))
        lead[-1].unfolded = True
        yield self._walk.card(Topic("wall", member.name), lead)
        if rest := list(self._questions([fact for fact in facts if fact not in first], member, offered)):
            is_alike = member.part is not None and self._context.values.get(blocks.same_walls.key(member)) is True
            for question in rest:
                question.optional |= question.fact.sound is not None or question.fact in wall.MORTAR.facts
                if is_alike and question.fact in _OF_ANY_WALL and question.keys[0] not in self._walk.assessment.asked:
                    question.instead = _AS_THE_MAIN
            card = self._walk.card(Topic("wall-rest", _THE_REST), rest)
            card.could_be_sound = []
            yield card

    def _of_block(self, letter: str) -> Block:
        """Its place, sizes, roof and walls. Its state is looked at with the rest of the house."""
        cards = (card for section in self._drawn_in for card in self._walk.blocks(section, letter))
        questions = [each for card in cards if card.topic.id == f"block-{letter}" for each in card.questions]
        asked = {each.fact for each in questions}
        if letter in self._sketch.letters:
            rarer = [fact for fact in (blocks.beside, blocks.gap) if fact not in asked]
            questions += self._questions(rarer, blocks.block(letter), tuple(rarer))
        return self._walk.card(Topic(f"block-{letter}", self._sketch.title(letter)), questions)
