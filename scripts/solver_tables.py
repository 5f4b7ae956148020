"""The tables on the user's own solvers."""
import shlex
import statistics
import subprocess
import time

from measuring import HASH_CODE, RESULTS, Table, command, seconds_of, solve, whole

SEEDS = range(1, 6)
REPEATS = 15


def climb() -> Table:
    folder = RESULTS / "climber"
    if not folder.exists():
        subprocess.run(command("plugin new --kind algorithm", folder), check=True, stdout=subprocess.DEVNULL)
    subprocess.run(["cargo", "build", "--quiet", "--release"], cwd=folder, check=True)
    ways: list[list[object]] = [
        ["--algorithm ils --set construction=efficiency --set patience=1000000000"],
        ["--algorithm climber --plugin", folder / "target/release/libbookscan_climber.so"],
    ]
    table = [["Instance", "Moves a second, built in", "As a plugin", "Ratio"]]
    for instance in (HASH_CODE[letter] for letter in "cdef"):
        rates: list[list[float]] = [[], []]
        for seed in SEEDS:
            for way, measured in zip(ways, rates):
                run = solve(instance, f"--time 2 --threads 1 --seed {seed}", *way)
                measured.append(sum(move["tried"] for move in run["moves"]) / run["seconds"])
        built_in, plugin = map(statistics.median, rates)
        table.append([instance.stem, whole(built_in), whole(plugin), f"{plugin / built_in:.0%}"])
    return table


def overhead() -> Table:
    table = [["Instance", "`check`", "`solve --command`", "Cost"]]
    for instance in HASH_CODE.values():
        submission = RESULTS / f"{instance.stem}.out"
        solve(instance, "--time 0.3 -o", submission)
        checks, runs = [], []
        for _ in range(REPEATS):
            checks.append(seconds_of("check", instance, submission))
            began = time.perf_counter()
            program = f"cat {shlex.quote(str(submission))}"
            subprocess.run([*command("solve", instance, "--command"), program], check=True, stdout=subprocess.DEVNULL)
            runs.append(time.perf_counter() - began)
        check, run = statistics.median(checks), statistics.median(runs)
        table.append([instance.stem, *(f"{1000 * seconds:.0f} ms" for seconds in (check, run, run - check))])
    return table
