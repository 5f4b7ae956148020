//! Pipes, redirections and signals, through a real shell.

use std::process::Child;

use crate::sandbox::{PROGRAM, Ran, Sandbox, eventually, interrupt, signal};

impl Sandbox {
    /// In the script, `$B` is bookscan.
    fn start_script(&self, script: &str) -> Child {
        self.command("sh", "-c").arg(script).env("B", PROGRAM).spawn().unwrap()
    }

    fn script(&self, script: &str) -> Ran {
        Ran::of(self.start_script(script))
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = self.path(folder).read_dir().into_iter().flatten().flatten();
        entries.map(|entry| entry.file_name().to_string_lossy().into()).collect()
    }
}

#[test]
fn a_dash_is_standard_input_and_output() {
    let sandbox = Sandbox::new();
    let ran =
        sandbox.script("gzip <small.txt | $B solve - -o - | tee best.txt | $B check small.txt -");
    assert!(ran.out == "valid: score 36\n" && ran.err.starts_with("score  36"), "{}", ran.err);
    for (script, words) in [
        ("$B generate --preset a -o - | $B info -", "libraries"),
        ("$B export-lp - -o - <small.txt", "Maximize"),
        ("$B settings | $B solve small.txt --settings -", "optimal"),
        ("cat best.txt | $B score small.txt - --json", "\"total\":36"),
        ("cat best.txt | $B explain small.txt - --json", "\"score\":36"),
        (
            "sed 1s/2/9/ best.txt | $B check small.txt - --repair - | $B check small.txt -",
            "valid: score 36",
        ),
    ] {
        sandbox.script(script).says(0, words);
    }
    assert_eq!(sandbox.script("$B generate --preset e -o - | head -c 1").err, "");
    sandbox.script("cat best.txt | $B check - small.txt").says(2, "wrong order");
    sandbox.run("experiment small.txt -o -").says(2, "name a folder");
    assert!(!sandbox.path("-").exists());
}

#[test]
fn an_experiment_keeps_an_instance_that_came_through_a_pipe() {
    let sandbox = Sandbox::new();
    sandbox.faulty_plugin("", "plain.so");
    for input in ["-", "/dev/stdin"] {
        let options = "--algorithm ils --seeds 2 --iterations 1 --plugin plain.so";
        let script = format!("rm -rf out; cat small.txt | $B experiment {input} {options} -o out");
        sandbox.script(&script).says(0, "2 of 2 runs");
        sandbox.run("info out/instances/1.txt").says(0, "books");
    }
}

#[test]
fn an_output_that_the_shell_appends_to_keeps_its_content() {
    let sandbox = Sandbox::new();
    sandbox.run("solve small.txt -o best.txt").says(0, "");
    for output in ["/dev/stdout >>log", "log >>log", "/dev/fd/3 3>>log", "- >>log"] {
        sandbox.write("log", "earlier\n");
        sandbox.script(&format!("$B solve small.txt -o {output}")).says(0, "optimal");
        assert_eq!(
            sandbox.read("log"),
            format!("earlier\n{}", sandbox.read("best.txt")),
            "{output}"
        );
    }
}

#[test]
fn under_nohup_a_hang_up_changes_nothing() {
    let sandbox = Sandbox::new();
    let child = sandbox.start_script(
        "exec nohup $B experiment medium.txt --algorithm ils --seeds 6 --time 0.3 --jobs 1 -o out",
    );
    assert!(eventually(|| !sandbox.names_in("out/runs").is_empty()));
    signal(&child, "HUP");
    Ran::of(child).says(0, "out has 6 of 6 runs");
}

#[test]
fn ctrl_c_ends_the_wait_for_a_reader_and_the_result_goes_elsewhere() {
    let sandbox = Sandbox::new();
    let child = sandbox.start_script("mkfifo pipe; TMPDIR=$PWD exec $B solve small.txt -o pipe");
    assert!(eventually(|| sandbox.has_remembered()));
    interrupt(&child);
    let ran = Ran::of(child).says(2, "nothing reads from this pipe");
    let spare = ran.err.split_whitespace().find(|word| word.contains("bookscan-result")).unwrap();
    assert_eq!(sandbox.score("small.txt", spare), 36);
    sandbox
        .script("$B solve small.txt -o pipe & $B check small.txt pipe; wait")
        .says(0, "valid: score 36");
}

#[test]
fn a_terminated_write_leaves_no_part_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("saves/big.txt", "old");
    let child = sandbox.start("generate --preset e --libraries 20000 -o saves/big.txt");
    let is_long = |name: &String| {
        sandbox.path("saves").join(name).metadata().is_ok_and(|file| file.len() > 1000)
    };
    assert!(eventually(|| sandbox.names_in("saves").iter().any(is_long)));
    signal(&child, "TERM");
    Ran::of(child);
    assert_eq!(sandbox.names_in("saves"), ["big.txt"]);
}

#[test]
fn an_endless_file_that_is_not_ours_gets_one_line() {
    let sandbox = Sandbox::new();
    for source in ["yes 1 1 1 1", "yes some words", "cat /dev/zero", "yes 1 | tr '\\n' ' '"] {
        let ran = sandbox.script(&format!("ulimit -v 1000000; {source} | $B check small.txt -"));
        assert_eq!(ran.says(1, "invalid: -: line 1: this is").out.lines().count(), 1, "{source}");
        sandbox
            .script(&format!("ulimit -v 1000000; {source} | $B info -"))
            .says(2, "line 1: this is");
    }
}
