#!/usr/bin/env python3
"""Measures bookscan with its own commands, and rewrites the tables in docs/benchmarks.md.

usage: benchmarks.py DATA RESULTS [TABLE...]

DATA holds hashcode/, paper/, more/, derived/ and targets.tsv. Experiments are stored in RESULTS, and
resume from there. It needs Linux, a release build, and an otherwise idle machine. BOOKSCAN_RELEASED is
the path of the last release's program, for the tables that compare with it.
"""
import csv
import itertools
import json
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
BUILT = Path(os.environ.get("BOOKSCAN_BUILD", ROOT / "target/release"))
DATA, RESULTS = Path(sys.argv[1]), Path(sys.argv[2])
Row = dict[str, str]
Table = list[list[str]]

HASH_CODE = {path.name[0]: path for path in sorted((DATA / "hashcode").iterdir())}
PAPERS_20: list[Path] = [*(HASH_CODE[letter] for letter in "bcdef"), DATA / "paper"]
# Moves a second of the authors' Python code, on one thread of the same kind of machine.
AUTHORS_SPEED: dict[str, int] = {"c": 45, "d": 8, "e": 21, "f": 178}
MOVES = "replace_library shuffle_segment swap_signed exchange_books replace_last_book insert_library"
SIGNIFICANCE = 0.05
# The plugin, its operator, the options that use it, and the instances.
PLUGIN_TRIALS: list[tuple[str, str, str, str]] = [
    ("acceptance", "annealing", "--algorithm ils --set acceptance=annealing", "synthetic_67 synthetic_104 e"),
    ("acceptance", "late_acceptance", "--algorithm ils --set acceptance=late_acceptance", "synthetic_104 e"),
    ("destroy_repair", "destroy_repair", "--algorithm ils", "c_060x c e"),
    ("regret", "regret", "--algorithm ils", "e"),
    ("order_crossover", "order_crossover", "--algorithm ga", "e"),
    ("best_insertion", "best_insertion", "--algorithm ils", "e"),
    ("cover_repair", "cover_repair", "--algorithm ils", "d"),
]
LARGE: dict[str, str] = {
    "200,000 books, 1,000 libraries": "--preset e --books 200000 --library-size 1-2000",
    "2,000,000 books, 10,000 libraries": "--preset e --books 2000000 --libraries 10000 --days 2000 --library-size 1-2000",
    "10,000 libraries, 10,000 days": "--preset e --libraries 10000 --days 10000 --library-size 1-100",
    "100,000 libraries, 100,000 days": "--preset e --books 1000000 --libraries 100000 --days 100000 --library-size 1-100",
}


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


def experiment(name: str, *parts: object, released: bool = False) -> list[Row]:
    program, *words = command("experiment", *parts, "-o", RESULTS / name)
    subprocess.run([os.environ["BOOKSCAN_RELEASED"] if released else program, *words], check=True, capture_output=True)
    return read_table(RESULTS / name / "runs.csv")


def targets(runs: list[Row]) -> Iterable[tuple[str, Row, list[Row]]]:
    """Each instance's short name, published figures and runs."""
    for target in read_table(DATA / "targets.tsv", "\t"):
        path = Path(target["instance"])
        if own := [run for run in runs if run["instance"] == path.name]:
            yield path.stem.split(" (")[0], target, own


def column(runs: list[Row], name: str, algorithm: str | None = None) -> list[float]:
    return [float(run[name]) for run in runs if algorithm in (None, run["algorithm"])]


def whole(number: float | str) -> str:
    return f"{float(number):,.0f}" if number != "" else ""


def lead(score: float, reference: str) -> str:
    return f"{score - int(reference):+,.0f}".replace("+0", "=") if reference else ""


def auto() -> Table:
    folders = (DATA / name for name in ("hashcode", "paper", "more", "derived"))
    runs = experiment("auto", *folders, "--algorithm auto --threads 2 --seeds 3 --time 30")
    table = [["Instance", "Score", "Bound", "Gap", "Best at", "`paper_code`", "`tuned_ils`", "`record`", "Against it"]]
    for name, target, own in targets(runs):
        fields = ("score", "upper_bound", "seconds_to_best", "seconds")
        score, bound, found, ended = (statistics.median(column(own, field)) for field in fields)
        gap = f"optimal, {ended:.1f} s" if score == bound else f"{100 * (bound - score) / bound:.4f}%"
        published = [whole(target[field]) for field in ("paper_code", "tuned_ils", "record")]
        table.append([name, whole(score), whole(bound), gap, f"{found:.1f} s", *published, lead(score, target["record"])])
    return table


def quick() -> Table:
    runs = experiment("quick", DATA / "hashcode", "--algorithm auto --threads 2 --seeds 3 --time 10")
    rows = ([name, *(lead(score, target["record"]) for score in column(own, "score"))] for name, target, own in targets(runs))
    return [["Instance", "Seed 1", "Seed 2", "Seed 3"], *rows]


