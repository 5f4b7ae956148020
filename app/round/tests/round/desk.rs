//! A temporary folder, and seeded instances and submissions to put in it.

use std::fs;
use std::path::{Path, PathBuf};

use bookscan_history::{History, InstanceSummary};
use bookscan_model::generator::Recipe;
use bookscan_model::{Instance, Submission, judge};
use bookscan_round::{Hint, ProblemKind, Scanner, Scoreboard};

pub fn instance(seed: u64) -> Instance {
    let recipe = Recipe {
        books: 2000,
        libraries: 20,
        days: 100,
        tightness: None,
        score: [1, 100],
        library_size: [30, 40],
        signup_days: [1, 4],
        books_per_day: [1, 3],
        overlap: 0,
        skew: 0,
        paired: false,
        seed,
    };
    recipe.generate().unwrap()
}

/// The same libraries and books under another deadline, so that the same submissions are valid.
pub fn twin(instance: &Instance, days: u32) -> String {
    let text = instance_text(instance);
    let (_, rest) = text.split_once('\n').unwrap();
    format!("{} {} {days}\n{rest}", instance.book_count(), instance.library_count())
}

/// The first libraries with all their books. More libraries score more.
pub fn schedule(instance: &Instance, libraries: u32) -> Submission {
    let mut submission = Submission::default();
    (0..libraries).for_each(|library| submission.push(library, instance.books(library).to_vec()));
    submission
}

pub fn score(instance: &Instance, libraries: u32) -> u64 {
    judge(instance, &schedule(instance, libraries)).score().unwrap()
}

pub fn instance_text(instance: &Instance) -> String {
    let mut bytes = Vec::new();
    instance.write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn schedule_text(instance: &Instance, libraries: u32) -> String {
    let mut bytes = Vec::new();
    schedule(instance, libraries).write(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

pub fn summary(instance: &Instance) -> InstanceSummary {
    InstanceSummary::new("a.txt".into(), None, instance)
}

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn name(&self, path: &Path) -> String {
        path.strip_prefix(&self.0).unwrap().to_string_lossy().replace('\\', "/")
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Writes the instance of a seed.
    pub fn instance(&self, name: &str, seed: u64) -> Instance {
        let instance = instance(seed);
        self.write(name, instance_text(&instance));
        instance
    }

    pub fn history(&self) -> History {
        History::new(Some(&self.path("home")), |warning| panic!("{warning}"))
    }

    /// Scores some paths, or with `""` the whole desk.
    pub fn scan(&self, names: &[&str]) -> Scoreboard {
        self.scan_with(names, &Hint::None)
    }

    pub fn scan_with(&self, names: &[&str], hint: &Hint) -> Scoreboard {
        let mut scanner = Scanner::new(self.history());
        scanner.open(&names.iter().map(|name| self.path(name)).collect::<Vec<_>>(), hint);
        scanner.scan(&mut |_, _| ())
    }

    /// Each row as `instance: submission submission`.
    pub fn pairs(&self, scoreboard: &Scoreboard) -> Vec<String> {
        let rows = scoreboard.rows.iter().map(|row| {
            let files: String =
                row.submissions.iter().map(|file| format!(" {}", self.name(&file.path))).collect();
            format!("{}:{files}", row.instance.name)
        });
        rows.collect()
    }

    pub fn problems(&self, scoreboard: &Scoreboard) -> Vec<(String, ProblemKind)> {
        scoreboard.problems.iter().map(|problem| (self.name(&problem.file), problem.kind)).collect()
    }
}
