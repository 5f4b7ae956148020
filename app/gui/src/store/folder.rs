//! Reads and writes the settings and the preferences in the user's folder.

use std::path::{Path, PathBuf};

use bookscan_engine::settings::{self, Settings, version_of};
use bookscan_files::{self as files, FileError};
use bookscan_model::read::{ParseError, text};

use super::preferences::{self, Preferences};

const SETTINGS: &str = "settings.ron";

pub struct UserFolder {
    home: PathBuf,
    /// Files of a newer bookscan.
    untouchable: Vec<&'static str>,
}

impl UserFolder {
    pub fn new(home: &Path) -> Self {
        Self { home: home.to_owned(), untouchable: Vec::new() }
    }

    pub fn restore_preferences(&mut self, problems: &mut Vec<String>) -> Preferences {
        self.restore(preferences::FILE, preferences::VERSION, Preferences::parse, problems)
    }

    pub fn restore_settings(&mut self, problems: &mut Vec<String>) -> Settings {
        self.restore(SETTINGS, settings::VERSION, |text| Settings::from_ron(text, &[]), problems)
    }

    pub fn save_settings(&self, text: &str) -> Result<(), FileError> {
        self.write(SETTINGS, text)
    }

    /// Applies only this window's changes to what is stored, so that another window's are kept.
    pub fn save_preferences(
        &self,
        before: &Preferences,
        now: &Preferences,
    ) -> Result<(), FileError> {
        let stored = Preferences::stored(&self.home);
        let merged = stored.map_or(now.clone(), |stored| stored.with_changes(before, now));
        self.write(preferences::FILE, &merged.to_ron())
    }

    fn restore<T: Default>(
        &mut self,
        name: &'static str,
        version: u32,
        parse: impl Fn(&str) -> Result<T, ParseError>,
        problems: &mut Vec<String>,
    ) -> T {
        let path = self.home.join(name);
        if !path.exists() {
            return T::default();
        }
        let source = files::read(&path).map(|bytes| text::decode(&bytes).into_owned());
        let is_newer =
            source.as_deref().ok().and_then(version_of).is_some_and(|found| found > version);
        let problem =
            match source.and_then(|source| parse(&source).map_err(|error| error.in_file(&path))) {
                _ if is_newer => {
                    format!("{} is from a newer bookscan; it is left as it is", path.display())
                }
                Ok(value) => return value,
                Err(error) => match files::set_aside_as_damaged(&path) {
                    Ok(aside) => {
                        problems.push(format!(
                            "{error}. It was set aside as {}, and defaults are in use.",
                            aside.display()
                        ));
                        return T::default();
                    }
                    Err(_) => error.to_string(),
                },
            };
        problems.push(format!("{problem}. Defaults are in use, and changes to them are not kept."));
        self.untouchable.push(name);
        T::default()
    }

    fn write(&self, name: &str, text: &str) -> Result<(), FileError> {
        if self.untouchable.contains(&name) {
            return Ok(());
        }
        files::create_folder(&self.home)?;
        files::write_text(&self.home.join(name), text)
    }
}
