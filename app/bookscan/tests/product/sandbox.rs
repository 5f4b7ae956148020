//! A folder to run the real binary in, with no display and a home of its own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_bookscan");
/// Its optimum is 36: libraries 0 and 1 ship every book but the last.
pub const SMALL: &str = "8 3 5\n6 3 9 1 7 2 8 4\n5 1 1\n0 1 2 3 4\n3 2 2\n4 5 6\n2 4 1\n2 7\n";

pub struct Sandbox(tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl Ran {
    pub fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let [out, err] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        assert!(!err.contains("panicked at app"), "{err}");
        Self { status: output.status.code().unwrap_or(-1), out, err }
    }

    /// Asserts the exit status, and that either stream has some words.
    #[track_caller]
    pub fn says(self, status: i32, words: &str) -> Self {
        assert!(
            self.status == status && (self.out.contains(words) || self.err.contains(words)),
            "status {}\n{}\n{}",
            self.status,
            self.out,
            self.err
        );
        self
    }

    #[track_caller]
    pub fn json(self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("{}\n{}", self.out, self.err))
    }
}

impl Sandbox {
    /// With `small.txt`, and `medium.txt`, which no run proves optimal in a test's time.
    pub fn new() -> Self {
        let sandbox = Self(tempfile::tempdir().unwrap());
        sandbox.write("small.txt", SMALL);
        sandbox.run("generate --books 3000 --libraries 150 --days 90 -o medium.txt").says(0, "");
        std::fs::remove_dir_all(sandbox.path("home")).unwrap();
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_default()
    }

    pub fn copy_in(&self, from: &Path, name: &str) {
        match std::fs::read_dir(from) {
            Ok(entries) => entries.flatten().for_each(|entry| {
                self.copy_in(&entry.path(), &format!("{name}/{}", entry.file_name().display()))
            }),
            Err(_) => self.write(name, std::fs::read(from).unwrap()),
        }
    }

    /// Every file and folder under one, by its path from there. A link is its target's spelling.
    pub fn tree(&self, name: &str) -> BTreeMap<PathBuf, Vec<u8>> {
        let (mut tree, mut waiting) = (BTreeMap::new(), vec![self.path(name)]);
        while let Some(path) = waiting.pop() {
            waiting
                .extend(path.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()));
            let link = path.read_link().map(|target| target.into_os_string().into_encoded_bytes());
            let content = link.or_else(|_| std::fs::read(&path)).unwrap_or("a folder".into());
            tree.insert(path.strip_prefix(self.path(name)).unwrap().to_owned(), content);
        }
        tree
    }

    /// Any program, with its arguments separated by spaces.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .env("BOOKSCAN_HOME", self.path("home"));
        command
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .stdin(Stdio::null())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn start(&self, arguments: &str) -> Child {
        self.command(PROGRAM, arguments).spawn().unwrap()
    }

    pub fn run(&self, arguments: &str) -> Ran {
        Ran::of(self.start(arguments))
    }

    /// Whether the history has a result, which shows that a run is well under way.
    pub fn has_remembered(&self) -> bool {
        self.run("store --json").json()["instances"][0]["score"].as_u64() > Some(0)
    }

    /// The judge's score, which must exist.
    #[track_caller]
    pub fn score(&self, instance: &str, submission: &str) -> u64 {
        self.run(&format!("check {instance} {submission} --json")).says(0, "").json()["score"]
            .as_u64()
            .unwrap()
    }
}

pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// Waits for something that should come soon. The limit only keeps a failure from hanging.
pub fn eventually(mut condition: impl FnMut() -> bool) -> bool {
    let began = Instant::now();
    while began.elapsed() < Duration::from_secs(90) {
        if condition() {
            return true;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    false
}

#[cfg(unix)]
pub fn interrupt(child: &Child) {
    signal(child, "INT");
}

#[cfg(unix)]
pub fn signal(child: &Child, name: &str) {
    let kill = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}
