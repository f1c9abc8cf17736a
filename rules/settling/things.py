"""What would settle an incomplete result, and what each outcome would give."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple

from rules.engine import Answers, Assessment, Conclusion, Fact, Gap, Reason, Text, Value, assess
from rules.facts import basis, wall
from rules.settling.trials import Limit, Opened, Trial, Trials, conflicts, estimates, with_gaps
from rules.settling.ways import ENGINEER, MEASURE, MORTAR, WAYS, Way, way_of

# Past any of these, outcomes are not tried: there are too many to read, or they would take too long.
MOST_FACTS, MOST_BLANK, MOST_FINDINGS = 24, 6, 1500
MOST_TRIALS = 70  # after which no further question is tried. Half may go to finding the best answers
_METHODS = ((basis.method, "table", "calculation"), (basis.method, "calculation", "engineer"))
_OR = Text.same(" / ")


class Result(NamedTuple):
    """What some answers would give. Unless it holds `at_once`, that is with the best of every other answer."""

    answers: Text
    conclusion: Conclusion
    at_once: bool


class Question(NamedTuple):
    fact: Fact
    keys: list[str]
    results: list[Result]


class Thing(NamedTuple):
    way: Way
    questions: list[Question]
    whys: list[Text]
    at_best: Conclusion | None  # once every thing is done


def to_settle(assessment: Assessment) -> list[Thing]:
    """At most one thing for each way, easiest first. It assesses the house some dozens of times."""
    if not assessment.conclusion.pending:
        return []
    opened = with_gaps(assessment, {})
    if not _can_be_tried(assessment, opened):
        return _things(assessment, assessment, opened, {}, None)
    trials, switches = _choose_method(assessment)
    best, chosen = _best(trials)
    if best.found.conclusion.pending:
        trials, switches, best, chosen = Trials(assessment), {}, Trial(assessment, opened), {}
    named = {fact: dict(gaps) for fact, gaps in best.opened.items()}
    results = {fact: list(_results(trials, best, chosen, fact, named)) for fact in best.opened}
    for fact in sorted(results, key=lambda fact: WAYS.index(_way(assessment, named[fact]))):
        if results[fact] and all(each.at_once for each in results[fact]):  # whatever it shows, nothing else is needed
            named = {fact: named[fact]}
            break
    at_best = None if best.found.conclusion.pending else best.found.conclusion
    return _things(assessment, trials.start, {**switches, **named}, results, at_best)


def _can_be_tried(found: Assessment, opened: Opened) -> bool:
    blank = [gaps for gaps in opened.values() if any(gap.reason is Reason.UNANSWERED for gap in gaps.values())]
    blank = [gaps for gaps in blank if _way(found, gaps) is MEASURE]
    return len(opened) <= MOST_FACTS and len(blank) <= MOST_BLANK and len(found.findings) <= MOST_FINDINGS


def _way(found: Assessment, gaps: Mapping[str, Gap]) -> Way:
    return max((way_of(found.standard, gap) for gap in gaps.values()), key=WAYS.index)


def _off_table(found: Assessment) -> bool:
    return found.conclusion.pending and any(gap.reason is Reason.OFF_TABLE and not gap.key for gap in found.missing)


def _choose_method(found: Assessment) -> tuple[Trials, Opened]:
    """Where a table or the calculation cannot reach the house whatever is answered, the next method is needed."""
    trials, switches = Trials(found), dict[Fact, dict[str, Gap]]()
    for fact, now, then in (*_METHODS, (basis.limits, "stand_in", "engineer")):
        start = trials.start
        if start.answers.values.get(fact.id) != now:
            continue
        if not _off_table(before := trials.complete(with_gaps(start, {}), {}).found):
            break
        other = Trials(
            assess(start.standard, Answers({**start.answers.values, fact.id: then}, start.answers.unconfirmed))
        )
        after = other.complete(with_gaps(other.start, {}), {}).found
        if then == "calculation" or _whys(before) - _whys(after) or fact is basis.limits:
            reason = Reason.OFF_TABLE if then == "engineer" else Reason.UNANSWERED
            whys = sorted(_whys(before), key=lambda why: why.en)
            trials, switches[fact] = other, {fact.id: Gap(reason, fact.id, next(iter(whys), None))}
    return trials, switches


def _whys(found: Assessment) -> set[Text]:
    return {gap.why for gap in found.missing if gap.why and not gap.key}


def _best(trials: Trials) -> tuple[Trial, dict[Fact, Value]]:
    """The answers that give the best conclusion, found one question at a time."""
    chosen: dict[Fact, Value] = {}
    best = trials.complete(with_gaps(trials.start, {}), chosen)
    for fact in list(best.opened)[:MOST_FACTS]:
        if (
            best.found.conclusion is (trials.start.so_far or trials.start.standard.meets)
            or trials.count > MOST_TRIALS / 2
        ):
            break
        for answer in trials.candidates(fact, best.opened[fact])[1:]:
            if (other := trials.complete(best.opened, chosen | {fact: answer})).rank < best.rank:
                best, chosen[fact] = other, answer
    return best, chosen


def _results(
    trials: Trials, best: Trial, chosen: dict[Fact, Value], fact: Fact, named: dict[Fact, dict[str, Gap]]
) -> Iterator[Result]:
    """It adds to `named` the unsettled answers, and the engineer's findings, that some outcome would come to need."""
    gaps, start = best.opened[fact], trials.start
    answers, found = trials.candidates(fact, gaps), dict[tuple[Conclusion, bool], list[Value]]()
    for answer in answers if len(answers) > 1 and trials.count < MOST_TRIALS else ():
        is_best = answer == chosen.get(fact, answers[0]) and not best.found.conclusion.pending
        if not (is_best and not best.found.conclusion.stands):
            alone = trials.alone(fact, gaps, answer)
            if conflicts(alone) > conflicts(start):  # the other answers rule this one out
                continue
            if alone.conclusion.stands:
                found.setdefault((alone.conclusion, True), []).append(answer)
                continue
        trial = best if is_best else trials.complete(best.opened, chosen | {fact: answer})
        found.setdefault((trial.found.conclusion, False), []).append(answer)
        for other, more in trial.opened.items():
            for key, gap in more.items():
                if key in start.answers.values:
                    named.setdefault(other, {}).setdefault(key, gap)
    if best.found.conclusion.pending and all(conclusion.pending for conclusion, _ in found):
        return
    for (conclusion, at_once), alike in sorted(found.items(), key=lambda each: each[0][0].severity):
        words = (
            Text("不论结果如何", "Whatever it shows")
            if len(found) == 1
            else _words(fact, trials.limit(fact, gaps), alike, answers)
        )
        yield Result(words, conclusion, at_once)


