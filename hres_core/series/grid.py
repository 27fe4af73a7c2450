"""From the bytes of a text file or a workbook to a grid of text cells."""

from __future__ import annotations

import codecs
import csv
import io
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

import pandas as pd

from hres_core.series.input_file import InputFile
from hres_core.series.workbook import is_workbook, workbook_rows

MAX_BYTES = 200_000_000
MAX_ROWS = 3_000_000
MAX_COLUMNS = 1_500
MAX_CELLS = 30_000_000

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
ONE_NUMBER = re.compile(r"[-+]?(\d{1,3}([., ]\d{3})+|\d+)([.,]\d+)?([eE][-+]?\d+)?")


@dataclass(frozen=True)
class Grid:
    cells: pd.DataFrame
    """Trimmed text, indexed by the row number that an editor shows."""
    separator: str
    """Empty for a workbook or a single column."""
    notes: tuple[str, ...] = ()


@lru_cache(maxsize=1)
def read_grid(source: InputFile) -> Grid:
    if is_workbook(source):
        with source.reading("an Excel workbook"):
            return _workbook_grid(source)
    text, notes = decode(source)
    if text.lstrip().startswith(("{", "[{", "[\n")):
        raise source.error("this is JSON, which is read only as a service's weather. Give the data as CSV.")
    return _text_grid(source, text, notes)


def _text_grid(source: InputFile, text: str, notes: tuple[str, ...]) -> Grid:
    if declared := re.match(r'"?sep=(.)"?\s*?\n', text):
        separator, text = declared[1], text[declared.end() - 1 :]
    else:
        separator = _separator(text)
    if separator == " ":
        # A time of day stays with the date before it.
        text = re.sub(r"(?<=\S) +(?=\S)(?!\d\d?:\d\d|[AaPp][Mm]\b|[(\[])| {2,}(?=\S)", "\t", _unindent(text))
    delimiter = {"": "\x1f", " ": "\t"}.get(separator, separator)
    with source.reading("a table"):
        return Grid(_trimmed(_split(source, text, delimiter)), separator, notes)


def _split(source: InputFile, text: str, delimiter: str) -> pd.DataFrame:
    import pyarrow as pa
    import pyarrow.compute as pc

    _check_size(source, text.count("\n"), 1)
    lines = pc.split_pattern(pa.array([text.rstrip("\n")]), "\n").flatten()
    width = pc.max(pc.count_substring(lines, delimiter)).as_py() + 1
    _check_size(source, len(lines), width)
    if '"' not in text:
        # Several times quicker than a CSV parser, and the same where nothing is quoted.
        rows = pc.list_slice(pc.split_pattern(lines, delimiter), 0, width, return_fixed_size_list=True)
        return pd.DataFrame({at: pc.list_element(rows, at).to_pandas() for at in range(width)})
    if text.count('"') % 2 and (stray := re.search(rf'(?m)(?:^|{re.escape(delimiter)}) *"[^"]*\Z', text)):
        row = text.count("\n", 0, stray.start()) + 1
        raise source.error(f"a quotation mark in row {row} is never closed. Remove it.")
    return pd.read_csv(
        io.StringIO(text),
        sep=delimiter,
        names=range(width),
        index_col=False,
        dtype=str,
        na_filter=False,
        skip_blank_lines=False,
        skipinitialspace=True,
    )


