"""The household roster: who lives where, and who is to survey it."""

from __future__ import annotations

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field, replace
from math import cos, hypot, radians
from statistics import median_low

from rules.engine import Text
from webapp.records import geo
from webapp.records.areas import HAN, plain_name
from webapp.records.households.particulars import Particulars
from webapp.records.model import PERSONAL, Position
from webapp.sheets import fields, household_columns
from webapp.sheets.addresses import places_in_title, spot
from webapp.sheets.cleaning import clean, squeeze
from webapp.sheets.families import heads_of_families
from webapp.sheets.header import UNUSED, Column, Layout
from webapp.sheets.household_columns import KEPT, OtherColumns
from webapp.sheets.problems import Problem, quoted
from webapp.sheets.table import NotRecognised, Record, Table, read_table

COLUMNS = (
    fields.COUNTY,
    fields.TOWNSHIP,
    Column("village", Text("村", "Village"), "行政村 村社区 村居 村名 村委会 村庄 社区"),
    Column("group", Text("组", "Group"), "村民小组 村民组 村小组 组别 组号 小组 村组 社 組"),
    Column("hamlet", Text("自然村", "Hamlet"), "自然屯 屯 自然村屯 村屯"),
    Column(
        "door",
        Text("门牌号", "Door number"),
        "门牌 門牌 門牌號 门牌号码 组门牌号 door doorno housenumber houseno 房屋地址 详细地址 家庭住址 家庭地址 住址 地址 address",
    ),
    Column(
        "householder",
        Text("户主", "Householder"),
        "户主姓名 戶主 户主名 房主 房主姓名 产权人 农户姓名 headofhousehold householdhead owner 姓名 fullname name",
        personal=True,
    ),
    Column(
        "phone",
        Text("联系电话", "Phone"),
        "户主电话 户主联系电话 手机号 手机号码 手机 电话 电话号码 联系方式 phonenumber phoneno mobile telephone tel",
        personal=True,
    ),
    Column(
        "id_number",
        Text("身份证号", "ID number"),
        "户主身份证号 户主身份证号码 身份证号码 身份证 公民身份号码 居民身份证号 证件号码 证件号 idno idcard idcardnumber nationalid",
        personal=True,
    ),
    Column(
        "code",
        Text("户编号", "Household code"),
        "户号 户码 户编码 农户编号 农户编码 房屋编号 householdid householdno householdnumber code",
    ),
    Column(
        "relation",
        Text("与户主关系", "Relation to the head"),
        "与户主的关系 家庭关系 成员关系 是否户主 关系 称谓 relation relationship",
    ),
    Column("latitude", Text("纬度", "Latitude"), "北纬 lat"),
    Column("longitude", Text("经度", "Longitude"), "东经 lon lng long"),
    Column("datum", Text("坐标系", "Datum"), "坐标系统 坐标类型 crs coordinatesystem"),
    Column("accuracy_m", Text("定位精度", "Accuracy"), "精度 accuracym"),
    Column(
        "surveyor",
        Text("调查员", "Surveyor"),
        "调查员姓名 调查人 调查人员 排查员 排查人 排查人员 鉴定人 鉴定员 assignedto",
    ),
)
FIELDS = (*COLUMNS, *household_columns.COLUMNS, Column(KEPT, Text("原样保留", "Keep as it is"), ""))
PLACE = ("county", "township", "village")
NO_DATUM = Text(
    "请注明坐标系：WGS84（GPS）、CGCS2000、GCJ-02（高德、腾讯）或 BD-09（百度）。它们相差数百米。",
    "Name the datum: WGS84 (GPS), CGCS2000, GCJ-02 (Amap, Tencent) or BD-09 (Baidu). They lie hundreds of metres apart.",
)
NO_VILLAGE = Text("缺少村名。", "The village is missing.")
NO_PLACE = Text(
    "缺少县或乡镇，不同地方的同名村将无法区分。请补上。",
    "With no county or township, villages of one name cannot be told apart. Please give them.",
)
_BARE_NAME = re.compile(
    rf"(?!.*(表|册|名单|数据|信息|汇总|明细|页|户|组|批|类)){HAN}{{2,8}}"
)  # of a sheet for one village
FARTHEST_KM = 50  # from the middle of its village
_MASKED = re.compile(r"[*●•]|[x×]{3}", re.IGNORECASE)
_NEEDS = [("door", "code", "householder"), ("village", "group", "hamlet", "door", "code", "id_number")]


