"""The page: what it says, and how it behaves in a real browser."""

import json
import os
import re
import shutil
from dataclasses import replace

import pytest

from poisson_conformance.cli import main
from poisson_conformance.figures import Estimates, Histogram, Lattice, Plot, Series, Table
from poisson_conformance.lessons import LESSONS
from poisson_conformance.report.html import render_report
from poisson_conformance.results import Finding, PropertyResult, Report, Result, Status, Verdict

MARKUP = "<script>document.title='ran'</script><img src=x>\"'{{ 7*7 }}"


def figures(text):
    names = {"title": text, "x_label": text, "y_label": text}
    return (
        Histogram(**names, edges=(0, 1, 2), observed=(50, 150), expected=(100, 100), exposure=1e6),
        Estimates(
            **names, labels=(text,) * 3, observed=(0.9995, 1, 1), expected=(1,) * 3, errors=(1e-4,) * 3
        ),
        Table(**names, observed=((1, 2), (3, 4)), expected=((2, 2), (3, 3))),
        Plot(**names, series=(Series(label=text, x=(0, 1), y=(0, 1), style=text),)),
        Lattice(**names, points=((0.1, 0.2), (0.3, 0.4))),
        Lattice(**names, points=((0.1, 0.2, 0.3),) * 500, normal=(1, -2, 1)),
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
MARKED_UP = Result(
    name="<script>",
    kind=MARKUP,
    verdict=Verdict.FAIL,
    results=(
        PropertyResult(
            property=MARKUP,
            status=Status.FAIL,
            statement=MARKUP,
            source=MARKUP,
            findings=(Finding(text=MARKUP),),
            note="long" * 100,
            figures=figures(MARKUP),
        ),
    ),
    **dict.fromkeys(("error", "likely_cause", "repeat"), MARKUP),
    **dict.fromkeys(("facts", "declarations"), ((MARKUP, MARKUP),)),
    **dict.fromkeys(("notes", "stale_known_failures"), (MARKUP,)),
)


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


def test_a_large_class_keeps_the_pictures_of_its_failures_only():
    one = figures("title")[:1]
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
    twins = report(replace(PASSING, figures=figures("same")[:1] * 2))
    page = render_report(twins)
    assert page == render_report(twins)
    ids = re.findall(r' id="([^"]*)"', page)
    assert len(ids) == len(set(ids))


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    webdriver = pytest.importorskip("selenium.webdriver", reason="Selenium is not installed")
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    driver = shutil.which("chromedriver")
    if not (chromium and driver):
        pytest.skip("chromium and chromedriver are not both on PATH")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    for flag in (
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
        f"--user-data-dir={tmp_path_factory.mktemp('profile')}",
    ):
        options.add_argument(flag)
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.add_argument("--no-sandbox")  # Chromium does not start as root without it
    options.set_capability("goog:loggingPrefs", {"browser": "ALL", "performance": "ALL"})
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as session:
        session.get("about:blank")
        yield session


def visit(browser, path, width):
    """Load the page, unfold it, and return the addresses that it asked for."""
    metrics = {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": width < 600}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
    for log in ("browser", "performance"):
        browser.get_log(log)
    browser.get(path.as_uri())
    browser.execute_script("document.querySelectorAll('details').forEach(own => own.open = true)")
    events = [json.loads(entry["message"])["message"] for entry in browser.get_log("performance")]
    requests = [event["params"] for event in events if event["method"] == "Network.requestWillBeSent"]
    return {request["request"]["url"] for request in requests if request["documentURL"] == path.as_uri()}


MEASURE_FIGURES = """
return [...document.querySelectorAll('figure')].map(figure => {
  const svg = figure.querySelector('svg'), frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll('text')];
  const cut = text => {
    const box = text.getBoundingClientRect();
    return Math.min(box.left - frame.left, frame.right - box.right,
                    box.top - frame.top, frame.bottom - box.bottom) < -2;
  };
  return {
    alternative: figure.querySelector('[role=img]').ariaLabel,
    labels: ['.x-label', '.y-label'].map(name => svg.querySelector(name).textContent),
    cut: texts.filter(cut).map(text => text.textContent),
    pixels: Math.min(...texts.map(text => parseFloat(getComputedStyle(text).fontSize)))
            * frame.width / svg.viewBox.baseVal.width,
  };
});
"""


@pytest.mark.parametrize("name", ["report", *(lesson.name for lesson in LESSONS)])
def test_the_page_is_offline_and_readable_on_a_phone_and_a_desktop(browser, tmp_path, name):
    path = tmp_path / "page.html"
    if name == "report":
        wide = replace(PASSING, results=tuple(judged(f"property-{n}", Status.PASS) for n in range(18)))
        path.write_text(
            render_report(report(replace(wide, kind="wide"), FAILING, UNLOADED, MARKED_UP)), "utf-8"
        )
    else:
        assert main(["lesson", name, "--html", str(path)]) == 0
    for width in (360, 1280):
        requests = visit(browser, path, width)
        assert {address for address in requests if not address.startswith("data:")} == {path.as_uri()}
        assert browser.get_log("browser") == []
        assert browser.execute_script("return document.documentElement.scrollWidth") <= width
        overflows = (
            "return [...document.querySelectorAll('.wide')].map(own => own.scrollWidth - own.clientWidth)"
        )
        assert not any(browser.execute_script(overflows))
        measured = browser.execute_script(MEASURE_FIGURES)
        assert measured
        for figure in measured:
            assert re.search(r"\d", figure["alternative"]) and all(figure["labels"])
            assert figure["cut"] == []
            assert figure["pixels"] >= 9


def test_a_function_named_script_stays_text(browser, tmp_path):
    path = tmp_path / "page.html"
    path.write_text(render_report(report(MARKED_UP, PASSING)), "utf-8")
    visit(browser, path, 1280)
    assert browser.execute_script("return document.querySelectorAll('script, img').length") == 0
    assert browser.execute_script("return document.querySelector('h2').textContent") == "failed <script>"
    assert MARKUP in browser.execute_script("return document.querySelector('[role=img]').ariaLabel")