def study() -> Table:
    runs = experiment("study", *PAPERS_20, "--algorithm ils --algorithm ga --algorithm auto --seeds 5 --time 5")
    table = [["Instance", *(f"{name} {figure}" for name in ("ILS", "GA", "auto") for figure in ("best", "mean ± std"))]]
    for name, _, own in targets(runs):
        table.append([name])
        for scores in (column(own, "score", algorithm) for algorithm in ("ils", "ga", "auto")):
            table[-1] += [whole(max(scores)), f"{whole(statistics.mean(scores))} ± {whole(statistics.stdev(scores))}"]
    return table


def paper() -> Table:
    runs = experiment("paper", *PAPERS_20, "--algorithm ils --algorithm ga --seeds 1 --time 30")
    rows = [[name, *(lead(score, target["paper_code"]) for score in column(own, "score"))] for name, target, own in targets(runs)]
    differing = [row for row in rows if row[1:] != ["=", "="]]
    return [["Instance", "ILS", "GA"], *differing, [f"the other {len(rows) - len(differing)}", "=", "="]]


def speed() -> Table:
    """The two programs take turns, because the machine's speed drifts."""
    table = [["Instance", "Algorithm", "Moves a second", "The last release", "Ratio", "The authors' code"]]
    for letter, algorithm in itertools.product(AUTHORS_SPEED, ("ils", "ga")):
        rates: dict[bool, list[float]] = {False: [], True: []}
        for seed, released in itertools.product((1, 2, 3), rates):
            name, options = f"speed-{letter}-{algorithm}-{seed}-{released}", f"--algorithm {algorithm} --seed {seed} --seeds 1 --time 5"
            (run,) = experiment(name, HASH_CODE[letter], options, released=released)
            rates[released].append(int(run["moves_tried"]) / float(run["seconds"]))
        now, before = statistics.median(rates[False]), statistics.median(rates[True])
        authors = whole(AUTHORS_SPEED[letter]) if algorithm == "ils" else ""
        table.append([HASH_CODE[letter].stem, algorithm.upper(), whole(now), whole(before), f"{now / before:.0%}", authors])
    return table


def plugins() -> Table:
    table = [["Operator", "Instance", "Mean without", "Mean with", "Higher in", "Verdict"]]
    for plugin, operator, options, names in PLUGIN_TRIALS:
        for name in names.split():
            instance, folder = HASH_CODE.get(name) or next(DATA.glob(f"*/{name}[._]*")), f"{operator}-{name}"
            runs = experiment(folder, instance, options, "--seeds 10 --time 3 --with-and-without --plugin", BUILT / f"libbookscan_{plugin}.so")
            without, loaded = ([float(run["score"]) for run in runs if ("+" in run["algorithm"]) == side] for side in (False, True))
            wins = sum(ours > theirs for ours, theirs in zip(loaded, without))
            means = [statistics.mean(scores) for scores in (without, loaded)]
            found = re.search(r"p ([=<] [\d.]*\d)", (RESULTS / folder / "summary.md").read_text().replace("\\", ""))
            is_significant = found is not None and float(found[1][2:]) < SIGNIFICANCE
            verdict = f"{'better' if means[1] > means[0] else 'worse'}, p {found[1]}" if found and is_significant else "could be chance"
            table.append([f"`{operator}`", instance.stem, *map(whole, means), f"{wins} of {len(loaded)}", verdict])
    return table


def draft() -> Table:
    table = [["Refilled from", "Tries a second"]]
    for label, candidates in (("30 random libraries", 30), ("all 1,000 libraries", 1000)):
        sizes = " ".join(f"--set destroy_repair.{setting}" for setting in ("fewest=5", "most=5", f"candidates={candidates}"))
        options = f"--algorithm ils --seeds 3 --time 2 --jobs 1 {sizes} --plugin"
        experiment(f"draft-{candidates}", HASH_CODE["e"], options, BUILT / "libbookscan_destroy_repair.so")
        (row,) = (row for row in read_table(RESULTS / f"draft-{candidates}/operators.csv") if row["plugin"])
        table.append([label, whole(int(row["tried"]) / float(row["seconds"]))])
    return table


def twin() -> Table:
    """The source of a built-in move, built again as a plugin."""
    folder = RESULTS / "twin"
    if not folder.exists():
        subprocess.run(command("plugin new", folder), check=True, stdout=subprocess.DEVNULL)
    source = (ROOT / "app/engine/src/operators/moves/replace_library.rs").read_text().replace('"replace_library"', '"twin"')
    (folder / "src/lib.rs").write_text(source + 'bookscan_plugin_api::export_moves!("twin": ReplaceLibrary);')
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=folder, check=True)
    alone = "--algorithm ils --threads 1 --iterations 8 " + " ".join(f"--set {name}=0" for name in MOVES.split())
    ways = (["--set replace_library=50"], ["--plugin", folder / "target/release/libbookscan_twin.so"])
    pairs = [[solve(HASH_CODE["e"], alone, *way) for way in ways] for _ in range(5)]
    table = [["`replace_library`", "Score", "Tries", "Tries a second"]]
    for name, results in zip(("built in", "as a plugin"), zip(*pairs)):
        move = min((result["moves"][0] for result in results), key=lambda move: move["seconds"])
        table.append([name, whole(results[0]["score"]), whole(move["tried"]), whole(move["tried"] / move["seconds"])])
    return table


