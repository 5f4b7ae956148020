//! `preferences.ron`: the window's own choices.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use bookscan_engine::settings::ron_error;
use bookscan_files as files;
use bookscan_model::read::{ParseError, text};
use bookscan_plugin_host::registry::Choices;
use serde::{Deserialize, Serialize};

/// Version 2 added the round and the user's program.
pub const VERSION: u32 = 2;
pub const FILE: &str = "preferences.ron";
const MOST_RECENT: usize = 8;
const FIRST_WINDOW_SIZE: [f32; 2] = [1280.0, 800.0];
/// A stored width or height outside this range is damage, not a choice.
const WINDOW_SIDES: std::ops::RangeInclusive<f32> = 200.0..=16_000.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ThemeChoice {
    System,
    Light,
    Dark,
}

/// The user's own solver, as they typed it in this window's form. Nothing else can name one.
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Program {
    pub command: String,
    /// Where it runs; empty for where bookscan does.
    pub folder: String,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    version: u32,
    pub theme: ThemeChoice,
    pub zoom: f32,
    /// Ask for a typed path instead of showing the system's dialog.
    pub type_paths: bool,
    /// Instances, folders and archives, the latest first.
    pub recent: Vec<PathBuf>,
    /// What was open last.
    pub round: Vec<PathBuf>,
    pub plugins: Choices,
    pub program: Program,
    /// In the system's points, whatever the zoom.
    pub window_size: [f32; 2],
    pub shows_settings: bool,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            version: VERSION,
            theme: ThemeChoice::System,
            zoom: 1.0,
            type_paths: false,
            recent: Vec::new(),
            round: Vec::new(),
            plugins: Choices::default(),
            program: Program::default(),
            window_size: FIRST_WINDOW_SIZE,
            shows_settings: false,
        }
    }
}

impl Preferences {
    pub fn parse(source: &str) -> Result<Self, ParseError> {
        let parsed: Self = ron::from_str(source).map_err(|error| ron_error(&error))?;
        let is_sized = parsed.window_size.iter().all(|side| WINDOW_SIDES.contains(side));
        Ok(Self {
            version: VERSION,
            window_size: if is_sized { parsed.window_size } else { FIRST_WINDOW_SIZE },
            zoom: if (0.2..=5.0).contains(&parsed.zoom) { parsed.zoom } else { 1.0 },
            ..parsed
        })
    }

    /// What is stored now, if it can be read. Nothing is reported or set aside.
    pub fn stored(home: &Path) -> Option<Self> {
        Self::parse(&text::decode(&files::read(&home.join(FILE)).ok()?)).ok()
    }

    pub fn to_ron(&self) -> String {
        // RON cannot spell a path that is not Unicode; such a path is simply not remembered.
        let mut plain = self.clone();
        plain.recent.retain(|path| path.to_str().is_some());
        plain.round.retain(|path| path.to_str().is_some());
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
        adopt(&mut self.window_size, before.window_size, now.window_size);
        adopt(&mut self.shows_settings, before.shows_settings, now.shows_settings);
        adopt(&mut self.type_paths, before.type_paths, now.type_paths);
        adopt_set(&mut self.plugins.added, &before.plugins.added, &now.plugins.added);
        adopt_set(&mut self.plugins.disabled, &before.plugins.disabled, &now.plugins.disabled);
        adopt_set(&mut self.plugins.suspects, &before.plugins.suspects, &now.plugins.suspects);
        if before.program != now.program {
            self.program.clone_from(&now.program);
        }
        if before.round != now.round {
            self.round.clone_from(&now.round);
        }
        if let Some(latest) =
            now.recent.first().filter(|&latest| before.recent.first() != Some(latest))
        {
            self.note_recent(latest.clone());
        }
        self
    }
}
