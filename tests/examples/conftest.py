import json
import subprocess
import sys

import pytest


@pytest.fixture
def run_check(tmp_path):
    """Runs `check` at the quick profile, and gives its exit status and its results from the JSON report."""

    def run(*words):
        report = tmp_path / "report.json"
        command = [sys.executable, "-m", "poisson_conformance", "check", "--profile", "quick"]
        done = subprocess.run([*command, "--json", report, *words], cwd=tmp_path, capture_output=True)
        assert report.exists(), done.stdout + done.stderr
        return done.returncode, json.loads(report.read_text(encoding="utf-8"))["implementations"]

    return run
