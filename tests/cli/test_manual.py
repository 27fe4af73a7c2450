"""The manual's commands and code run, at a long step so that they are quick, and its links lead somewhere."""

import os
import re
import shlex
from pathlib import Path

import pytest

import hres_core as hres
from hres_core.cli.commands import cli
from hres_core.scenario import files

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```$", page.read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


def commands(page, language="sh"):
    lines = [line for block in blocks(page, language) for line in block.replace("\\\n", " ").splitlines()]
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"hres (?!app)", line)]


@pytest.fixture
def quick(monkeypatch, tmp_path):
    load = files.load_scenario

    def at_a_long_step(source, *, changes=None, **keywords):
        return load(
            source,
            changes={**(changes or {}), "time.step_minutes": 480, "time.hourly_check": False},
            **keywords,
        )

    monkeypatch.setattr(files, "load_scenario", at_a_long_step)
    monkeypatch.setattr(hres, "load_scenario", at_a_long_step)
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands(page, run, quick):
    for arguments in commands(page):
        result = run(*arguments)
        assert "Wrote report.html" in result.stderr if arguments[0] == "report" else result.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page, "python")], ids=lambda page: page.name
)
def test_code(page, quick, capsys):
    exec("\n".join(blocks(page, "python")), {})
    assert capsys.readouterr().out or list(Path.cwd().iterdir())


def test_commands_that_need_a_users_files_or_minutes_at_least_parse():
    shown = [arguments for page in PAGES for arguments in commands(page, r"\w*")]
    environment = dict(os.environ)
    assert len(shown) > 20
    for name, *arguments in shown:
        assert cli.commands[name].make_context(name, arguments).args == []
    assert dict(os.environ) == environment, "reading a command's flags must change nothing"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings
            ]


def test_every_exported_name_is_in_the_manual():
    manual = (ROOT / "docs/python.md").read_text(encoding="utf-8")
    assert [name for name in hres.__all__ if f"`{name}`" not in manual and name != "__version__"] == []