def seconds_of(*parts: object) -> float:
    began = time.perf_counter()
    subprocess.run(command(*parts), check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - began


def resources() -> Table:
    nothing = RESULTS / "nothing.txt"
    nothing.write_text("0\n")
    table = [["Instance", "Start and read", "Peak memory", "Slowest stop"]]
    for path in (HASH_CODE[letter] for letter in "bcdef"):
        read = min(seconds_of("check", path, nothing) for _ in range(5))
        runs = [solve(path, f"--threads 2 --algorithm {name}", stop_after=wait) for name in ("auto", "ils", "ga") for wait in (0.15, 3)]
        memory, stop = (max(run[figure] for run in runs) for figure in ("megabytes", "stop_ms"))
        table.append([path.stem, f"{1000 * read:.0f} ms", f"{memory:.0f} MB", f"{stop:.0f} ms"])
    return table


def scale() -> Table:
    table = [["Instance", "File", "Read, and first schedule", "A 20 s run took", "Gap", "Peak memory"]]
    path = RESULTS / "large.txt"
    for name, recipe in LARGE.items():
        subprocess.run(command("generate", recipe, "-o", path), check=True)
        limit = next(limit for limit in (0.1, 0.25, 0.5, 1, 2, 5) if solve(path, f"--time {limit}")["score"] > 0)
        first, run = seconds_of("solve", path, f"--time {limit}"), solve(path, "--threads 2 --time 20")
        gap = 100 * (1 - run["score"] / run["upper_bound"])
        size = f"{path.stat().st_size / 1e6:.0f} MB"
        table.append([name, size, f"{first:.1f} s", f"{run['seconds']:.2f} s", f"{gap:.2f}%", f"{run['megabytes']:.0f} MB"])
    return table


def explain() -> Table:
    table = [["Submission", "Score", "waste", "books", "order", "libraries", "Last step against `record`", "Exact steps take"]]
    for row in read_table(DATA / "../submissions/expected.tsv", "\t"):
        files = DATA / row["instance"], DATA / "../submissions" / row["submission"]
        result = json.loads(subprocess.check_output(command("explain", *files, "--threads 2 --time 10 --json")))
        gains = [whole(step["gain"]) for step in result["steps"]]
        last = lead(result["steps"][-1]["score"], str(result["best_known"]))
        table.append([files[1].stem, whole(result["score"]), *gains, last, f"{seconds_of('explain', *files, '--time 0.001'):.2f} s"])
    return table


def rounds() -> Table:
    """Each instance of the large round is a Hash Code instance with a deadline of its own."""
    table = [["Round", "`bookscan score` takes", "Peak memory"]]
    for count in (6, 300):
        folder = RESULTS / f"round{count}"
        folder.mkdir(exist_ok=True)
        for index in range(count):
            letter = "abcdef"[index] if count == 6 else "bcdef"[index % 5]
            header, rest = HASH_CODE[letter].read_text().split("\n", 1)
            books, libraries, days = header.split()
            (folder / f"{letter}{index}.txt").write_text(f"{books} {libraries} {int(days) + index // 5}\n{rest}")
            if not (first := RESULTS / f"{letter}.out").exists():
                solve(HASH_CODE[letter], "--time 0.5 -o", first)
            shutil.copy(first, folder / f"{letter}{index}.out")
        began = time.perf_counter()
        child = subprocess.Popen(command("score", folder), stdout=subprocess.DEVNULL)
        megabytes = os.wait4(child.pid, 0)[2].ru_maxrss / 1000
        table.append([f"{count} instances and submissions", f"{time.perf_counter() - began:.2f} s", f"{megabytes:.0f} MB"])
    return table


def frames() -> Table:
    bench = ["cargo", "bench", "--quiet", "--bench", "frames", "--", str(HASH_CODE["d"].resolve())]
    lines = subprocess.run(bench, cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()
    return [["View", "Median frame", "Slowest of 100"], *(line.split("\t") for line in lines)]


def main() -> None:
    makers: list[Callable[[], Table]] = [auto, quick, study, paper, speed, plugins, draft, twin, resources, scale, explain, rounds, frames]
    RESULTS.mkdir(parents=True, exist_ok=True)
    # Bounds that an earlier run has left in the store would flatter `explain`.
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
