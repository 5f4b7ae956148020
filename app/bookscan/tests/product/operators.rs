//! The five kinds of operator, on the command line and in "Does it help?".

use std::path::PathBuf;

use serde_json::Value;

use crate::sandbox::{Ran, Sandbox, repository};
#[cfg(feature = "gui")]
use crate::window_harness::Window;

pub const KINDS: [&str; 5] = ["construction", "move", "perturbation", "acceptance", "crossover"];
const SHORT: &str = "--iterations 3 --set patience=100 --set population=4 --set climb_tries=50";

/// A file of the frozen plugin, which has an operator `frozen_KIND` of each kind.
pub fn frozen(name: &str) -> PathBuf {
    repository().join("app/bookscan/tests/compatibility/operators-v1").join(name)
}

pub fn with_frozen_plugin(output: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write(output, "");
    sandbox.compile_c(&frozen("plugin.c"), &frozen(""), "", output);
    sandbox
}

fn row<'a>(result: &'a Value, list: &str, name: &str) -> Option<&'a Value> {
    result[list].as_array().unwrap().iter().find(|row| row["name"] == name)
}

/// The options under which an operator has a part.
fn choosing(kind: &str, name: &str) -> String {
    match kind {
        "move" => format!("--algorithm ils --set {name}=20"),
        "crossover" => format!("--algorithm ga --set crossover={name}"),
        _ => format!("--algorithm ils --set {kind}={name}"),
    }
}

#[track_caller]
fn assert_takes_part(sandbox: &Sandbox, library: &str, kind: &str, name: &str) {
    let options = choosing(kind, name);
    let result = sandbox
        .run(&format!("solve medium.txt {SHORT} --plugin {library} {options} --json"))
        .json();
    let figures = row(&result, "operators", name).unwrap();
    assert!(figures["kind"] == kind && figures["failure"].is_null(), "{figures}");
    assert!(figures["tried"].as_u64() > Some(0) && figures["rejected"] == 0, "{figures}");
    assert_eq!(row(&result, "moves", name).is_some(), kind == "move");
}

#[track_caller]
fn assert_passes(sandbox: &Sandbox, library: &str) -> Ran {
    let checked = sandbox.run(&format!("plugin check {library}")).says(0, "passed");
    assert!(!checked.out.contains("never proposed"), "{}", checked.out);
    checked
}

#[test]
fn every_new_rust_plugin_builds_passes_its_test_and_the_check_and_takes_part() {
    let sandbox = Sandbox::new();
    for kind in KINDS {
        let name = format!("my_{kind}");
        sandbox.run(&format!("plugin new {name} --kind {kind}")).says(0, "cargo build --release");
        // The copies of the API are alike, so one folder is built for all.
        if !sandbox.path("workshop").exists() {
            sandbox.copy_in(&sandbox.path(&name), "workshop");
        }
        for file in ["Cargo.toml", "src/lib.rs"] {
            sandbox.write(&format!("workshop/{file}"), sandbox.read(&format!("{name}/{file}")));
        }
        let built = sandbox.cargo("workshop", "build --release").says(0, "Finished");
        assert!(!built.err.contains("warning"), "{}", built.err);
        assert!(!sandbox.cargo("workshop", "test").says(0, "passed").out.contains(" 0 passed"));
        let library = format!("workshop/target/release/{}", library_name(&name));
        assert_passes(&sandbox, &library).says(0, &format!("{kind} {name}: "));
        assert_takes_part(&sandbox, &library, kind, &name);
    }
}

fn library_name(plugin: &str) -> String {
    use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
    format!("{DLL_PREFIX}bookscan_{plugin}{DLL_SUFFIX}")
}

#[test]
fn every_new_c_plugin_builds_as_advised_passes_the_check_and_takes_part() {
    let sandbox = Sandbox::new();
    for kind in KINDS {
        let name = format!("my_{kind}");
        let advice =
            sandbox.run(&format!("plugin new {name} --kind {kind} --language c")).says(0, kind).out;
        let (compiler, arguments) = advice.split('`').nth(1).unwrap().split_once(' ').unwrap();
        let mut build = sandbox.command(compiler, &format!("{arguments} -Wall -Werror"));
        Ran::of(build.current_dir(sandbox.path(&name)).spawn().unwrap()).says(0, "");
        let library = format!("{name}/{}", library_name(&name));
        assert!(advice.contains(&library), "{advice}");
        assert_passes(&sandbox, &library).says(0, &format!("{kind} {name}: "));
        assert_takes_part(&sandbox, &library, kind, &name);
    }
    sandbox.run("plugin new other --kind mutation").says(2, "perturbation");
    sandbox.run("plugin new other --language go").says(2, "rust");
}

#[test]
fn the_frozen_operators_of_every_kind_pass_the_check_and_take_part() {
    let sandbox = with_frozen_plugin("frozen.so");
    let source = std::fs::read_to_string(frozen("plugin.rs")).unwrap();
    for library in ["frozen.so", &sandbox.rust_plugin("frozen", Some(&source))] {
        assert_passes(&sandbox, library);
        for kind in KINDS {
            assert_takes_part(&sandbox, library, kind, &format!("frozen_{kind}"));
        }
    }
}

