"""Writes the site to a folder that a web server may be serving at that moment."""

import json
import re
from pathlib import Path

from rules.engine import Text
from sync.files import PUBLIC, write_whole
from webapp.errors import Refused
from webapp.hosts.phone_site.release import PIECES, RELEASE, site_files

_PIECE_NAME = re.compile(r"[0-9a-f]{64}\.bin")


def write_site(folder: Path) -> None:
    """Make or update the site. Whenever this stops, release.json lists only pieces that are there."""
    if not _ours_to_write(folder):
        why = Text(
            "{folder} 里已有别的文件，又不是安居手机版的站点。请另选一个新文件夹或空文件夹。",
            "{folder} holds other files and is not an Anju phone site. Choose a new or empty folder.",
        )
        raise Refused(why.format(folder=str(folder)))
    files = site_files()
    previous = _listed_pieces(folder)
    for name in sorted(files, key=lambda name: (name == RELEASE, not name.startswith(PIECES), name)):
        _replace(folder / name, files[name])
    current = _listed_pieces(folder)
    # Phones may be half-way through the previous release, and writing the same one twice must not cut them off.
    if previous and previous != current:
        for name in _stored_pieces(folder) - previous - current:
            (folder / PIECES / name).unlink(missing_ok=True)


def _ours_to_write(folder: Path) -> bool:
    """Pieces are written first, so they also mark a site whose first writing was cut short."""
    names = {path.name for path in folder.iterdir()} if folder.exists() else set()
    if names == {PIECES.rstrip("/")}:
        return all(_PIECE_NAME.fullmatch(path.name) or path.match(".anju-*") for path in (folder / PIECES).iterdir())
    return not names or bool(_listed_pieces(folder) or _stored_pieces(folder))


def _stored_pieces(folder: Path) -> set[str]:
    return {path.name for path in (folder / PIECES).glob("*.bin") if _PIECE_NAME.fullmatch(path.name)}


def _listed_pieces(folder: Path) -> set[str]:
    """Empty if there is no release that can be read."""
    try:
        files = json.loads((folder / RELEASE).read_bytes())["files"]
        return {f"{sha256}.bin" for file in files.values() for sha256, _ in file["pieces"]}
    except (FileNotFoundError, ValueError, LookupError, TypeError, AttributeError):
        return set()


def _replace(path: Path, content: bytes) -> None:
    """Whole or not at all. An unchanged file keeps its date, so that upload tools pass over it."""
    if path.is_file() and path.read_bytes() == content:
        return
    path.parent.mkdir(parents=True, exist_ok=True)
    with write_whole(path, PUBLIC) as file:
        file.write(content)
