//! An outside solver that misbehaves, played by a shell script.

use std::os::unix::fs::PermissionsExt;
use std::time::Duration;

use serde_json::json;

use crate::sandbox::{PROGRAM, Sandbox, eventually};

const SOLVE: &str = "solve small.txt --algorithm milp --set milp.solver=./cbc --time 60 --json";

fn with_solver(script: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("cbc", format!("#!/bin/sh\n{script}\n"));
    std::fs::set_permissions(sandbox.path("cbc"), PermissionsExt::from_mode(0o755)).unwrap();
    sandbox
}

#[test]
fn a_false_claim_is_named_and_not_taken_for_a_bound() {
    let sandbox = with_solver("printf 'Optimal - objective value 1\\n0 y_0 1 0\\n' >solution.txt");
    let ran = sandbox.run(SOLVE).says(0, "which is wrong");
    let result = ran.json();
    assert!(result["claimed_bound"].as_u64() < result["score"].as_u64());
    assert!(result["score"].as_u64() <= result["upper_bound"].as_u64());
    assert_ne!(result["stopped_by"], json!("time"));
}

#[test]
fn an_early_exit_is_a_failure_with_the_solvers_own_words() {
    let ran = with_solver("echo working; echo 'out of licences' >&2; exit 3").run(SOLVE);
    assert!(ran.says(2, "out of licences").out.contains(r#""stopped_by":"failure""#));
}

#[test]
fn the_solver_ends_when_bookscan_is_killed() {
    let sandbox = with_solver("");
    let beats = sandbox.path("beats");
    sandbox.write(
        "cbc",
        format!("#!/bin/sh\nwhile :; do pwd >'{}'; sleep 0.05; done\n", beats.display()),
    );
    let mut child = sandbox.command(PROGRAM, SOLVE).spawn().unwrap();
    assert!(eventually(|| beats.exists()));
    child.kill().unwrap();
    child.wait().unwrap();
    // A living solver writes the file again.
    assert!(eventually(|| {
        std::fs::remove_file(&beats).ok();
        std::thread::sleep(Duration::from_millis(500));
        !beats.exists()
    }));
}

#[test]
fn a_stalled_solver_that_ignores_interrupts_is_ended() {
    let sandbox = with_solver("trap '' INT; while :; do sleep 0.05; done");
    let ran = sandbox.run(&format!("{SOLVE} --stall 0.2")).says(0, "ended without reporting");
    assert_eq!(ran.json()["stopped_by"], json!("stagnation"));
}
