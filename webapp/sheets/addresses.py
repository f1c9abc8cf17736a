"""Places and door numbers as clerks write them."""

from __future__ import annotations

import re
from functools import lru_cache, partial
from unicodedata import category, normalize

from webapp.records.areas import HAN
from webapp.sheets.cleaning import squeeze

_DIGITS = "零一二三四五六七八九"
_LEAD = re.compile(r"附[件表]\d*|关于|\d{4}年度?|(填报)?单位|(所[在属])?(县|乡镇|行政村|村|组)名?称?\s*:")
_PLACES = re.compile(
    rf"({HAN}{{2,7}}?(省|自治区))?({HAN}{{2,9}}?[市州盟](?={HAN}{{1,8}}?[县旗区市]))?"
    rf"(?P<county>{HAN}{{1,12}}?(县|旗|(?<![社小片地林矿园灾震])区|市))?"
    rf"(?P<township>{HAN}{{1,10}}?(镇|乡|街道|苏木)(?![村镇]))?"
    rf"(?P<village>{HAN}{{1,10}}?(村村(?!民|委)|村(?!民(?!委)|镇)|社区|嘎查))?"
    rf"(?P<group>第?[\d{_DIGITS}十]{{1,3}}(村民)?小?组)?"
)
_NO_NAME = re.compile(r"(.*(农|各|全|某|行政|自然|贫困|示范|驻|到|分|本|该|城|乡|按))(县|区|市|镇|乡|村|社区)")
fold = partial(normalize, "NFKC")


def places_in_title(text: str) -> dict[str, str]:
    """The county, township, village and group that words such as 东山镇东村花名册 begin with."""
    places: dict[str, str] = {}
    for words in re.findall(r"\w+", _LEAD.sub(" ", re.sub(rf"(?<=\b{HAN}) (?={HAN}\b)", "", text))):
        found = _PLACES.match(re.sub(r"^\d+(?!\d*小?组)", "", words))
        for level, name in found.groupdict().items() if found else ():
            if name and _NO_NAME.fullmatch(name) and not re.fullmatch("..+[乡城][县区市镇]|.[乡城][县区市]", name):
                break
            if name:
                places.setdefault(level, name)
    return places


@lru_cache(1024)
def stem(name: str) -> str:
    """A place's name without its rank, which changes when a 乡 becomes a 镇."""
    return re.sub("(?<=.)(县|区|市|旗|乡|镇|街道(办事处)?|苏木|村(民?委员?会)?|社区|嘎查)$", "", squeeze(name))


@lru_cache(8192)  # Every village has much the same door numbers.
def spot(address: str) -> str:
    """第三组 012号, 3组12号 and group 3, door 12 are one spot. 3① is not 31."""

    def digits(found: re.Match[str]) -> str:
        tens, ten, ones = found[0].rpartition("十")
        return str((_DIGITS.index(tens or "一") * 10 if ten else 0) + _DIGITS.index(ones or "零"))

    text = "".join(
        f"({fold(each)})" if category(each) == "No" and fold(each).isdigit() else fold(each) for each in address
    )
    text = re.sub(r"(?<=\d) (?=\d)", "/", text)
    text = re.sub("[—–−‐‑]", "-", squeeze(text))
    text = re.sub("([一二三四五六七八九]?十[一二三四五六七八九]?|[一二三四五六七八九])(?=[组社号/]|$)", digits, text)
    text = re.sub(r"(?<=\d)(村民)?(小?组|社|号)|第(?=\d)|no\.?(?=\d)|group(?=\d)|#", "/", text)
    return "/".join(re.findall("[^/]+", re.sub(r"(?<!\d)0+(?=\d)", "", text)))


@lru_cache(8192)
def door_order(address: str) -> str:
    """Sorts 二组 before 十组, and 9号 before 10号."""
    return re.sub("[0-9]+", lambda digits: digits[0].zfill(9), spot(address))


def group_of(address: str) -> str:
    """The 组 that an address begins with, or else its hamlet. Empty if it names neither."""
    found = re.match(r".*?[组社]|.*?屯|\D+(?= )", address)
    return found[0].strip() if found else ""
