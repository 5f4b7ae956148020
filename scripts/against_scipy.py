#!/usr/bin/env python3
"""Holds every statistic of `bookscan report` to SciPy's, on seeded tables with ties, zeros and missing runs.

usage: against_scipy.py BOOKSCAN [TABLES]
"""
import json
import math
import random
import subprocess
import sys
from typing import Any

from scipy import stats  # type: ignore[import-untyped]

FEWEST_INSTANCES = 6
# For each instance and solver, the scores of its runs.
Runs = dict[str, dict[str, list[int]]]


def random_runs(generator: random.Random) -> Runs:
    instances = generator.choice([1, 1, 3, 6, 8, 9, 14, 20, 50, 51, 80])
    leads = {f"s{number}": generator.random() for number in range(generator.randint(2, 6))}
    levels, seeds = generator.choice([2, 4, 10**6]), generator.choice([1, 2, 5, 9, 12])

    def scores(lead: float) -> list[int]:
        return [int(levels * (lead + 2 * generator.random())) for _ in range(seeds) if generator.random() > 0.03]

    return {f"i{number}": {solver: scores(lead) for solver, lead in leads.items()} for number in range(instances)}


def require(found: float | None, expected: float | None, what: str) -> None:
    is_equal = found == expected or (found is not None and expected is not None and math.isclose(found, expected, rel_tol=1e-7, abs_tol=1e-12))
    if not is_equal:
        raise AssertionError(f"{what} is {found}, and SciPy has {expected}")


def check_family(pairs: list[dict[str, Any]], p_values: list[float | None]) -> None:
    ordered = sorted(p for p in p_values if p is not None)
    for pair, p in zip(pairs, p_values, strict=True):
        require(pair["p"], p, "p")
        steps = [other * (len(p_values) - place) for place, other in enumerate(ordered) if p is not None and other <= p]
        require(pair["p_holm"], min(1, max(steps)) if steps else None, "Holm's p")


def across_instances(pair: dict[str, Any], means: dict[str, list[float]]) -> float | None:
    differences = [a - b for a, b in zip(means[pair["a"]], means[pair["b"]])]
    differing = [difference for difference in differences if difference]
    require(pair["wins"], sum(difference > 0 for difference in differences), "wins")
    require(pair["ties"], len(differences) - len(differing), "ties")
    require(pair["losses"], sum(difference < 0 for difference in differences), "losses")
    if len(differences) < FEWEST_INSTANCES or not differing:
        return None
    ranks = stats.rankdata([abs(difference) for difference in differing])
    require(pair["effect"], sum(map(math.copysign, ranks, differing)) / sum(ranks), "the effect")
    return float(stats.wilcoxon(differences).pvalue)


def on_one_instance(pair: dict[str, Any], runs: Runs) -> float | None:
    a, b = (runs[pair["instance"]][pair[side]] for side in "ab")
    test = stats.mannwhitneyu(a, b)
    require(pair["effect"], 2 * test.statistic / (len(a) * len(b)) - 1, "the effect")
    return float(test.pvalue) if len(set(a + b)) > 1 and len(a + b) > 2 else None


def check(report: dict[str, Any], runs: Runs) -> None:
    solvers = sorted({solver for row in runs.values() for solver, scores in row.items() if scores})
    rows = [row for row in runs.values() if all(row[solver] for solver in solvers)]
    require(len(report["instances"]), len(rows), "the number of instances")
    means = {solver: [sum(row[solver]) / len(row[solver]) for row in rows] for solver in solvers}
    ranks = [stats.rankdata([-mean for mean in block]) for block in zip(*means.values())]
    for entry in report["ranking"]:
        require(entry["mean_rank"], sum(block[solvers.index(entry["name"])] for block in ranks) / len(rows), "a mean rank")
    applies = len(solvers) > 2 and len(rows) > 1 and any(len(set(block)) > 1 for block in ranks)
    require(report["friedman_p"], stats.friedmanchisquare(*means.values()).pvalue if applies else None, "Friedman's p")
    if len(rows) > 1:
        check_family(report["pairs"], [across_instances(pair, means) for pair in report["pairs"]])
    check_family(report["pairs_by_instance"], [on_one_instance(pair, runs) for pair in report["pairs_by_instance"]])


def main() -> None:
    tables = int(sys.argv[2]) if len(sys.argv) > 2 else 100
    for seed in range(tables):
        runs = random_runs(random.Random(seed))
        lines = [f"{instance},{solver},{score}\n" for instance, row in runs.items() for solver, scores in row.items() for score in scores]
        sheet = "instance,algorithm,score\n" + "".join(lines)
        printed = subprocess.run([sys.argv[1], "report", "-", "--json"], input=sheet, text=True, check=True, stdout=subprocess.PIPE)
        try:
            check(json.loads(printed.stdout), runs)
        except AssertionError as difference:
            sys.exit(f"table {seed}: {difference}")
    print(f"{tables} tables agree with SciPy")


if __name__ == "__main__":
    main()
