"""The tables on `auto`."""
import json
import statistics
import subprocess
from pathlib import Path

import sweep as sweeping
from measuring import DATA, HASH_CODE, RESULTS, Row, Table, column, command, experiment, lead, seconds_of, solve, targets, whole

LARGE: dict[str, str] = {
    "200,000 books, 1,000 libraries": "--preset e --books 200000 --library-size 1-2000",
    "2,000,000 books, 10,000 libraries": "--preset e --books 2000000 --libraries 10000 --days 2000 --library-size 1-2000",
    "10,000 libraries, 10,000 days": "--preset e --libraries 10000 --days 10000 --library-size 1-100",
    "100,000 libraries, 100,000 days": "--preset e --books 1000000 --libraries 100000 --days 100000 --library-size 1-100",
}
PUBLIC: list[Path] = [DATA / name for name in ("hashcode", "paper", "more", "derived", "larger", "synthetic")]
EARLY_SECONDS = 1
SWEPT_SEEDS = range(1, 201)
SHORTER_DEADLINES = (29_999, 29_401)


def public_runs() -> list[Row]:
    return experiment("auto", *PUBLIC, "--algorithm auto --threads 2 --seeds 3 --time 10")


def median(runs: list[Row], field: str) -> float:
    return statistics.median(column(runs, field))


def early_score(run: Row) -> float:
    record = json.loads((RESULTS / "auto" / run["submission"]).with_suffix(".json").read_text())
    final = [record["score"]] if record["seconds_to_best"] <= EARLY_SECONDS else []
    return float(max([score for seconds, score in record["curve"] if seconds <= EARLY_SECONDS] + final))


def auto() -> Table:
    table = [["Instance", "Score", "Bound", "Gap", "Best at", "`record`", "Against it", "The same at 1 s"]]
    for name, target, own in targets(public_runs()):
        score, bound, found, ended = (median(own, field) for field in ("score", "upper_bound", "seconds_to_best", "seconds"))
        gap = f"optimal, {ended:.1f} s" if score == bound else f"{100 * (bound - score) / bound:.4f}%"
        leads = [lead(reached, target["record"]) for reached in (score, statistics.median(map(early_score, own)))]
        table.append([name, whole(score), whole(bound), gap, f"{found:.1f} s", whole(target["record"]), *leads])
    return table


def deadlines() -> Table:
    table = [["Days", "Score", "Bound"]]
    header, rest = HASH_CODE["d"].read_text().split("\n", 1)
    for days in SHORTER_DEADLINES:
        path = RESULTS / f"d{days}.txt"
        path.write_text(f"{header.rsplit(maxsplit=1)[0]} {days}\n{rest}")
        runs = experiment(path.stem, path, "--threads 2 --seeds 3 --time 10")
        table.append([whole(days), whole(median(runs, "score")), whole(median(runs, "upper_bound"))])
    return table


def sweep() -> Table:
    table = [["Instances", "Time", "Not proved", "Behind ILS", "Median gap", "Widest gap"]]
    folder = RESULTS / "sweep"
    made = sweeping.make_instances(SWEPT_SEEDS, DATA, folder)
    outcomes = sweeping.compare_all(made, folder)
    for limit in sweeping.LIMITS:
        unproved = [outcome for outcome in outcomes if limit in outcome.ils]
        behind = sum(outcome.behind_ils(limit) > 0 for outcome in unproved)
        gaps = [outcome.auto[limit].gap for outcome in unproved]
        figures = [str(len(unproved)), str(behind), f"{statistics.median(gaps):.2f}%", f"{max(gaps):.1f}%"]
        table.append([str(len(made)), f"{limit} s", *figures])
    return table


def huge() -> Table:
    path = RESULTS / "huge.txt"
    subprocess.run(command("generate", LARGE["2,000,000 books, 10,000 libraries"], "-o", path), check=True)
    table = [["Run", "Score", "Gap", "Peak memory"]]
    for algorithm, seconds in (("ils", 20), ("auto", 20)):
        run = solve(path, f"--algorithm {algorithm} --threads 1 --time {seconds}")
        gap = f"{100 * (1 - run['score'] / run['upper_bound']):.2f}%" if algorithm == "auto" else ""
        table.append([f"`{algorithm}`, {seconds} s", whole(run["score"]), gap, f"{run['megabytes']:.0f} MB"])
    return table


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
