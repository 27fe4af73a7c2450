"""Something to tell the user about a result. Code goes by a notice's ``code``, never by its words."""

from __future__ import annotations

import string
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import IntEnum
from typing import Any

from hres_core import number_words


class Severity(IntEnum):
    NOTE = 0
    """How the result was reached. It is listed after the result."""
    CAUTION = 1
    """What kind of result it is, such as one of synthetic data. It is shown beside the result."""
    WARNING = 2
    """A reason to doubt the result. It is also in JSON's ``warnings``."""
    SERIOUS = 3
    """A warning that the design does not do its job."""


@dataclass(frozen=True)
class Notice:
    code: str
    severity: Severity
    wording: str
    """Our own text, with a place for each value: ``{gap:percent}``, ``{cost:money {currency}}``, ``{label}``."""
    values: Mapping[str, Any] = field(default_factory=dict, hash=False)
    key: str | None = None
    """The scenario key that it concerns."""

    @property
    def message(self) -> str:
        return _Wording().vformat(self.wording, (), self.values)

    def about(self, subject: str) -> Notice:
        """The same, led by the case or the period that it concerns."""
        return replace(self, wording="{subject}: {text}", values={"subject": subject, "text": self.message})

    def to_dict(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "severity": self.severity.name.lower(),
            "key": self.key,
            "message": self.message,
        }

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Notice:
        """The saved words stay as they are, and are never taken for a wording."""
        return cls(
            data["code"], Severity[data["severity"].upper()], "{text}", {"text": data["message"]}, data["key"]
        )


_WRITERS: dict[str, Any] = {
    writer.__name__: writer
    for writer in (
        number_words.amount,
        number_words.listed,
        number_words.money,
        number_words.percent,
        number_words.tonnes,
    )
}


class _Wording(string.Formatter):
    def format_field(self, value: Any, format_spec: str) -> str:
        writer, *unit = format_spec.split(" ", 1)
        return _WRITERS[writer](value, *unit) if writer in _WRITERS else format(value, format_spec)


def note(code: str, wording: str, key: str | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.NOTE, wording, values, key)


def caution(code: str, wording: str, key: str | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.CAUTION, wording, values, key)


def warning(code: str, wording: str, key: str | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.WARNING, wording, values, key)


def serious(code: str, wording: str, key: str | None = None, **values: Any) -> Notice:
    return Notice(code, Severity.SERIOUS, wording, values, key)


def worded_notes(code: str, texts: Iterable[str], key: str | None = None) -> list[Notice]:
    """Notes whose words were made by the reader of a file, or by the model of a resource."""
    return [note(code, "{text}", key, text=text) for text in texts]


def messages(notices: Iterable[Notice]) -> list[str]:
    """Each distinct message, in order."""
    return list(dict.fromkeys(notice.message for notice in notices))


def gravest_first(notices: Iterable[Notice]) -> list[Notice]:
    return sorted(notices, key=lambda notice: -notice.severity)


def warnings_json(notices: Iterable[Notice]) -> list[dict[str, Any]]:
    """The warnings among them, gravest first, each once."""
    distinct = {notice.message: notice for notice in notices if notice.severity >= Severity.WARNING}
    return [notice.to_dict() for notice in gravest_first(distinct.values())]
