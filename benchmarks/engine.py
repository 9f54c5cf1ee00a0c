"""The suite's time and memory, as ratios to peers in the same run. Run it on an idle machine."""

import argparse
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

from studies.harness import print_heading, print_row

SUBJECTS = Path(__file__).with_name("subjects.py")
KINDS = {
    "poisson-process": ["process"],
    "exponential-sampler": ["exponential"],
    "uniform-generator": ["uniform"],
    "poisson-sampler": ["poisson"],
    "renewal-process": ["renewal"],
    "stepped-process": ["stepped", "--declare", "rule=linear"],
    "nonhomogeneous-process": ["nonhomogeneous"],
    "thinning": ["thinning"],
}
_KSTEST = """
import numpy as np
from scipy import stats
stats.kstest(np.random.default_rng(0).exponential(size={}), "expon")
"""
_PER_NUMBER = """
import timeit, numpy as np
from scipy import stats
rng = np.random.default_rng(0)
values = rng.exponential(size=10**6)
for work in (lambda: stats.kstest(values, "expon"), lambda: rng.exponential(size=10**6)):
    print(sorted(timeit.repeat(work, number=1, repeat=7))[3] * 1e3)
"""
# A process inherits its parent's peak memory, so each run is started from a small one.
_PEAK = """
import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(status)
"""


class Run(NamedTuple):
    seconds: float
    megabytes: float  # of the largest process
    result: dict[str, Any]


def timed(*words: str, folder: str | None = None) -> tuple[float, str]:
    start = time.perf_counter()
    done = subprocess.run([sys.executable, *words], cwd=folder, stdout=subprocess.PIPE, text=True, check=True)
    return time.perf_counter() - start, done.stdout


def check(*words: str, memory: bool = False) -> Run:
    with tempfile.TemporaryDirectory() as folder:
        report = Path(folder, "report.json")
        command = ["-m", "poisson_conformance", "check", *words, "--json", str(report)]
        seconds, printed = timed(*(["-c", _PEAK, sys.executable] * memory), *command)
        [result] = json.loads(report.read_text("utf-8"))["implementations"]
    return Run(seconds, int(printed) / 1e6 if memory else 0, result)


def numpy_subject(kind: str) -> list[str]:
    return [f"{SUBJECTS}:{KINDS[kind][0]}", "--kind", kind, *KINDS[kind][1:]]


def per_number() -> None:
    kstest, generation = map(float, timed("-c", _PER_NUMBER)[1].split())
    print(f"\nkstest on 10⁶ numbers: {kstest:.0f} ns a number. Making an exponential: {generation:.1f} ns.")
    print_heading(
        "kind, at deep",
        "numbers",
        "implementation, ns",
        "suite, ns",
        "suite / kstest",
        "suite / implementation",
    )
    for kind in KINDS:
        result = check(*numpy_subject(kind), "--profile", "deep").result
        inside, suite = (
            1e9 * result["seconds"][part] / result["draws"] for part in ("implementation", "suite")
        )
        print_row(
            kind,
            f"{result['draws']:.2g}",
            f"{inside:.0f}",
            f"{suite:.0f}",
            f"{suite / kstest:.2f}",
            f"{suite / inside:.1f}",
        )


def whole_run() -> None:
    ours, peers = [], []
    for seed in range(10):
        run = check(*numpy_subject("poisson-process"), "--seed", str(seed))
        ours.append(run.seconds)
        peers.append(timed("-c", _KSTEST.format(run.result["draws"]))[0])
    check_time, script_time = statistics.median(ours), statistics.median(peers)
    print_heading("standard check, s", "its slowest seed, s", "kstest script, s", "ratio")
    print_row(
        f"{check_time:.2f}", f"{max(ours):.2f}", f"{script_time:.2f}", f"{check_time / script_time:.2f}"
    )


def growth() -> None:
    print_heading("kind", "1e8, s", "1e9, s", "ratio", "largest process at 1e9, MB")
    for kind in ("poisson-process", "exponential-sampler"):
        small, large = (
            check(*numpy_subject(kind), "--draws", draws, memory=True) for draws in ("1e8", "1e9")
        )
        ratio = large.seconds / small.seconds
        print_row(
            kind, f"{small.seconds:.1f}", f"{large.seconds:.1f}", f"{ratio:.1f}", f"{large.megabytes:.0f}"
        )


def workers() -> None:
    one, two = (check("reference/arrivals", "--draws", "1e8", "--workers", count) for count in "12")
    same = {**one.result, "seconds": 0} == {**two.result, "seconds": 0}
    print_heading("one worker, s", "two workers, s", "speed-up", "the same JSON")
    print_row(
        f"{one.seconds:.1f}",
        f"{two.seconds:.1f}",
        f"{one.seconds / two.seconds:.2f}",
        "yes" if same else "NO",
    )


def idle_plugin() -> None:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "test_nothing.py").write_text("def test_nothing(): pass\n")
        ways = (["-m", "pytest"], ["-m", "pytest", "-p", "no:poisson_conformance"])
        pairs = [[timed(*words, folder=folder)[0] for words in ways] for _ in range(30)]
    idle, without = (statistics.median(column) for column in zip(*pairs, strict=True))
    print_heading("pytest with the idle plugin, s", "without, s", "added")
    print_row(f"{idle:.3f}", f"{without:.3f}", f"{idle / without - 1:.1%}")


PARTS: dict[str, Callable[[], None]] = {
    part.__name__.replace("_", "-"): part for part in (per_number, whole_run, growth, workers, idle_plugin)
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", action="append", choices=list(PARTS))
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}")
    for name in parser.parse_args().only or PARTS:
        PARTS[name]()


if __name__ == "__main__":
    main()
