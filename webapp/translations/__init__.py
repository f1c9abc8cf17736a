"""The interface's Chinese as one gettext catalogue. The build runs this file, so it imports nothing of Anju's."""

from pathlib import Path

_FOLDER = Path(__file__).parent


def catalogue() -> bytes:
    """A wheel and the phone app carry it compiled. A checkout compiles `zh/*.po` in memory, so edits need no step."""
    if (compiled := _FOLDER / "zh.mo").is_file():
        return compiled.read_bytes()
    import polib

    entries = {entry.msgid: entry for file in sorted(_FOLDER.glob("zh/*.po")) for entry in polib.pofile(str(file))}
    merged = polib.POFile()
    merged.metadata = {"Content-Type": "text/plain; charset=utf-8"}
    merged.extend(entries.values())
    return merged.to_binary()
