"""Encrypts what a device and its office send each other by file, with a library's ChaCha20-Poly1305.

A sealed letter is an ordinary one whose only part is the real letter, encrypted, so any courier can carry it.
"""

import hmac
from collections.abc import Callable
from typing import Protocol

from sync.letters import Letter, bad_message, open_letter, token_of

_NONCE_BYTES = 12


class Cipher(Protocol):
    """ChaCha20-Poly1305, as in RFC 8439. A host that cannot load `cryptography` brings another library's."""

    def encrypt(self, key: bytes, nonce: bytes, data: bytes, label: bytes) -> bytes: ...

    def decrypt(self, key: bytes, nonce: bytes, data: bytes, label: bytes) -> bytes | None:
        """None if it is not authentic."""


class _Cryptography:
    def encrypt(self, key: bytes, nonce: bytes, data: bytes, label: bytes) -> bytes:
        from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305

        return ChaCha20Poly1305(key).encrypt(nonce, data, label)

    def decrypt(self, key: bytes, nonce: bytes, data: bytes, label: bytes) -> bytes | None:
        from cryptography.exceptions import InvalidTag
        from cryptography.hazmat.primitives.ciphers.aead import ChaCha20Poly1305

        try:
            return ChaCha20Poly1305(key).decrypt(nonce, data, label)
        except InvalidTag:
            return None


CRYPTOGRAPHY: Cipher = _Cryptography()


class Seal:
    """For one device and its office, from the key that they have shared since it joined."""

    def __init__(self, token: str, key: str, cipher: Cipher = CRYPTOGRAPHY) -> None:
        self.token, self.key, self._cipher = token, key, cipher
        self._cipher_key, self._nonce_key = (hmac.digest(key.encode(), use, "sha256") for use in (b"cipher", b"nonce"))

    def letter(self, data: bytes, kind: str) -> bytes:
        envelope = Letter({"is": kind, "by_file": True, "sealed": True}, parts=[self._encrypt(data, b"letter")])
        return envelope.seal(self.token, self.key)

    def open(self, envelope: Letter) -> bytes | None:
        return self._decrypt(b"".join(envelope.parts), b"letter")

    def blob(self, data: bytes) -> bytes:
        return self._encrypt(data, b"blob")

    def open_blob(self, data: bytes) -> bytes | None:
        return self._decrypt(data, b"blob")

    def _encrypt(self, data: bytes, label: bytes) -> bytes:
        """The nonce is a keyed hash of the content, so a courier that is given a photo twice keeps it once."""
        mac = hmac.new(self._nonce_key, label, "sha256")
        mac.update(data)
        nonce = mac.digest()[:_NONCE_BYTES]
        return nonce + self._cipher.encrypt(self._cipher_key, nonce, data, label)

    def _decrypt(self, data: bytes, label: bytes) -> bytes | None:
        if len(data) <= _NONCE_BYTES:
            return None
        return self._cipher.decrypt(self._cipher_key, data[:_NONCE_BYTES], data[_NONCE_BYTES:], label)


SealOf = Callable[[str], Seal | None]  # by token


def is_sealed(letter: Letter) -> bool:
    return bool(letter.head.get("sealed"))


def unsealed(data: bytes, seal_of: SealOf) -> tuple[bytes, Seal | None]:
    """The letter inside, with the seal that opened it. An open letter, or another's, comes back as it is."""
    letter, token = open_letter(data), token_of(data)
    if is_sealed(letter) and (seal := seal_of(token)) and (inner := seal.open(letter)):
        if token_of(inner) != token:
            raise bad_message("damaged")
        return inner, seal
    return data, None
