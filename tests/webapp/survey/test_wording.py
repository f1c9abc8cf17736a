"""Questions of yes or no, in every job: plainly worded, and stored with the meaning that they always had."""

import re

import pytest

from rules.catalogue import STANDARDS
from rules.engine import Line, Outcome, Text, assess, read_answers
from rules.examples import every_example
from rules.facts import wording
from tests.webapp.screens import field
from webapp.records import saving

YES_OR_NO = [fact for each in STANDARDS.values() for fact in each.facts.values() if fact.type == "boolean"]
TIES = "partition.sides_untied"
# What is wrong with a building, as a surveyor would say it. Each is read from the clause, and not from the wording.
FAULTS = """
    plinth.straw_rotten 已腐烂, plinth.apron 没有，或已开裂, wall.leaning 看得出歪斜, walls.closed 有一面敞开,
    walls.junction_ties 没有, walls.materials_tied 没有, walls.flue_in_junction 掏在墙的交接处,
    house.stepped 高低不等, walls.flue_not_in_pier 掏在墙里，或墙垛无拉结, stone.mud_mortar 黄泥，或干砌,
    stone.shims 有, walls.buckling 有, parts.unanchored_over_exit 没有锚固, post.buried_untreated 直接埋在土里,
    frame.walls_tied_to_posts 没有, frame.posts_walled_in 有的全包在墙里, partition.sides_untied 没有,
    partition.top_untied 没有, stair.walls_untied 没有, stair.cantilevered 悬挑的, floor.split_level 错层,
    roof.purlins_tied_down 没有, roof.eaves_tie 没有, gable.anchored 没有, roof.bracing_unsound 残缺或松动,
    roof.twin_ridge_loose 没有连接, timber.deformed 有, site.soils_differ 性质明显不同,
    material.timber_sound 潮湿、斜纹、多节或腐朽, material.stone_sound 松软、风化或开裂, works.trench_undrained 有,
    works.plinth_bars_bare 露筋，或砂浆疏松, works.wall_bars_bare 露筋，或砂浆疏松,
    works.ring_bars_bare 露筋，或砂浆疏松, works.brick_joints_full 歪斜、空虚、透亮或假填,
    works.mud_fresh 太稀、久放，或泌水后照用, works.hooks_missing 有的没弯,
    works.adobe_break_over_scaffold 超过一步脚手架, works.splice_sound 别的做法，或弱于柱身,
    works.stone_nudged 没有重新铺浆, works.post_in_footing_untreated 有的没做, works.post_in_wall_untreated 有的没做,
    works.frame_iron_bare 有的没做, works.roof_iron_bare 有的没做, repair.poorly_tied 差,
    repair.frame_lacks_members 有缺少，构造不合理, village.too_dense 过密, village.ground_level_dry 不平、积水或泥泞,
    village.no_turning_place 有的没有, village.banks_unprotected 有的没有, village.plots_unconsulted 有的没问过本户,
    hall.rafters_held 可能下滑, hall.purlins_held 可能外滚、脱榫, hall.hip_beams_held 不足,
    brickwork.truss_without_chord 有的缺下弦, brickwork.beam_over_opening 有, brickwork.outworks_anchored 不可靠,
    brickwork.trusses_braced 没有, brickwork.purlins_lapped 短搭，也没接牢, brickwork.braces_bolted 没有,
    brickwork.partitions_tied 没有或不全, brickwork.masonry_on_eaves 有, rampart.corners_bonded 没有,
    rampart.lean_evident 明显, rampart.crack_notable 显著, joint.failed 重要节点，且已失效,
    column.serious_decay 较严重，且是主要构件"""
# These name no good answer themselves. The clause takes "true" as the worse case.
WORSE_IF_TRUE = """
    subsoil.below_gb50007 达不到, platform.local_damage 有, brickwork.mixed_support 有, brick_wall.hollow 空心,
    brick_index.stepped 超过一层, brick_storey.carries_cantilever 有, wall_segment.carries_beam 有,
    heritage.special_structure 特殊, block.endangers 会危及住房或出口, house.hard_to_strengthen 确有困难，或太贵"""


def stored_for(listed):
    for id, words in map(str.split, listed.split(",")):
        fact = next(each for each in YES_OR_NO if each.id == id)
        (value,) = (value for value, label in wording.answers(fact).items() if label.zh == words)
        yield fact, value


