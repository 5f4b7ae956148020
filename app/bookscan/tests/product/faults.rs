//! The command line in a hostile world.

use crate::sandbox::{PROGRAM, Ran, SMALL, Sandbox};

#[test]
fn an_unusable_output_is_found_before_solving() {
    let sandbox = Sandbox::new();
    // With a day to run, finding out afterwards would never end this test.
    sandbox
        .run("solve medium.txt --algorithm ils --time 86400 -o no/such/folder.txt")
        .says(2, "cannot write");
    sandbox.run("solve small.txt -o ./small.txt").says(2, "is an input");
    assert_eq!(sandbox.read("small.txt"), SMALL);
}

#[test]
fn bad_usage_and_bad_input_end_with_status_2() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.txt", &SMALL[..30]);
    sandbox.run("solve cut.txt").says(2, "cut.txt: line 4:");
    sandbox.run("solve small.txt --time nan").says(2, "seconds above 0");
    sandbox.run("solve small.txt --time 1e18").says(2, "the longest limit is");
    sandbox.run("solve small.txt --threads 99999").says(2, "threads must be");
    sandbox.run("sovle").says(2, "neither a file nor a command");
}

#[test]
fn a_closed_pipe_is_no_error() {
    let sandbox = Sandbox::new();
    for command in ["settings", "solve small.txt -o out.txt", "completions bash"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ran = Ran::of(sandbox.command(PROGRAM, command).stdout(writer).spawn().unwrap());
        assert_eq!((ran.status, ran.err.as_str()), (0, ""));
    }
    assert_eq!(sandbox.score("small.txt", "out.txt"), 36);
}

#[cfg(target_os = "linux")]
#[cfg(feature = "gui")]
#[test]
fn without_a_display_the_window_says_what_to_do() {
    Sandbox::new().run("small.txt").says(2, "no display");
}

#[cfg(target_os = "linux")]
#[test]
fn on_a_full_disk_the_result_goes_elsewhere() {
    let sandbox = Sandbox::new();
    let ran = Ran::of(
        sandbox
            .command(PROGRAM, "solve small.txt -o /dev/full")
            .env("TMPDIR", sandbox.path(""))
            .spawn()
            .unwrap(),
    );
    let ran = ran.says(2, "No space left");
    let spare = ran.err.split_whitespace().find(|word| word.contains("bookscan-result")).unwrap();
    assert_eq!(sandbox.score("small.txt", spare), 36);
}

#[cfg(unix)]
#[test]
fn ctrl_c_stops_and_still_writes_the_best() {
    let sandbox = Sandbox::new();
    sandbox.faulty_plugin("", "plain.so");
    // With a plugin there is an autosave, which shows that the run has begun.
    let child = sandbox
        .start("solve medium.txt --algorithm ils --time 86400 --plugin plain.so --json -o out.txt");
    assert!(crate::sandbox::eventually(|| sandbox.path("out.txt.autosave").exists()));
    crate::sandbox::interrupt(&child);
    let result = Ran::of(child).says(0, "").json();
    assert_eq!(
        (result["stopped_by"].as_str(), result["score"].as_u64()),
        (Some("user"), Some(sandbox.score("medium.txt", "out.txt")))
    );
    assert!(!sandbox.path("out.txt.autosave").exists());
}

#[cfg(unix)]
#[test]
fn control_characters_in_a_name_never_reach_the_terminal() {
    let sandbox = Sandbox::new();
    let name = "a\x1B[2J\r\u{9B}\nforged";
    sandbox.write(&format!("in/{name}.txt"), SMALL);
    sandbox.write(&format!("in/{name}2.txt"), &SMALL[..30]);
    sandbox.write(&format!("{name}/{name}.out"), "1\n0 2\n3 3\n");
    let [instance, output] = [format!("in/{name}.txt"), format!("{name}/{name}.out")];
    for arguments in [
        &["score", "."][..],
        &["score", ".", "--all"],
        &["score", ".", "--json"],
        &["score", ".", "--csv"],
        &["check", &instance, &output],
        &["solve", "in", "-o", name],
        &["solve", &output],
        &["history"],
        &["history", "--replaced"],
        &["store"],
        &["undo"],
        &["info", "x", name],
        &[&format!("{name}?")],
        &["experiment", &instance, "--seeds", "1", "-o", &format!("study {name}")],
    ] {
        let ran = Ran::of(sandbox.command(PROGRAM, "").args(arguments).spawn().unwrap());
        let said = ran.out + &ran.err;
        let is_obeyed = |character: char| character.is_control() && character != '\n';
        assert!(!said.contains(is_obeyed) && !said.contains("\nforged"), "{arguments:?}: {said:?}");
    }
}

#[test]
fn a_file_of_one_endless_word_is_refused_by_its_start() {
    let sandbox = Sandbox::new();
    for start in ["", "3 2 1\n"] {
        sandbox.write("word.txt", start.to_owned() + &"7".repeat(3_000_000));
        sandbox.run("info word.txt").says(2, "without end");
        sandbox.run("check small.txt word.txt").says(1, "without end");
    }
}
