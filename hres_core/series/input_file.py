"""A file being read: its name, the scenario keys that apply to it, and how to speak about it."""

from __future__ import annotations

import gzip
import io
import unicodedata
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, replace

from hres_core.errors import Fault, HresError, InputError
from hres_core.scenario.file_kinds import wrong_kind
from hres_core.scenario.inputs import TableKeys, WeatherInput

MAX_UNPACKED_BYTES = 300_000_000


@dataclass(frozen=True)
class InputFile:
    """Hashable, so that whatever is parsed from it can be remembered."""

    name: str
    content: bytes
    section: str
    """The dotted key of the scenario section that names the file."""
    keys: TableKeys
    file_key: str = "file"

    def __repr__(self) -> str:
        return f"Source({self.name!r})"

    def error(self, message: str, key: str | None = None, choices: Iterable[object] = ()) -> InputError:
        """A fault in this file. ``key``, within the section, is what settles it."""
        dotted = f"{self.section}.{key or self.file_key}"
        return InputError(Fault(f"{self.name}: {message}", dotted, tuple(choices)))

    @contextmanager
    def reading(self, what: str) -> Iterator[None]:
        """Turn whatever a parser raises on a damaged file into a fault that names the file."""
        try:
            yield
        except HresError:
            raise
        except Exception as cause:
            detail = " ".join(str(cause).split())[:120] or type(cause).__name__
            raise self.error(f"this cannot be read as {what} ({detail}). Export it again.") from cause


def source_of(
    name: str, files: Mapping[str, bytes], section: str, keys: TableKeys, file_key: str = "file"
) -> InputFile:
    if name not in files:
        raise InputError(Fault(f"{name} was not found. Add the file.", f"{section}.{file_key}"))
    source = InputFile(name, bytes(files[name]), section, keys, file_key)
    with source.reading("an archive"):
        unpacked = _unpacked(source)
    for content in (source.content, unpacked):
        if words := wrong_kind(content, "weather" if isinstance(keys, WeatherInput) else "series"):
            raise source.error(words)
    return replace(source, content=unpacked)


def _unpacked(source: InputFile) -> bytes:
    """The one file in a gzip or zip archive, or the EPW among the others that it is published with."""
    packed = io.BytesIO(source.content)
    if source.content.startswith(b"\x1f\x8b"):
        content = gzip.GzipFile(fileobj=packed).read(MAX_UNPACKED_BYTES + 1)
    elif source.content.startswith(b"PK\x03\x04") and zipfile.is_zipfile(packed):
        archive = zipfile.ZipFile(packed)
        names = [name for name in archive.namelist() if not name.endswith("/") and "__MACOSX" not in name]
        names = [name for name in names if name.lower().endswith(".epw")] or names
        if len(names) != 1:
            return source.content
        content = archive.open(names[0]).read(MAX_UNPACKED_BYTES + 1)
    else:
        return source.content
    if len(content) > MAX_UNPACKED_BYTES:
        raise source.error(
            f"it unpacks to over {MAX_UNPACKED_BYTES // 10**6} MB. Keep only the years needed."
        )
    return content


def normalise_heading(text: str) -> str:
    """Lower case, without accents or spare spaces: the form in which headings are compared."""
    letters = (char for char in unicodedata.normalize("NFKD", text) if not unicodedata.combining(char))
    return " ".join("".join(letters).casefold().split())


def counted(count: float, noun: str) -> str:
    """'1 row', '1,200 rows' or '0.25 hours'."""
    number = f"{count:,.2f}".rstrip("0").rstrip(".")
    return f"{number} {noun}{'' if number == '1' else 's'}"
