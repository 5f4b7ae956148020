//! `[NAME:] PROGRAM ARGUMENT...`, split into words as a shell would, but never given to one.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use serde::{Deserialize, Serialize};

/// In a command, the first file with one of these endings is the user's own work.
const SCRIPT_EXTENSIONS: [&str; 13] =
    ["py", "jar", "java", "js", "ts", "sh", "rb", "pl", "php", "jl", "r", "go", "dll"];
const SHELL_OPERATORS: [&str; 8] = ["<", ">", ">>", "2>", "2>&1", "|", "&&", "||"];

/// What is replaced inside the words of a command.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Placeholder {
    Instance,
    Output,
    Seed,
    Time,
}

impl Placeholder {
    const ALL: [Self; 4] = [Self::Instance, Self::Output, Self::Seed, Self::Time];

    fn spelling(self) -> &'static str {
        ["{instance}", "{output}", "{seed}", "{time}"][self as usize]
    }
}

/// Why some text is no command.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
pub enum SpecError {
    /// It has no words.
    #[error("the command names no program")]
    Empty,
    /// It cannot be split.
    #[error("a quote in the command is not closed")]
    OpenQuote,
    /// It has a word that only a shell understands.
    #[error(
        "no shell runs the command, so {0} means nothing. Without {{instance}} and {{output}}, the \
         instance is the program's standard input, and the submission its standard output"
    )]
    ShellOperator(String),
}

/// A program with its arguments.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct CommandSpec {
    /// What its results are called: the given name, or else that of its script or its program.
    pub name: String,
    /// The program, and then its arguments.
    words: Vec<String>,
    /// Where it runs; `None` for where bookscan does.
    #[serde(skip)]
    pub folder: Option<PathBuf>,
}

impl FromStr for CommandSpec {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        // On Windows a backslash separates folders, and escapes nothing.
        const STAND_IN: &str = "\u{E000}";
        let text = if cfg!(windows) { text.replace('\\', STAND_IN) } else { text.into() };
        let words = shell_words::split(&text).map_err(|_| SpecError::OpenQuote)?;
        let mut words: Vec<String> =
            words.iter().map(|word| word.replace(STAND_IN, "\\")).collect();
        let name = take_name(&mut words);
        if let Some(operator) = words.iter().find(|word| SHELL_OPERATORS.contains(&word.as_str())) {
            return Err(SpecError::ShellOperator(operator.clone()));
        }
        let own_file = own_file(&words).filter(|_| !words[0].is_empty()).ok_or(SpecError::Empty)?;
        let stem = Path::new(own_file).file_stem().unwrap_or(own_file.as_ref());
        Ok(Self {
            name: name.unwrap_or_else(|| stem.to_string_lossy().into()),
            words,
            folder: None,
        })
    }
}

/// Removes `NAME:` from the first word. `C:\solver.exe` has none.
fn take_name(words: &mut Vec<String>) -> Option<String> {
    let (name, rest) = words.first()?.split_once(':')?;
    let is_path = name.contains(['/', '\\']) || (name.len() == 1 && rest.starts_with(['/', '\\']));
    if name.trim().is_empty() || is_path {
        return None;
    }
    let (name, rest) = (name.trim().to_owned(), rest.to_owned());
    words.splice(..1, Some(rest).filter(|rest| !rest.is_empty()));
    Some(name)
}

/// The word that names the user's script, or else the program.
fn own_file(words: &[String]) -> Option<&String> {
    let is_script = |word: &&String| {
        let extension =
            Path::new(word).extension().unwrap_or_default().to_string_lossy().to_lowercase();
        SCRIPT_EXTENSIONS.contains(&extension.as_str()) && !word.contains('{')
    };
    // `java Solver` names a class.
    let class = || {
        words.iter().skip(1).find(|word| words[0] == "java" && word.starts_with(char::is_uppercase))
    };
    words.iter().find(is_script).or_else(class).or(words.first())
}

/// Some words, quoted where a shell would need that.
pub fn shell_line(words: &[String]) -> String {
    let is_plain = |word: &str| {
        !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "{}/._-=:,+@%".contains(c))
    };
    let quote = |word: &String| {
        if is_plain(word) { word.clone() } else { shell_words::quote(word).into() }
    };
    words.iter().map(quote).collect::<Vec<_>>().join(" ")
}

impl CommandSpec {
    /// The command without its name, as it could be typed.
    pub fn line(&self) -> String {
        shell_line(&self.words)
    }

    /// The script or program that the user edits or rebuilds, if it is a file here.
    pub fn own_file(&self) -> Option<PathBuf> {
        Some(self.in_folder(own_file(&self.words)?.as_ref())).filter(|path| path.is_file())
    }

    pub(super) fn has(&self, placeholder: Placeholder) -> bool {
        self.words.iter().any(|word| word.contains(placeholder.spelling()))
    }

    pub(super) fn program_word(&self) -> &str {
        self.words.first().map_or("", String::as_str)
    }

    /// The program and its arguments. What stands in for a placeholder is never looked into again.
    pub(super) fn fill_in(&self, value_of: impl Fn(Placeholder) -> OsString) -> Vec<OsString> {
        let fill = |word: &String| {
            let (mut filled, mut rest) = (OsString::new(), word.as_str());
            if let Some((home, within)) = std::env::home_dir().zip(word.strip_prefix("~/")) {
                (filled, rest) = (home.join("").into(), within);
            }
            while let Some((at, placeholder)) = Placeholder::ALL
                .into_iter()
                .filter_map(|one| Some((rest.find(one.spelling())?, one)))
                .min_by_key(|&(at, _)| at)
            {
                filled.extend([OsStr::new(&rest[..at]), &value_of(placeholder)]);
                rest = &rest[at + placeholder.spelling().len()..];
            }
            filled.push(rest);
            filled
        };
        let mut words: Vec<OsString> = self.words.iter().map(fill).collect();
        // Systems disagree on whether a relative program is found from the old folder or the new.
        if let Some(program) =
            words.first_mut().filter(|program| Path::new(program).components().count() > 1)
        {
            *program = self.in_folder(program).into();
        }
        words
    }

    fn in_folder(&self, path: &OsStr) -> PathBuf {
        bookscan_files::absolute(&self.folder.clone().unwrap_or_default().join(path))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_command_is_named_by_its_user_its_script_or_its_program() {
        for (text, name, line) in [
            ("python3 -u src/greedy.py {seed}", "greedy", "python3 -u src/greedy.py {seed}"),
            ("mine: ./a.out --x=a:b", "mine", "./a.out --x=a:b"),
            ("mine:./solver", "mine", "./solver"),
            ("'second try': sh -c \"a | b\"", "second try", "sh -c 'a | b'"),
            ("C:/tools/solver.exe", "solver", "C:/tools/solver.exe"),
            ("java -cp out Solver {instance}", "Solver", "java -cp out Solver {instance}"),
        ] {
            let parsed = text.parse().map(|spec: CommandSpec| (spec.line(), spec.name));
            assert_eq!(parsed, Ok((line.into(), name.into())));
        }
        let errors = ["mine:", "a 'b", "a < b"].map(|text| text.parse::<CommandSpec>().err());
        assert_eq!(
            errors,
            [SpecError::Empty, SpecError::OpenQuote, SpecError::ShellOperator("<".into())]
                .map(Some)
        );
    }
}
