#!/usr/bin/env python3
"""Measures bookscan with its own commands, and rewrites the tables in docs/benchmarks.md.

usage: benchmarks.py DATA RESULTS [TABLE...]

DATA holds the public instances, as docs/benchmarks.md describes. Experiments are stored in RESULTS, and
resume from there. It needs Linux, a release build, and an otherwise idle machine.
"""
import os
import re
import sys
import tempfile
from collections.abc import Callable

from auto_tables import auto, deadlines, huge, resources, scale, sweep
from inspection_tables import explain, frames, history, rounds
from measuring import RESULTS, ROOT, Table
from operator_tables import draft, paper, plugins, speed, study, twin
from report_tables import report
from solver_tables import climb, overhead


def main() -> None:
    makers: list[Callable[[], Table]] = [auto, deadlines, sweep, huge, scale, resources]
    makers += [study, paper, speed, plugins, draft, twin, climb, overhead, report, explain, rounds, history, frames]
    RESULTS.mkdir(parents=True, exist_ok=True)
    # Bounds that an earlier run has left in the history would flatter `explain`.
    os.environ["BOOKSCAN_HOME"] = tempfile.mkdtemp(dir=RESULTS)
    page = ROOT / "docs/benchmarks.md"
    for make in makers:
        if make.__name__ in sys.argv[3:] or len(sys.argv) == 3:
            header, *rows = make()
            lines = [header, ["---", *["--:"] * (len(header) - 1)], *rows]
            marker = f"<!-- {make.__name__} -->\n"
            text = marker + "".join(f"| {' | '.join(line)} |\n" for line in lines)
            page.write_text(re.sub(f"{marker}(\\|.*\n)*", lambda _: text, page.read_text()))


if __name__ == "__main__":
    main()
