"""The example programs, through `--command`."""

import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

LANGUAGES = Path(__file__).parents[2] / "examples" / "languages"


def needs(tool):
    return pytest.mark.skipif(shutil.which(tool) is None, reason=f"{tool} is not installed")


def compiled(name, folder):
    subprocess.run(["g++", "-O2", "-o", folder / name, LANGUAGES / f"{name}.cpp"], check=True)
    return shlex.quote(str(folder / name))


@needs("Rscript")
@pytest.mark.parametrize(
    ("file", "kind"), [("rpois.R", "poisson-sampler"), ("rexp.R", "exponential-sampler")]
)
def test_r_passes(run_check, file, kind):
    status, [result] = run_check("--kind", kind, "--command", shlex.join(["Rscript", str(LANGUAGES / file)]))
    assert (status, result["verdict"]) == (0, "pass")


@needs("g++")
def test_libstdcxx_passes(run_check, tmp_path):
    status, [result] = run_check("--kind", "poisson-sampler", "--command", compiled("poisson", tmp_path))
    assert (status, result["verdict"]) == (0, "pass")


@needs("g++")
def test_the_broken_program_fails(run_check, tmp_path):
    status, [result] = run_check("--kind", "poisson-sampler", "--command", compiled("broken", tmp_path))
    statuses = {judged["property"]: judged["status"] for judged in result["results"]}
    assert statuses["poisson-sampler/mean-and-variance"] == "fail"
    assert statuses["poisson-sampler/support"] == "pass"
    assert status == 1
