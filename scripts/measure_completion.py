#!/usr/bin/env python3
"""Drops a seeded third of the constraints of each finished sketch under a folder, and has gcsc complete it."""

import argparse
import json
import random
import re
import subprocess
import sys
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
CONSTRAINT = re.compile(r"\s*(?:\w+\s*:\s*)?(\w+)\(([^()]*)\)")

# A constraint's name and operands, in any order. Its value is lost with it, and cannot come back.
Key = tuple[str, frozenset[str]]


@dataclass(frozen=True)
class Result:
    path: Path
    well: bool
    closed: bool
    dropped: list[Key]
    added: list[Key]


def key_of(line: str) -> Key | None:
    match = CONSTRAINT.match(line)
    return (match[1], frozenset(name.strip() for name in match[2].split(","))) if match else None


def run(gcsc: Path, text: str, *arguments: str) -> Any:
    done = subprocess.run([gcsc, *arguments, "-"], input=text, capture_output=True, encoding="utf-8", check=False)
    if done.returncode not in (0, 1):
        sys.exit(f"gcsc {arguments[0]} ended with status {done.returncode} on:\n{text}")
    return json.loads(done.stdout) if done.stdout else None


def measure(gcsc: Path, path: Path, seed: int) -> Result | None:
    """None if the sketch is not finished to begin with."""
    text = path.read_text(encoding="utf-8")
    if run(gcsc, text, "check", "--json")["status"] != "well":
        return None
    lines = text.splitlines()
    constraints = {number: key for number, line in enumerate(lines) if (key := key_of(line))}
    dropped = set(random.Random(f"{seed} {path.name}").sample(sorted(constraints), round(len(constraints) / 3)))
    loose = "".join(line + "\n" for number, line in enumerate(lines) if number not in dropped)
    completion = run(gcsc, loose, "complete", "--json")
    well = run(gcsc, completion["text"], "check", "--json")["status"] == "well"
    closed = well and run(gcsc, completion["text"], "compile")["summary"]["numeric"] == 0
    added = [key for line in completion["added"] if (key := key_of(line))]
    return Result(path, well, closed, [constraints[number] for number in dropped], added)


def report(results: list[Result], verbose: bool) -> None:
    dropped = Counter(key[0] for result in results for key in result.dropped)
    back = Counter(key[0] for result in results for key in result.dropped if key in result.added)
    added = Counter(key[0] for result in results for key in result.added)
    for result in results if verbose else []:
        if not result.closed:
            print(f"{result.path}: {'has a numeric step' if result.well else 'is not finished'}")
    print("| constraint | dropped | came back | added |\n| --- | --- | --- | --- |")
    for name, count in dropped.most_common():
        print(f"| `{name}` | {count} | {back[name] / count:.0%} | {added[name]} |")
    print(f"| all | {dropped.total()} | {back.total() / max(dropped.total(), 1):.1%} | {added.total()} |\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--gcsc", type=Path, default=ROOT / "build/bin/gcsc")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--well", type=float, default=0, help="percent that must come back well")
    parser.add_argument("--closed", type=float, default=0, help="percent that must have no numeric step")
    parser.add_argument("--verbose", action="store_true", help="name the sketches that fall short")
    options = parser.parse_args()
    with ThreadPoolExecutor(max_workers=2) as pool:
        paths = sorted(options.folder.rglob("*.gcs"))
        results = [r for r in pool.map(lambda path: measure(options.gcsc, path, options.seed), paths) if r]
    if not results:
        parser.error(f"{options.folder} has no finished sketch")
    report(results, options.verbose)
    well = 100 * sum(result.well for result in results) / len(results)
    closed = 100 * sum(result.closed for result in results) / len(results)
    print(f"{len(results)} sketches: {well:.1f}% come back well, and {closed:.1f}% with no numeric step")
    return 0 if well >= options.well and closed >= options.closed else 1


if __name__ == "__main__":
    sys.exit(main())
