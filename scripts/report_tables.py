"""The table on reports."""
import itertools
import json
import random
from pathlib import Path

from measuring import HASH_CODE, RESULTS, Table, experiment, seconds_of

INSTANCES, SOLVERS, SEEDS = range(1, 1001), range(1, 11), range(1, 11)


def write_many_runs(study: Path, sheet: Path) -> None:
    experiment("one-run", HASH_CODE["e"], "--algorithm ils --seeds 1 --time 2")
    manifest = json.loads((RESULTS / "one-run/experiment.json").read_text())
    record = json.loads(next((RESULTS / "one-run/runs").glob("*.json")).read_text())
    manifest["instances"] = [{"name": f"i{number}", "path": "", "fingerprint": f"{number:016x}"} for number in INSTANCES]
    manifest["configurations"] = [manifest["configurations"][0] | {"name": f"s{number}", "seeds": [*SEEDS]} for number in SOLVERS]
    (study / "runs").mkdir(parents=True)
    (study / "experiment.json").write_text(json.dumps(manifest))
    generator, lines = random.Random(1), ["instance,algorithm,seed,score"]
    template = json.dumps(record | {"score": "SCORE"}, indent=2)
    for instance, solver, seed in itertools.product(INSTANCES, SOLVERS, SEEDS):
        score = record["score"] - generator.randrange(1000 + 10 * solver)
        lines.append(f"i{instance},s{solver},{seed},{score}")
        (study / f"runs/{instance}-i{instance}-{solver}-s{solver}-seed{seed}.json").write_text(template.replace('"SCORE"', str(score)))
    sheet.write_text("\n".join(lines))


def report() -> Table:
    study, sheet = RESULTS / "many-runs", RESULTS / "many-runs.csv"
    if not sheet.exists():
        write_many_runs(study, sheet)
    table = [["From", "With `--json`", "With `-o FOLDER`"]]
    for label, source in (("a CSV file", sheet), ("a study's folder", study)):
        times = [seconds_of("report --json", source), seconds_of("report", source, "-o", RESULTS / f"report-of-{source.name}")]
        table.append([label, *(f"{seconds:.1f} s" for seconds in times)])
    return table