@dataclass(frozen=True)
class Household:
    """`key` has the form of a house's id. It comes from the address or the code, never from a personal detail.

    It is empty for a household that has neither.
    """

    key: str
    sheet: str
    row: int
    county: str
    township: str
    village: str
    hamlet: str
    group: str
    door: str
    code: str
    householder: str
    phone: str
    id_number: str
    position: Position | None
    surveyor: str
    built: str = ""
    particulars: Particulars = field(default_factory=Particulars)

    @property
    def quarter(self) -> str:
        """The hamlet and group."""
        return f"{self.hamlet} {self.group}{'组' * self.group.isdigit()}".strip()

    @property
    def address(self) -> str:
        return f"{self.quarter} {self.door or self.code}".strip()

    @property
    def whole_code(self) -> str:
        """A code that is only a running number starts again in each group."""
        return self.code and (spot(f"{self.quarter}/") if len(spot(self.code)) <= 4 else "") + f"#{spot(self.code)}"

    def details(self) -> dict[str, str]:
        """For `houses.describe`. Blanks are left out, so that they wipe nothing that a surveyor has found."""
        names = (*PLACE, "address", "built", "householder", "phone", "id_number")
        known = {name: getattr(self, name) for name in names} | (asdict(self.position) if self.position else {})
        return {name: str(value) for name, value in known.items() if value not in ("", None)}


@dataclass
class Roster:
    """A row is in `rows` or in `errors`, never in both. `notices` refuse nothing."""

    rows: list[Household] = field(default_factory=list)
    errors: list[Problem] = field(default_factory=list)
    notices: list[Problem] = field(default_factory=list)
    headings: dict[str, str] = field(default_factory=dict)
    kept: list[str] = field(default_factory=list)  # the headings of the kept columns, in the sheet's order

    def to_json(self, language: str = "en") -> dict[str, object]:
        return {
            "rows": [asdict(row) | {"address": row.address} for row in self.rows],
            "errors": [each.to_json(language) for each in self.errors],
            "notices": [each.to_json(language) for each in self.notices],
        }


def house_key(place: Iterable[str], where: str) -> str:
    """Permanent: it is the id of every house that a roster has made."""
    parts = json.dumps(["anju-roster-1", *map(squeeze, place), where])
    return hashlib.sha256(parts.encode()).hexdigest()[:32]


def read_roster(
    source: bytes | str,
    *,
    defaults: Mapping[str, str] | None = None,
    matched: Mapping[str, str] | None = None,
    keep: bool = False,
    name: str = "",
) -> Roster:
    """`defaults` may give the county, township, village and datum for rows that name none.

    `matched` gives a field to headings that are not recognised, and `keep` keeps every other column.
    `name` is the file's. It stands for the village of a table that is kept whole, and has nothing but codes to go by.
    """
    given = {level: clean(text) for level, text in (defaults or {}).items() if text.strip()}
    carried = (*PLACE, "hamlet", "group")
    others, ids = OtherColumns(matched or {}, keep=keep), {each.id for each in COLUMNS}
    own = {heading: id if id in ids else UNUSED for heading, id in (matched or {}).items()}
    table = read_table(source, Layout(COLUMNS, _NEEDS, ("door", "code"), carried, places_in_title, own, others.field))
    only_codes = set(table.headings.values()) - {""} == {"code"}
    table.headings = {heading: id or others.field(heading) for heading, id in table.headings.items()}
    _give_places(table, given)
    if keep and only_codes and (village := clean(name)[:50]) and not any(each["village"] for each in table.records):
        _give_places(table, {"village": village})
        why = Text(
            "表中没有村名，以文件名“{name}”代替。", "No village is named, so the file's name “{name}” stands for it."
        )
        table.notices.append(table.records[0].problem("village", why.format(name=quoted(village))))
    if not any(record["village"] for record in table.records):
        why = Text(
            "表中没有村名。请指明哪一列是村，或填写村名。",
            "The village is missing. Match its column, or give its name.",
        )
        raise NotRecognised(why, table.headings)
    roster = Roster(notices=table.notices, headings=table.headings)
    heads = heads_of_families(table.records, roster.notices)
    read = [(record, _household(record, given.get("datum", ""), others, roster.notices)) for record in heads]
    _doubt_round_ids(read, roster)
    _doubt_far_positions(read, roster)
    houses: dict[tuple[str, ...], Record] = {}
    people: dict[str, Record] = {}
    for record, each in read:
        person = (each.id_number,) if each.id_number else (each.quarter, each.householder, each.phone)
        identity = (each.key,) if each.key else (each.county, each.township, each.village, *person)
        if not record.problems and (first := houses.setdefault(identity, record)) is not record:
            why = Text(
                "与{first}是同一栋房屋。若是两栋，请给出不同的门牌号。",
                "The same house as {first}. If they are two, give them different door numbers.",
            )
            column = "door" if each.door else "code" if each.code else "householder"
            record.refuse(column, why.format(first=first.seen_from(record)))
        if record.problems:
            roster.errors += record.problems
            continue
        roster.rows.append(each)
        if each.id_number and (first := people.setdefault(each.id_number, record)) is not record:
            why = Text("身份证号与{first}相同。", "The same ID number as {first}.")  # one person may own two houses
            roster.notices.append(record.problem("id_number", why.format(first=first.seen_from(record))))
    if partial := next((each for each in roster.rows if not (each.county and each.township)), None):
        roster.notices.append(Problem(partial.sheet, partial.row, "", NO_PLACE))
    roster.kept = _kept_headings(read, others)
    return roster


