import re
from collections import defaultdict
from pathlib import Path

import polib
import pytest
from babel.messages.extract import extract_from_file
from jinja2 import Environment

from tests.webapp.pages import every_page
from webapp import i18n, paths

PACKAGE = Path(i18n.__file__).parent
ENTRIES = [entry for file in sorted(PACKAGE.glob("translations/zh/*.po")) for entry in polib.pofile(str(file))]


@pytest.fixture(scope="module")
def phrases():
    environment = Environment(extensions=["jinja2.ext.i18n"])
    templates = [file.read_text("utf-8") for file in paths.TEMPLATES.rglob("*") if file.is_file()]
    found = [message for source in templates for _, _, message in environment.extract_translations(source)]
    for file in PACKAGE.rglob("*.py"):
        if re.search(r"\b(_|translate)\(", file.read_text("utf-8")):
            found += [each[1] for each in extract_from_file("python", file, {"_": None, "translate": (1,)})]
    return {each for message in found for each in ([message] if isinstance(message, str) else message) if each}


def test_every_phrase_has_its_chinese(phrases):
    assert phrases - {entry.msgid for entry in ENTRIES if entry.msgstr} == set()


def test_no_entry_is_unused(phrases):
    assert {entry.msgid for entry in ENTRIES} - phrases == set()


def test_both_languages_have_the_same_placeholders():
    def placeholders(text):
        return sorted(re.findall(r"%\(\w+\)[sd]|%%|%|\{\w*\}", text))

    assert [entry.msgid for entry in ENTRIES if placeholders(entry.msgid) != placeholders(entry.msgstr)] == []


def test_no_phrase_is_translated_two_ways():
    ways = defaultdict(set)
    for entry in ENTRIES:
        ways[entry.msgid].add(entry.msgstr)
    assert {phrase: chinese for phrase, chinese in ways.items() if len(chinese) > 1} == {}


def test_no_english_sentence_reaches_a_chinese_screen(tab):
    tab.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = "zh"
    for page in every_page(tab.load("brick-repair", house={"address": "一组"})):
        assert (page.url, re.findall(r"[A-Za-z][a-z]+ (?!mm)[a-z]{2,}", page.text("body"))) == (page.url, [])
