use serde_json::Value;

use crate::sandbox::{Sandbox, repository};

const NO_BUILT_IN_MOVES: &str = "--set replace_library=0 --set shuffle_segment=0 --set swap_signed=0 \
    --set exchange_books=0 --set replace_last_book=0 --set insert_library=0";

fn read(path: &str) -> String {
    std::fs::read_to_string(repository().join(path)).unwrap()
}

fn tally<'a>(result: &'a Value, name: &str) -> &'a Value {
    result["moves"].as_array().unwrap().iter().find(|row| row["name"] == name).unwrap()
}

#[test]
fn a_new_plugin_builds_alone_passes_its_test_and_the_check_and_joins_every_search() {
    let sandbox = Sandbox::new();
    let library = sandbox.rust_plugin("fresh", None);
    sandbox.cargo("fresh", "test").says(0, "1 passed");
    sandbox.run(&format!("plugin check {library}")).says(0, "passed");
    sandbox.run(&format!("settings --plugin {library}")).says(0, "\"reach\": 5.0");
    for algorithm in
        ["ils --iterations 2", "ga --iterations 1 --set population=3", "auto --iterations 8"]
    {
        let result = sandbox.run(&format!("solve medium.txt --algorithm {algorithm} --plugin {library} {NO_BUILT_IN_MOVES} --json")).json();
        assert!(tally(&result, "fresh")["tried"].as_u64() > Some(0), "{algorithm}");
    }
    sandbox.run("plugin new fresh").says(2, "not empty");
}

#[test]
fn a_move_gives_the_same_run_built_in_and_loaded() {
    let sandbox = Sandbox::new();
    let source = read("app/engine/src/operators/moves/replace_library.rs")
        .replace("\"replace_library\"", "\"twin\"");
    let library = sandbox.rust_plugin(
        "twin",
        Some(&(source + "bookscan_plugin_api::export_moves!(\"twin\": ReplaceLibrary);")),
    );
    let solve = |options: &str| {
        sandbox.run(&format!("solve medium.txt --algorithm ils --iterations 3 --json {NO_BUILT_IN_MOVES} {options}")).json()
    };
    let (built_in, loaded) = (
        solve("--set replace_library=50 -o a.txt"),
        solve(&format!("--plugin {library} -o b.txt")),
    );
    for figure in ["tried", "accepted", "gain"] {
        assert_eq!(tally(&built_in, "replace_library")[figure], tally(&loaded, "twin")[figure]);
    }
    assert_eq!(sandbox.read("a.txt"), sandbox.read("b.txt"));
}

#[test]
fn the_tutorial_and_the_examples_build_and_pass_the_check() {
    let sandbox = Sandbox::new();
    let tutorial = read("docs/plugins.md")
        .split("```rust\n")
        .nth(1)
        .unwrap()
        .split("```")
        .next()
        .unwrap()
        .to_owned();
    let examples = [
        "swap_neighbours",
        "best_insertion",
        "cover_repair",
        "acceptance",
        "destroy_repair",
        "regret",
        "order_crossover",
    ]
    .map(|name| {
        let source = read(&format!("plugins/{name}/src/lib.rs"));
        let inline =
            |line: &str| match line.strip_prefix("mod ").and_then(|rest| rest.strip_suffix(';')) {
                Some(module) => format!(
                    "mod {module} {{\n{}}}\n",
                    read(&format!("plugins/{name}/src/{module}.rs"))
                ),
                None => format!("{line}\n"),
            };
        (name, source.lines().map(inline).collect::<String>())
    });
    for (name, source) in examples.into_iter().chain([("tutorial", tutorial)]) {
        let checked = sandbox
            .run(&format!("plugin check {}", sandbox.rust_plugin(name, Some(&source))))
            .says(0, "passed");
        assert!(!checked.out.contains("never proposed"), "{name}");
    }
}

#[test]
fn the_c_example_works_against_the_header_and_is_listed_from_the_users_folder() {
    let sandbox = Sandbox::new();
    let library = format!("home/plugins/rotate{}", std::env::consts::DLL_SUFFIX);
    sandbox.write(&library, "");
    sandbox.compile_c(
        &repository().join("plugins/c_rotate/rotate.c"),
        &repository().join("plugin-api/include"),
        "-Wextra",
        &library,
    );
    sandbox.run(&format!("plugin check {library}")).says(0, "passed");
    sandbox.run("plugin list").says(0, "rotate: Rotates a short run");
    let result = sandbox
        .run(&format!("solve medium.txt --algorithm ils --iterations 1 --plugin {library} --json"))
        .json();
    assert!(tally(&result, "rotate")["gain"].as_u64() > Some(0));
}

