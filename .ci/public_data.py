#!/usr/bin/env python3
"""Checks bookscan against public instances, published submissions and an independent judge.

usage: public_data.py BOOKSCAN DATA
"""
import csv
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

BOOKSCAN, DATA = sys.argv[1], Path(sys.argv[2])
Result = subprocess.CompletedProcess[str]
OWN_FILES: dict[str, dict[str, int]] = {
    "other_variant": {"days4": 25},
    "score_in_name": {"a": 30, "b": 45},
    "old_versions": {"a": 30},
    "other_problem": {"a_example": 30},
}


def bookscan(*arguments: object) -> Result:
    return subprocess.run([BOOKSCAN, *map(str, arguments)], capture_output=True, text=True)


def judge(instance: Path, submission: Path) -> int | None:
    command = [sys.executable, "-B", str(DATA / "judge.py"), str(instance), str(submission)]
    verdict = subprocess.run(command, capture_output=True, text=True)
    return int(verdict.stdout) if verdict.returncode == 0 else None


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def check_case(row: dict[str, str]) -> None:
    """The score or the refusal is as expected, and names the lines, libraries and books expected."""
    path, is_submission = DATA / "cases" / row["file"], row["file"].startswith("submissions")
    if is_submission:
        result = bookscan("check", DATA / "cases/clean.txt", path, "--json")
    else:
        result = bookscan("solve", path, "--json")
    if row["score"]:
        assert json.loads(result.stdout)["score"] == int(row["score"]), (row, result)
    else:
        assert result.returncode == (1 if is_submission else 2), (row, result)
    said = (result.stdout + result.stderr).replace('"line":', "line ")
    if not row["score"] or " with a " in row["expected"]:
        for mention in re.findall(r"(?:line|library|book) -?\d+", row["expected"]):
            assert mention in said, (row, mention, said)


def check_published(row: dict[str, str]) -> None:
    files = DATA / "instances" / row["instance"], DATA / "submissions" / row["submission"]
    verdict = json.loads(bookscan("check", *files, "--json").stdout)
    for field in ("score", "books_after_deadline", "books_repeated"):
        assert verdict[field] == int(row[field]), (row, field)


def check_explanation(row: dict[str, str], folder: Path) -> None:
    """The steps add up, the judge confirms each one's file, and the known causes are found."""
    instance, submission = DATA / "instances" / row["instance"], DATA / "submissions" / row["submission"]
    result = json.loads(bookscan("explain", instance, submission, "--time", 3, "-o", folder, "--json").stdout)
    reached = int(row["score"])
    for step in result["steps"]:
        reached += step["gain"]
        assert judge(instance, folder / f"{step['cause']}.txt") == step["score"] == reached, (row, step)
    assert reached + result["rest"] == result["upper_bound"] >= result["best_known"], row
    gains = {step["cause"]: step["gain"] for step in result["steps"]}
    assert list(gains) == ["waste", "books", "order", "libraries"], row
    assert submission.stem != "b_late_libraries" or result["main_cause"] == "order", gains
    assert submission.stem != "e_over_capacity" or gains["books"] > 350_000, gains


def check_instance(row: dict[str, str], output: Path) -> None:
    """A short run agrees with the judge, and neither its bound nor its score contradicts a record."""
    path, record = DATA / "instances" / row["instance"], int(row["record"])
    result = json.loads(bookscan("solve", path, "--time", 1, "-o", output, "--json").stdout)
    assert judge(path, output) == result["score"], row
    assert result["upper_bound"] >= max(record, int(row["prototype"])), row
    assert result["score"] <= record or not row["record_is_optimal"], row
    assert json.loads(bookscan("info", path, "--json").stdout)["best_known"] == record, row


def check_wider(row: dict[str, str], output: Path) -> None:
    path = DATA / "instances" / row["instance"]
    result = json.loads(bookscan("solve", path, "--time", 1, "-o", output, "--json").stdout)
    assert judge(path, output) == result["score"] and result["upper_bound"] >= int(row["best_seen"]), row


def check_milp(name: str, optimum: int, model: str) -> None:
    """On these CBC is known to call wrong answers optimal."""
    options = "--algorithm", "milp", "--set", "milp.solver=cbc", "--set", f"milp.model={model}", "--json"
    result = json.loads(bookscan("solve", DATA / f"cases/more/milp_{name}.txt", *options).stdout)
    assert result["upper_bound"] >= optimum and result["optimal"] == (result["score"] == optimum), result


def check_mutant(seed: int, output: Path) -> None:
    """Whatever bookscan accepts of a damaged submission, the judge scores the same."""
    dice, instance = random.Random(seed), DATA / "cases/clean.txt"
    lines = [line.split() for line in ("3", "1 3", "3 4 6", "0 4", "1 3 0 2", "2 2", "5 1")]
    for line in dice.sample(lines, dice.randint(1, 2)):
        if dice.random() < 0.6:
            dice.shuffle(line)
        else:
            line[0] = str(dice.randrange(8))
    output.write_text("".join(" ".join(line) + "\n" for line in lines))
    verdict = json.loads(bookscan("check", instance, output, "--json").stdout)
    assert verdict["score"] == judge(instance, output), lines


def check_archives() -> None:
    """Zip and gzip files are read as what they hold."""
    clean, more = DATA / "cases/clean.txt", DATA / "cases/more"
    for files in ((clean, more / "submission.zip"), (more / "clean.txt.gz", more / "right.txt")):
        assert json.loads(bookscan("check", *files, "--json").stdout)["score"] == 28, files
    board = json.loads(bookscan("score", more / "round.zip", "--json").stdout)
    assert (board["total"], len(board["instances"]), board["problems"]) == (28, 1, []), board


