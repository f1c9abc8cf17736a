"""Blobs in an S3 bucket. Import this module only where it is used: it needs obstore."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from typing import Any

from obstore.exceptions import BaseError
from obstore.store import S3Store

from sync.blobs import MAX_BLOB_BYTES, check_size
from sync.canonical import is_hash, sha256
from sync.errors import DamagedBlob, MissingBlob, failed

_RETRIES = {
    "max_retries": 4,
    "retry_timeout": timedelta(seconds=15),
}  # obstore's own would hold a worker for 3 minutes.
SILENT_SECONDS = 10.0  # allowed to a bucket for its answer, beyond the time of the upload
SLOWEST_BYTES_A_SECOND = 50_000
_SMALL_BYTES = 2**20
# obstore stops reading its client's AWS_* variables once it is given any client option.
_CLIENT_VARIABLES = (
    "allow_http allow_invalid_certificates connect_timeout http1_only http2_only pool_idle_timeout"
    " pool_max_idle_per_host proxy_ca_certificate proxy_excludes proxy_url read_timeout timeout user_agent"
)


class S3Blobs:
    """`url` is s3://bucket/prefix. `options` are those of obstore's S3Store, which also reads the AWS_* variables."""

    def __init__(self, url: str, **options: Any) -> None:
        self._url = url
        self._options = {"retry_config": _RETRIES, "disable_bulk_delete": True, **options}  # Aliyun OSS has none.
        with self._errors():
            self._bucket = self._connect(upload_bytes=_SMALL_BYTES)

    def put(self, data: bytes, /) -> str:
        check_size(data)
        blob_hash = sha256(data)
        with self._errors():
            bucket = self._bucket if len(data) <= _SMALL_BYTES else self._connect(upload_bytes=len(data))
            bucket.put(_path(blob_hash), data, use_multipart=False)
        return blob_hash

    def get(self, blob_hash: str, /) -> bytes:
        if is_hash(blob_hash):
            with self._errors(), suppress(FileNotFoundError):
                data = bytes(self._bucket.get(_path(blob_hash)).bytes())
                if sha256(data) != blob_hash:
                    raise DamagedBlob("This photo or file is damaged. Restoring a backup mends it.", hash=blob_hash)
                return data
        raise MissingBlob("This photo or file is not stored here.", hash=blob_hash)

    def has(self, blob_hash: str, /) -> bool:
        with self._errors(), suppress(FileNotFoundError):
            return is_hash(blob_hash) and bool(self._bucket.head(_path(blob_hash)))
        return False

    def hashes(self) -> Iterator[str]:
        with self._errors():
            for page in self._bucket.list():
                for item in page:
                    name = item["path"].rpartition("/")[2]
                    if is_hash(name) and item["path"] == _path(name):
                        yield name

    def delete(self, blob_hash: str, /) -> None:
        if is_hash(blob_hash):
            with self._errors(), suppress(FileNotFoundError):
                self._bucket.delete(_path(blob_hash))

    def _connect(self, upload_bytes: int) -> S3Store:
        """The wait for the first byte of an answer includes the upload, so it grows with the upload's size."""
        client: dict[str, Any] = {
            name: timedelta(seconds=SILENT_SECONDS + size / SLOWEST_BYTES_A_SECOND)
            for name, size in [("read_timeout", upload_bytes), ("timeout", MAX_BLOB_BYTES)]
        }
        client |= {name: text for name in _CLIENT_VARIABLES.split() if (text := os.environ.get(f"AWS_{name.upper()}"))}
        client |= self._options.get("client_options", {})
        options: dict[str, Any] = self._options | {"client_options": client}
        return S3Store.from_url(self._url, **options)

    @contextmanager
    def _errors(self) -> Iterator[None]:
        try:
            yield
        except (BaseError, OSError) as error:
            raise failed(self._url, _cause(str(error))) from error


def _cause(error: str) -> str:
    """The provider's own code and message, which come in XML after the first line."""
    if "NoSuchBucket" in error:
        return "there is no such bucket"
    said = dict.fromkeys(text for _, text in re.findall(r"<(Code|Message)>([^<]*)</\1>", error)[:2])
    return ": ".join(said) or error.partition("\n")[0]


def _path(blob_hash: str) -> str:
    return f"{blob_hash[:2]}/{blob_hash}"
