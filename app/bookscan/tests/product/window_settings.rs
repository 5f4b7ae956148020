//! Settings that can be seen at work.

use bookscan_model::grouped;
use egui_kittest::kittest::Queryable;

use crate::sandbox::Sandbox;
use crate::window_harness::Window;

/// What one construction builds in a real run.
fn built(sandbox: &Sandbox, construction: &str, more: &str) -> String {
    let command = format!(
        "solve medium.txt --algorithm ils --threads 1 --iterations 1 --set construction={construction} {more} --json"
    );
    let json = sandbox.run(&command).json();
    let row = json["operators"]
        .as_array()
        .unwrap()
        .iter()
        .find(|row| row["name"] == construction)
        .unwrap();
    grouped(row["best_score"].as_u64().unwrap())
}

#[test]
fn the_preview_and_the_map_show_what_a_run_would_build() {
    let sandbox = Sandbox::new();
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.show_settings();
    window.click("Switch to ILS");
    window
        .see(&format!("weighted_efficiency builds {}", built(&sandbox, "weighted_efficiency", "")));
    window.enter("construction.rcl_size", "0.5");
    window.see(&format!("grasp builds {}", built(&sandbox, "grasp", "--set rcl_size=0.5")));

    window.click("Use the map's best alpha and beta");
    let [alpha, beta] = ["alpha", "beta"].map(|name| window.value(&format!("construction.{name}")));
    let best =
        built(&sandbox, "weighted_efficiency", &format!("--set alpha={alpha} --set beta={beta}"));
    window.see(&format!("★ {best} at alpha {alpha}, beta {beta}"));
    window.see(&format!("weighted_efficiency builds {best}"));

    let corner =
        window.harness.get_by_label("Map of the score over alpha and beta").rect().right_top()
            + egui::vec2(-3.0, 3.0);
    window.harness.hover_at(corner);
    window.harness.drag_at(corner);
    window.harness.run_steps(2);
    window.harness.drop_at(corner);
    window.see(&format!(
        "builds {}",
        built(&sandbox, "weighted_efficiency", "--set alpha=2.4 --set beta=30")
    ));
    window.click("RON");
    assert!(
        ["alpha: 2.4", "beta: 30.0"]
            .iter()
            .all(|line| window.value("Settings as RON").contains(line))
    );
}

#[test]
fn each_weight_has_the_gain_of_its_move_in_the_last_run() {
    let sandbox = Sandbox::new();
    let settings = "(algorithm: ils, threads: 1, stop: (seconds: 0, iterations: 2))";
    sandbox.write("home/settings.ron", settings);
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.show_settings();
    window.click("Solve");
    for row in sandbox.run("solve medium.txt --settings home/settings.ron --json").json()["moves"]
        .as_array()
        .unwrap()
    {
        window.see(&format!(
            "In Run 1: ILS, {} gained {} point",
            row["name"].as_str().unwrap(),
            grouped(row["gain"].as_u64().unwrap())
        ));
    }
}
