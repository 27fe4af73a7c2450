"""Scenario files and the examples."""

from __future__ import annotations

import os
from collections.abc import Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

from hres_core.errors import InputError
from hres_core.scenario.archive import SCENARIO_NAME, is_archive, read_archive
from hres_core.scenario.build import build, check_format
from hres_core.scenario.catalogue import ASSETS
from hres_core.scenario.changes import apply_changes
from hres_core.scenario.faults import suggestion
from hres_core.scenario.file_kinds import wrong_kind
from hres_core.scenario.schema import Scenario, files_named
from hres_core.scenario.yaml_text import dump_yaml, parse_yaml
from hres_core.system.disk import read_bytes, write_together
from hres_core.system.names import long_path, portable_name

_EXAMPLES = ASSETS / "examples"

PathLike = str | os.PathLike[str]


def examples() -> dict[str, str]:
    """List the examples that ``load_scenario`` opens by name.

    Returns:
        Each example's description, by its name.
    """
    paths = sorted(_EXAMPLES.glob("*.yaml"), key=lambda path: path.stem)
    return {path.stem: parse_yaml(path.read_bytes(), path.name)["description"] for path in paths}


def load_scenario(
    source: PathLike,
    *,
    changes: Mapping[str, Any] | None = None,
    weather: PathLike | None = None,
    load: PathLike | None = None,
) -> Scenario:
    """Open a scenario.

    Args:
        source: A YAML file, a folder that holds scenario.yaml, a saved project, or an example's name.
        changes: Values by dotted key, as in ``change_scenario``.
        weather: A weather file that replaces the scenario's. The site then comes from that file.
        load: A load file that replaces the scenario's.

    Returns:
        The scenario, holding the content of every file that it names.

    Raises:
        InputError: With every fault found.
    """
    path = _find(source)
    content = read_bytes(path)
    data, files = _parse(content, path.name)
    replaced: dict[str, Any] = {}
    for key, replacement in (("weather", weather), ("load", load)):
        if replacement is not None:
            name = Path(replacement).name
            name = f"{key}-{name}" if name in files or _exists(path.parent / name) else name
            files[name] = read_bytes(Path(replacement))
            replaced |= replacement_keys(key, name)

    for key, value in (changes or {}).items():
        if key.endswith((".file", "_file")) and isinstance(value, str) and _is_file(value):
            files[value] = read_bytes(Path(value))
    read_file = None if is_archive(content) else lambda name: read_bytes(path.parent / name)
    return build(apply_changes(data, replaced), files, read_file, changes)


def replacement_keys(key: str, name: str) -> dict[str, Any]:
    """The changes that put a new file in place of the weather or load, dropping how the old one was read."""
    return {key: {"file": name}, **({"site": None} if key == "weather" else {})}


def scenario_from_bytes(content: bytes, name: str, files: Mapping[str, bytes] | None = None) -> Scenario:
    """Open an uploaded scenario or project. It can name only the files that came with it."""
    data, packed = _parse(content, name)
    return build(data, {**packed, **(files or {})}, None)


def _parse(content: bytes, name: str) -> tuple[Any, dict[str, bytes]]:
    if words := wrong_kind(content, "scenario"):
        raise InputError(f"{name}: {words}")
    members = read_archive(content, name) if is_archive(content) else {SCENARIO_NAME: content}
    data = parse_yaml(members.pop(SCENARIO_NAME), name)
    try:
        check_format(data)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None
    return data, members


def _exists(path: Path) -> bool:
    return os.path.lexists(long_path(path))


def _is_file(path: PathLike) -> bool:
    return os.path.isfile(long_path(path))  # noqa: PTH113 - Path.is_file raises on a name that is too long


def _find(source: PathLike) -> Path:
    path = Path(source)
    example = _EXAMPLES / f"{path.name}.yaml"
    if _is_file(path):
        return path
    # A bare name means the example even beside a folder of that name; ./name means the folder.
    if os.fspath(source) == path.name and _is_file(example):
        return example
    if _is_file(path / SCENARIO_NAME):
        return path / SCENARIO_NAME
    raise InputError(
        f"{source} is not a scenario file, a project or an example. {suggestion(source, examples())}"
    )


def portable_members(scenario: Scenario) -> dict[str, bytes]:
    """The scenario's files under names that any system allows, then scenario.yaml, which names them so."""
    plain: dict[str, str] = {}
    for name in files_named(scenario):
        base = portable_name(PureWindowsPath(name).name) or "series"
        while base.lower() in (SCENARIO_NAME, *map(str.lower, plain.values())):
            base = f"_{base}"
        plain[name] = base
    members = {plain[name]: content for name, content in scenario.files.items()}
    return {**members, SCENARIO_NAME: dump_yaml(_renamed(scenario.to_dict(), plain)).encode()}


def _renamed(node: Any, names: Mapping[str, str], key: str = "") -> Any:
    if isinstance(node, dict):
        return {inner: _renamed(value, names, inner) for inner, value in node.items()}
    if isinstance(node, list):
        return [_renamed(value, names, key) for value in node]
    return names.get(node, node) if key.rpartition("_")[2] in ("file", "files") else node


def save_scenario(scenario: Scenario, folder: PathLike) -> Path:
    """Write scenario.yaml and the files that it names.

    Args:
        scenario: What to write.
        folder: Where to write it. It is made if need be.

    Returns:
        The scenario file's path.
    """
    write_together({Path(folder) / name: content for name, content in portable_members(scenario).items()})
    return Path(folder) / SCENARIO_NAME


def copy_example(name: str, folder: PathLike) -> Path:
    """Write an example, comments and all, as FOLDER/scenario.yaml with its files. Nothing is overwritten."""
    if name not in examples():
        raise InputError(f"There is no example {name}. {suggestion(name, examples())}")
    example = _EXAMPLES / f"{name}.yaml"
    members = {**load_scenario(example).files, SCENARIO_NAME: example.read_bytes()}
    for member in members:
        if _exists(Path(folder) / member):
            raise InputError(f"{Path(folder) / member} exists already. Choose another folder.")
    write_together({Path(folder) / member: content for member, content in members.items()})
    return Path(folder) / SCENARIO_NAME
