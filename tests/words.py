"""What no page and no report may say: a scenario key, or a label that the industry's word has replaced."""

import html
import io
import re
import zoneinfo

import openpyxl

_KEY = (
    r"\b[a-z][a-z0-9]*(?:_[a-z0-9]+)+\b|\b(?:site|time|load|weather|economics|finance|limits|reserve|solving|"
    r"components|sensitivity|reliability|operation|outage|pathway)\.(?!csv)[a-z]+"
)
_REPLACED = (
    r"(?i:\b(?:today|upkeep|running costs?|already there|largest size|dear(?:er|est)?|one more tonne|cost of energy|"
    r"stand-ins?|idle use|(?:the|a|this) front|mend(?:s|ed)?|held fixed|tried|fresh years|stale)\b)|\bStore\b|\bUse \("
)
_ZONES = zoneinfo.available_timezones()


def unwanted_words(texts):
    """Each with a little of what surrounds it."""
    plain = {
        re.sub(r":material/\w+:|\\|\S+\.(?:csv|epw)\b|https?://\S+", "", text) for text in texts
    } - _ZONES
    return sorted(
        text[max(0, found.start() - 30) : found.end() + 20]
        for text in plain
        for found in re.finditer(f"{_KEY}|{_REPLACED}", text)
    )


def words_on(app):
    """All that can be read on an ``AppTest``'s page, help, placeholders, tables and charts included."""
    for element in app.main:
        proto = getattr(element, "proto", None)
        said = [getattr(proto, name, "") for name in ("label", "help", "placeholder", "body")]
        if element.type == "table":
            said += [*element.value.columns, *element.value.to_numpy().ravel()]
        if element.type == "plotly_chart":
            said += words_in_charts(proto.spec)
        if element.type != "html":
            yield from (text for text in (*said, *getattr(element, "options", ())) if isinstance(text, str))


def words_in_charts(specs):
    return re.findall(r'"(?:name|text|hovertemplate)": ?"([^"]*)"', specs)


def visible(page):
    """The text of an HTML report."""
    text = re.sub(r"<(script|style)\b.*?</\1>|<[^>]+>", " ", page.decode(), flags=re.DOTALL)
    return " ".join(html.unescape(text).split())


def words_in_reports(page, workbook):
    specs = re.findall(r'<script type="application/json">(.*?)</script>', page.decode(), re.DOTALL)
    book = openpyxl.load_workbook(io.BytesIO(workbook), data_only=True)
    cells = [cell for sheet in book for row in sheet.values for cell in row if isinstance(cell, str)]
    return [visible(page), *words_in_charts(" ".join(specs)), *book.sheetnames, *cells]
