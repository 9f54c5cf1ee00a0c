"""What the studies share: runs without a diagnosis, several processes, and tables."""

import argparse
import multiprocessing
import os
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from scipy.special import betaincinv

from poisson_conformance.engine.case import make_case
from poisson_conformance.engine.drawing import Drawing
from poisson_conformance.engine.executors.inline import Inline
from poisson_conformance.engine.outcome import Verdicts
from poisson_conformance.engine.run import examine, prepare_case
from poisson_conformance.engine.settings import Settings
from poisson_conformance.results import PropertyResult
from poisson_conformance.spec import load_specs
from poisson_conformance.subjects.implementation import Implementation


def run(
    function: Callable[..., object], kind: str, settings: Settings
) -> tuple[Verdicts, Sequence[PropertyResult]]:
    """The engine's own screening and confirmation."""
    case = make_case(Implementation(name="subject", kind=kind, function=function), load_specs(), settings)
    with Inline() as executor:
        verdicts = examine(Drawing(executor, prepare_case(executor, case, settings)), case, settings)
    return verdicts, verdicts.results(case.properties)


def parser(description: str | None) -> argparse.ArgumentParser:
    made = argparse.ArgumentParser(description=description)
    made.add_argument("--processes", type=int, default=os.cpu_count())
    return made


def in_parallel(function: Callable[[Any], Any], items: Iterable[Any], processes: int) -> list[Any]:
    if processes == 1:
        return list(map(function, items))
    with multiprocessing.Pool(processes) as pool:
        return list(pool.imap(function, items))


def upper_limit(count: int, trials: int, confidence: float = 0.95) -> float:
    """Clopper and Pearson's one-sided limit for a probability."""
    return 1.0 if count == trials else float(betaincinv(count + 1, trials - count, confidence))


def print_row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def print_heading(*cells: str) -> None:
    print()
    print_row(*cells)
    print("|" + "---|" * len(cells))