def _words(fact: Fact, limit: Limit | None, alike: list[Value], tried: list[Value]) -> Text:
    """Numbers that are all of those tried on one side of a limit are worded by that limit."""
    words = {each: fact.describe(each) for each in sorted(alike, key=lambda each: isinstance(each, Fraction) and each)}
    for meets in (True, False) if limit else ():
        assert limit is not None
        side = [each for each in tried if isinstance(each, Fraction) and limit.is_met(each) is meets]
        if all(each in words for each in side):
            words |= dict.fromkeys(side, limit.words(meets))
    return _OR.join(dict.fromkeys(words.values()))


def _things(
    found: Assessment,
    start: Assessment,
    named: Opened,
    results: Mapping[Fact, list[Result]],
    at_best: Conclusion | None,
) -> list[Thing]:
    standard = found.standard
    order = {fact: place for place, fact in enumerate(standard.facts.values())}
    questions: dict[Way, list[Question]] = {}
    whys: dict[Way, set[Text]] = {}
    for fact in sorted(named, key=order.__getitem__):
        way = _way(found, named[fact])
        if fact is wall.mortar_given and way is MORTAR and (sources := estimates(start)):
            questions.setdefault(way, []).append(Question(wall.mortar_source, sources, []))
        questions.setdefault(way, []).append(Question(fact, sorted(named[fact]), results.get(fact, [])))
        whys.setdefault(way, set()).update(gap.why for gap in named[fact].values() if gap.why)
    for gap in found.missing if at_best is None else ():
        if gap.why and not gap.key:
            whys.setdefault(way_of(standard, gap), set()).add(gap.why)
    things = []
    for way in filter(whys.__contains__, WAYS):
        asked = questions.get(way, [])
        if way is ENGINEER and not asked and basis.method.id in found.asked:
            asked = [Question(basis.method, [basis.method.id], [])]
        things.append(Thing(way, asked, sorted(whys[way], key=lambda why: why.en), at_best))
    return things
