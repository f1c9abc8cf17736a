"""Where an office keeps its data and how it is reached, as the environment says."""

from __future__ import annotations

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from rules.engine import Text
from sync import Store
from sync.blobs import Blobs, FolderBlobs
from webapp.errors import Refused


@dataclass(frozen=True)
class Config:
    database_url: str = field(default="", repr=False)
    photos_url: str = ""
    public_url: str = ""  # with no slash at its end
    proxies: int = 0  # how many trusted proxies stand in front

    @classmethod
    def from_environment(cls, environment: Mapping[str, str] = os.environ) -> Config:
        database, photos, public, proxies = (
            environment.get(f"ANJU_{name}", "").strip()
            for name in ("DATABASE_URL", "PHOTOS_URL", "PUBLIC_URL", "PROXIES")
        )
        if proxies not in ("", *"0123456789"):
            why = Text("ANJU_PROXIES 须为 0 至 9 的整数。", "ANJU_PROXIES must be a whole number from 0 to 9.")
            raise Refused(why)
        if photos and not photos.startswith("s3://"):
            raise Refused(Text("ANJU_PHOTOS_URL 须以 s3:// 开头。", "ANJU_PHOTOS_URL must start with s3://."))
        return cls(database, photos, public and read_address(public, "ANJU_PUBLIC_URL"), int(proxies or 0))

    def open_store(self, folder: Path, *, copy: Path | None = None) -> Store:
        """`copy` is a folder with a copy of the database, to be used in its place."""
        try:
            blobs: Blobs | None = FolderBlobs(folder / "blobs") if copy else None
            if self.photos_url:
                from sync.s3 import S3Blobs

                blobs = S3Blobs(self.photos_url)
            return Store(copy or folder, url=self.database_url or None, blobs=blobs)
        except ImportError as error:
            why = Text(
                "使用 PostgreSQL 或 S3 需先安装：pip install 'anju[scale]'",
                "PostgreSQL and S3 need more packages: pip install 'anju[scale]'",
            )
            raise Refused(why) from error


def read_address(typed: str, name: str) -> str:
    """A web address with no query, as a browser would spell its origin, and no slash at its end."""
    try:
        parts = urlsplit(typed.strip())
        usual = {"http": 80, "https": 443}[parts.scheme]
        host = (parts.hostname or "").encode("idna").decode()
        if host and not (parts.query or parts.fragment or parts.username or len(typed.split()) > 1):
            port = "" if parts.port in (None, usual) else f":{parts.port}"
            return f"{parts.scheme}://{f'[{host}]' if ':' in host else host}{port}{parts.path.rstrip('/')}"
    except (ValueError, KeyError):
        pass
    why = Text(
        "“{typed}”不是网址。请写成 https://anju.example.org 的样子。",
        "“{typed}” is not a web address. Write it like https://anju.example.org.",
    ).format(typed=typed[:100])
    raise Refused(Text(f"{name}：{why.zh}", f"{name}: {why.en}") if name.isupper() else why, name)


def origin(address: str) -> str:
    return "/".join(address.split("/")[:3])
