#!/usr/bin/env python3
"""Runs `auto` on instances that it was not built on, and reports where it falls behind.

usage: sweep.py DATA RESULTS FIRST_SEED COUNT

Each seed makes one instance: five in six a generated shape, and the sixth a public instance from DATA
with another deadline and fewer libraries. `auto` and ILS get 1 s and 5 s on one thread. Runs are stored
in RESULTS, and resume from there. Seeds from 1000 are for tuning; docs/benchmarks.md reports lower ones.
"""
import json
import math
import os
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

BUILT = Path(os.environ.get("BOOKSCAN_BUILD", Path(__file__).resolve().parent.parent / "target/release"))
LIMITS = SHORT, LONG = 1, 5
PERTURBED_EVERY = 6
MOST_HOLDINGS = 600_000
# Gaps to the bound above this percentage are listed.
WIDE_GAP = 5.0


@dataclass
class Run:
    score: int
    bound: int

    @property
    def gap(self) -> float:
        return 100 * (1 - self.score / self.bound) if self.bound else 0.0


@dataclass
class Outcome:
    """By time limit. ILS runs only where `auto` has no proof."""

    name: str
    auto: dict[int, Run]
    ils: dict[int, Run]

    def behind_ils(self, limit: int) -> int:
        return max(0, self.ils[limit].score - self.auto[limit].score) if limit in self.ils else 0

    def behind_itself(self) -> int:
        return max(0, self.auto[LONG].score - self.auto[SHORT].score)


def shape(dice: random.Random) -> str:
    """Options for `bookscan generate`. Sizes are drawn on a logarithmic scale."""

    def between(low: float, high: float) -> int:
        return round(math.exp(dice.uniform(math.log(low), math.log(high))))

    def span(high: int) -> str:
        return f"{dice.choice([1, max(1, high // 2), high])}-{high}"

    libraries = between(20, 20_000)
    size = between(4, min(4000, MOST_HOLDINGS / libraries))
    signed = between(2, 0.9 * libraries)
    # From signed libraries that hardly meet to ones that cover everything several times over.
    books = max(2 * size, min(200_000, between(0.2 * signed * size, 10 * signed * size)))
    signup = between(1, 300)
    days = signed * signup * 3 // 4 + signup + dice.randint(1, signup)
    # From slots that bind all the time to ones that never do.
    rate = max(1, between(100, 100_000) * size // (200 * days))
    return (
        f"--books {books} --libraries {libraries} --days {days} --library-size {span(size)} --signup-days {span(signup)} "
        f"--books-per-day {span(rate)} --score {span(between(2, 1000))} --skew {dice.choice([0, 0, 20, 60])}"
    )


def perturb(text: str, dice: random.Random) -> str:
    """The instance with its deadline moved, and about a tenth of its libraries left out."""
    header, scores, *lines = (line for line in text.splitlines() if line.strip())
    books, _, days = header.split()
    kept = [f"{first}\n{second}\n" for first, second in zip(lines[::2], lines[1::2]) if dice.random() > 0.1]
    return f"{books} {len(kept)} {max(2, round(int(days) * dice.uniform(0.6, 1.4)))}\n{scores}\n" + "".join(kept)


def make_instance(seed: int, data: Path, results: Path) -> Path:
    dice = random.Random(seed)
    if seed % PERTURBED_EVERY == 0:
        folders = ("hashcode", "derived", "larger", "synthetic")
        source = dice.choice(sorted(path for folder in folders for path in (data / folder).glob("*.txt")))
        path = results / f"{seed}-{source.name}"
        path.write_text(perturb(source.read_text(), dice))
    else:
        path = results / f"{seed}.txt"
        subprocess.run([BUILT / "bookscan", "generate", *shape(dice).split(), "--seed", str(seed), "-o", path], check=True)
    return path


def solve(instance: Path, algorithm: str, limit: int, results: Path) -> Run:
    stored = results / f"{instance.stem}-{algorithm}-{limit}.json"
    if not stored.exists():
        options = f"--algorithm {algorithm} --threads 1 --time {limit} --json".split()
        stored.write_bytes(subprocess.check_output([BUILT / "bookscan", "solve", instance, *options]))
    result = json.loads(stored.read_text())
    return Run(result["score"], result["upper_bound"])


def compare(instance: Path, results: Path) -> Outcome:
    outcome = Outcome(instance.stem, {}, {})
    proved = None
    for limit in LIMITS:
        run = outcome.auto[limit] = proved or solve(instance, "auto", limit, results)
        if run.score == run.bound:
            proved = run
        else:
            outcome.ils[limit] = solve(instance, "ils", limit, results)
    runs = [*outcome.auto.values(), *outcome.ils.values()]
    assert max(run.score for run in runs) <= min(run.bound for run in runs), f"a false bound: {outcome}"
    return outcome


def compare_all(instances: list[Path], results: Path) -> list[Outcome]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(lambda instance: compare(instance, results), instances))


def make_instances(seeds: range, data: Path, results: Path) -> list[Path]:
    results.mkdir(parents=True, exist_ok=True)
    return [make_instance(seed, data, results) for seed in seeds]


def main() -> None:
    data, results, first, count = Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4])
    os.environ["BOOKSCAN_HOME"] = str(results / "home")
    outcomes = compare_all(make_instances(range(first, first + count), data, results), results)
    print(f"{'Instance':28}{'Score':>14}{'ILS, 1 s':>10}{'ILS, 5 s':>10}{'Itself':>10}{'Gap':>9}   (points that auto is behind)")
    for outcome in outcomes:
        behind, last = [*map(outcome.behind_ils, LIMITS), outcome.behind_itself()], outcome.auto[LONG]
        if any(behind) or last.gap > WIDE_GAP:
            print(f"{outcome.name:28}{last.score:14,}{''.join(f'{points:10,}' for points in behind)}{last.gap:8.2f}%")
    for limit in LIMITS:
        unproved = [outcome for outcome in outcomes if limit in outcome.ils]
        losses = sum(outcome.behind_ils(limit) > 0 for outcome in unproved)
        print(f"{limit} s: {len(unproved)} of {count} not proved, and behind ILS on {losses} of those")


if __name__ == "__main__":
    main()
