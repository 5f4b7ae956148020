//! The user's own program as the solver.

use std::process::Child;

use crate::sandbox::{PROGRAM, Ran, SMALL, Sandbox, eventually, interrupt, repository};

/// Submissions for `small.txt`, as `printf` takes them.
const SCORES_9: &str = r"1\n0 1\n2\n";
const SCORES_15: &str = r"1\n0 2\n2 0\n";

impl Sandbox {
    fn start_with(&self, arguments: &str, commands: &[&str]) -> Child {
        let mut command = self.command(PROGRAM, arguments);
        commands.iter().for_each(|spec| _ = command.args(["--command", spec]));
        command.spawn().unwrap()
    }

    fn run_with(&self, arguments: &str, commands: &[&str]) -> Ran {
        Ran::of(self.start_with(arguments, commands))
    }

    /// Solves `small.txt` with a shell script, which gets the output's path and the seed if it uses them.
    fn solve_by_script(&self, flags: &str, script: &str) -> Ran {
        self.write("mine.sh", script);
        let spec = if script.contains("$1") { "sh mine.sh {output} {seed}" } else { "sh mine.sh" };
        self.run_with(&format!("solve small.txt {flags}"), &[spec])
    }

    /// With `round/small.txt`, `round/medium.txt` and the example as `greedy.py`.
    pub fn with_greedy() -> Self {
        let sandbox = Self::new();
        sandbox.write("round/small.txt", SMALL);
        sandbox.write("round/medium.txt", sandbox.read("medium.txt"));
        sandbox.copy_in(&repository().join("examples/greedy.py"), "greedy.py");
        sandbox
    }

    pub fn spoil_greedy(&self) {
        self.write("greedy.py", self.read("greedy.py").replace("reverse=True", "reverse=False"));
    }

    fn is_gone(&self, pid_file: &str) -> bool {
        let probe = format!("-o stat= -p {}", self.read(pid_file).trim());
        eventually(|| {
            Ran::of(self.command("ps", &probe).spawn().unwrap())
                .out
                .trim()
                .chars()
                .next()
                .is_none_or(|state| state == 'Z')
        })
    }
}

#[test]
fn each_run_of_a_round_is_a_version_that_is_compared_with_the_last() {
    let sandbox = Sandbox::with_greedy();
    let solve = || sandbox.run_with("solve round -o out", &["python3 greedy.py"]);
    solve().says(0, "its first version; most is lost on medium.txt, in the ");
    let first = sandbox.score("medium.txt", "out/medium.out");
    sandbox.spoil_greedy();
    solve().says(0, " since the last version; medium.txt fell by ");
    assert_eq!(sandbox.score("medium.txt", "out/medium.out"), first);
    let history = sandbox.run("history --json").json();
    let versions = history["versions"].as_array().unwrap().iter();
    let totals: Vec<_> =
        versions.filter(|one| one["source"] == "greedy").map(|one| one["total"].as_u64()).collect();
    assert!(totals.len() == 2 && totals[0] > totals[1], "{history}");
    let again = sandbox.run_with("solve round --json", &["python3 greedy.py"]).json();
    assert_eq!(again["change"], 0);
}

#[test]
fn a_small_fall_does_not_hide_where_most_is_lost() {
    let sandbox = Sandbox::new();
    // The program ships library 0's first books. Library 1 is worth 900 more in one instance, and 50 in the other.
    sandbox.write("round/much.txt", "3 2 2\n2 1 903\n2 1 2\n0 1\n1 1 1\n2\n");
    sandbox.write("round/little.txt", "3 2 2\n2 1 53\n2 1 2\n0 1\n1 1 1\n2\n");
    sandbox.write("mine.sh", "cat $(basename $1 .txt).out");
    sandbox.write("little.out", "1\n0 2\n0 1\n");
    for answer in ["1\n0 2\n0 1\n", "1\n0 1\n0\n"] {
        sandbox.write("much.out", answer);
        let solved = sandbox.run_with("solve round", &["sh mine.sh {instance}"]);
        solved.says(0, "most is lost on much.txt");
    }
}

#[test]
fn a_submission_is_judged_as_it_is() {
    let sandbox = Sandbox::new();
    let result =
        sandbox.solve_by_script("--json -o out.txt", &format!("printf '{SCORES_9}'")).json();
    assert_eq!(
        (result["score"].as_u64(), result["stopped_by"].as_str()),
        (Some(9), Some("finished"))
    );
    assert_eq!(sandbox.read("out.txt"), "1\n0 1\n2\n");
}

