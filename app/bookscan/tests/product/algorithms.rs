//! Whole algorithms as plugins.

use crate::sandbox::{Sandbox, repository};

impl Sandbox {
    fn algorithm_plugin(&self, behaviour: &str) -> &'static str {
        let source = repository().join("app/bookscan/tests/fixtures/algorithm.c");
        self.compile_c(
            &source,
            &repository().join("plugin-api/include"),
            &format!("-D{behaviour}"),
            "fixture.so",
        );
        "--plugin fixture.so --algorithm fixture"
    }

    fn example_plugin(&self, name: &str) -> String {
        let source =
            std::fs::read_to_string(repository().join("plugins").join(name).join("src/lib.rs"));
        self.rust_plugin(name, Some(&source.unwrap()))
    }
}

#[test]
fn the_examples_pass_the_check_repeat_heed_their_parameters_and_join_a_study() {
    let sandbox = Sandbox::new();
    let mut study =
        "experiment medium.txt --iterations 2 --seeds 2 -o study --algorithm ils".to_owned();
    for (name, setting) in [("tabu_search", "neighbours=1"), ("ant_colony", "greed=0")] {
        let library = sandbox.example_plugin(name);
        sandbox.run(&format!("plugin check {library}")).says(0, "passed");
        let flags = format!(" --plugin {library} --algorithm {name}");
        let solve = |more: &str| {
            sandbox
                .run(&format!("solve medium.txt --iterations 20 --threads 2 --json{flags} {more}"))
                .json()
        };
        let first = solve(&format!("-o {name}.txt"));
        assert_eq!(
            (first["iterations"].as_u64(), first["stopped_by"].as_str()),
            (Some(40), Some("iterations"))
        );
        assert_eq!(first["score"], sandbox.score("medium.txt", &format!("{name}.txt")));
        assert_eq!(solve("")["score"], first["score"]);
        assert!(
            solve(&format!("--set {name}.{setting}"))["score"].as_u64() < first["score"].as_u64()
        );
        study += &flags;
    }
    sandbox.run(&study).says(0, "6 of 6 runs").says(0, "tabu_search").says(0, "ant_colony");
}

#[test]
fn a_search_over_orders_alone_finds_the_optimum() {
    let sandbox = Sandbox::new();
    let flags = sandbox.algorithm_plugin("ORDERS");
    let result =
        sandbox.run(&format!("solve small.txt --iterations 99 --threads 1 --json {flags}")).json();
    assert_eq!(result["score"], 36);
}

#[test]
fn an_algorithm_that_goes_wrong_is_named_and_its_reports_are_kept() {
    for (behaviour, status, told) in [
        ("HANGS", 0, "did not return"),
        ("IGNORES_STOP", 0, "did not return"),
        ("CALLS_UNKNOWN", 2, "unknown operator \"no_such_move\""),
        ("FAILS", 2, "gave up"),
    ] {
        let sandbox = Sandbox::new();
        let flags = sandbox.algorithm_plugin(behaviour);
        let ran = sandbox.run(&format!("solve medium.txt --time 2 --threads 1 -o out.txt {flags}"));
        ran.says(status, told).says(status, "algorithm fixture of plugin fixture");
        assert!(sandbox.score("medium.txt", "out.txt") > 0);
        if status != 0 {
            sandbox.run("plugin check fixture.so").says(1, told);
        }
    }
}

#[test]
fn a_run_without_a_time_limit_outlives_a_hang() {
    let sandbox = Sandbox::new();
    let flags = sandbox.algorithm_plugin("HANGS");
    sandbox
        .run(&format!("solve medium.txt --iterations 5 --threads 1 -o out.txt {flags}"))
        .says(2, "may hang");
    assert!(sandbox.score("medium.txt", "out.txt") > 0);
}

#[test]
fn an_algorithm_that_is_not_loaded_or_not_chosen_is_pointed_out() {
    let sandbox = Sandbox::new();
    sandbox.algorithm_plugin("ORDERS");
    sandbox.run("solve small.txt --algorithm fixture").says(2, "auto, ils, ga, milp");
    sandbox
        .run("solve small.txt --plugin fixture.so")
        .says(0, "`--algorithm fixture` would use it");
}

#[test]
fn a_new_algorithm_and_the_frozen_ones_work_alike_in_rust_and_in_c() {
    let sandbox = Sandbox::new();
    let frozen = repository().join("app/bookscan/tests/compatibility/algorithm-v1");
    sandbox.run("plugin new frozen --kind algorithm --language c").says(0, "");
    sandbox.compile_c(&sandbox.path("frozen/plugin.c"), &sandbox.path("frozen"), "", "new.so");
    sandbox.compile_c(&frozen.join("plugin.c"), &frozen, "", "old.so");
    let in_rust = sandbox
        .rust_plugin("old", Some(&std::fs::read_to_string(frozen.join("plugin.rs")).unwrap()));
    let scores = ["new.so", "old.so", &in_rust].map(|library| {
        assert!(
            !sandbox.run(&format!("plugin check {library}")).says(0, "passed").out.contains("note")
        );
        let flags =
            format!("--iterations 500 --threads 1 --json --plugin {library} --algorithm frozen");
        sandbox.run(&format!("solve medium.txt {flags}")).json()["score"].as_u64().unwrap()
    });
    assert!(scores[0] > 0 && scores == [scores[0]; 3], "{scores:?}");
}
