from collections import Counter
from dataclasses import replace
from random import Random

import pytest

from webapp.errors import Refused
from webapp.office.programme import money
from webapp.office.programme.proposing import Candidate, Override, buys, propose
from webapp.office.programme.terms import Terms
from webapp.office.programme.wording import TYPES

RATES = dict.fromkeys(TYPES, 1000)


def house(id, risk=3, hardship="ordinary", people=2, cost=2000, after=0, township="east", **more):
    usual = Candidate(id, township, "", "strengthen", risk, "", False, people, hardship, "", None, None, *[None] * 5)
    return usual._replace(standard_cost=cost, standard_risk=after, **more)


def run(houses, budget=10**6, overrides=None, committed=None, households=(), **terms):
    terms = Terms(budget, **{"strengthen": RATES, "rebuild": dict.fromkeys(TYPES, 5000)} | terms)
    return propose(terms, houses, overrides or {}, committed or {}, households)


def said(found):
    return [(each.house.house_id, each.why) for each in found.lines]


def test_risk_comes_first_then_hardship_people_and_cost():
    houses = [
        house("dangerous", risk=4, people=1, cost=9000),
        house("destitute", hardship="destitute", people=1),
        house("dibao", hardship="dibao", people=6),
        house("many", people=5, cost=9000),
        house("cheap", cost=500),
        house("dear", cost=3000),
        house("unpriced", cost=None),
        house("uncounted", people=None, cost=1),
        house("untyped", hardship="", people=9),
        house("sturdy", risk=2, hardship="destitute", people=9),
    ]
    found = run(houses[::-1])
    assert [each.house for each in found.funded] == houses
    assert [each.fen for each in found.funded][3:8] == [1000, 500, 1000, 1000, 1]
    assert found.funded[2].reason(personal=False).zh == "风险 3 级，低保户，6 口人，估算 20 元，排第 3 位"
    tied = dict.fromkeys(TYPES, 1)
    assert [each.house.house_id for each in run(houses, order=tied).funded][:3] == ["dangerous", "untyped", "dibao"]


def test_no_cheaper_house_jumps_the_queue_for_the_budget_or_a_quota():
    houses = [house("a", people=5), house("b", people=4), house("c", people=3, cost=1), house("d", township="west")]
    assert said(run(houses, 1999)) == [("a", "funded"), ("b", "no_budget"), ("c", "no_budget"), ("d", "no_budget")]
    found = run(houses, 2000, quotas={"east": 1500})
    assert said(found) == [("a", "funded"), ("b", "no_quota"), ("c", "no_quota"), ("d", "funded")]


@pytest.mark.parametrize(
    "facts, terms, why",
    [
        ({"status": "incomplete"}, {}, "no_conclusion"),
        ({"duplicate": True}, {}, "duplicate"),
        ({"review": "returned"}, {}, "unapproved"),
        ({"review": "changed"}, {"approved": True}, "unapproved"),
        ({"only_home": None}, {"only_home": True}, "not_only_home"),
        ({"subsidised": True}, {"first_time": True}, "had_subsidy"),
        ({}, {"strengthen": {"dibao": 1}}, "no_rate"),
    ],
)
def test_a_house_that_takes_no_part_says_why_and_a_person_can_put_it_in(facts, terms, why):
    assert said(run([house("a", **facts)], **terms)) == [("a", why)]
    assert said(run([house("a", **facts)], overrides={"a": Override(True, "seen", 7)}, **terms)) == [("a", "funded")]


def test_only_a_house_that_its_plan_leaves_below_class_3_is_taken_out():
    houses = [house("a", 4, people=3), house("b", 4, after=3), house("c", 3, after=None), house("d", 3, people=None)]
    houses += [house("e", 2), house("f", 4, people=4, status="demolish"), house("g", 4, status="relocate")]
    found = buys(run(houses, overrides={"g": Override(True, "stays", work="rebuild")}).funded)
    assert (found.out, found.people[4], found.uncounted, found.staying) == ({4: 2, 3: 1}, 7, 1, 3)


@pytest.mark.parametrize("seed", range(60))
def test_a_proposal_keeps_to_its_money_ignores_arrival_and_funds_nobody_twice(seed):
    random, towns = Random(seed), "abcd"
    pick, fen = random.choice, lambda most: random.randint(1, most * 10**5)
    houses = [
        house(
            f"{n}", pick((1, 3, 4)), pick([*TYPES]), pick((None, 1, 2)), pick((None, 10**6, fen(40))), 0, pick(towns)
        )._replace(household=pick(("", str(random.randrange(40)))), status=pick(("strengthen", "demolish")))
        for n in range(80)
    ]
    committed, before = {each: fen(50) for each in towns}, {"1", "2"}
    rates = [{id: fen(40) for id in random.sample([*TYPES], 7)} for _ in range(2)]
    quotas = {each: committed[each] + fen(300) for each in random.sample(towns, 2)}
    terms = Terms(sum(committed.values()) + fen(900), *rates, {id: pick((1, 2)) for id in TYPES}, quotas)
    overrides = {f"{n}": Override(pick((True, False)), "why", pick((0, fen(90)))) for n in range(6)}
    found = propose(terms, houses, overrides, committed, before)

    spent = Counter(committed)
    for each in found.funded:
        spent[each.house.township] += each.fen
    assert spent.total() <= terms.budget and all(spent[each] <= most for each, most in quotas.items())
    numbers = [*before, *(each.house.household or f"house {each.house.house_id}" for each in found.funded)]
    assert len(set(numbers)) == len(numbers) and len(found.lines) == len(houses)
    assert propose(terms, random.sample(houses, len(houses)), overrides, committed, before) == found
    richer = propose(replace(terms, budget=terms.budget + 10**7), houses, overrides, committed, before)
    assert [each.house for each in richer.funded] == [each.house for each in (*found.funded, *found.further)]


@pytest.mark.parametrize(
    "typed, fen",
    [
        ("12000", 1_200_000),
        (" ￥１２，０００．５ 元", 1_200_050),
        ("1.2万元", 1_200_000),
        ("0.29", 29),
        ("1。5 万", 1_500_000),
    ],
)
def test_a_sum_reads_as_clerks_type_it(typed, fen):
    assert money.read(typed, "sum") == fen == money.read(money.shown(fen), "sum")


@pytest.mark.parametrize("typed", ["", "-1", "0.001", "1,2", "1 2", "1e3", "1万5", "101亿", "9" * 5000, "NaN", "1²"])
def test_what_is_not_whole_fen_is_refused(typed):
    with pytest.raises(Refused):
        money.read(typed, "sum")
