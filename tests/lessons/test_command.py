"""`poisson-conformance lesson`, as a teacher calls it."""

import re
import subprocess
import sys

import pytest

from poisson_conformance.cli import main
from poisson_conformance.report import files

NAMES = ("paths", "steps", "generators", "thinning", "renewal")


@pytest.fixture
def lesson(capsys):
    def run(words):
        status = main(["lesson", *words.split()])
        return status, *capsys.readouterr()

    return run


def test_without_a_name_it_lists_the_lessons_with_their_defaults(lesson):
    status, out, _ = lesson("")
    assert status == 0
    assert tuple(re.findall(r"^([a-z]+) ", out, re.MULTILINE)) == NAMES
    assert "--rate 0.5 --horizon 25 --runs 2000" in out
    assert "--rate 1 --step 0.01 --steps 100 --runs 1000" in out


@pytest.mark.parametrize("name", NAMES)
def test_it_ends_with_a_question_whose_flags_work(lesson, name):
    status, out, _ = lesson(name)
    question = " ".join(out.rpartition("\n\n")[2].split())
    assert status == 0
    assert question.startswith("Try this: ") and "?" in question
    assert lesson(" ".join([name, *re.findall(r"--\w+ [\d.]*\d", question)]))[0] == 0


def test_the_printed_command_repeats_the_run_and_another_seed_does_not(lesson):
    _, out, _ = lesson("paths --seed 7 --rate 1.25 --runs 100")
    (words,) = re.findall(r"Repeat: poisson-conformance lesson (.*)", out)
    assert lesson(words)[1] == out
    assert lesson(words + " --seed 8")[1].partition("1. ")[2] != out.partition("1. ")[2]


@pytest.mark.parametrize(
    "words",
    [
        "paths --rate 0.02 --runs 100 --split 0.05 --paths 7",
        "paths --rate 1e6 --horizon 1e-3 --runs 100",
        "steps --step 1 --steps 1 --k 5",
        "steps --rate 100 --steps 1000 --runs 100",
        "steps --steps 1 --k 0",
        "generators --modulus 4 --multiplier 2 --state 1 --size 1000 --bins 10",
        "generators --modulus 99991 --multiplier 1 --size 1000 --bins 2",
        "thinning --swing 1 --bound 1e-6 --runs 100",
        "renewal --sd 4 --horizon 2 --runs 100",
        "renewal --sd 0.1 --horizon 2 --runs 100",
    ],
)
@pytest.mark.filterwarnings("error")
def test_the_corners_of_the_settings(lesson, words):
    status, out, err = lesson(words)
    assert (status, err) == (0, "")
    assert not re.search(r"\b(nan|inf)\b", out)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("path", "Did you mean 'paths'?"),
        ("--seed 1", "Name a lesson"),
        ("paths --rat 1", "Did you mean '--rate'?"),
        ("paths --k 1", "has no --k. It takes --rate, --horizon"),
        ("paths --rate nan", "--rate must be a number from 1e-06 to 1000000"),
        ("paths --rate fast", "not 'fast'"),
        ("paths --runs 200.5", "--runs must be a whole number"),
        ("paths --seed -1", "--seed must be a whole number from 0"),
        ("paths --rate 1000", "--rate × --horizon is 25,000, and this lesson needs at most 1,000"),
        ("steps --rate 101", "the chance that a step fires"),
        ("generators --modulus 10", "--state is 27, and must be below --modulus 10"),
        ("thinning --bound 200", "--bound × --horizon × --runs"),
        ("renewal --sd 0.001", "at least 0.05"),
        ("paths --html no/such/folder/page.html", "there is no folder"),
    ],
)
def test_a_mistake_is_refused_with_the_way_out(lesson, words, message):
    status, out, err = lesson(words)
    assert (status, out) == (2, "")
    assert message in err


def test_without_the_extra_html_is_refused_before_the_run(lesson, monkeypatch, tmp_path):
    monkeypatch.setattr(files, "find_spec", lambda name: None)
    status, out, err = lesson(f"paths --html {tmp_path / 'page.html'}")
    assert (status, out) == (2, "")
    assert ".[html]" in err


def test_the_list_imports_nothing_numerical():
    script = (
        "import sys; from poisson_conformance.cli import main; main(['lesson']); "
        "assert not {'numpy', 'scipy', 'matplotlib', 'jinja2'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", script], check=True, capture_output=True)
