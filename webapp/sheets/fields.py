"""Cells that a spreadsheet is apt to spoil: ID numbers, codes, door numbers, coordinates."""

from __future__ import annotations

import re
import unicodedata
from datetime import date

from rules.engine import Text
from webapp.errors import Refused
from webapp.records.areas import HAN
from webapp.sheets.header import Column

COUNTY = Column("county", Text("县", "County"), "縣 县市区 区县 县区 县市 区市县 旗县 县名 区 district")
TOWNSHIP = Column("township", Text("乡镇", "Township"), "鄉鎮 乡镇街道 镇街 镇乡 乡镇名 乡 镇 街道 town")

RUINED = Text(
    "Excel 把这个号码当作数值，末几位已丢失。请把该列设为“文本”，再照原件重新录入。",
    "Excel took this for a number and lost its last digits. Format the column as Text and type it again from the source.",
)
_EXPONENT = re.compile(r"\d([.,]\d+)?e\+\d+|\d[.,]\d+e\d+", re.IGNORECASE)
_MONTH = "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_DATE = re.compile(
    rf"(19|20)\d\d([-/]\d\d?){{2}}([ t][\d:]+)?|\d\d?/\d\d?/(19|20)\d\d|(\d+年)?\d+月(\d+日)?|\d+-{_MONTH}(-\d+)?|{_MONTH}-\d+",
    re.IGNORECASE,
)
_ANGLE = re.compile(
    r"(?P<before>[nsew]|[北南]纬|[东西]经)?(?P<minus>-)?\+?(?P<d>\d+(\.\d+)?(e[-+]\d\d?)?)"
    r"([°度]((?P<m>[0-5]?\d(\.\d+)?)['′’分]((?P<s>[0-5]?\d(\.\d+)?)(\"|''|′′|”|秒))?)?)?(?P<after>[nsew])?"
)


def read_code(text: str) -> str:
    if _EXPONENT.fullmatch(text):
        raise Refused(RUINED)
    if _DATE.fullmatch(text):
        why = Text(
            "Excel 把它变成了日期（{text}）。请把该列设为“文本”后重新录入。",
            "Excel turned this into a date ({text}). Format the column as Text and type it again.",
        )
        raise Refused(why.format(text=text))
    return re.sub(r"^(\d+)\.0+$", r"\1", text)


def read_phone(text: str) -> str:
    text = read_code(text)
    return re.sub(r"\D", "", text) if re.fullmatch(r"1([ ,.-]?\d){10}", text) else text


def read_id_number(text: str) -> str:
    """A citizen's number (GB 11643), or the 15 digits that came before it. Errors never quote it."""
    if _EXPONENT.fullmatch(text):
        raise Refused(RUINED)
    number = re.sub(r"[ ,-]|\.0+$", "", text).upper().replace("×", "X")
    if not re.fullmatch(r"[0-9]{17}[0-9X]|[0-9]{15}", number):
        raise Refused(Text("身份证号须为 18 位，末位可以是 X。", "An ID number has 18 digits; the last may be X."))
    if len(number) == 18:
        total = sum((10 if digit == "X" else int(digit)) * 2**place for place, digit in enumerate(reversed(number)))
        if total % 11 != 1:  # ISO 7064 MOD 11-2
            why = Text("身份证号的校验位不符，请核对。", "The ID number fails its check digit. Look for a slip.")
            raise Refused(RUINED if number.endswith("000") else why)
    try:
        date.fromisoformat(number[6:14] if len(number) == 18 else "19" + number[6:12])
    except ValueError:
        raise Refused(Text("身份证号中的出生日期不存在。", "The ID number's date of birth does not exist.")) from None
    return number


def read_degrees(text: str) -> str:
    """Decimal degrees, from those or from degrees, minutes and seconds."""
    found = _ANGLE.fullmatch(
        unicodedata.normalize("NFKC", text.replace("º", "°"))
        .lower()
        .replace(" ", "")
        .replace(",", ".")
        .replace("−", "-")
    )
    if not found:
        raise Refused(Text("请写成 41.8025 或 41°48′09″ 的样子。", "Write it like 41.8025 or 41°48′09″."))
    degrees = float(found["d"]) + float(found["m"] or 0) / 60 + float(found["s"] or 0) / 3600
    side = found["before"] or found["after"] or "n"
    return f"{-degrees if found['minus'] or side[0] in 'sw南西' else degrees:.7f}"


def read_names(text: str) -> str:
    """The spaces that pad a name come off. Two names in one cell stay apart."""
    if text.isalnum() or not text:
        return text
    text = re.sub(f"(?<={HAN}{{2}})\n(?={HAN}{{2}})", "、", text).replace("\n", " ")
    return re.sub(f"(?<={HAN})(?<!{HAN}{{2}}) | (?={HAN})(?!{HAN}{{2}})", "", text)
