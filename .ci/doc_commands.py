#!/usr/bin/env python3
"""Runs the commands that the docs show, and compares what they print.

usage: .ci/doc_commands.py BOOKSCAN PAGE...

Each page runs as one shell script, in a new folder with copies of `instances` and `examples`. A block
marked `sh` must succeed. In one marked `console`, commands start with `$ `, and each other line must be
among what they print, with `…` for any text. A block marked `rust` becomes `src/lib.rs`.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
PROMPT = "$ "


def read_page(page: Path) -> tuple[list[str], list[str]]:
    """The page's commands, and the lines that it says they print."""
    commands: list[str] = []
    shown: list[str] = []
    for language, text in BLOCK.findall(page.read_text()):
        if language == "sh":
            commands.append(text)
        elif language == "rust":
            commands.append(f"printf %s {shlex.quote(text)} > src/lib.rs")
        elif language == "console":
            commands += [line.removeprefix(PROMPT) for line in text.splitlines() if line.startswith(PROMPT)]
            shown += [line for line in text.splitlines() if not line.startswith(PROMPT)]
    return commands, shown


def is_printed(line: str, printed: str) -> bool:
    """Columns may be of any width."""
    pattern = ".*".join(" +".join(map(re.escape, re.split(" +", part))) for part in line.split("…"))
    return re.search(f"^{pattern}$", printed, re.MULTILINE) is not None


def holds(page: Path, bookscan: Path) -> bool:
    commands, shown = read_page(page)
    with tempfile.TemporaryDirectory() as work:
        for folder in ("instances", "examples"):
            shutil.copytree(ROOT / folder, Path(work) / folder)
        environment = {**os.environ, "BOOKSCAN_HOME": f"{work}/.home", "PATH": f"{bookscan.parent}:{os.environ['PATH']}"}
        environment.pop("CARGO_TARGET_DIR", None)
        shell = ["bash", "-euo", "pipefail", "-c", "\n".join(commands)]
        run = subprocess.run(shell, cwd=work, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    faults = [f"it does not print: {line}" for line in shown if not is_printed(line, run.stdout)]
    if run.returncode != 0:
        faults.append(f"a command failed with status {run.returncode}")
    print(f"{page}: {'; '.join(faults) or 'as shown'}")
    if faults:
        print(run.stdout)
    return not faults


def main() -> None:
    bookscan, *pages = map(Path, sys.argv[1:])
    results = [holds(page, bookscan.resolve()) for page in pages]
    sys.exit(0 if all(results) else 1)


if __name__ == "__main__":
    main()