#[test]
fn the_check_times_each_operator_on_the_authors_instance_and_the_list_gives_kinds() {
    let library = format!("home/plugins/frozen{}", std::env::consts::DLL_SUFFIX);
    let sandbox = with_frozen_plugin(&library);
    let checked =
        sandbox.run(&format!("plugin check {library} --instance medium.txt")).says(0, "passed");
    assert_eq!(checked.out.matches("tries a second on medium.txt").count(), KINDS.len());
    let listed = sandbox.run("plugin list");
    for kind in KINDS {
        assert!(listed.out.contains(&format!("{kind} frozen_{kind}")), "{}", listed.out);
    }
    sandbox.run(&format!("plugin check {library} --instance absent.txt")).says(2, "absent.txt");
}

#[test]
fn an_invalid_edit_is_reported_with_its_index_and_reason() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("-DINVALID", "mine.so");
    let solve = format!("solve medium.txt --algorithm ils {SHORT} --plugin mine.so");
    for (command, status) in [("plugin check mine.so", 1), (&solve, 0)] {
        sandbox
            .run(command)
            .says(status, "the edit at index 7")
            .says(status, "the library is signed already");
    }
}

#[test]
fn a_panic_shows_the_plugins_file_and_line_and_the_other_operators_are_still_checked() {
    let sandbox = Sandbox::new();
    let source = std::fs::read_to_string(frozen("plugin.rs")).unwrap();
    let (sound, faulty) =
        ("assert!(context.append(library));", "assert!(!context.append(library));");
    let line = 1 + source.lines().position(|line| line.contains(sound)).unwrap();
    let library = sandbox.rust_plugin("frozen", Some(&source.replace(sound, faulty)));
    sandbox
        .run(&format!("plugin check {library}"))
        .says(1, &format!("construction frozen_construction panicked at src/lib.rs:{line}:"))
        .says(1, "crossover frozen_crossover: ");
}

#[test]
fn solve_says_how_to_use_an_operator_that_is_left_out() {
    let sandbox = with_frozen_plugin("frozen.so");
    let solve = format!("solve medium.txt {SHORT} --plugin frozen.so");
    let warnings = sandbox.run(&format!("{solve} --algorithm ils")).says(0, "score").err;
    assert_eq!(warnings.lines().count(), KINDS.len() - 1, "{warnings}");
    for warning in warnings.lines() {
        let (name, options) =
            (warning.split(' ').nth(2).unwrap(), warning.split('`').nth(1).unwrap());
        let algorithm = if options.contains("--algorithm") { "" } else { "--algorithm ils" };
        let result = sandbox.run(&format!("{solve} {algorithm} {options} --json")).json();
        assert!(row(&result, "operators", name).unwrap()["tried"].as_u64() > Some(0), "{warning}");
    }
    sandbox
        .run(&format!("{solve} --algorithm ils --set acceptance=absent"))
        .says(2, "frozen_acceptance");
}

#[test]
fn experiments_choose_operators_by_grid_and_by_with_and_without() {
    let sandbox = with_frozen_plugin("frozen.so");
    let study = format!("experiment medium.txt {SHORT} --seeds 1 --plugin frozen.so");
    sandbox.run(&format!("{study} --with-and-without -o both")).says(0, "4 of 4 runs");
    let operators = sandbox.read("both/operators.csv");
    for kind in KINDS {
        let algorithm = if kind == "crossover" { "ga" } else { "ils" };
        assert!(
            operators.contains(&format!(",{algorithm} + frozen,frozen_{kind},{kind},")),
            "{operators}"
        );
        assert!(!operators.contains(&format!(",{algorithm},frozen_{kind},")), "{operators}");
    }
    let grids = "--grid acceptance=not_worse,frozen_acceptance --grid frozen_move=0,5";
    sandbox.run(&format!("{study} --algorithm ils {grids} -o grid")).says(0, "4 of 4 runs");
    let operators = sandbox.read("grid/operators.csv");
    assert_eq!(
        [",frozen_acceptance,", ",frozen_move,"].map(|name| operators.matches(name).count()),
        [2, 2]
    );
}

#[cfg(feature = "gui")]
#[test]
fn does_it_help_runs_an_operator_of_each_kind() {
    let sandbox =
        with_frozen_plugin(&format!("home/plugins/frozen{}", std::env::consts::DLL_SUFFIX));
    sandbox.write("home/settings.ron", "(operators: (perturbation: \"frozen_perturbation\"), ils: (patience: 50), ga: (population: 4, climb_tries: 20))");
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    for kind in KINDS {
        window.click("Plugins");
        window.choose([
            &format!("Select frozen_{kind}"),
            &format!("Compare with and without frozen_{kind}"),
        ]);
        window.see(&format!("{} + frozen_{kind}", if kind == "crossover" { "ga" } else { "ils" }));
        window.enter("Number of seeds", "1");
        window.enter("Seconds for each run", "1");
        if !window.text().contains("Experiment folder") {
            window.click("Details");
        }
        window.enter("Experiment folder", sandbox.path(kind).to_str().unwrap());
        window.click("Start the experiment");
        let table = || sandbox.read(&format!("{kind}/operators.csv"));
        window.until("the tables", |window| {
            !table().is_empty() && window.text().contains("More for experiments")
        });
        let table = table();
        let of_plugin: Vec<&str> = table.lines().filter(|row| row.contains(",frozen,")).collect();
        assert!(
            of_plugin.len() == 1 && of_plugin[0].contains(&format!(",frozen_{kind},{kind},")),
            "{table}"
        );
    }
}
