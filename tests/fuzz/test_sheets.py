import json
import zipfile

import pytest

from tests.fuzz.support import WORDS, capped, fuzz, linux_only, mutated, overwritten, unzipped, zipped
from tests.webapp.sheets import files
from webapp.errors import Refused
from webapp.sheets.intensities import read_intensities
from webapp.sheets.reader import read_sheets
from webapp.sheets.roster import read_roster

pytestmark = linux_only

TABLE = [
    [*files.HEADER, "经度", "纬度", "烈度"],
    *([*row, "123.4", "41°48′09″", "7"] for row in files.ROWS),
]


def read(data):
    """Whatever is shown, stored or quoted must be text that a page and a database can hold."""
    found = [(sheet.name, sheet.rows) for sheet in read_sheets(data)], read_roster(data), read_intensities(data)
    json.dumps(found[0], ensure_ascii=False).encode()
    for problem in (*found[1].errors, *found[1].notices):
        problem.message.zh.encode()


@pytest.mark.parametrize("encoding", ["utf-8", "gbk", "utf-16"])
def test_text_tables(encoding):
    forms = [form(TABLE).encode(encoding) for form in (files.text, files.html, files.xml_2003)]
    forms += [form.replace(b"<td>", b"<td rowspan=2 colspan=1>", 12) for form in forms[1:2]]
    fuzz(lambda chance: mutated(chance, chance.choice(forms)), read, Refused, cases=150)


def test_cells():
    def make(chance):
        rows = [list(row) for row in TABLE]
        row, column = chance.choice(rows), chance.randrange(len(rows[0]))
        row[column] = chance.choice([row[column], ""]) + "".join(chance.choices(WORDS, k=2))
        return files.text(rows, "\t")

    fuzz(make, read, Refused, cases=200)


def test_xlsx():
    def dress(sheet):
        sheet.merge_cells("A2:A3")
        sheet["D2"], sheet["D2"].number_format = 7, "000"
        sheet["E2"], sheet["E2"].number_format = 45000, "yyyy-mm-dd"

    parts = unzipped(whole := files.xlsx(TABLE, dress))
    names = [name for name in parts if name.startswith("xl/") and "theme" not in name]

    def make(chance):
        if chance.random() < 0.2:
            return overwritten(chance, whole)
        name = chance.choice(names)
        return zipped(parts | {name: mutated(chance, parts[name])})

    fuzz(make, read, Refused, cases=200)


def test_xls():
    whole = files.xls(TABLE)
    fuzz(lambda chance: overwritten(chance, whole)[: chance.choice([600, 10**6])], read_sheets, Refused, cases=150)


sheet = files.with_rows_xml
CELL = '<c t="inlineStr"><is><t>a</t></is></c>'


def test_escaped_halves_join_and_a_negative_index_is_refused():
    [read] = read_sheets(sheet('<row><c t="str"><v>_xD842__xDFB7_田_xD800_</v></c></row>'))
    assert read.rows == {1: ["𠮷田\ufffd"]}
    with pytest.raises(Refused, match="damaged"):
        read_sheets(sheet(f'<row r="-1">{CELL}</row>'))


COSTLY = {
    "one long row": lambda: b"a," * 2_000_000,
    "quotes": lambda: b'"' * 1_000_001,
    "apostrophes": lambda: b"a,b\n" + (b"'" * 30_000 + b",b\n") * 50,
    "open tags": lambda: b"<table><td " + b"<td " * 300_000,
    "spaces in a tag": lambda: b"<table><td rowspan" + b" " * 1_000_000 + b">",
    "tall cells": lambda: b"<table><tr><td rowspan=9999999 colspan=256>" + b"<tr><td>" * 100_000,
    "overlapping cells": lambda: b"<table><tr>" + b"<td rowspan=9 index=1>" * 20_000,
    "a long entity": lambda: b"<table><tr><td>&#" + b"9" * 5000 + b";",
    "a long word": lambda: files.text([TABLE[0], *[["填表" + "a" * 30_000 + ":"]] * 30]).encode(),
    "a far cell": lambda: sheet(f'<row r="{"9" * 30}">{CELL}</row>'),
    "many values in a cell": lambda: sheet('<row><c t="str">' + "<v>aaaaaaaaaa</v>" * 200_000 + "</c></row>"),
    "a long attribute": lambda: sheet(f'<row a="{"a" * 20_000_000}"/>'),
    "many attributes": lambda: sheet("<row " + " ".join(f'a{n}=""' for n in range(300_000)) + "/>"),
    "many unknown elements": lambda: sheet("<a/>" * 10_000_000),
    "deep html": lambda: b"<table><tr><td>" + b"<div>" * 100_000,
    "a huge merge": lambda: files.with_sheet_xml(
        '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        '<mergeCells><mergeCell ref="A1:XFD1048576"/></mergeCells></worksheet>'
    ),
    "many members": lambda: zipped(dict.fromkeys(map(str, range(20_000)), b""), zipfile.ZIP_STORED),
}


@pytest.mark.parametrize("kind", COSTLY)
def test_files_made_to_be_costly_are_refused_within_the_caps(kind):
    data = COSTLY[kind]()
    with capped(), pytest.raises(Refused):
        read_roster(data)
