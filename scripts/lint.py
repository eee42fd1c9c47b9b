"""Runs clang-format and clang-tidy for scripts/lint.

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
FORMAT, TIDY = "clang-format-19", "clang-tidy-19"


def hand_written_files():
    folders = [ROOT / name for name in ("compiler", "solver", "lsp", "examples", "tests")]
    return sorted(path for folder in folders for pattern in ("*.h", "*.cpp") for path in folder.rglob(pattern))


@functools.cache
def digest(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


class Unit:
    """A source file as the build compiles it."""

    def __init__(self, entry, build):
        self.path = Path(entry["file"]).resolve()
        self.directory = Path(entry["directory"])
        self.build = build
        words = [word for word in shlex.split(entry["command"]) if word != "-Werror"]
        output = words.index("-o")
        self.command = words[:output] + words[output + 2:]

    def inputs(self):
        """The file and all that it includes, or nothing if it does not preprocess."""
        rule = subprocess.run([*self.command, "-M"], cwd=self.directory, capture_output=True, text=True).stdout
        words = re.findall(r"(?:\\ |[^\s\\])+", rule)[1:]
        return [(self.directory / word.replace("\\ ", " ")).resolve() for word in words]

    def stamp(self, inputs):
        settings = [folder / ".clang-tidy" for folder in self.path.parents if folder.is_relative_to(ROOT)]
        command = " ".join(self.command).replace(str(self.build), "BUILD").replace(str(ROOT), "ROOT")
        parts = [digest(Path(shutil.which(TIDY))), command, *(digest(path) for path in settings + inputs if path.exists())]
        return CACHE / hashlib.sha256("\n".join(parts).encode()).hexdigest()

    def check(self, wanted):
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


def main():
    parser = argparse.ArgumentParser(prog="scripts/lint", description=__doc__)
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("files", nargs="*", type=Path, help="a header is checked in each file that includes it")
    options = parser.parse_args()

    build = options.build.resolve()
    everything = set(hand_written_files())
    wanted = {path.resolve() for path in options.files} or everything
    entries = json.loads((build / "compile_commands.json").read_text())
    units = {unit.path: unit for entry in entries if (unit := Unit(entry, build)).path in everything}
    unbuilt = sorted(path for path in wanted if path.suffix != ".h" and path not in units)
    for path in unbuilt:
        print(f"{path}: not a source file of any target")
    any_header = any(path.suffix == ".h" for path in wanted)
    chosen = [unit for path, unit in units.items() if any_header or path in wanted]

    formatted = subprocess.run([FORMAT, "--dry-run", "--Werror", *sorted(wanted)]).returncode == 0
    CACHE.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(options.jobs) as pool:
        failures = list(pool.map(lambda unit: unit.check(wanted), chosen)).count(False)
    print(f"Format: {'ok' if formatted else 'FAILED'}. Files with clang-tidy findings: {failures}.")
    return 0 if formatted and not failures and not unbuilt else 1


if __name__ == "__main__":
    sys.exit(main())
