//! `preferences.ron`: the window's own choices.

use std::collections::BTreeSet;
use std::path::PathBuf;

use bookscan_engine::settings::ron_error;
use bookscan_model::read::ParseError;
use bookscan_plugin_host::registry::Choices;
use serde::{Deserialize, Serialize};

pub const VERSION: u32 = 1;
const MOST_RECENT: usize = 8;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ThemeChoice {
    System,
    Light,
    Dark,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    version: u32,
    pub theme: ThemeChoice,
    pub zoom: f32,
    /// Ask for a typed path instead of showing the system's dialog.
    pub type_paths: bool,
    /// Instances, the latest first.
    pub recent: Vec<PathBuf>,
    pub plugins: Choices,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            version: VERSION,
            theme: ThemeChoice::System,
            zoom: 1.0,
            type_paths: false,
            recent: Vec::new(),
            plugins: Choices::default(),
        }
    }
}

impl Preferences {
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        let parsed: Self = ron::from_str(source).map_err(|error| ron_error(&error))?;
        Ok(Self {
            zoom: if (0.2..=5.0).contains(&parsed.zoom) { parsed.zoom } else { 1.0 },
            ..parsed
        })
    }

    pub fn to_ron(&self) -> String {
        // RON cannot spell a path that is not Unicode; such a path is simply not remembered.
        let mut plain = self.clone();
        plain.recent.retain(|path| path.to_str().is_some());
        for paths in
            [&mut plain.plugins.added, &mut plain.plugins.disabled, &mut plain.plugins.suspects]
        {
            paths.retain(|path| path.to_str().is_some());
        }
        ron::ser::to_string_pretty(&plain, ron::ser::PrettyConfig::default()).unwrap_or_default()
    }

    pub fn note_recent(&mut self, path: PathBuf) {
        self.recent.retain(|other| *other != path);
        self.recent.insert(0, path);
        self.recent.truncate(MOST_RECENT);
    }

    /// These preferences, changed as `before` was changed into `now`.
    pub fn with_changes(mut self, before: &Self, now: &Self) -> Self {
        fn adopt<T: PartialEq + Copy>(own: &mut T, before: T, now: T) {
            *own = if before == now { *own } else { now };
        }
        fn adopt_set(
            own: &mut BTreeSet<PathBuf>,
            before: &BTreeSet<PathBuf>,
            now: &BTreeSet<PathBuf>,
        ) {
            own.retain(|path| now.contains(path) || !before.contains(path));
            own.extend(now.difference(before).cloned());
        }
        adopt(&mut self.theme, before.theme, now.theme);
        adopt(&mut self.zoom, before.zoom, now.zoom);
        adopt(&mut self.type_paths, before.type_paths, now.type_paths);
        adopt_set(&mut self.plugins.added, &before.plugins.added, &now.plugins.added);
        adopt_set(&mut self.plugins.disabled, &before.plugins.disabled, &now.plugins.disabled);
        adopt_set(&mut self.plugins.suspects, &before.plugins.suspects, &now.plugins.suspects);
        if let Some(latest) =
            now.recent.first().filter(|&latest| before.recent.first() != Some(latest))
        {
            self.note_recent(latest.clone());
        }
        self
    }
}
