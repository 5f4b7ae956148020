//! `undo` after any commands on any tree.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::sandbox::{SMALL, Sandbox};

const FILES: [&str; 9] = [
    "tree/out/a.out",
    "tree/out/a.out.best",
    "tree/out/a_9.out",
    "tree/out/b.txt",
    "tree/out/v1/a.out",
    "tree/out/order.txt",
    "tree/out/link",
    "tree/in/b.txt",
    "tree/notes",
];
const FOLDERS: [&str; 5] = ["tree/out", "tree/out/v1", "tree/new/deep", "tree/in", "tree/study"];
const CONTENTS: [&[u8]; 7] = [
    b"1\n0 1\n2\n",
    b"2\r\n0 4\r\n0 1 2 3\r\n1 3\r\n4 5 6\r\n",
    b"1\n0 2\n3 3\n",
    b"3 1 5\n1 2 3\n3 1 1\n0 1 2\n",
    b"my notes",
    b"\x7FELF\0\xFF",
    b"",
];

fn plant_tree(sandbox: &Sandbox, random: &mut Xoshiro256PlusPlus) {
    sandbox.write("tree/in/a.txt", SMALL);
    sandbox.write("tree/out/keep", "");
    sandbox.write("poor.txt", CONTENTS[0]);
    for name in FILES {
        match random.random_range(0..5) {
            0 => {}
            #[cfg(unix)]
            1 if name.ends_with("link") => {
                std::os::unix::fs::symlink("a.out", sandbox.path(name)).unwrap()
            }
            2 if name.ends_with("link") => {
                drop(std::fs::hard_link(sandbox.path(FILES[0]), sandbox.path(name)))
            }
            _ => sandbox.write(name, CONTENTS.choose(random).unwrap()),
        }
    }
}

fn any_command(random: &mut Xoshiro256PlusPlus) -> String {
    let (file, folder) = (FILES.choose(random).unwrap(), FOLDERS.choose(random).unwrap());
    let seeds = random.random_range(1..3);
    let commands = [
        format!("solve tree/in -o {folder} --iterations 1"),
        format!("solve small.txt -o {file}"),
        format!("solve small.txt -o {file} --keep-better"),
        format!("check small.txt poor.txt --repair {file}"),
        format!("explain small.txt poor.txt --time 0.01 -o {folder}"),
        format!("generate --preset a --seed {seeds} -o {file}"),
        format!("export-lp small.txt -o {file}"),
        format!(
            "experiment small.txt --algorithm ils --iterations 1 --seeds 2 --shard {seeds}/2 -o {folder}"
        ),
        format!("merge tree/study -o {folder}"),
        format!("plugin new {folder} --language c"),
        format!("history tree --restore 1 -o {folder}"),
        "score tree".into(),
        "undo".into(),
    ];
    commands.choose(random).unwrap().clone()
}

#[test]
fn as_many_undos_give_back_the_same_tree() {
    let mut changed_trees = 0;
    for seed in 0..30 {
        let (sandbox, random) = (Sandbox::new(), &mut Xoshiro256PlusPlus::seed_from_u64(seed));
        plant_tree(&sandbox, random);
        let before = sandbox.tree("tree");
        let commands: Vec<String> = (0..6).map(|_| any_command(random)).collect();
        commands.iter().for_each(|command| drop(sandbox.run(command)));
        changed_trees += usize::from(sandbox.tree("tree") != before);
        for _ in &commands {
            let ran = sandbox.run("undo").says(0, "");
            assert_eq!(ran.err, "", "seed {seed}: {commands:?}");
        }
        assert!(sandbox.tree("tree") == before, "seed {seed}: {commands:?}");
    }
    assert!(changed_trees > 25);
}

#[test]
fn undo_says_what_it_did_and_what_it_kept() {
    let sandbox = Sandbox::new();
    sandbox.run("undo").says(0, "nothing to undo");
    sandbox.write("notes.txt", "mine");
    sandbox.run("export-lp small.txt -o notes.txt").says(0, "");
    sandbox.run("undo --dry-run").says(0, "would undo `bookscan export-lp small.txt -o notes.txt`");
    let undone = sandbox.run("undo --json").json();
    assert!(undone["restored"][0].as_str().unwrap().ends_with("notes.txt"));
    assert_eq!(sandbox.read("notes.txt"), "mine");

    sandbox.run("redo").says(0, "redid");
    sandbox.write("notes.txt", "mine again");
    sandbox.run("undo").says(0, "notes.txt: it has changed since");
    assert_eq!(sandbox.read("notes.txt"), "mine again");
    let copy = sandbox.run("history --replaced --json").json()["replaced"][0]["id"].clone();
    sandbox.run(&format!("history --copy {copy} -o back.txt")).says(0, "");
    assert_eq!(sandbox.read("back.txt"), "mine");
}