def decode(source: InputFile) -> tuple[str, tuple[str, ...]]:
    """The file's text with plain line ends, spaces and digits, and a note if the encoding was a guess."""
    content = source.content
    if len(content) > MAX_BYTES:
        raise source.error(
            f"the file is over {MAX_BYTES // 10**6} MB. Keep only the columns and years needed."
        )
    encoding, guessed = (source.keys.encoding, False) if source.keys.encoding else _encoding(content)
    try:
        text = content.decode(encoding, errors="replace" if guessed else "strict")
    except (LookupError, ValueError):
        raise source.error(
            f"this is not {encoding} text. Name its encoding, or save it as UTF-8.",
            "encoding",
            ("utf-8", "cp1252", "utf-16"),
        ) from None
    text = text.rstrip("\x00\x1a")
    if "\x00" in text:
        # Fixed-width exports pad text with NULs. Within a number, one is damage.
        text = re.sub(r'(?<=[^\W\d])\x00+(?=[,;\t"\r\n])', "", text)
    if "\x00" in text:
        raise source.error("this is not a text file or a workbook. Export the data as CSV or .xlsx.")
    if not text.strip():
        raise source.error("the file is empty. Export it again.")
    text = _plain_characters(text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n"))
    return text, (f"{source.name} is not Unicode and was read as {encoding}.",) if guessed else ()


def _encoding(content: bytes) -> tuple[str, bool]:
    for mark, encoding in BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return encoding, False
    head = content[:2000]
    if head.count(0) > len(head) / 3:
        return ("utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"), False
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        pass
    else:
        return "utf-8", False
    # Accents standing alone are Western; detectors need more than one heading to be sure of that.
    if not re.search(rb"[\x80-\xff]{3}", content):
        return "cp1252", True
    from charset_normalizer import from_bytes

    best = from_bytes(content[:100_000]).best()
    return (best.encoding if best else "cp1252"), True


def _plain_characters(text: str) -> str:
    if text.isascii():
        return text
    if len(text) > 100_000 and (rest := text[100_000:]).isascii():
        return _plain_characters(text[:100_000]) + rest
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-")
    return re.sub("[\ufeff\u200b-\u200f\u202a-\u202e\u2060]", "", text)


def _unindent(text: str) -> str:
    return re.sub(r"(?m)^ +", "", text)


def _separator(text: str) -> str:
    """Judge from the middle of the file, clear of titles and footnotes."""
    if meter_data := re.match(r"100([,;\t])NEM1", text):
        return meter_data[1]
    middle = len(text) // 2
    sample = text[max(0, middle - 20_000) : middle + 20_000]
    sample = re.sub(r"\d+ ?\| ?\d\d? ?\| ?\d+(?=[ T]\d\d?[:h.]\d\d)", "date", sample)
    lines = [line[:20_000] for line in sample.split("\n") if line.strip()]
    lines = lines[len(lines) // 4 : len(lines) - len(lines) // 4][:200] or [""]
    for separator in "\t;|,":
        rows = [next(csv.reader([line], delimiter=separator, skipinitialspace=True), []) for line in lines]
        if sum(len(row) > 1 for row in rows) >= 0.8 * len(rows) and not (
            separator == "," and _is_one_column(text, lines)
        ):
            return separator
    spaced = sum(" " in line.strip() and not ONE_NUMBER.fullmatch(line.strip(' "')) for line in lines)
    return " " if spaced >= 0.8 * len(lines) else ""


def _is_one_column(text: str, lines: list[str]) -> bool:
    """Whether the commas are inside numbers, rather than between a row number and a value."""
    if not all(ONE_NUMBER.fullmatch(line.strip()) for line in lines):
        return False
    firsts = [line.split(",")[0].strip() for line in lines]
    if all(map(str.isdecimal, firsts)) and all(int(b) == int(a) + 1 for a, b in pairwise(firsts)):
        return False
    first_line = text.lstrip().partition("\n")[0].strip()
    return "," not in first_line or bool(ONE_NUMBER.fullmatch(first_line))


def _check_size(source: InputFile, rows: int, columns: int) -> None:
    if rows > MAX_ROWS or columns > MAX_COLUMNS or rows * columns > MAX_CELLS:
        raise source.error(
            f"the table is too large: the limits are {MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and "
            f"{MAX_CELLS:,} cells. Keep only the columns and years needed."
        )


def _trimmed(cells: pd.DataFrame) -> pd.DataFrame:
    # Spreadsheets protect text as ="..." or with a leading apostrophe.
    columns = {at: cells[at].fillna("").astype(str).str.strip(" \t\n'\"=") for at in cells}
    trimmed = pd.DataFrame({at: column for at, column in columns.items() if (column != "").any()})
    trimmed.index += 1
    return trimmed


def _workbook_grid(source: InputFile) -> Grid:
    notes: list[str] = []
    rows: list[list[str]] = []
    width = 0
    for row in workbook_rows(source, notes):
        rows.append([_plain_characters(cell) for cell in row])
        width = max(width, len(row))
        _check_size(source, len(rows), width)
    if (
        all(sum(map(bool, row)) <= 1 for row in rows)
        and sum(bool(re.search(r"\d[;,\t].*\d.*[;,:]|:.*[;,]", "".join(row))) for row in rows) > len(rows) / 2
    ):
        # A CSV that Excel opened without splitting it into columns.
        return _text_grid(source, "\n".join(map("".join, rows)), tuple(notes))
    return Grid(_trimmed(pd.DataFrame([row + [""] * (width - len(row)) for row in rows])), "", tuple(notes))
