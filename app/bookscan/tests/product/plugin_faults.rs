//! Plugins that crash, print, dawdle or bring libraries of their own.

use crate::sandbox::{Ran, Sandbox, eventually};
#[cfg(feature = "gui")]
use crate::window_harness::Window;

const ILS: &str = "medium.txt --algorithm ils --iterations 1 --set patience=100";

#[test]
fn a_plugin_that_kills_solve_is_named_with_what_it_did() {
    let sandbox = Sandbox::new();
    for (flag, deed) in [
        ("SEGFAULT", "a segmentation fault"),
        ("OVERFLOW", "a segmentation fault or a stack overflow"),
        ("ABORT", "an abort"),
        ("EXIT", "a call of exit()"),
    ] {
        sandbox.unruly_plugin(&format!("-D{flag}"), "killer.so");
        let ran = sandbox.run(&format!("solve {ILS} --plugin killer.so -o {flag}.txt"));
        let words = format!("move unruly_move of plugin unruly crashed with {deed}");
        assert!(ran.status != 0 && ran.err.contains(&words), "{flag}: {}", ran.err);
        assert!(ran.err.contains(&format!("{flag}.txt.autosave")), "{flag}: {}", ran.err);
    }
}

#[test]
fn the_last_words_lead_to_a_valid_autosave() {
    let sandbox = Sandbox::new();
    sandbox.unruly_plugin("-DSEGFAULT -DAFTER_FILE=\"go\"", "killer.so");
    let solving =
        sandbox.start("solve medium.txt --algorithm ils --time 600 --plugin killer.so -o out.txt");
    // The store is written after the first autosave has been announced.
    assert!(eventually(|| sandbox.has_remembered()));
    sandbox.write("go", "");
    Ran::of(solving).says(-1, "autosaved in out.txt.autosave");
    assert!(sandbox.score("medium.txt", "out.txt.autosave") > 0);
}

#[test]
fn what_a_plugin_prints_is_seen_and_spoils_no_result() {
    let sandbox = Sandbox::new();
    let library = format!("home/plugins/talker{}", std::env::consts::DLL_SUFFIX);
    sandbox.write(&library, "");
    sandbox.unruly_plugin("-DPRINT", &library);
    for command in [
        format!("solve {ILS} --json --plugin {library}"),
        format!("experiment {ILS} --seeds 1 -o study --plugin {library}"),
        format!("settings --plugin {library}"),
        "plugin list".into(),
    ] {
        let ran = sandbox.run(&command).says(0, "a word while loading");
        assert!(
            ran.out.contains("unruly_move") && !ran.out.contains("a word"),
            "{command}: {}",
            ran.out
        );
    }
    let solved = sandbox.run(&format!("solve {ILS} --json --plugin {library}"));
    assert!(solved.says(0, "a word on stdout").json()["score"].as_u64() > Some(0));

    let piped = sandbox.run(&format!("solve {ILS} --plugin {library} -o /dev/stdout"));
    let plain = sandbox.run(&format!("solve {ILS} --plugin {library} -o out.txt"));
    assert!(plain.status == 0 && piped.out.starts_with(&sandbox.read("out.txt")), "{}", piped.out);

    sandbox.unruly_plugin("-DPRINT -DSEGFAULT", "dying.so");
    let checked = sandbox.run("plugin check dying.so").says(1, "crashed");
    assert!(checked.out.contains("a word on stdout\n  a word on stderr"), "{}", checked.out);
}

#[cfg(feature = "gui")]
#[test]
fn a_slow_operator_is_called_slow_and_the_window_loads_it() {
    let sandbox = Sandbox::new();
    let library = format!("home/plugins/slow{}", std::env::consts::DLL_SUFFIX);
    sandbox.write(&library, "");
    sandbox.unruly_plugin("-DSLOW", &library);
    sandbox.run(&format!("plugin check {library}")).says(0, "note: move unruly_move is slow");
    let mut window = Window::open(&sandbox, &[]);
    window.click("Plugins");
    window.see("unruly_move");
}

