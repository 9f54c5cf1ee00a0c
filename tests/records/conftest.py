import json
import shlex
from dataclasses import dataclass
from pathlib import Path

import pytest

from poisson_conformance.cli import main

SHARED = Path(__file__).parents[3] / "shared"


@dataclass(frozen=True)
class Run:
    status: int
    text: str
    judged: dict | None

    @property
    def finding(self):
        """The report, less the lines that depend on how the file was saved."""
        varying = ("  Input:", "  Read as:", "  Repeat:")
        return [line for line in self.text.splitlines() if not line.startswith(varying)]


@pytest.fixture
def data(tmp_path, capsys):
    """Run the command on a path, or on a file with this text or these bytes."""

    def run(content, flags=""):
        path, report = content, tmp_path / "report.json"
        if isinstance(content, str | bytes):
            path = tmp_path / "record"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        report.unlink(missing_ok=True)
        status = main(["data", str(path), "--json", str(report), *shlex.split(flags)])
        judged = json.loads(report.read_bytes())["implementations"][0] if report.exists() else None
        return Run(status, "".join(capsys.readouterr()), judged)

    return run


@pytest.fixture
def shared():
    def find(name):
        if not (SHARED / name).exists():
            pytest.skip(f"{name} is not distributed with the project")
        return SHARED / name

    return find
