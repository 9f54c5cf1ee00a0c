"""Real reports against the published schema."""

import json
from pathlib import Path

import jsonschema
import pytest

from poisson_conformance.cli import main
from poisson_conformance.results import Status, Verdict
from poisson_conformance.spec import SPECS

ROOT = Path(__file__).parents[2]
SCHEMA = json.loads((SPECS / "schemas" / "report.json").read_text("utf-8"))
CLASS = f"{ROOT}/examples/exercises/submissions/*.py:simulate"


def closed(schema):
    """The schema with no room for a key that it does not describe."""
    if not isinstance(schema, dict):
        return schema
    shut = {"additionalProperties": False} if "required" in schema and "properties" in schema else {}
    return {key: closed(value) for key, value in schema.items()} | shut


def problems(document):
    return [error.message for error in jsonschema.Draft202012Validator(closed(SCHEMA)).iter_errors(document)]


def written(tmp_path, words):
    main([*words, "--json", str(tmp_path / "report.json")])
    return json.loads((tmp_path / "report.json").read_text("utf-8"))


def test_the_schema_is_sound_and_has_every_status():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    assert set(SCHEMA["$defs"]["result"]["properties"]["status"]["enum"]) == set(Status)
    assert set(SCHEMA["$defs"]["implementation"]["properties"]["verdict"]["enum"]) == set(Verdict)


@pytest.mark.parametrize(
    ("words", "verdicts"),
    [
        (["check", CLASS, "--kind", "poisson-process", "--profile", "quick"], {"pass", "fail", "error"}),
        (
            ["check", "reference/linear-steps", "faults/rate-per-minute", "--profile", "quick"],
            {"pass", "fail"},
        ),
        (["data", f"{ROOT}/examples/records/frequencies.csv", "--as", "frequencies"], {"pass"}),
        (["lcg", "--modulus", "2^128", "--multiplier", "5", "--increment", "1"], {"fail"}),
    ],
    ids=["class", "registered", "data", "lcg"],
)
def test_real_reports_fit(tmp_path, words, verdicts):
    document = written(tmp_path, words)
    assert problems(document) == []
    assert {entry["verdict"] for entry in document["implementations"]} == verdicts


def test_a_damaged_report_does_not(tmp_path):
    document = written(tmp_path, ["lcg", "--modulus", "31", "--multiplier", "3"])
    assert problems(document | {"period": 30})
    assert problems({key: value for key, value in document.items() if key != "spectral"})
    document["implementations"][0]["results"][0]["status"] = "passed"
    assert problems(document)