#[cfg(target_os = "linux")]
#[test]
fn a_plugin_finds_its_own_library_and_leaves_no_litter() {
    for (search_path, neighbour) in [("$ORIGIN", "kit/bin"), ("$ORIGIN/../lib", "kit/lib")] {
        let sandbox = Sandbox::new();
        sandbox.write("neighbour.c", "int neighbour(void) { return 42; }");
        for folder in ["kit/bin", "kit/lib", "home"] {
            std::fs::create_dir_all(sandbox.path(folder)).unwrap();
        }
        let output = format!("{neighbour}/libneighbour.so");
        sandbox.compile_c(&sandbox.path("neighbour.c"), &sandbox.path(""), "", &output);
        let flags = format!(
            "-DNEIGHBOUR -Wl,--no-as-needed,-rpath,{search_path} -L{neighbour} -lneighbour"
        );
        sandbox.unruly_plugin(&flags, "kit/bin/mine.so");
        let changed = || sandbox.path("kit/bin").metadata().unwrap().modified().unwrap();
        let before = changed();

        sandbox.run("plugin check kit/bin/mine.so").says(0, "passed");
        sandbox.run(&format!("solve {ILS} --plugin kit/bin/mine.so --json")).says(0, "unruly_move");
        sandbox
            .run(&format!("experiment {ILS} --seeds 1 --plugin kit/bin/mine.so -o study"))
            .says(0, "1 of 1");
        assert_eq!(changed(), before, "the plugin's folder may be read-only");
        let left: Vec<_> = sandbox
            .path("home")
            .read_dir()
            .unwrap()
            .flatten()
            .map(|entry| entry.file_name())
            .collect();
        assert_eq!(left, ["history"]);

        #[cfg(feature = "gui")]
        {
            let mut window = Window::open(&sandbox, &[]);
            window.click("Plugins");
            window.click("Load a plugin…");
            window.give_path("kit/bin/mine.so");
            window.see("unruly_move");
            sandbox.unruly_plugin(&format!("{flags} -O2"), "kit/bin/mine.so");
            window.see("loaded, version 2");
        }
    }
}

#[cfg(feature = "gui")]
#[test]
fn after_a_death_the_window_suspects_only_a_plugin_that_was_named() {
    let sandbox = Sandbox::new();
    let library = format!("home/plugins/mine{}", std::env::consts::DLL_SUFFIX);
    sandbox.write(&library, "");
    sandbox.unruly_plugin("", &library);
    sandbox.write("home/settings.ron", "(algorithm: ils, threads: 1, stop: (seconds: 0))");
    let mut window = Window::open(&sandbox, &["medium.txt"]);
    window.click("Plugins");
    window.see("unruly_move");
    window.click("Solve");
    let autosave = || Some(sandbox.path("home/autosave").read_dir().ok()?.next()?.ok()?.path());
    let note = || std::fs::read_to_string(autosave()?.join("note.ron")).ok();
    window.until("an autosave", |_| note().is_some_and(|note| note.contains("medium.txt")));
    // What is on disk in mid-run is what a power cut leaves.
    let note_in_mid_run = note().unwrap();
    drop(window);
    let folder = autosave().unwrap();
    std::fs::write(folder.join("note.ron"), note_in_mid_run).unwrap();

    let mut window = Window::open(&sandbox, &[]);
    window.click("Ask next time");
    window.click("Plugins");
    window.see("unruly_move");
    drop(window);

    std::fs::write(folder.join("culprit"), sandbox.path(&library).to_str().unwrap()).unwrap();
    let mut window = Window::open(&sandbox, &[]);
    window.click("Ask next time");
    window.click("Plugins");
    window.see("Tick it to load it again");
    assert!(!window.text().contains("unruly_move") && !folder.join("culprit").exists());
}
