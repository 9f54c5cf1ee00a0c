"""The page: what it says."""

import re
from dataclasses import replace

from poisson_conformance.figures import Histogram
from poisson_conformance.report.html import render_report
from poisson_conformance.results import Finding, PropertyResult, Report, Result, Status, Verdict

HISTOGRAM = Histogram(
    title="Counts",
    x_label="x",
    y_label="y",
    edges=(0, 1, 2),
    observed=(50, 150),
    expected=(100, 100),
    exposure=1e6,
)


def judged(name, status, **more):
    return PropertyResult(
        property=f"kind/{name}", status=status, statement=f"The {name} holds.", source="A book", **more
    )


def report(*results):
    return Report(seed=3, profile="quick", false_alarm=1e-6, implementations=results)


PASSING = Result(
    name="sound",
    kind="kind",
    verdict=Verdict.PASS,
    results=(judged("first", Status.PASS), judged("second", Status.SKIPPED, note="Ruled out.")),
    sensitivity=("a rate 2% off",),
)
FAILING = Result(
    name="broken",
    kind="kind",
    verdict=Verdict.FAIL,
    results=(
        judged("first", Status.PASS),
        judged("second", Status.FAIL),
        judged("third", Status.FAIL, findings=(Finding(text="It is 4; it should be 0.25."),)),
    ),
    leading="kind/third",
    likely_cause="the rate is used as a scale.",
    declarations=(("overshoot", "true"),),
    facts=(("Period", "30"),),
    repeat="poisson-conformance check broken",
)
UNLOADED = Result(name="unloaded", kind="kind", verdict=Verdict.ERROR, error="ImportError: no such name")


def words(*results):
    body = render_report(report(*results)).partition("<body>")[2]
    return " ".join(re.sub(r"<[^>]*>", " ", body).split())


def test_verdict_and_diagnosis_come_first():
    text = words(FAILING)
    assert text.startswith(
        "failed broken Likely cause: the rate is used as a scale. What should hold: The third"
    )
    for part in ("It is 4;", "Source: A book", "overshoot=true", "Period 30", "check broken", "seed 3"):
        assert part in text


def test_failures_come_first_and_open():
    found = re.findall(r"<details [^>]*?( open)?>\s*<summary>.*?kind/(\w+)", render_report(report(FAILING)))
    assert found == [(" open", "third"), (" open", "second"), ("", "first")]


def test_a_pass_says_what_it_would_have_caught_and_what_it_skipped():
    text = words(PASSING)
    assert "a rate 2% off" in text and "Ruled out." in text
    assert "<table" not in render_report(report(PASSING))


def test_a_record_is_only_consistent():
    text = words(replace(PASSING, recorded=True))
    assert "consistent with kind" in text and "passed" not in text


def test_several_implementations_give_a_matrix_whose_links_lead_somewhere():
    results = PASSING, FAILING, UNLOADED
    assert words(*results).startswith("1 failed, 1 not checked, 1 passed")
    assert (
        "kind first second third verdict sound ✓ – passed broken ✓ ✗ ✗ failed the rate is used as a scale. "
        "unloaded not checked ImportError: no such name"
    ) in words(*results)
    page = render_report(report(*results))
    assert set(re.findall(r'href="#([^"]*)"', page)) == set(re.findall(r' id="([^"]*)"', page))


def test_the_rows_of_a_class_leave_out_the_folder_and_only_the_leading_failure_is_open():
    page = render_report(report(*(replace(FAILING, name=f"week/one/{own}.py:run") for own in ("a1", "a2"))))
    assert re.findall(r'class="name"><a [^>]*>([^<]*)', page) == ["a1.py:run", "a2.py:run"]
    assert page.count(" open>") == 2


def test_a_large_class_keeps_the_pictures_of_its_failures_only():
    one = (HISTOGRAM,)
    sound = replace(PASSING, results=(judged("first", Status.PASS, figures=one * 15),))
    broken = replace(FAILING, results=(judged("first", Status.FAIL, figures=one),))
    page = render_report(report(*[sound] * 30, broken))
    assert page.count("<svg") == 1
    assert "properties that passed have no pictures" in page


def test_an_empty_report_is_no_pass():
    assert words().startswith("Nothing was checked")


def test_control_characters_are_spelled_out():
    assert "a\\u202eb\\x00\\udc80" in words(replace(PASSING, name="a\u202eb\x00\udc80"))


def test_the_page_is_the_same_every_time_and_its_ids_are_unique():
    twins = report(replace(PASSING, figures=(HISTOGRAM,) * 2))
    page = render_report(twins)
    assert page == render_report(twins)
    ids = re.findall(r' id="([^"]*)"', page)
    assert len(ids) == len(set(ids))
