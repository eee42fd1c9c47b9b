#!/usr/bin/env python3
"""Compiles every .gcs file under a folder by each method, and prints a Markdown table that compares the plans."""

import argparse
import json
import statistics
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
METHODS = ("auto", "sequence", "tree", "ctree", "dtree", "connectivity", "reduction")
COLUMNS = ("method", "plans", "explicit", "closed form", "mean MDOF", "largest MDOF", "median time", "longest time")


@dataclass(frozen=True)
class Result:
    """One file's plan by one method."""

    algebraic: int
    numeric: int
    mdof: int
    seconds: float


def compile_file(gcsc: Path, path: Path, method: str, repeats: int) -> Result | None:
    """None if the file has an error. The time is the least, since other work can only add to it."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run([gcsc, "compile", "--method", method, "--", path], capture_output=True, check=False)
        times.append(time.perf_counter() - start)
        if done.returncode == 1:
            return None
        if done.returncode != 0:
            sys.exit(f"{path}: gcsc ended with status {done.returncode} under --method {method}")
    summary = json.loads(done.stdout)["summary"]
    return Result(summary["algebraic"], summary["numeric"], summary["mdof"], min(times))


def cells_of(results: list[Result], files: int) -> list[str]:
    """Shares are of all the files, so that a method gains nothing by failing."""
    if not results:
        return ["0"] + ["-"] * (len(COLUMNS) - 2)
    return [
        str(len(results)),
        f"{sum(result.algebraic + result.numeric == 0 for result in results) / files:.1%}",
        f"{sum(result.numeric == 0 for result in results) / files:.1%}",
        f"{statistics.mean(result.mdof for result in results):.2f}",
        str(max(result.mdof for result in results)),
        f"{1000 * statistics.median(result.seconds for result in results):.1f} ms",
        f"{1000 * max(result.seconds for result in results):.0f} ms",
    ]


def print_row(cells: list[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--gcsc", type=Path, default=ROOT / "build/bin/gcsc", help="default: build/bin/gcsc")
    parser.add_argument("--repeats", type=int, default=3, help="how often each compile is timed; default: 3")
    options = parser.parse_args()
    files = sorted(options.folder.rglob("*.gcs"))
    if not files:
        parser.error(f"there is no .gcs file under {options.folder}")
    if not options.gcsc.is_file():
        parser.error(f"there is no {options.gcsc}; scripts/run builds it")
    if options.repeats < 1:
        parser.error("--repeats must be 1 or more")

    print(f"{len(files)} files\n")
    print_row(list(COLUMNS))
    print_row(["---"] * len(COLUMNS))
    for method in METHODS:
        results = [compile_file(options.gcsc.resolve(), path, method, options.repeats) for path in files]
        print_row([f"`{method}`", *cells_of([result for result in results if result], len(files))])


if __name__ == "__main__":
    main()
