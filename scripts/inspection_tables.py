"""The tables on explanations, rounds and the window."""
import json
import os
import shutil
import subprocess
import time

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
