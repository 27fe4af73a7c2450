"""The ``hres`` command, and its commands that do not solve. Heavy imports come late."""

from __future__ import annotations

import os
import runpy
import sys
from pathlib import Path
from typing import Any

import click

import hres_core as hres
from hres_core.cli.pins import pins
from hres_core.cli.report import report
from hres_core.cli.solving import command_of, front, solve
from hres_core.errors import InputError
from hres_core.jobs.pool import Pool
from hres_core.studies.registry import STUDIES
from hres_core.system.console import prepare_streams
from hres_core.system.disk import read_bytes
from hres_core.terminal import flags
from hres_core.terminal.outcome import outcome, print_json

_SERVER = "hres_ui.launch"


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        """A wrong flag is bad input like any other, so with --json it has its object too."""
        try:
            return super().invoke(ctx)
        except click.UsageError as error:
            if "--json" in sys.argv:
                print_json({"status": InputError.status, "error": error.format_message(), "faults": []})
            raise


@click.group(cls=_Commands, context_settings={"show_default": True, "max_content_width": 110})
@click.version_option(hres.__version__, message="hres %(version)s", help="Print the version.")
def cli() -> None:
    """Plan a mine's energy supply on cost and emissions. Start with: hres app"""


@cli.command(params=[*flags.WORKERS])
@click.option(
    "--port", type=click.IntRange(1, 65535), default=8501, metavar="N", help="The port to listen on."
)
@click.option("--host", default="localhost", metavar="ADDRESS", help="0.0.0.0 lets other machines connect.")
def app(port: int, host: str, jobs: int | None, scheduler: str | None) -> None:
    """Serve the dashboard."""
    with outcome():
        flags.use_scheduler(scheduler)
        if jobs is not None:
            os.environ["HRES_JOBS"] = str(Pool(jobs).size)
        # The core never imports Streamlit, so the server is a program of its own, which takes this process over.
        if sys.platform != "win32":
            os.execv(sys.executable, [sys.executable, "-P", "-m", _SERVER, host, str(port)])
        # Windows cannot replace a process, and a child process would outlive a kill of this one.
        sys.argv[1:] = [host, str(port)]
        runpy.run_module(_SERVER, run_name="__main__", alter_sys=True)


@cli.command(params=[flags.JSON])
def examples(as_json: bool) -> None:
    """List the examples."""
    with outcome(as_json):
        found = hres.examples().items()
        if as_json:
            print_json({"examples": [{"name": name, "description": words} for name, words in found]})
        else:
            from hres_core.terminal.printing import print_pairs

            print_pairs(found)


@cli.command()
@click.argument("example")
@click.argument("folder", type=Path)
def new(example: str, folder: Path) -> None:
    """Make an editable copy of an example, which is a name from hres examples."""
    with outcome():
        from hres_core.scenario.files import copy_example

        path = copy_example(example, folder)
        print(f'Wrote {path}. Edit it, then run: hres solve "{path}"')


@cli.command(params=[*flags.INPUTS, flags.EMISSIONS_CAP])
@click.argument("file", type=Path)
def export(file: Path, emissions_cap: float | None, **inputs: Any) -> None:
    """Write the model as an .lp or .mps file, without solving it."""
    with outcome():
        hres.write_model(flags.open_scenario(**inputs), file, emissions_cap_t=emissions_cap)
        print(f"Wrote {file}.")


@cli.command(params=[flags.JSON])
@click.argument("file", type=Path)
@click.option(
    "--as", "kind", type=click.Choice(["weather", "load", "price"]), required=True, help="What it holds."
)
@click.option(
    "--set", "changes", multiple=True, metavar="KEY=VALUE", help="Answers a question, such as load.unit=kW."
)
def inspect(file: Path, kind: Any, changes: tuple[str, ...], as_json: bool) -> None:
    """Show how a weather, load or price file is understood."""
    with outcome(as_json):
        from hres_core.terminal.printing import print_pairs

        found = hres.inspect_file(file.name, read_bytes(file), kind, flags.parse_changes(changes))
        if as_json:
            print_json(found.to_dict())
        else:
            print_pairs(found.rows)


for command in (solve, front, report, pins, *map(command_of, STUDIES.values())):
    cli.add_command(command)
for command in cli.commands.values():
    command.short_help = command.help  # Click would cut it short.


def main() -> None:
    prepare_streams()
    # Click would expand * and ~ in every argument on Windows, in the values of --set too.
    cli(prog_name="hres", windows_expand_args=False)