def _kept_headings(read: list[tuple[Record, Household]], others: OtherColumns) -> list[str]:
    """Those of empty columns too."""
    filled = {heading for _, each in read for heading in each.particulars.columns}
    found: list[str] = []
    for record in {id(record.columns): record for record, _ in read}.values():
        places = {heading: at for heading, (at, _) in record.others.items()}
        if "code" in record.columns:
            places[record.headings["code"]] = record.columns["code"]
        wanted = filled | {heading for heading in record.others if others.field(heading) == KEPT}
        found += sorted(wanted.intersection(places), key=places.__getitem__)
    return list(dict.fromkeys(found))


def _give_places(table: Table, given: Mapping[str, str]) -> None:
    """To rows that name none: the place in their title, or the one that the user gave, or the table's only one."""
    records, said = table.records, set[tuple[str, str]]()
    sheets = {record.sheet for record in records}
    for record in records:
        name, titled = clean(record.sheet), record.titles.values
        if len(sheets) > 1 and "village" not in record.columns:
            if "village" not in (*titled, *given) and _BARE_NAME.fullmatch(name):
                titled["village"] = name
            if places_in_title(name).get("village", titled.get("village")) != titled.get("village"):
                why = Text(
                    "工作表的名称和标题写的不是同一个村。", "The sheet's name and its title give different villages."
                )
                record.refuse("", why)
    for level in (*PLACE, "group"):
        in_titles = {record.titles.values.get(level, "") for record in records}
        in_cells = {record[level] for record in records} - {""}
        only = in_cells.pop() if len(in_cells) == 1 and len(sheets) == 1 and level in PLACE else ""
        for record in (each for each in records if not each[level]):
            title = record.titles.values.get(level, "")
            if level in given and not (title and len(in_titles) > 1):
                record.values[level] = given[level]
            elif level == "group" and re.search("[组社]", record["door"]):
                continue
            elif name := title or only:
                record.values[level] = name
                if (record.sheet, name) not in said:
                    said.add((record.sheet, name))
                    why = Text(
                        "未填写，按表中所写的“{name}”计。",
                        "Not given, so “{name}” is taken from the rest of the sheet.",
                    )
                    if title:
                        why = Text(
                            "地名“{name}”取自标题或工作表名称。", "“{name}” is taken from a title or the sheet's name."
                        )
                    table.notices.append(record.problem(level, why.format(name=quoted(name))))


def _household(record: Record, usual_datum: str, others: OtherColumns, notices: list[Problem]) -> Household:
    county, township, village = (plain_name(record[name]) for name in PLACE)
    hamlet, group, door, code = (record.read(name, fields.read_code) for name in ("hamlet", "group", "door", "code"))
    if not village:
        record.refuse("village", NO_VILLAGE)
    for column in PERSONAL:
        if not record.problems and (why := _why_unusable(column, record[column])):
            del record.values[column]
            notices.append(record.problem(column, why))
    numbered = "door" in record.columns or "code" in record.columns
    if not record["door"] and not record["code"] and (numbered or not (record["householder"] or record["id_number"])):
        why = Text("须有门牌号或户编号，才能区分房屋。", "A door number or a household code must tell the house apart.")
        record.refuse("door" if "door" in record.columns else "code" if numbered else "householder", why)
    id_number = record.read("id_number", fields.read_id_number)
    phone = record.read("phone", fields.read_phone)
    personal_code = any(detail and detail in code.upper() for detail in (id_number, phone))
    if personal_code and not door:
        why = Text("户编号不能是身份证号或电话，请另给门牌号。", "The code is a personal number. Give a door number.")
        record.refuse("code", why)
    particulars, built = others.read(record, notices, code="" if personal_code else code)
    household = Household(
        key="",
        sheet=record.sheet,
        row=record.row,
        county=county,
        township=township,
        village=village,
        hamlet=hamlet if group else "",
        group=group or hamlet,
        door=door,
        code="" if personal_code else code,
        householder=fields.read_names(record.values.get("householder", "")),
        phone=phone,
        id_number=id_number,
        position=_position(record, usual_datum),
        surveyor=plain_name(fields.read_names(record.values.get("surveyor", ""))),
        built=built,
        particulars=particulars,
    )
    where = spot(f"{household.hamlet}{household.group}/{door}") if door else household.whole_code
    return replace(household, key=where and house_key((county, township, village), where))


