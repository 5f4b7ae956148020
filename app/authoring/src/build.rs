//! Builds a plugin from the sources that lie around its file.

use std::io::{ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use bookscan_files::name_of;
use bookscan_system::family::Family;

pub(crate) const C_SOURCE: &str = "plugin.c";
/// MinGW does not always have a `cc`.
const C_COMPILER: &str = if cfg!(windows) { "gcc" } else { "cc" };
const TARGET: &str = "target";
/// The first errors are those to mend, so it is the end that is cut.
const MOST_BYTES: u64 = 256 << 10;
/// Cargo's lines about its own progress.
const CHATTER: [&str; 6] =
    ["Compiling ", "Finished ", "Locking ", "Updating ", "Blocking ", "Download"];

/// A plugin's sources, and how they are built.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Project {
    /// Where the build runs.
    pub folder: PathBuf,
    program: &'static str,
    arguments: Vec<String>,
}

/// How a build went.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Built {
    /// Whether the plugin's file is up to date.
    pub has_succeeded: bool,
    /// The compiler's errors and warnings.
    pub messages: String,
}

impl Project {
    /// The project that makes a plugin's file, if it is laid out as `plugin new` does it.
    pub fn of(library: &Path) -> Option<Self> {
        let folder = library.parent()?;
        let target = folder.parent().filter(|target| target.ends_with(TARGET));
        match target.and_then(Path::parent).filter(|root| root.join("Cargo.toml").is_file()) {
            Some(root) => Some(Self::cargo(root, folder.ends_with("release"))),
            None => folder.join(C_SOURCE).is_file().then(|| Self::c(folder, &name_of(library))),
        }
    }

    pub(crate) fn cargo(folder: &Path, is_release: bool) -> Self {
        let arguments = ["build"].into_iter().chain(is_release.then_some("--release"));
        Self {
            folder: folder.into(),
            program: "cargo",
            arguments: arguments.map(String::from).collect(),
        }
    }

    pub(crate) fn c(folder: &Path, library: &str) -> Self {
        let arguments = ["-shared", "-fPIC", "-O2", C_SOURCE, "-o", library, "-lm"];
        Self {
            folder: folder.into(),
            program: C_COMPILER,
            arguments: arguments.map(String::from).into(),
        }
    }

    /// The command, as it could be typed in the project's folder.
    pub fn command_line(&self) -> String {
        format!("{} {}", self.program, self.arguments.join(" "))
    }

    /// Runs the compiler, and waits for it.
    pub fn build(&self) -> Built {
        self.try_to_build().unwrap_or_else(|error| {
            let messages = match error.kind() {
                ErrorKind::NotFound => {
                    format!("{} is not installed, or not on the PATH.", self.program)
                }
                _ => format!("{} could not be run: {error}", self.program),
            };
            Built { has_succeeded: false, messages }
        })
    }

    fn try_to_build(&self) -> std::io::Result<Built> {
        let mut command = Command::new(self.locate_program());
        command.args(&self.arguments).current_dir(&self.folder);
        // The file must land where it is watched, whatever the user's own configuration says.
        command.env("CARGO_TARGET_DIR", TARGET).env("CARGO_TERM_COLOR", "never");
        command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::piped());
        let mut family = Family::spawn(&mut command)?;
        let mut printed = Vec::new();
        if let Some(mut errors) = family.head.child.stderr.take() {
            errors.by_ref().take(MOST_BYTES).read_to_end(&mut printed)?;
            std::io::copy(&mut errors, &mut std::io::sink())?;
        }
        let printed = String::from_utf8_lossy(&printed);
        let is_chatter =
            |line: &&str| CHATTER.iter().any(|start| line.trim_start().starts_with(start));
        let messages =
            printed.lines().filter(|line| !is_chatter(line)).collect::<Vec<_>>().join("\n");
        Ok(Built { has_succeeded: family.head.child.wait()?.success(), messages })
    }

    /// A window that was started from the desktop often lacks rustup's folder on its PATH.
    fn locate_program(&self) -> PathBuf {
        let file = format!("{}{}", self.program, std::env::consts::EXE_SUFFIX);
        let path = std::env::var_os("PATH").unwrap_or_default();
        let of_rustup = std::env::home_dir().map(|home| home.join(".cargo").join("bin"));
        let mut places =
            std::env::split_paths(&path).chain(of_rustup).map(|folder| folder.join(&file));
        places.find(|place| place.is_absolute() && place.is_file()).unwrap_or(self.program.into())
    }
}
