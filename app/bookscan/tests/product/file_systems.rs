//! Saving on file systems that refuse, stall or fill up, and being killed in the middle of it.

use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use crate::sandbox::{PROGRAM, Ran, SMALL, Sandbox, repository};

const POOR: &str = "1\n0 1\n2\n";

fn with_shim() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy_in(&repository().join("app/bookscan/tests/fixtures/file_system.c"), "shim.c");
    Ran::of(sandbox.command("cc", "-shared -fPIC -w shim.c -o shim.so -ldl").spawn().unwrap())
        .says(0, "");
    sandbox
}

fn misbehaving(
    sandbox: &Sandbox,
    arguments: &str,
    variable: &str,
    value: impl ToString,
) -> Command {
    let mut command = sandbox.command(PROGRAM, arguments);
    command
        .env("LD_PRELOAD", sandbox.path("shim.so"))
        .env(variable, value.to_string())
        .env("TMPDIR", sandbox.path(""));
    command
}

/// Kills the command at each of its calls that change a file, one after another.
#[test]
fn after_kill_9_at_any_moment_each_old_content_is_on_disk_or_comes_back() {
    let sandbox = with_shim();
    sandbox.write("in/a.txt", SMALL);
    sandbox.write("in/b.txt", SMALL.replace("8 3 5", "8 3 6"));
    for (command, undo_is_killed) in [
        ("solve in -o out --iterations 1", false),
        ("generate --preset a -o out/b.out", false),
        ("solve in -o out --iterations 1", true),
    ] {
        let (mut moment, mut killed_after_writing) = (0, 0);
        loop {
            moment += 1;
            ["home", "out"]
                .iter()
                .for_each(|folder| drop(std::fs::remove_dir_all(sandbox.path(folder))));
            let old = [("out/a.out", POOR), ("out/b.out", "an invalid file")];
            old.iter().for_each(|(name, text)| sandbox.write(name, text));
            if undo_is_killed {
                sandbox.run(command).says(0, "");
            }
            let victim = if undo_is_killed { "undo" } else { command };
            let status = misbehaving(&sandbox, victim, "KILL_AT", moment).output().unwrap().status;
            if status.signal().is_none() {
                break;
            }
            killed_after_writing +=
                usize::from(old.iter().any(|(name, text)| sandbox.read(name) != *text));
            sandbox.run("undo").says(0, "");
            assert!(
                old.iter().all(|(name, text)| sandbox.read(name) == *text),
                "{victim}, call {moment}"
            );
        }
        assert!(moment > 5 && killed_after_writing > 0, "{command}: {moment} calls");
    }
}

#[test]
fn a_save_works_where_permissions_syncing_and_locks_are_refused() {
    const EPERM_EINVAL_ENOLCK_ENOTSUP: [i32; 4] = [1, 22, 37, 95];
    let sandbox = with_shim();
    for code in EPERM_EINVAL_ENOLCK_ENOTSUP {
        sandbox.write("out/a.out", POOR);
        for command in ["solve small.txt -o out/a.out", "experiment small.txt --seeds 1 -o study"] {
            Ran::of(misbehaving(&sandbox, command, "REFUSE", code).spawn().unwrap()).says(0, "");
        }
        assert_eq!((sandbox.score("small.txt", "out/a.out"), sandbox.tree("out").len()), (36, 2));
    }
}

#[test]
fn a_renaming_that_fails_for_a_moment_is_tried_again() {
    let sandbox = with_shim();
    Ran::of(misbehaving(&sandbox, "solve small.txt -o a.out", "BUSY", 3).spawn().unwrap())
        .says(0, "");
    assert_eq!(sandbox.score("small.txt", "a.out"), 36);
    Ran::of(misbehaving(&sandbox, "solve small.txt -o b.out", "BUSY", 8).spawn().unwrap())
        .says(2, "cannot write");
}

#[test]
fn a_full_disk_leaves_a_file_with_hard_links_whole() {
    let sandbox = with_shim();
    sandbox.write("a.out", POOR);
    std::fs::hard_link(sandbox.path("a.out"), sandbox.path("twin")).unwrap();
    Ran::of(misbehaving(&sandbox, "solve small.txt -o a.out", "FULL", "a.out").spawn().unwrap())
        .says(2, "No space left");
    assert_eq!(sandbox.read("twin"), POOR);
}
