"""Time and memory of the data command from 10⁶ to 10⁷ rows: `python -m benchmarks.records`.

Each file is judged by the command in a process of its own. The exit status is 1 if a cost per row grows
by more than half. It needs a Unix, for the usage of a child process.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

MOST_GROWTH = 1.5
BLOCK = 50_000  # small, since a child's peak memory starts from its parent's

Lines = Callable[[NDArray[np.float64]], Iterable[str]]


def numbers(times: NDArray[np.float64]) -> Iterable[str]:
    return (f"{time:.6f}" for time in times.tolist())


def timestamps(times: NDArray[np.float64]) -> Iterable[str]:
    return np.datetime_as_string(np.datetime64("2024-01-01") + (1000 * times).astype("m8[ms]")).tolist()


def write(path: Path, lines: Lines, rows: int) -> None:
    rng, now = np.random.default_rng(0), 0.0
    with path.open("w") as file:
        file.write("time\n")
        for done in range(0, rows, BLOCK):
            times = now + np.cumsum(rng.exponential(size=min(BLOCK, rows - done)))
            file.write("\n".join(lines(times)) + "\n")
            now = times[-1]


def measure(path: Path, rows: int) -> tuple[float, float, str]:
    """CPU seconds, peak MiB and the verdict."""
    report = path.with_suffix(".json")
    report.unlink(missing_ok=True)
    command = [sys.executable, "-m", "poisson_conformance", "data", path, "--rate", "1", "--json", report]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL) as child:
        usage = os.wait4(child.pid, 0)[2]
    judged = json.loads(report.read_text())["implementations"][0] if report.exists() else {}
    if judged.get("draws") != rows:
        sys.exit(f"The command did not judge all {rows:,} rows.")
    peak = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return usage.ru_utime + usage.ru_stime, peak, judged["verdict"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=10**7, help="of the large file; the small has a tenth")
    large = parser.parse_args().rows
    print("| file | rows | file, MiB | CPU, s | peak memory, MiB | verdict |\n" + "| --- " * 6 + "|")
    growth = {}
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "events.csv")
        for lines in (numbers, timestamps):
            costs = []
            for rows in (100, large // 10, large):
                write(path, lines, rows)
                seconds, peak, verdict = measure(path, rows)
                costs.append(np.array([seconds, peak]))
                cells = f"{rows:,} | {path.stat().st_size / 2**20:.0f} | {seconds:.1f} | {peak:,.0f}"
                print(f"| {lines.__name__} | {cells} | {verdict} |", flush=True)
            # The start-up cost is taken off, or it would hide growth beyond proportion.
            growth[lines.__name__] = (costs[2] - costs[0]) / (costs[1] - costs[0])
    print()
    for name, (time, memory) in growth.items():
        print(f"Ten times the rows of {name}: {time:.1f} times the time, {memory:.1f} times the memory.")
    return int(np.max(list(growth.values())) > 10 * MOST_GROWTH)


if __name__ == "__main__":
    sys.exit(main())
