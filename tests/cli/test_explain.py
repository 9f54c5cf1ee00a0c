import shlex
import shutil
from pathlib import Path

import pytest

from poisson_conformance.cli import main
from poisson_conformance.spec import load_specs

EXAMPLES = Path(__file__).parents[2] / "examples" / "specs"


@pytest.fixture
def explain(capsys):
    def run(*words):
        status = main(["explain", *map(str, words)])
        return status, "".join(capsys.readouterr())

    return run


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize("spec", load_specs().values(), ids=load_specs())
def test_every_property_is_explained_in_full(explain, spec):
    for identifier, item in zip(spec.ids, spec.properties, strict=True):
        status, text = explain(identifier)
        assert (status, text.splitlines()[0]) == (0, identifier)
        assert all(part in flat(text) for part in (item.statement, item.why, item.source.citation))
        assert text.count(". Observe ") == len(item.checks)
        assert text.splitlines()[-1].startswith("  poisson-conformance check faults/")


@pytest.mark.parametrize(
    ("given", "meant"),
    [
        ("memoryless", "poisson-process/memoryless"),
        (" Memory ", "poisson-process/memoryless"),
        ("silent at zero", "nonhomogeneous-process/silent-at-zero"),
        ("unit_jumps", "poisson-process/unit-jumps"),
        ("stepped/unit", "stepped-process/unit-jumps"),
        ("lcg/lattice", "lcg/lattice"),
        ("rate", "thinning/rate"),
        ("test_a.py::arrivals::mean-rate", "poisson-process/mean-rate"),
    ],
)
def test_part_of_an_id_is_enough(explain, given, meant):
    status, text = explain(given)
    assert (status, text.splitlines()[0]) == (0, meant)


def test_a_shared_name_shows_the_other_kinds(explain):
    assert "renewal-process/first-arrival" in explain("first-arrival")[1].partition("Of the same name")[2]


@pytest.mark.parametrize(
    ("words", "offer"),
    [
        (["memorles"], "Did you mean poisson-process/memoryless?"),
        (["thining/keep-probabilty"], "Did you mean thinning/keep-probability"),
        (["lattice"], "uniform-generator/lattice"),
        (["thinning"], "thinning/subsequence"),
        (["zzz"], "poisson-conformance list"),
        ([], "poisson-conformance list"),
    ],
)
def test_anything_else_is_a_mistake_with_an_offer(explain, words, offer):
    status, text = explain(*words)
    assert status == 2
    assert offer in text


def test_it_comes_from_the_specs(explain, tmp_path):
    text = (EXAMPLES / "last-tenth.yaml").read_text("utf-8")
    (tmp_path / "own.yaml").write_text(text.replace("0.9 *", "0.75 *") + '    when: "rate > 3"\n', "utf-8")
    status, shown = explain("last-tenth", "--specs", tmp_path)
    assert status == 0
    assert all(part in flat(shown) for part in ("from = 0.75 * horizon", "When rate > 3", "Source own.yaml"))
    assert "See it fail" not in shown


def test_the_projects_own_specs_are_read_once(explain, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "own")
    (tmp_path / "pyproject.toml").write_text('[tool.poisson-conformance]\nspecs = ["own"]\n')
    monkeypatch.chdir(tmp_path)
    assert explain("last-tenth")[0] == explain("last-tenth", "--specs", "own")[0] == 0


def test_a_specs_text_stays_text(explain, tmp_path):
    (tmp_path / "own.yaml").write_text(
        'kind: lcg\nproperties: [{id: own, statement: "\\e[31m[b]", observe: values, expect: {equal: 0}}]'
    )
    assert "\\x1b[31m[b]" in explain("lcg/own", "--specs", tmp_path)[1]


@pytest.mark.parametrize("name", ["poisson-process/memoryless", "lcg/period", "uniform-generator/low-bits"])
def test_the_command_shows_that_property_failing(explain, capsys, name):
    _, *words = shlex.split(explain(name)[1].splitlines()[-1])
    assert main(words) == 1
    assert f"FAILED {words[1]}: {name}" in capsys.readouterr().out