#[test]
fn what_cannot_be_loaded_is_explained() {
    let sandbox = Sandbox::new();
    for (flags, words) in [
        ("-DNO_ENTRY", "no `bookscan_plugin` symbol"),
        ("-DVERSION=7", "ABI version 7"),
        ("-DMOVE=\"swap_signed\"", "duplicate name"),
        ("-DMOVE=\"no-good\"", "letters, digits and underscores"),
    ] {
        sandbox.faulty_plugin(flags, "bad.so");
        sandbox.run("plugin check bad.so").says(1, words);
        sandbox.run("solve small.txt --plugin bad.so").says(2, words);
    }
    sandbox.run("plugin check small.txt").says(1, "not a library");
    sandbox.faulty_plugin("", "good.so");
    sandbox.run("solve small.txt --plugin good.so --plugin good.so").says(2, "already loaded");
    sandbox.write("half.so", &std::fs::read(sandbox.path("good.so")).unwrap()[..5000]);
    sandbox.run("solve small.txt --plugin half.so").says(2, "half.so");
}

#[test]
fn the_check_reports_each_fault_with_its_seed() {
    let sandbox = Sandbox::new();
    for (flag, words) in [
        ("INVALID", "invalid edit"),
        ("UNKNOWN_KIND", "invalid edit"),
        ("UNSEEDED", "not reproducible"),
        ("CRASH", "crashed"),
        ("HANG", "hangs"),
    ] {
        sandbox.faulty_plugin(&format!("-D{flag}"), "bad.so");
        sandbox
            .run("plugin check bad.so")
            .says(1, words)
            .says(1, "move faulty_move")
            .says(1, "seed 1");
    }
}

#[test]
fn invalid_edits_are_counted_and_a_panic_disables_only_its_move() {
    let sandbox = Sandbox::new();
    sandbox.faulty_plugin("-DINVALID", "invalid.so");
    let source = read("plugins/swap_neighbours/src/lib.rs").replace(
        "if let Some(second",
        "assert!(context.chance(0.99), \"bad luck\");\nif let Some(second",
    );
    let library = sandbox.rust_plugin("unlucky", Some(&source));
    let ran = sandbox.run(&format!("solve medium.txt --algorithm ils --iterations 3 --plugin invalid.so --plugin {library} --json -o out.txt"));
    let result = ran
        .says(
            0,
            "move swap_neighbours of plugin swap_neighbours was disabled: it panicked at src/lib.rs:",
        )
        .json();
    assert!(
        tally(&result, "faulty_move")["rejected"].as_u64() > Some(0)
            && tally(&result, "faulty_move")["tried"] == 0
    );
    assert_eq!(
        (result["stopped_by"].as_str(), result["score"].as_u64()),
        (Some("iterations"), Some(sandbox.score("medium.txt", "out.txt")))
    );
    sandbox.run(&format!("plugin check {library}")).says(1, ": bad luck");
}

#[test]
fn a_plugin_that_never_returns_is_named_and_the_best_is_still_written() {
    let sandbox = Sandbox::new();
    sandbox.faulty_plugin("-DHANG", "stuck.so");
    for algorithm in ["ils", "auto"] {
        let ran = sandbox.run(&format!("solve medium.txt --algorithm {algorithm} --time 2 --threads 1 --plugin stuck.so {NO_BUILT_IN_MOVES} -o out.txt"));
        ran.says(0, "plugin faulty was disabled: it did not return");
        assert!(sandbox.score("medium.txt", "out.txt") > 0);
    }
}

#[test]
fn a_plugin_that_kills_the_process_leaves_an_autosave() {
    let sandbox = Sandbox::new();
    sandbox.faulty_plugin("-DCRASH -DLATE", "killer.so");
    assert_ne!(
        sandbox
            .run("solve medium.txt --algorithm ils --time 600 --plugin killer.so -o out.txt")
            .status,
        0
    );
    assert!(sandbox.score("medium.txt", "out.txt.autosave") > 0);

    let left = sandbox.read("out.txt.autosave");
    sandbox.faulty_plugin("", "good.so");
    sandbox.run("solve small.txt --plugin good.so -o out.txt").says(0, "left out.txt.autosave");
    assert_eq!(sandbox.read("out.txt.autosave"), left);
}
