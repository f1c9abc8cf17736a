"""ChaCha20-Poly1305 from a JavaScript library, for `sync.sealing`."""

from __future__ import annotations

from typing import Any

from pyodide.ffi import JsException, to_js


class BrowserCipher:
    def __init__(self, chacha20poly1305: Any) -> None:
        self._make = chacha20poly1305

    def encrypt(self, key: bytes, nonce: bytes, data: bytes, label: bytes) -> bytes:
        return bytes(self._make(*map(to_js, (key, nonce, label))).encrypt(to_js(data)).to_bytes())

    def decrypt(self, key: bytes, nonce: bytes, data: bytes, label: bytes) -> bytes | None:
        try:
            return bytes(self._make(*map(to_js, (key, nonce, label))).decrypt(to_js(data)).to_bytes())
        except JsException:
            return None
