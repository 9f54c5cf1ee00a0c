"""The example gate under tox: it passes, fails, excuses a recorded fault, and refuses a stale record."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

pytest.importorskip("tox")

ROOT = Path(__file__).parents[2]
SORTED, UNSORTED = "np.sort(rng.uniform(0, hours, visitors))", "rng.uniform(0, hours, visitors)"
RECORD = """
[[tool.poisson-conformance.known-failures]]
implementation = "arrivals"
properties = ["poisson-process/monotone"]
reason = "the times come unsorted"
profile = "quick"
"""


@pytest.fixture
def gate(tmp_path):
    ignored = shutil.ignore_patterns(".tox", "__pycache__")
    return shutil.copytree(ROOT / "examples" / "release-gate", tmp_path / "gate", ignore=ignored)


def tox(gate, *words):
    """The gate's own tox.ini, with the suite that is already installed in place of any download."""
    overrides = {
        "package": "skip",
        "deps": "",
        "allowlist_externals": "poisson-conformance",
        "pass_env": "PYTHON*",
    }
    environment = {name: value for name, value in os.environ.items() if not name.startswith("TOX_")} | {
        "PATH": os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]]),
        "PYTHONPATH": str(gate / "src"),
        "PYTHONDONTWRITEBYTECODE": "1",
        "VIRTUALENV_NO_SEED": "1",
        "TOX_OVERRIDE": ";".join(f"testenv:quick.{key}={value}" for key, value in overrides.items()),
        "NO_COLOR": "1",
        "CI": "true",
    }
    # On a build server tox lists the dependencies with pip, which an unseeded environment lacks.
    command = [sys.executable, "-m", "tox", "--no-list-dependencies", *words]
    done = subprocess.run(command, cwd=gate, env=environment, capture_output=True, encoding="utf-8")
    return done.returncode, done.stdout + done.stderr


def test_a_fault_is_caught_recorded_and_mended(gate):
    library, project = gate / "src" / "footfall" / "__init__.py", gate / "pyproject.toml"
    right, settings = library.read_text(), project.read_text()
    status, output = tox(gate)
    assert status == 0, output
    assert "2 passed, 0 failed" in output

    library.write_text(right.replace(SORTED, UNSORTED))
    status, output = tox(gate, "--", "footfall:arrivals")
    assert status == 1, output
    assert "FAILED arrivals: poisson-process/monotone" in output

    project.write_text(settings + RECORD)
    status, output = tox(gate, "--", "footfall:arrivals")
    assert status == 0, output
    assert "KNOWN arrivals: poisson-process/monotone" in output

    library.write_text(right)
    status, output = tox(gate, "--", "footfall:arrivals")
    assert status == 1, output
    assert "poisson-process/monotone no longer fails" in output

    project.write_text(settings)
    status, output = tox(gate, "--", "footfall:arrivals")
    assert status == 0, output


def test_a_gate_with_no_targets_fails(gate):
    project = gate / "pyproject.toml"
    project.write_text(project.read_text().partition("[[tool.poisson-conformance.targets]]")[0])
    status, output = tox(gate)
    assert status == 2, output
    assert "nothing to check" in output


def test_the_release_environment_is_deep(gate):
    _, output = tox(gate, "config", "-e", "deep", "-k", "commands")
    assert "poisson-conformance check --profile deep" in output