#[test]
fn every_kind_of_failure_is_told_and_writes_nothing() {
    let sandbox = Sandbox::new();
    for (script, told) in [
        (r"printf '1\n0 1\n7\n'", "invalid submission:\n  line 3"),
        (
            "echo out of cheese >&2; exit 3",
            "exit status: 3\nIts standard error ends with:\n  out of cheese",
        ),
        (r"printf '1\n0 1\n2\n'; kill -SEGV $$", "SIGSEGV"),
        ("true", "printed no submission"),
        ("true $1", "wrote nothing to {output}"),
        ("yes", "more than any submission"),
        ("yes > $1", "more than any submission"),
    ] {
        sandbox.solve_by_script("-o out.txt", script).says(2, told);
    }
    sandbox.solve_by_script("--time 0.3", "yes >&2").says(2, "no submission by the time limit");
    sandbox
        .run_with("solve small.txt -o out.txt", &["./absent"])
        .says(2, "there is no program ./absent");
    assert!(!sandbox.path("out.txt").exists());
}

#[test]
fn a_failure_in_a_round_costs_that_run_alone_and_runs_go_side_by_side() {
    let sandbox = Sandbox::with_greedy();
    // Each waits for the other to have begun.
    let script = format!(
        "read books rest; touch began$books\nuntil [ -e began8 -a -e began3000 ]; do sleep 0.02; done\n[ $books = 8 ] && printf '{SCORES_9}'"
    );
    sandbox.write("mine.sh", script);
    sandbox
        .run_with("solve round -o out --threads 2 --time 60", &["sh mine.sh"])
        .says(2, "1 of 2 instances failed");
    assert_eq!(sandbox.score("small.txt", "out/small.out"), 9);
}

#[test]
fn at_the_limit_the_last_whole_output_counts_and_no_child_is_left() {
    let sandbox = Sandbox::new();
    let script = format!(
        "trap '' TERM; sleep 600 & echo $! > child\nprintf '{SCORES_9}' > $1; sleep 0.5; printf '{SCORES_15}' > $1; sleep 1; printf '1\\n0 3\\n2' > $1; wait"
    );
    let result = sandbox.solve_by_script("--time 1 --json", &script).json();
    assert_eq!((result["score"].as_u64(), result["stopped_by"].as_str()), (Some(15), Some("time")));
    assert!(sandbox.is_gone("child"));
}

#[test]
fn a_target_or_a_stall_stops_a_program_that_would_run_on() {
    let (sandbox, script) = (Sandbox::new(), format!("printf '{SCORES_15}' > $1; exec sleep 1000"));
    for (rule, reason) in [("--target 15", "target"), ("--stall 0.1", "stagnation")] {
        let result = sandbox.solve_by_script(&format!("--time 1000 {rule} --json"), &script).json();
        assert_eq!(
            (result["score"].as_u64(), result["stopped_by"].as_str()),
            (Some(15), Some(reason))
        );
    }
}

#[test]
fn ctrl_c_asks_the_program_to_stop_and_takes_its_answer() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", format!("finish() {{ printf '{SCORES_15}'; exit; }}; trap finish TERM; sleep 600 & echo $! > child; wait"));
    let child = sandbox.start_with("solve small.txt --time 600 -o out.txt", &["sh mine.sh"]);
    assert!(eventually(|| !sandbox.read("child").is_empty()));
    interrupt(&child);
    Ran::of(child).says(0, "stopped");
    assert!(sandbox.score("small.txt", "out.txt") == 15 && sandbox.is_gone("child"));
}

#[test]
fn a_name_stays_text() {
    let (sandbox, name) = (Sandbox::new(), "a;$(touch${IFS}x){seed}'.txt");
    sandbox.write(name, SMALL);
    sandbox.write("mine.sh", format!("cp \"$1\" seen && printf '{SCORES_9}'"));
    sandbox.run_with(&format!("solve {name}"), &["sh mine.sh {instance}"]).says(0, "score  9");
    assert!(sandbox.read("seen") == SMALL && !sandbox.path("x").exists());
}

#[test]
fn a_study_runs_programs_over_seeds_but_never_one_that_it_only_stores() {
    let sandbox = Sandbox::new();
    sandbox.write("mine.sh", format!("echo $1 >> seeds; [ $1 != 2 ] && printf '{SCORES_9}'"));
    let (study, spec) = (
        "experiment small.txt --seeds 3 --jobs 1 --time 60 --algorithm auto -o study",
        "sh mine.sh {seed}",
    );
    sandbox.run_with(study, &[spec]).says(2, "mine failed in 1 of 3 runs");
    assert_eq!(sandbox.read("seeds"), "1\n2\n3\n");

    std::fs::remove_dir_all(sandbox.path("study/runs")).unwrap();
    sandbox.run("merge study -o merged").says(0, "0 of 6 runs");
    sandbox.run(study).says(0, "3 of 6 runs");
    sandbox.run("report study").says(0, "only 3 of its 6 runs");
    sandbox.run("solve small.txt --set algorithm=command").says(2, "settings never name one");
    sandbox.write("mine.sh", "echo edited >> seeds");
    sandbox.run_with(study, &[spec]).says(2, "the digest of its program");
    assert_eq!(sandbox.read("seeds"), "1\n2\n3\n");
}
