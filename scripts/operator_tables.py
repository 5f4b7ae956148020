"""The tables on the paper's algorithms and on plugins."""
import itertools
import json
import statistics
import subprocess

from measuring import BUILT, DATA, HASH_CODE, PAPERS_20, RESULTS, ROOT, Table, column, command, experiment, lead, read_table, solve, targets, whole

# Moves a second of the authors' Python code, on one thread of the same kind of machine.
AUTHORS_SPEED: dict[str, int] = {"c": 45, "d": 8, "e": 21, "f": 178}
MOVES = "replace_library shuffle_segment swap_signed exchange_books replace_last_book insert_library"
# A median of three moves by a tenth from one measurement to the next.
SPEED_SEEDS = range(1, 6)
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


def study() -> Table:
    runs = experiment("study", *PAPERS_20, "--algorithm ils --algorithm ga --algorithm auto --seeds 3 --time 2")
    table = [["Instance", *(f"{name} {figure}" for name in ("ILS", "GA", "auto") for figure in ("best", "mean ± std"))]]
    for name, _, own in targets(runs):
        table.append([name])
        for scores in (column(own, "score", algorithm) for algorithm in ("ils", "ga", "auto")):
            table[-1] += [whole(max(scores)), f"{whole(statistics.mean(scores))} ± {whole(statistics.stdev(scores))}"]
    return table


def paper() -> Table:
    runs = experiment("paper", *PAPERS_20, "--algorithm ils --algorithm ga --seeds 1 --time 10")
    rows = [[name, *(lead(score, target["paper_code"]) for score in column(own, "score"))] for name, target, own in targets(runs)]
    differing = [row for row in rows if row[1:] != ["=", "="]]
    return [["Instance", "ILS", "GA"], *differing, [f"the other {len(rows) - len(differing)}", "=", "="]]


def speed() -> Table:
    table = [["Instance", "Algorithm", "Moves a second", "The authors' code"]]
    for letter, algorithm in itertools.product(AUTHORS_SPEED, ("ils", "ga")):
        options = f"--algorithm {algorithm} --seeds {len(SPEED_SEEDS)} --time 5 --jobs 1"
        runs = experiment(f"speed-{letter}-{algorithm}", HASH_CODE[letter], options)
        rate = statistics.median(int(run["moves_tried"]) / float(run["seconds"]) for run in runs)
        authors = whole(AUTHORS_SPEED[letter]) if algorithm == "ils" else ""
        table.append([HASH_CODE[letter].stem, algorithm.upper(), whole(rate), authors])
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
            printed = subprocess.run(command("report --json", RESULTS / folder), check=True, stdout=subprocess.PIPE)
            (pair,) = json.loads(printed.stdout)["pairs"]
            verdict = "could be chance"
            if pair["better"]:
                p = "p < 0.001" if pair["p"] < 0.001 else f"p = {pair['p']:.3f}"
                verdict = f"{'better' if '+' in pair['better'] else 'worse'}, {p}"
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
