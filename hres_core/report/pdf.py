"""The HTML report as a PDF, printed by a browser that is installed on this machine."""

from __future__ import annotations

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

from hres_core.errors import InputError

NO_BROWSER = (
    "A PDF needs Chrome, Edge or Chromium on the machine that runs HRES, and none was found. Install one, or set "
    "HRES_BROWSER to its path. Or open the HTML report in any browser and print it, choosing Save as PDF."
)
_COMMANDS = (
    "google-chrome",
    "google-chrome-stable",
    "microsoft-edge",
    "chromium",
    "chromium-browser",
    "chrome",
    "msedge",
)
_ON_WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
_ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium")
_FLAGS = (
    "--headless",
    "--disable-gpu",
    "--disable-dev-shm-usage",
    "--no-first-run",
    "--disable-extensions",
    "--disable-background-networking",
    "--disable-component-update",
    # The report needs no network, and the browser's own services get none.
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--no-proxy-server",
    "--no-pdf-header-footer",
    # The charts are drawn by a script, which this waits for.
    "--virtual-time-budget=60000",
)
_TIME_LIMIT_S = 180


def find_browser() -> str | None:
    if named := os.environ.get("HRES_BROWSER"):
        return shutil.which(named)
    roots = filter(None, map(os.environ.get, ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")))
    places = [str(Path(root, program)) for root in roots for program in _ON_WINDOWS]
    places += [f"/Applications/{name}.app/Contents/MacOS/{name}" for name in _ON_MACOS]
    return next(filter(None, map(shutil.which, (*places, *_COMMANDS))), None)


def require_browser() -> str:
    if (browser := find_browser()) is None:
        named = os.environ.get("HRES_BROWSER")
        raise InputError(
            f"HRES_BROWSER is {named}, which is no program. {NO_BROWSER}" if named else NO_BROWSER
        )
    return browser


def pdf_of(html: bytes) -> bytes:
    """Raises ``InputError`` if there is no browser, or if it prints nothing."""
    browser = require_browser()
    with tempfile.TemporaryDirectory(prefix="hres-", ignore_cleanup_errors=True) as folder:
        page, printed = Path(folder, "report.html"), Path(folder, "report.pdf")
        page.write_bytes(html)
        command = [
            browser,
            *_FLAGS,
            f"--user-data-dir={Path(folder, 'profile')}",
            f"--print-to-pdf={printed}",
        ]
        # A container, or the root account, allows no sandbox. The page is our own, with all text escaped.
        for last_resort in ((), ("--no-sandbox",)):
            reason = _run([*command, *last_resort, page.as_uri()])
            if printed.is_file() and (content := printed.read_bytes()).startswith(b"%PDF"):
                return content
    raise InputError(
        f"{Path(browser).name} printed no PDF: {reason}. Set HRES_BROWSER to another Chrome, Edge or Chromium. "
        "Or open the HTML report and print it, choosing Save as PDF."
    )


def _run(command: list[str]) -> str:
    """Returns how it ended."""
    nowhere = subprocess.DEVNULL
    try:
        ended = subprocess.run(
            command, stdin=nowhere, stdout=nowhere, stderr=nowhere, timeout=_TIME_LIMIT_S, check=False
        )
    except subprocess.TimeoutExpired:
        return f"it was stopped after {_TIME_LIMIT_S} s"
    except OSError as error:
        return f"it could not be started ({error.strerror})"
    return f"it ended with status {ended.returncode}"
