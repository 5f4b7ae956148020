"""Runs bookscan for benchmarks.py, whose arguments it reads, and formats the figures."""
import csv
import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILT = Path(os.environ.get("BOOKSCAN_BUILD", ROOT / "target/release"))
DATA, RESULTS = Path(sys.argv[1]), Path(sys.argv[2])
Row = dict[str, str]
Table = list[list[str]]

HASH_CODE = {path.name[0]: path for path in sorted((DATA / "hashcode").iterdir())}
PAPERS_20: list[Path] = [*(HASH_CODE[letter] for letter in "bcdef"), DATA / "paper"]


def command(*parts: object) -> list[str]:
    """Strings are split at spaces; paths are not."""
    words = (part.split() if isinstance(part, str) else [str(part)] for part in parts)
    return [str(BUILT / "bookscan"), *(word for group in words for word in group)]


def solve(*parts: object, stop_after: float | None = None) -> dict[str, Any]:
    """The run's JSON, with its peak `megabytes`, and the `stop_ms` that Ctrl-C took to end it."""
    child = subprocess.Popen(command("solve --json", *parts), stdout=subprocess.PIPE)
    if stop_after:
        time.sleep(stop_after)
        os.kill(child.pid, signal.SIGINT)
    stopped = time.perf_counter()
    assert child.stdout is not None
    result: dict[str, Any] = json.loads(child.stdout.readline())
    result["stop_ms"] = 1000 * (time.perf_counter() - stopped)
    result["megabytes"] = os.wait4(child.pid, 0)[2].ru_maxrss / 1000
    return result


def read_table(path: Path, delimiter: str = ",") -> list[Row]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter=delimiter))


def experiment(name: str, *parts: object) -> list[Row]:
    subprocess.run(command("experiment", *parts, "-o", RESULTS / name), check=True, capture_output=True)
    return read_table(RESULTS / name / "runs.csv")


def targets(runs: list[Row]) -> Iterable[tuple[str, Row, list[Row]]]:
    """Each instance's short name, published figures and runs."""
    for target in read_table(DATA / "targets.tsv", "\t") + read_table(DATA / "wider.tsv", "\t"):
        path = Path(target["instance"])
        if own := [run for run in runs if run["instance"] == path.name]:
            yield path.stem.split(" (")[0], target, own


def column(runs: list[Row], name: str, algorithm: str | None = None) -> list[float]:
    return [float(run[name]) for run in runs if algorithm in (None, run["algorithm"])]


def whole(number: float | str) -> str:
    return f"{float(number):,.0f}" if number != "" else ""


def lead(score: float, reference: str) -> str:
    return f"{score - int(reference):+,.0f}".replace("+0", "=") if reference else ""


def seconds_of(*parts: object) -> float:
    began = time.perf_counter()
    subprocess.run(command(*parts), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began