def _why_unusable(column: str, text: str) -> Text | None:
    """For a personal detail that is plainly not one, and so is left blank."""
    if _MASKED.search(text):
        return Text("部分内容已隐去，留空。", "Part of it is masked, so it is left blank.")
    digits = sum(map(str.isdigit, text))
    if (
        text == "0"
        or (text and column != "householder" and not digits)
        or (column == "id_number" and digits >= 19 and len(text) >= 20)
    ):
        label = next(each.label for each in COLUMNS if each.id == column)
        return Text("填的不是{what}，留空。", "{what}: this is something else, so it is left blank.").format(what=label)
    return None


def _doubt_far_positions(read: list[tuple[Record, Household]], roster: Roster) -> None:
    """A slip in one digit puts a house in another county. Such a position is left out."""
    villages: dict[tuple[str, ...], list[tuple[int, Position]]] = defaultdict(list)
    for at, (_, each) in enumerate(read):
        if each.position:
            villages[each.county, each.township, each.village].append((at, each.position))
    for points in (each for each in villages.values() if len(each) > 1):
        north, east = (median_low(getattr(each, name) for _, each in points) for name in ("latitude", "longitude"))
        away = {
            at: 111 * hypot(each.latitude - north, (each.longitude - east) * cos(radians(north))) for at, each in points
        }
        far = [at for at, km in away.items() if km > FARTHEST_KM]
        for at in far if 2 * len(far) < len(points) else away:  # with no majority, any may be the wrong one
            record, household = read[at]
            read[at] = record, replace(household, position=None)
            why = Text(
                "与本村其他房屋相距 {km} 公里以上，位置留空，请核对。",
                "Over {km} km from other houses of its village, so the position is left blank. Please check it.",
            )
            roster.notices.append(record.problem("longitude", why.format(km=FARTHEST_KM)))


def _position(record: Record, usual_datum: str) -> Position | None:
    north, east = (record.read(name, fields.read_degrees) for name in ("latitude", "longitude"))
    if not float(north or 0) and not float(east or 0):  # a receiver with no fix writes zeros
        return None
    for name, text, most in (("latitude", north, 90), ("longitude", east, 180)):
        if not text:
            record.refuse(name, Text("经度和纬度须同时填写。", "Give both latitude and longitude, or neither."))
        elif abs(float(text)) > most:
            why = Text("不能超过 {most} 度。经纬度是否填反了？", "Over {most} degrees. Are the two columns swapped?")
            record.refuse(name, why.format(most=most))
    if north and east and not (3 <= float(north) <= 54 and 73 <= float(east) <= 136):
        why = Text("这个位置不在中国境内，请核对。", "This position is not in China. Please check it.")
        if not record.problems:
            record.refuse("longitude" if 3 <= float(north) <= 54 else "latitude", why)
    named = record["datum"] or record.headings.get("longitude", "") + record.headings.get("latitude", "")
    datum = geo.datum_named(named) or ("" if record["datum"] else geo.datum_named(usual_datum))
    if not datum:
        record.refuse("datum" if "datum" in record.columns else "longitude", NO_DATUM)
    accuracy = re.fullmatch(r"±?(\d{1,5}([.,]\d+)?) ?(m|米)?|", record["accuracy_m"])
    if not accuracy:
        record.refuse("accuracy_m", Text("定位精度须为米数。", "The accuracy is a number of metres."))
    if record.problems or not accuracy:
        return None
    return Position(float(north), float(east), float((accuracy[1] or "0").replace(",", ".")) or None, datum)


def _doubt_round_ids(read: list[tuple[Record, Household]], roster: Roster) -> None:
    """One zeroed number in eleven passes its check digit by chance, and a few real ones do end in 000."""
    spoiled = {
        record.sheet
        for record, household in read
        if not household.id_number and fields.RUINED in (each.why for each in record.problems)
    }
    for record, household in read:
        if len(household.id_number) == 18 and household.id_number.endswith("000"):
            if record.sheet in spoiled:
                record.refuse("id_number", fields.RUINED)
            elif not record.from_workbook:
                why = Text(
                    "身份证号以 000 结尾，多半已被 Excel 改过。请核对原件，填入 XLSX 的文本单元格后再导入。",
                    "It ends in 000, as Excel leaves a number that it has cut. Check the source, and import it from a Text cell in XLSX.",
                )
                record.refuse("id_number", why)
            else:
                why = Text(
                    "身份证号以 000 结尾，请核对是否被 Excel 改过。", "Ends in 000: check that Excel kept it whole."
                )
                roster.notices.append(record.problem("id_number", why))
