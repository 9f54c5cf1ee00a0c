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
def test_r_passes(project, file, kind):
    ran = project.check("--command", shlex.join(["Rscript", str(LANGUAGES / file)]), kind=kind)
    [result] = ran.results
    assert (ran.status, result["verdict"]) == (0, "pass")


@needs("g++")
def test_libstdcxx_passes(project, tmp_path):
    ran = project.check("--command", compiled("poisson", tmp_path), kind="poisson-sampler")
    [result] = ran.results
    assert (ran.status, result["verdict"]) == (0, "pass")


@needs("g++")
def test_the_broken_program_fails(project, tmp_path):
    ran = project.check("--command", compiled("broken", tmp_path), kind="poisson-sampler")
    [result] = ran.results
    statuses = {judged["property"]: judged["status"] for judged in result["results"]}
    assert statuses["poisson-sampler/mean-and-variance"] == "fail"
    assert statuses["poisson-sampler/support"] == "pass"
    assert ran.status == 1
