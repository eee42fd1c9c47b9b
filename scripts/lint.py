"""Runs clang-format, clang-tidy, mypy and flake8 for scripts/lint.

A file that clang-tidy passed is not checked again until it, a header that it includes, its compile command or
the configuration changes. The record is kept in ~/.cache/gcs-lint, is shared by clones, and may be deleted.
"""

import argparse
import functools
import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "gcs-lint"
FORMAT, TIDY = "clang-format-19", "clang-tidy-22"
PYTHON_CHECKS = (["mypy", "--strict", "--no-error-summary", f"--cache-dir={CACHE / 'mypy'}"],
                 ["flake8", "--max-line-length=120"])


def hand_written_files() -> list[Path]:
    folders = [ROOT / name for name in ("compiler", "solver", "lsp", "examples", "tests")]
    return sorted(path for folder in folders for pattern in ("*.h", "*.cpp") for path in folder.rglob(pattern))


@functools.cache
def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


class Unit:
    """A source file as the build compiles it."""

    def __init__(self, entry: dict[str, str], build: Path) -> None:
        self.path = Path(entry["file"]).resolve()
        self.directory = Path(entry["directory"])
        self.build = build
        words = [word for word in shlex.split(entry["command"]) if word != "-Werror"]
        output = words.index("-o")
        self.command = words[:output] + words[output + 2:]

    def inputs(self) -> list[Path]:
        """The file and all that it includes, or nothing if it does not preprocess."""
        rule = subprocess.run([*self.command, "-M"], cwd=self.directory, capture_output=True, text=True).stdout
        words = re.findall(r"(?:\\ |[^\s\\])+", rule)[1:]
        return [(self.directory / word.replace("\\ ", " ")).resolve() for word in words]

    def stamp(self, inputs: list[Path]) -> Path:
        settings = [folder / ".clang-tidy" for folder in self.path.parents if folder.is_relative_to(ROOT)]
        command = " ".join(self.command).replace(str(self.build), "BUILD").replace(str(ROOT), "ROOT")
        tidy = Path(shutil.which(TIDY) or TIDY)
        parts = [digest(tidy), command, *(digest(path) for path in settings + inputs if path.exists())]
        return CACHE / hashlib.sha256("\n".join(parts).encode()).hexdigest()

    def check(self, wanted: set[Path]) -> bool:
        """Whether it passes. It does if none of its inputs is wanted."""
        inputs = self.inputs()
        if wanted.isdisjoint([self.path, *inputs]):
            return True
        stamp = self.stamp(inputs)
        if inputs and stamp.exists():
            return True
        done = subprocess.run([TIDY, "-p", self.build, "--quiet", "--extra-arg=-Wno-error", self.path],
                              capture_output=True, text=True)
        passed = done.returncode == 0
        findings = "" if passed else done.stdout or done.stderr
        print(f"{'ok    ' if passed else 'FAILED'} {self.path.relative_to(ROOT)}\n{findings}", end="", flush=True)
        if passed:
            stamp.touch()
        return passed


def check_cpp(wanted: set[Path], build: Path, jobs: int) -> bool:
    everything = set(hand_written_files())
    entries = json.loads((build / "compile_commands.json").read_text())
    units = {unit.path: unit for entry in entries if (unit := Unit(entry, build)).path in everything}
    unbuilt = sorted(path for path in wanted if path.suffix != ".h" and path not in units)
    for path in unbuilt:
        print(f"{path}: not a source file of any target")
    any_header = any(path.suffix == ".h" for path in wanted)
    chosen = [unit for path, unit in units.items() if any_header or path in wanted]

    formatted = subprocess.run([FORMAT, "--dry-run", "--Werror", *sorted(wanted)]).returncode == 0
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(jobs) as pool:
        failures = list(pool.map(functools.partial(Unit.check, wanted=wanted), chosen)).count(False)
    print(f"Format: {'ok' if formatted else 'FAILED'}. Files with clang-tidy findings: {failures}.")
    return formatted and not failures and not unbuilt


def check_python(wanted: set[Path]) -> bool:
    failures = [command[0] for command in PYTHON_CHECKS if subprocess.run([*command, *sorted(wanted)]).returncode != 0]
    print(f"Python: {'FAILED ' + ' and '.join(failures) if failures else 'ok'}.", flush=True)
    return not failures


def main() -> int:
    parser = argparse.ArgumentParser(prog="scripts/lint", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("files", nargs="*", type=Path, help="a header is checked in each file that includes it")
    options = parser.parse_args()

    wanted = {path.resolve() for path in options.files} or {*hand_written_files(), *ROOT.glob("scripts/*.py")}
    python = {path for path in wanted if path.suffix == ".py"}
    cpp = wanted - python
    python_passed = not python or check_python(python)
    cpp_passed = not cpp or check_cpp(cpp, options.build.resolve(), options.jobs)
    return 0 if python_passed and cpp_passed else 1


if __name__ == "__main__":
    sys.exit(main())
