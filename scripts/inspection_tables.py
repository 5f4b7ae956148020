"""The tables on explanations, rounds and the window."""
import json
import os
import shutil
import subprocess
import tempfile
import time
import zipfile
from pathlib import Path

from measuring import DATA, HASH_CODE, RESULTS, ROOT, Table, command, lead, read_table, seconds_of, solve, whole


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
    table = [["Round", "`bookscan score` takes, at first", "Again", "Peak memory"]]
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
        table.append([f"{count} of Hash Code size", *scoring_figures(folder)])
    header, rest = (ROOT / "instances/tiny.txt").read_text().split("\n", 1)
    books, libraries, days = header.split()
    solve(ROOT / "instances/tiny.txt", "-o", tiny := RESULTS / "tiny.out")
    for count in (200, 2000):
        folder = RESULTS / f"variants{count}"
        folder.mkdir(exist_ok=True)
        for index in range(count):
            (folder / f"tiny_{index}.txt").write_text(f"{books} {libraries} {int(days) + index}\n{rest}")
            shutil.copy(tiny, folder / f"tiny_{index}.out")
        with zipfile.ZipFile(folder.with_suffix(".zip"), "w", zipfile.ZIP_DEFLATED) as archive:
            for file in folder.iterdir():
                archive.write(file, file.name)
        table.append([f"{count:,} variants of a tiny one", *scoring_figures(folder)])
        table.append([f"{count:,} variants, in a zip", *scoring_figures(folder.with_suffix(".zip"))])
    return table


def scoring_figures(path: Path) -> list[str]:
    """Medians of five. The first scoring makes the history and copies the submissions into it."""
    times: list[list[float]] = [[], []]
    megabytes = 0.0
    for _ in range(5):
        with tempfile.TemporaryDirectory(dir=RESULTS) as home:
            for turn in times:
                began = time.perf_counter()
                child = subprocess.Popen(command("score", path), stdout=subprocess.DEVNULL, env={"BOOKSCAN_HOME": home})
                megabytes = max(megabytes, os.wait4(child.pid, 0)[2].ru_maxrss / 1000)
                turn.append(time.perf_counter() - began)
    return [*(f"{sorted(turn)[2]:.2f} s" for turn in times), f"{megabytes:.0f} MB"]


def history() -> Table:
    bench = ["cargo", "bench", "--quiet", "--bench", "history_page"]
    seconds = subprocess.run(bench, cwd=ROOT, check=True, capture_output=True, text=True).stdout.strip()
    return [["Results in the history", "The History page opens in"], ["10,000, in 2,000 versions", seconds]]


def frames() -> Table:
    bench = ["cargo", "bench", "--quiet", "--bench", "frames", "--", str(HASH_CODE["d"].resolve())]
    lines = subprocess.run(bench, cwd=ROOT, check=True, capture_output=True, text=True).stdout.splitlines()
    return [["View", "Median frame", "Slowest of 100"], *(line.split("\t") for line in lines)]
