"""Scenario keys in the words of their fields. A terminal shows the key; a page or a report shows these."""

from __future__ import annotations

import re
from collections.abc import Iterable

from hres_core.notices import Notice, messages
from hres_core.scenario.describe import describe, section_type
from hres_core.scenario.fields import Section
from hres_core.scenario.names import key_parts
from hres_core.scenario.schema import Scenario

_DOTTED = re.compile(r"(?<![\w./\\-])[a-z]+(?:\.[\w-]+)+")


def key_label(scenario: Scenario, key: str) -> str:
    """Such as ``Battery, Power, Capex``. What is no key of this scenario is returned as it is."""
    section: type[Section] | None = Scenario
    parts, found = key_parts(key), list[str]()
    for depth, part in enumerate(parts):
        if depth == 1 and parts[0] == "components" and part in scenario.components:
            found, section = [scenario.label(part)], type(scenario.components[part])
        elif depth == 1 and parts[0] == "carriers" and part in scenario.carriers:
            found = [scenario.carrier_label(part)]
        elif section is not None and part in section.model_fields:
            found.append(describe(section, part).label)
            section = section_type(section, part)
        elif depth and part.isdecimal():
            found.append(str(int(part) + 1))
        elif part in scenario.carriers and depth > 2:
            found.append(scenario.carrier_label(part))
        else:
            return key
    return ", ".join(found)


def without_keys(scenario: Scenario, message: str) -> str:
    def words(match: re.Match[str]) -> str:
        return match[0] if (label := key_label(scenario, match[0])) == match[0] else f"“{label}”"

    return _DOTTED.sub(words, message)


def worded(scenario: Scenario, notices: Iterable[Notice]) -> list[str]:
    """As ``messages``, for a page or a report."""
    return [without_keys(scenario, message) for message in messages(notices)]
