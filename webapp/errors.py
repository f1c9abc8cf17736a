"""Errors that the screens and the command line put into the user's words."""

from typing import Literal

from rules.engine.text import Text


class BadPhoto(ValueError):
    """The bytes cannot be kept as a photo."""

    def __init__(self, code: Literal["empty", "not_an_image", "heic", "damaged", "too_large"]) -> None:
        super().__init__(code)
        self.code = code


class PdfUnavailable(RuntimeError):
    """No PDF could be made. `install_page` cures "no_pango"; `detail` gives the cause of "failed"."""

    install_page = "https://doc.courtbouillon.org/weasyprint/stable/first_steps.html#installation"

    def __init__(self, code: Literal["no_pango", "failed"], detail: str = "") -> None:
        super().__init__(f"{code}: {detail}" if detail else code)
        self.code = code
        self.detail = detail


class Refused(ValueError):
    """What was asked cannot be done. `why` says so in both languages; `field` names the input at fault."""

    def __init__(self, why: Text, field: str = "") -> None:
        super().__init__(why.en)
        self.why = why
        self.field = field
