"""Report files: refused before a run if they cannot be written, and never left half-written."""

import os
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path

from poisson_conformance.errors import UsageError, missing_extra
from poisson_conformance.results import Report


def require_writable(json: Path | None, html: Path | None) -> None:
    """Call before a run, so that no work is lost to a wrong path or a missing extra."""
    if html and not (find_spec("matplotlib") and find_spec("jinja2")):
        raise missing_extra("An HTML report", "html")
    if json and html and json.resolve() == html.resolve():
        raise UsageError(f"The JSON and the HTML report would both be {json}. Give two names.")
    for path in filter(None, (json, html)):
        if path.is_dir():
            raise UsageError(f"Cannot write the report to {path}: it is a folder. Name a file.")
        if not path.parent.is_dir():
            raise UsageError(f"Cannot write {path}: there is no folder {path.parent}. Create it first.")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise UsageError(f"Cannot write {path}: permission denied. Choose another place.")


def write_whole(path: Path, text: str) -> None:
    """Replace the file in one step."""
    content = text.encode("utf-8", "replace")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device cannot be replaced
            path.write_bytes(content)
            return
        final = path.resolve()
        draft = final.with_name(f".{final.name}.{os.getpid()}.part")
        try:
            draft.write_bytes(content)
            draft.replace(final)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise UsageError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None


def write_reports(
    report: Report, json: Path | None, html: Path | None, extra: Mapping[str, object] | None = None
) -> None:
    if json:
        from poisson_conformance.report.json import render_json

        write_whole(json, render_json(report, extra or {}))
    if html:
        from poisson_conformance.report.html import render_report

        write_whole(html, render_report(report))
