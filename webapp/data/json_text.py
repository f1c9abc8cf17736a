"""JSON as a person writes it, refused in plain words that name the line or the key."""

from __future__ import annotations

import json
import re
from typing import Any

from rules.engine import Text
from sync.canonical import too_deep
from webapp.errors import Refused
from webapp.sheets.decoding import decode

MOST_BYTES = 2 * 2**20
MOST_DEPTH = 16
MOST_KEYS = 10_000  # in one object
_TOKENS = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|NaN|Infinity|[0-9.]{41}|[0-9][eE]\+?0*+[0-9]{3}')
_LONG = re.compile("[0-9.](?:[0-9.]{40}|[eE])")  # much quicker to look for


def read(data: bytes) -> Any:
    """Raises `Refused`."""
    return _parse(_decode(data))


def problem(key: str, why: Text) -> Text:
    """Half a surrogate pair, which JSON can spell, could be neither printed nor sent."""
    said = Text("{key}：{why}", "{key}: {why}").format(key=key[:80], why=why)
    return Text(*(words.encode(errors="backslashreplace").decode() for words in (said.zh, said.en)))


def at(key: str, why: Text) -> Refused:
    return Refused(problem(key, why), key)


def _decode(data: bytes) -> str:
    if len(data) > MOST_BYTES:
        why = Text("文件超过 {most} MiB，不是调查文件。", "The file is over {most} MiB, too large for a survey file.")
        raise Refused(why.format(most=MOST_BYTES // 2**20))
    text = decode(data)
    if text is not None and "\0" not in text:
        if not text.strip():
            raise Refused(Text("文件是空的。", "The file is empty."))
        return text.replace("\r\n", "\n").replace("\r", "\n")
    raise Refused(
        Text(
            "这不是 UTF-8、UTF-16 或 GBK 编码的文本。调查文件须是 JSON 文本，请另存为 UTF-8。",
            "This is not text in UTF-8, UTF-16 or GBK. A survey file is JSON text: save it as UTF-8.",
        )
    )


def _parse(text: str) -> Any:
    if too_deep(text.encode(), MOST_DEPTH):
        raise Refused(
            Text("嵌套超过 {most} 层。", "It is nested more than {most} levels deep.").format(most=MOST_DEPTH)
        )
    suspect = "NaN" in text or "Infinity" in text or _LONG.search(text)
    for found in _TOKENS.finditer(text) if suspect else ():
        if not found[0].startswith('"'):
            why = Text(
                "不能用 NaN、Infinity 或过长、过大的数；没有答案请写 null。",
                "NaN, Infinity and overlong numbers cannot be read. Write null for no answer.",
            )
            raise _on_line(text, found.start(), why)
    try:
        return json.loads(text, object_pairs_hook=_pairs, parse_float=_number)
    except json.JSONDecodeError as error:
        raise _on_line(text, error.pos, _syntax(text, error)) from None


def _syntax(text: str, error: json.JSONDecodeError) -> Text:
    before, after = text[: error.pos].rstrip()[-1:], text[error.pos :].strip()[:1]
    if not after:
        return Text("文件不完整，JSON 没有写完。", "The file is cut short: the JSON does not end.")
    if after in "“”‘’'，：｛｝\u3000\xa0":
        why = Text(
            'JSON 须用半角的 " , : 和空格，不能用“{found}”。', 'JSON needs plain " , : and spaces, not “{found}”.'
        )
        return why.format(found=after)
    if (before == "," and after in "]}") or "trailing comma" in error.msg:
        return Text("JSON 的最后一项后面不能有逗号。", "JSON allows no comma after the last item.")
    if after in "/#":
        return Text("JSON 不能有注释，请写在“notes”里。", "JSON allows no comments. Put them under “notes”.")
    if error.msg == "Extra data":
        return Text("JSON 结束后还有内容；一个文件只放一份调查。", "More follows the JSON. A file holds one survey.")
    why = Text(
        "不是有效的 JSON，请检查此处的引号、逗号和括号。",
        "This is not valid JSON ({cause}). Check the quotes, commas and brackets here.",
    )
    return why.format(cause=error.msg.removesuffix(" at"))


def _on_line(text: str, position: int, why: Text) -> Refused:
    line, column = text.count("\n", 0, position) + 1, position - text.rfind("\n", 0, position)
    where = Text("第 {line} 行第 {column} 列：{why}", "Line {line}, column {column}: {why}")
    return Refused(where.format(line=line, column=column, why=why))


def _number(digits: str) -> float:
    """Spreadsheets and scripts write 7 as 7.0."""
    number = float(digits)
    return int(number) if number.is_integer() and abs(number) < 10**15 else number


def _pairs(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    if len(pairs) > MOST_KEYS:
        raise Refused(Text("键多于 {most} 个。", "There are more than {most} keys.").format(most=MOST_KEYS))
    if len(found := dict(pairs)) == len(pairs):
        return found
    found = {}
    for key, value in pairs:
        if key in found and json.dumps(found[key], sort_keys=True) != json.dumps(value, sort_keys=True):
            raise at(key, Text("出现了两次，且值不同。", "It is given twice, with different values."))
        found[key] = value
    return found
