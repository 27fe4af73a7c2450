"""Pydantic's complaints, in the user's words."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

from pydantic import ValidationError

from hres_core.errors import Fault
from hres_core.scenario.components import KINDS
from hres_core.scenario.describe import describe, section_type
from hres_core.scenario.fields import KeyFault, Section
from hres_core.scenario.typed_numbers import number_advice, number_readings

_TAGS = {f"<{name}>": kind for name, kind in KINDS.items()}
_RANGE_WORDS = {
    "greater_than": "above",
    "greater_than_equal": "at least",
    "less_than": "below",
    "less_than_equal": "at most",
}


def suggestion(word: object, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or lists them all."""
    by_lower = {str(name).lower(): str(name) for name in known}
    if close := get_close_matches(str(word).lower(), by_lower, n=1):
        return f"Did you mean {by_lower[close[0]]}?"
    return f"Choose from: {', '.join(by_lower.values())}." if by_lower else "None is defined."


def faults_from(error: ValidationError, root: type[Section]) -> list[Fault]:
    details = error.errors()
    # Pydantic counts only the valid items of a list, so a bad item also makes it seem too short.
    holders = {detail["loc"][:end] for detail in details for end in range(len(detail["loc"]))}
    return [
        _fault(dict(detail), root)
        for detail in details
        if not (detail["type"] == "too_short" and detail["loc"] in holders)
    ]


def _locate(location: Sequence[str | int], root: type[Section]) -> tuple[list[str], type[Section]]:
    """The path without union tags, and the section that its last key belongs to."""
    path: list[str] = []
    owner = inner = root
    for index, part in enumerate(map(str, location)):
        is_name = index == 1 and location[0] in ("components", "carriers")
        if not is_name and part in (*_TAGS, "<number>", "<series>"):
            inner = _TAGS.get(part, inner)
            continue
        path.append(part)
        if not is_name and not part.isdigit():
            owner, inner = inner, section_type(inner, part) or inner
    return path, owner


def _fault(detail: dict[str, Any], root: type[Section]) -> Fault:
    path, owner = _locate(detail["loc"], root)
    cause = detail.get("ctx", {}).get("error")
    if isinstance(cause, KeyFault):
        return Fault(str(cause), ".".join([*path, cause.key]), code=cause.code)
    message = str(cause) if cause is not None else _message(detail, path[-1] if path else "", owner)
    is_empty = cause is None and detail["input"] is None and detail["type"] != "extra_forbidden"
    return Fault(message, ".".join(path) or None, code="empty" if is_empty else None)


def _message(detail: dict[str, Any], name: str, owner: type[Section]) -> str:
    problem, given = detail["type"], f"{detail['input']!r:.60}"
    info = describe(owner, name) if name in owner.model_fields else None
    if problem == "extra_forbidden" and name[:1].isdigit():
        return "is not a known key. A comma splits a number in two: write it like 1250.5."
    if problem == "extra_forbidden":
        return f"is not a known key. {suggestion(name, owner.model_fields)}"
    if problem == "missing":
        return f"is needed. {info.description if info else ''}".rstrip()
    if detail["input"] is None:
        return "is empty. Give a value, or remove the key."
    if problem in _RANGE_WORDS:
        (bound,) = detail["ctx"].values()
        hint = (
            " A share is a fraction: 7 % is 0.07."
            if info and info.unit == "share" and "less" in problem
            else ""
        )
        return f"must be {_RANGE_WORDS[problem]} {bound:g}, not {given}.{hint}"
    if problem == "float_parsing" and info and info.unit == "share":
        advice = f" {number_advice(detail['input'])}" if number_readings(detail["input"]) else ""
        return f"must be a number, not {given}.{advice} A share is a fraction: 7 % is 0.07."
    if problem == "float_type" and isinstance(detail["input"], list) and detail["loc"][-1] == "<number>":
        return "must be a number or a series. Write a list as {values: [1, 2, ...]}."
    if problem in ("tuple_type", "list_type"):
        return f"must be a list, not {given}. Put it in square brackets."
    if problem in ("too_short", "too_long"):
        bound = "at least" if problem == "too_short" else "at most"
        count = detail["ctx"].get("min_length", detail["ctx"].get("max_length"))
        return f"must have {bound} {count} {'entry' if count == 1 else 'entries'}."
    if problem in ("float_parsing", "float_type", "finite_number"):
        return f"must be a number, not {given}. {number_advice(str(detail['input']))}"
    if problem in ("int_parsing", "int_from_float"):
        return f"must be a whole number, not {given}. Write it in digits alone."
    if problem == "literal_error":
        expected = detail["ctx"]["expected"]
        quoted = isinstance(detail["input"], str) and "'" not in expected
        return f"must be {expected}, not {given}.{' Write it without quotes.' if quoted else ''}"
    if problem in ("model_type", "dict_type"):
        return f"must hold keys and values, not {given}. Indent them on the lines below it."
    if problem == "string_pattern_mismatch" and name == "currency":
        return f"must be a three-letter code in capitals, such as USD or CLP, not {given}."
    return f"{detail['msg'][0].lower()}{detail['msg'][1:]}; it is {given}."
