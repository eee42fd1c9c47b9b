#!/usr/bin/env python3
"""Imports every sketch of some documents, and checks that each solves to where its document has it.

    check_import.py FOLDER...
"""

import argparse
import json
import math
import re
import subprocess
import sys
import tempfile
from pathlib import Path

GCSC = Path(__file__).resolve().parent.parent / "build" / "bin" / "gcsc"
POINT = re.compile(r"point (\w+) (?:near|=) \((\S+), (\S+)\)")
TOLERANCE = 1e-5  # Of the figure's size. Old documents keep six decimals.


def fault_of(sketch: Path) -> str | None:
    stored = {name: (float(x), float(y)) for name, x, y in POINT.findall(sketch.read_text(encoding="utf-8"))}
    result = json.loads(subprocess.run([GCSC, "solve", sketch, "--json"], capture_output=True).stdout)
    if not result["solutions"]:
        return "; ".join(f"line {d['line']}: {d['message']}" for d in result["diagnostics"] if d["severity"] == "error")
    solved = result["solutions"][0]["entities"]
    size = max([1.0] + [math.dist(a, b) for a in stored.values() for b in stored.values()])
    moved = max((math.dist(at, solved[name]["at"]) for name, at in stored.items()), default=0.0)
    return f"a point moves by {moved / size:.2g} of the figure" if moved > TOLERANCE * size else None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folders", nargs="+", type=Path)
    documents = [path for folder in parser.parse_args().folders for path in sorted(folder.iterdir())]
    count = warned = failed = 0
    for document in documents:
        with tempfile.TemporaryDirectory() as folder:
            subprocess.run([GCSC, "import", document, "-o", folder], stderr=subprocess.DEVNULL, check=True)
            for sketch in sorted(Path(folder).iterdir()):
                count += 1
                warned += "# Warning:" in sketch.read_text(encoding="utf-8")
                if fault := fault_of(sketch):
                    failed += 1
                    print(f"{document.name}, {sketch.stem}: {fault}")
    print(f"{count - failed} of {count} sketches solve to their stored positions; {warned} have warnings")
    return 1 if failed or not count else 0


if __name__ == "__main__":
    sys.exit(main())
