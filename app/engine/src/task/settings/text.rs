//! Settings as commented RON, and back, with every fault at its line.

use std::path::Path;

use bookscan_files::{self as files, FileError};
use bookscan_model::read::{ParseError, text};
use bookscan_plugin_api::host::OperatorSource;
use serde::Deserialize;

use super::error::SettingsError;
use super::fields::{FIELDS, SECTIONS};
use super::plugin_values::settable;
use super::values::{MoveValue, Settings, VERSION};

impl Settings {
    /// Writes the settings as RON. With `commented`, each has its meaning above it. The operators of
    /// `loaded` plugins are listed even where they are at their defaults.
    pub fn to_ron(&self, loaded: &[OperatorSource], commented: bool) -> String {
        let mut copy = self.clone();
        let mut lines = vec!["(".to_owned(), format!("  version: {VERSION},")];
        for (section, _) in SECTIONS {
            let indent = if section.is_empty() { "  " } else { "    " };
            lines.extend((!section.is_empty()).then(|| format!("  {section}: (")));
            for field in FIELDS.iter().filter(|field| field.section_and_name().0 == section) {
                lines.extend(commented.then(|| format!("{indent}// {}", field.help)));
                let (name, value) = (field.section_and_name().1, (field.slot)(&mut copy).to_ron());
                lines.push(format!("{indent}{name}: {value},"));
            }
            lines.extend((!section.is_empty()).then(|| "  ),".into()));
        }
        copy.spell_out(loaded);
        let example =
            r#"  // Weights and parameters of plugins' operators: "name": {"weight": 10}."#;
        lines.extend(commented.then(|| example.into()));
        lines.push("  plugin_moves: {".into());
        for (name, values) in &copy.plugin_moves {
            lines.push(format!("    {name:?}: {{"));
            lines.extend(values.iter().map(|(key, value)| match value {
                MoveValue::Flag(on) => format!("      {key:?}: {on},"),
                MoveValue::Number(number) => format!("      {key:?}: {number:?},"),
            }));
            lines.push("    },".into());
        }
        lines.join("\n") + "\n  },\n)\n"
    }

    fn spell_out(&mut self, loaded: &[OperatorSource]) {
        for source in loaded {
            let values = self.plugin_moves.entry(source.name.clone()).or_default();
            for parameter in settable(source) {
                values
                    .entry(parameter.name.clone())
                    .or_insert(MoveValue::of(parameter.kind, parameter.default));
            }
        }
    }

    /// Reads RON. Values for `loaded` operators are checked; others are kept as they are.
    pub fn from_ron(source: &str, loaded: &[OperatorSource]) -> Result<Self, ParseError> {
        let source = without_title(source);
        if source.trim().is_empty() {
            return Err(ParseError::new(
                1,
                "there are no settings here; `()` stands for the defaults",
            ));
        }
        if let Some(index) = source.lines().position(|line| line.contains('\u{1B}')) {
            return Err(ParseError::new(
                index + 1,
                "this line has a terminal's colour codes; remove them",
            ));
        }
        if let Some(version) = version_of(&source).filter(|&version| version > VERSION) {
            let cause = format!("these settings are version {version}, from a newer bookscan");
            return Err(ParseError::new(line_of(&source, "version"), cause));
        }
        let settings: Self = ron::from_str(&source).map_err(|error| {
            let mut error = ron_error(&error);
            let key = source.lines().nth(error.line - 1).and_then(sole_key);
            if let Some(key) = key.filter(|key| !error.cause.contains(key)) {
                error.cause = format!("{key}: {}", error.cause);
            }
            error
        })?;
        let at_its_line = |error: SettingsError| {
            ParseError::new(line_of(&source, error.path()), error.to_string())
        };
        settings.validate().map_err(at_its_line)?;
        for operator in loaded {
            settings.configure_loaded(operator).map_err(at_its_line)?;
        }
        Ok(settings)
    }

    /// Reads a settings file in any common encoding.
    pub fn read(path: &Path, loaded: &[OperatorSource]) -> Result<Self, FileError> {
        Self::from_ron(&text::decode(&files::read(path)?), loaded)
            .map_err(|error| error.in_file(path))
    }
}

/// The `version` field of any stored RON, whatever else it holds.
pub fn version_of(source: &str) -> Option<u32> {
    #[derive(Deserialize)]
    #[serde(rename = "Settings")]
    struct Versioned {
        version: u32,
    }
    ron::from_str::<Versioned>(source).ok().map(|found| found.version)
}

/// A RON error with its line.
pub fn ron_error(error: &ron::error::SpannedError) -> ParseError {
    ParseError::new(error.span.end.line, error.code.to_string())
}

/// Evens out line ends and odd spaces, and blanks lines of plain words before the first bracket.
/// Lines keep their numbers.
fn without_title(source: &str) -> String {
    let mut started = false;
    let lines = text::lines(source).map(|line| {
        let is_comment = line.trim_start().starts_with("//");
        started |= !is_comment && (line.contains(['(', '{', '*']) || line.starts_with("#!"));
        let is_setting =
            sole_key(line).is_some_and(|key| FIELDS.iter().any(|field| field.path.ends_with(key)));
        if started || is_setting { line.replace(['\u{A0}', '\u{1A}'], " ") } else { String::new() }
    });
    lines.collect::<Vec<_>>().join("\n")
}

/// The name before the colon, on a line that sets one thing.
fn sole_key(line: &str) -> Option<&str> {
    let (key, rest) = line.split("//").next()?.split_once(':')?;
    (!rest.contains(':')).then(|| key.trim_matches([' ', '\t', '(', '"']))
}

/// Finds each part of a dotted path in turn, outside comments.
fn line_of(source: &str, path: &str) -> usize {
    let mut words = source.lines().enumerate().flat_map(|(index, line)| {
        let code = line.split("//").next().unwrap_or_default();
        code.split(|c: char| !c.is_alphanumeric() && c != '_').map(move |word| (index + 1, word))
    });
    path.split('.')
        .map_while(|part| words.find(|word| word.1 == part))
        .last()
        .map_or(1, |word| word.0)
}
