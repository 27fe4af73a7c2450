"""Edits to a scenario. One that is refused waits at its field, while every other edit goes through."""

from __future__ import annotations

import contextlib
from collections import defaultdict
from collections.abc import Iterable, Mapping
from pathlib import PureWindowsPath
from typing import Any, Protocol

from hres_core.api.scenarios import (
    NAMED_SECTIONS,
    Scenario,
    apply_changes,
    assumptions_to_follow,
    change_scenario,
    files_named,
    key_parts,
)
from hres_core.errors import Fault, InputError

MOST_UNDOS = 30


class Holder(Protocol):
    scenario: Scenario | None
    draft_id: str

    def set_scenario(self, scenario: Scenario) -> None: ...

    def still_open(self, draft_id: str) -> contextlib.AbstractContextManager[bool]: ...


def within(key: str | None, outer: str) -> bool:
    return key is not None and (key == outer or key.startswith(f"{outer}."))


def value_at(data: Any, key: str, missing: Any = None) -> Any:
    for part in key_parts(key):
        if isinstance(data, dict) and part in data:
            data = data[part]
        elif isinstance(data, list) and part.isdecimal() and int(part) < len(data):
            data = data[int(part)]
        else:
            return missing
    return data


class Editor:
    """The holder's scenario is always valid. ``data`` is it with the waiting edits laid over."""

    def __init__(self, holder: Holder) -> None:
        self._holder, self._draft_id = holder, holder.draft_id
        self.waiting: dict[str, Any] = {}
        self.faults: tuple[Fault, ...] = ()
        """Why the waiting edits are refused."""
        self.followed: list[str] = []
        """The assumed keys that the last edit changed along with it."""
        self.views: dict[str, Any] = {}
        """What the pages show, such as which technology is open."""
        self.set_aside: dict[str, tuple[Any, dict[str, bytes]]] = {}
        self._files: dict[str, bytes] = {}
        self.page = ""
        """The page that edits now come from."""
        self._before: list[tuple[Scenario, str]] = []
        self._made: Scenario | None = None
        self._data: tuple[Scenario, dict[str, Any]] | None = None

    @property
    def scenario(self) -> Scenario:
        assert self._holder.scenario is not None
        return self._holder.scenario

    @property
    def data(self) -> dict[str, Any]:
        if self._data is None or self._data[0] is not self.scenario:
            data = self.scenario.to_dict()
            for key, value in list(self.waiting.items()):
                try:
                    data = apply_changes(data, {key: value})
                except InputError:
                    del self.waiting[key]  # what it belonged to has gone
            self._data = self.scenario, data
        return self._data[1]

    def get(self, key: str, missing: Any = None) -> Any:
        return value_at(self.data, key, missing)

    def edit(self, changes: Mapping[str, Any]) -> None:
        """Set dotted keys, as ``change_scenario`` does."""
        data = apply_changes(self.data, changes)
        for key, value in changes.items():
            outer = next((other for other in self.waiting if other != key and within(key, other)), None)
            self.waiting = {other: held for other, held in self.waiting.items() if not within(other, key)}
            # An edit inside something that waits joins it, since the scenario has no such place yet.
            self.waiting[outer or key] = value_at(data, outer) if outer else value
        # Setting one of two alternatives displaces a waiting edit of the other.
        self.waiting = {
            key: value
            for key, value in self.waiting.items()
            if value is None or value_at(data, key) is not None
        }
        self._settle()

    def replace(self, scenario: Scenario) -> None:
        """Take a scenario that was made from this one, such as by adding a technology."""
        self._adopt(scenario)
        self._settle()

    def discard(self, key: str | None = None) -> None:
        """Drop the waiting edits within a key, or all of them."""
        self.waiting = {other: held for other, held in self.waiting.items() if key and not within(other, key)}
        self._settle()

    @property
    def can_undo(self) -> bool:
        return bool(self.waiting) or (bool(self._before) and self._made is self.scenario)

    @property
    def last_change(self) -> tuple[Scenario, str] | None:
        """The scenario that Undo would go back to, and the page on which it was changed."""
        return self._before[-1] if self.can_undo and not self.waiting else None

    def undo(self) -> None:
        """Drop the waiting edits. With none, go back one change."""
        if not self.waiting and self.can_undo:
            self._made, _ = self._before.pop()
            self._hand_over(self._made)
        self.views = {key: view for key, view in self.views.items() if not key.startswith("choice:")}
        self.discard()

    def add_file(self, name: str, content: bytes, replaces: str = "") -> str:
        """Hold an upload. Returns its name, changed if a key besides ``replaces`` has that name."""
        name = PureWindowsPath(name).name or "upload"
        named = files_named(self.scenario)
        uses = [key for key, value in _leaves(self.data) if value == name and key != replaces]
        while uses and name in named and self.scenario.files[name] != content:
            stem, dot, suffix = name.rpartition(".")
            name = f"{stem} (2).{suffix}" if dot else f"{name} (2)"
        self._files[name] = content
        return name

    def put_aside(self, label: str, value: Any) -> None:
        """Remember a part of the scenario, with its files, while an alternative takes its place."""
        files = {**self.scenario.files, **self._files}
        self.set_aside[label] = value, {name: files[name] for _, name in _leaves(value) if name in files}

    def take_back(self, label: str, key: str) -> bool:
        if label not in self.set_aside:
            return False
        value, files = self.set_aside.pop(label)
        names = {name: self.add_file(name, content) for name, content in files.items()}
        self.edit({key: _renamed(value, names)})
        return True

    def _adopt(self, scenario: Scenario) -> None:
        if scenario.to_dict() != self.scenario.to_dict() or scenario.files != self.scenario.files:
            earlier = self._before[1 - MOST_UNDOS :] if self._made is self.scenario else []
            self._before, self._made = [*earlier, (self.scenario, self.page)], scenario
            self._hand_over(scenario)

    def _hand_over(self, scenario: Scenario) -> None:
        """A download that ends after other work was opened must not put this mine's weather into that."""
        with self._holder.still_open(self._draft_id) as is_open:
            if is_open:
                self._holder.set_scenario(scenario)

    def _settle(self) -> None:
        self._data, self.faults = None, ()
        scenario = self.scenario
        while self.waiting:
            try:
                scenario, self.waiting = change_scenario(scenario, self.waiting, self._files), {}
            except InputError as error:
                if (found := self._good_part(scenario, error.faults)) is None:
                    self.faults = self._own_faults(scenario) or error.faults
                    break
                scenario, applied = found
                self.waiting = {key: value for key, value in self.waiting.items() if key not in applied}
        if followed := assumptions_to_follow(self.scenario, scenario):
            scenario, self.followed = (
                change_scenario(scenario, followed),
                [key for key in followed if key != "description"],
            )
        self._adopt(scenario)
        wanted = {value for _, value in _leaves(self.waiting)}
        self._files = {name: content for name, content in self._files.items() if name in wanted}

    def _groups(self) -> list[list[str]]:
        groups = defaultdict(list)
        for key in self.waiting:
            parts = key_parts(key)
            groups[tuple(parts[: 2 if parts[0] in NAMED_SECTIONS else 1])].append(key)
        return list(groups.values())

    def _with(self, scenario: Scenario, keys: Iterable[str]) -> Scenario:
        return change_scenario(scenario, {key: self.waiting[key] for key in keys}, self._files)

    def _good_part(self, scenario: Scenario, faults: Iterable[Fault]) -> tuple[Scenario, list[str]] | None:
        for keys in (_unblamed(self.waiting, faults), *self._groups(), *([key] for key in self.waiting)):
            if 0 < len(keys) < len(self.waiting):
                with contextlib.suppress(InputError):
                    return self._with(scenario, keys), keys
        return None

    def _own_faults(self, scenario: Scenario) -> tuple[Fault, ...]:
        """Each group is tried alone, since one fault stops the checks that would find another."""
        faults: list[Fault] = []
        untried = self._groups()
        while untried:
            keys = untried.pop(0)
            try:
                self._with(scenario, keys)
            except InputError as error:
                faults += error.faults
                if 0 < len(rest := _unblamed(keys, error.faults)) < len(keys):
                    untried.append(rest)
        return tuple(dict.fromkeys(faults))


def _unblamed(keys: Iterable[str], faults: Iterable[Fault]) -> list[str]:
    return [key for key in keys if not any(within(fault.key, key) for fault in faults)]


def _leaves(node: Any, prefix: str = "") -> Iterable[tuple[str, str]]:
    """Every piece of text, with its dotted key."""
    if isinstance(node, str):
        yield prefix, node
    elif isinstance(node, dict | list):
        for name, inner in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _leaves(inner, f"{prefix}.{name}" if prefix else str(name))


def _renamed(node: Any, names: Mapping[str, str]) -> Any:
    if isinstance(node, dict):
        return {key: _renamed(inner, names) for key, inner in node.items()}
    if isinstance(node, list):
        return [_renamed(inner, names) for inner in node]
    return names.get(node, node) if isinstance(node, str) else node