def test_no_question_takes_two_negatives_and_yes_is_never_the_bad_answer():
    for fact in YES_OR_NO:
        labels, good = wording.answers(fact), wording.good(fact)
        assert labels[False].zh != "是" and labels[True].zh != "否", fact.id
        assert good is not False or labels[True].zh != "是", fact.id
        asked = re.sub("不同|不利地段|下面没有墙|（只承过道.*", "", wording.asks(fact).zh)  # these negate no answer
        assert not re.search("[没未不]|无(?!害化)|答是", asked), fact.id


def test_the_words_for_a_fault_store_the_fault():
    assert [fact.id for fact, value in stored_for(FAULTS) if value is wording.good(fact)] == []
    assert [fact.id for fact, value in stored_for(WORSE_IF_TRUE) if value is not True] == []


def test_facts_of_one_name_are_put_alike():
    """A line of working knows its fact only by name."""
    for standard in STANDARDS.values():
        facts = [fact for fact in standard.facts.values() if fact.type == "boolean"]
        put = {(fact.name.zh, wording.asks(fact), *wording.answers(fact).items()) for fact in facts}
        assert len(put) == len({fact.name.zh for fact in facts})


def test_a_line_of_working_keeps_its_member_s_name():
    standard = STANDARDS["liaoning-2021"]
    fact = standard.facts["wall.leaning"]
    name = Text("前墙：{fact}", "Front wall: {fact}").format(fact=fact.name)
    put = wording.line(standard, Line(name, fact.describe(True)))
    assert (put.name.zh, put.value.zh, put.name.en) == (
        "前墙：墙体歪闪、倾斜",
        "看得出歪斜",
        "Front wall: Leaning or bulging",
    )


def misses(standard, given, fact):
    findings = assess(standard, read_answers(standard, given)).findings
    return sum(each.outcome is Outcome.NOT_MET and fact in each.check.about for each in findings)


def test_by_the_rules_themselves_yes_and_the_good_answer_never_miss_more():
    tried = set()
    for example in every_example():
        standard, given = STANDARDS[example.survey()["standard"]], example.survey()["answers"]

        for key in sorted(assess(standard, read_answers(standard, given)).asked):
            fact = standard.facts[key.partition("@")[0]]
            if fact.type != "boolean" or (standard.id, fact.id) in tried or fact.id.endswith((".present", ".begun")):
                continue
            tried.add((standard.id, fact.id))
            good = wording.answers(fact)[True].zh == "是" or wording.good(fact)
            if good is not None:
                if_good, if_bad = (misses(standard, given | {key: value}, fact) for value in (good, not good))
                assert if_good <= if_bad, (example.id, key)
    assert len(tried) > 200


def buttons(tab, name=TIES):
    found = tab.all(field(name) + " [aria-pressed]")
    return {each.text + "*" * (each.get("aria-pressed") == "true"): each.get("value") for each in found}


def test_no_partition_has_its_own_button_and_is_stored_as_it_always_was(tab):
    tab.load(without=(TIES,)).go("sections/inside")
    assert buttons(tab) == {"Tied": "false", "Not tied": "true", "No partition": "none", "Cannot see": "cannot_tell"}
    for tapped, shown in (("none", "No partition"), ("false", "Tied"), ("none", "No partition")):
        assert f"{shown}*" in buttons(tab.choose(TIES, tapped))
        assert (tab.stored(TIES), tab.text(f'[id="q-{TIES}"] .given')) == ({TIES: False}, shown)
    assert tab.choose(TIES, "true").conclusion() == "repair"
    assert "Ties at the sides of partitionsNot tied" in tab.text("#grounds")
    assert "Not tied" in tab.go("history").text(".history li")
    assert "No partition*" in buttons(tab.submit(".history li form").go("sections/inside"))


def test_a_good_answer_that_does_not_say_which_reads_as_either(tab):
    assert "Tied, or no partition*" in buttons(tab.load().go("sections/inside"))
    tab.choose(TIES, "none")
    for value in (True, False):  # as an older version would give them
        saving.record(tab.store, tab.survey_id, {f"answer:{TIES}": value}, author="", action="answer")
    assert "Tied, or no partition*" in buttons(tab.go("sections/inside"))


@pytest.mark.parametrize("tapped", ["none", "false"])
def test_the_rival_answers_of_a_dispute_are_in_the_question_s_own_words(tab, tapped):
    other = tab.load(without=(TIES,)).go("sections/inside").another()
    tab.choose(TIES, tapped)
    rivals = other.choose(TIES, "true").all(field(TIES) + " p.options button")
    assert {each.text: each.get("value") for each in rivals} == {"Tied, or no partition": "false", "Not tied": "true"}