def check_odd_submissions(repaired: Path) -> None:
    """Each gets one message, and a misprinted one is repaired in full."""
    clean, more = DATA / "cases/clean.txt", DATA / "cases/more"
    for name, words, score in (
        ("literal_percent_n", "a line end was printed as %n", 28),
        ("python_lists", "brackets", 28),
        ("unknown_books", "there are no books 8 and 9", 4),
        ("json_dump", "this is JSON, not a submission", None),
    ):
        result = bookscan("check", clean, more / f"{name}.txt", "--json")
        (finding,) = json.loads(result.stdout)["findings"]
        assert result.returncode == 1 and words in finding["message"], result
        repaired.unlink(missing_ok=True)
        bookscan("check", clean, more / f"{name}.txt", "--repair", repaired)
        assert (judge(clean, repaired) if repaired.exists() else None) == score, name
        assert score or "repair" not in result.stdout.lower(), result


def check_faulty_in_folder(name: str, folder: Path) -> None:
    """A faulty submission is not passed over, whatever it is called."""
    folder.mkdir()
    shutil.copyfile(DATA / "cases/clean.txt", folder / "clean.txt")
    shutil.copyfile(DATA / "cases/more" / name, folder / name)
    result = bookscan("score", folder, "--json")
    listed = [problem["file"] for problem in json.loads(result.stdout)["problems"]]
    assert (result.returncode, listed) == (1, [str(folder / name)]), result


def check_pairing() -> None:
    """Among all public instances, each published submission finds its own."""
    board = json.loads(bookscan("score", DATA / "instances", DATA / "submissions", "--json").stdout)
    best: dict[str, int] = {}
    for row in rows(DATA / "submissions/expected.tsv"):
        instance = str(DATA / "instances" / row["instance"])
        best[instance] = max(best.get(instance, 0), int(row["score"]))
    scored = {row["instance"]: row["score"] for row in board["instances"] if row["submission"]}
    assert (scored, board["problems"]) == (best, []), board
    assert all(row["best_known"] for row in board["instances"]), board


def check_round(output: Path) -> None:
    """Solving the Hash Code round follows the names in the folder, and the judge agrees."""
    output.mkdir()
    shutil.copyfile(DATA / "submissions/e_strong.txt", output / "E.sol")
    before = judge(DATA / "instances/hashcode/e_so_many_books.txt", output / "E.sol")
    result = bookscan("solve", DATA / "instances/hashcode", "-o", output, "--time", 1, "--json")
    board = json.loads(result.stdout)
    assert sorted(path.name for path in output.iterdir()) == [f"{c}.sol" for c in "ABCDEF"], result
    scores = [judge(row["instance"], row["submission"]) for row in board["instances"]]
    assert scores == [row["score"] for row in board["instances"]], board
    valid = [score for score in scores if score is not None]
    assert before is not None and sum(valid) == board["total"] and valid[4] >= before, board


def check_own_files(case: str, written: dict[str, int], folder: Path) -> None:
    """A round writes just these files with these scores, leaves all else alone, and can be undone."""

    def tree() -> dict[str, bytes]:
        return {str(path.relative_to(folder)): path.read_bytes() for path in folder.rglob("*") if path.is_file()}

    shutil.copytree(DATA / "cases/own" / case, folder, copy_function=shutil.copyfile)
    for path in folder.rglob("*"):
        path.chmod(0o755)
    before = tree()
    assert bookscan("score", folder / "input", folder / "output").returncode == 0, case
    assert bookscan("solve", folder / "input", "-o", folder / "output").returncode == 0, case
    after = tree()
    assert after == before | {f"output/{stem}.out": after[f"output/{stem}.out"] for stem in written}, case
    assert {stem: judge(folder / f"input/{stem}.txt", folder / f"output/{stem}.out") for stem in written} == written, case
    assert bookscan("undo").returncode == 0 and tree() == before, case


def check_positions(repaired: Path) -> None:
    instance, submission = (DATA / "cases/own/positions" / name for name in ("instance.txt", "submission.txt"))
    repaired.unlink(missing_ok=True)
    verdict = json.loads(bookscan("check", instance, submission, "--repair", repaired, "--json").stdout)
    assert (verdict["counts"], judge(instance, repaired)) == ({"book_positions": 1}, 45), verdict


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["BOOKSCAN_HOME"] = str(Path(folder) / "home")
        output = Path(folder) / "submission.txt"
        published = rows(DATA / "submissions/expected.tsv")
        checks: list[Callable[[], None]] = [check_archives, check_pairing, partial(check_round, Path(folder) / "round")]
        checks += [partial(check_odd_submissions, output), partial(check_positions, output)]
        for case, written in OWN_FILES.items():
            checks.append(partial(check_own_files, case, written, Path(folder) / case))
        checks += [partial(check_case, row) for row in rows(DATA / "cases/expected.tsv")]
        checks += [partial(check_published, row) for row in published]
        checks += [partial(check_explanation, row, Path(folder) / f"steps{index}") for index, row in enumerate(published)]
        for name in ("literal_percent_n.txt", "python_lists.txt", "unknown_books.txt"):
            checks.append(partial(check_faulty_in_folder, name, Path(folder) / name))
        checks += [partial(check_instance, row, output) for row in rows(DATA / "instances/targets.tsv")]
        checks += [partial(check_wider, row, output) for row in rows(DATA / "instances/wider.tsv")]
        for name, optimum in (("paper_model", 64), ("strong_model", 76), ("long_deadline", 880)):
            checks += [partial(check_milp, name, optimum, model) for model in ("paper", "strong")]
        checks += [partial(check_mutant, seed, output) for seed in range(150)]
        for check in checks:
            check()
    print(f"{len(checks)} passed, 0 failed")


if __name__ == "__main__":
    main()
