//! The settings, as a value and as RON text, kept in step.

use std::path::PathBuf;

use bookscan_engine::moves::weight_parameter;
use bookscan_engine::settings::{MoveValue, Settings};
use bookscan_model::read::ParseError;
use bookscan_plugin_api::host::MoveSource;

use super::{FileMode, FileRequest, State};

pub struct Editor {
    settings: Settings,
    pub text: String,
    /// While the text is wrong, the settings are those of its last good version.
    pub error: Option<ParseError>,
    is_unstored: bool,
}

impl Editor {
    pub fn new(settings: Settings) -> Self {
        Self { text: settings.to_ron(&[], false), settings, error: None, is_unstored: false }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Replaces the settings, and rewrites the text.
    pub fn set(&mut self, settings: Settings, loaded: &[MoveSource]) {
        self.is_unstored |= settings != self.settings;
        (self.text, self.settings, self.error) = (settings.to_ron(loaded, false), settings, None);
    }

    /// Lets a form change a copy, and adopts the copy if it did.
    pub fn edit(&mut self, loaded: &[MoveSource], form: impl FnOnce(&mut Settings)) {
        let mut copy = self.settings.clone();
        form(&mut copy);
        if copy != self.settings {
            self.set(copy, loaded);
        }
    }

    /// Follows a change of the text.
    pub fn parse(&mut self, loaded: &[MoveSource]) {
        match Settings::from_ron(&self.text, loaded) {
            Ok(settings) => {
                (self.settings, self.error, self.is_unstored) =
                    (without_defaults(settings, loaded), None, true)
            }
            Err(error) => self.error = Some(error),
        }
    }

    /// The text to store, if the settings have changed since it was last taken.
    pub fn take_unstored(&mut self) -> Option<String> {
        std::mem::take(&mut self.is_unstored).then(|| self.settings.to_ron(&[], true))
    }
}

/// The text spells out plugins' defaults. Keeping them would pin them against the next rebuild.
fn without_defaults(mut settings: Settings, loaded: &[MoveSource]) -> Settings {
    for source in loaded {
        let Some(values) = settings.plugin_moves.get_mut(&source.name) else { continue };
        for parameter in source.parameters.iter().chain([&weight_parameter(source)]) {
            if values.get(&parameter.name)
                == Some(&MoveValue::of(parameter.kind, parameter.default))
            {
                values.remove(&parameter.name);
            }
        }
    }
    settings.plugin_moves.retain(|_, values| !values.is_empty());
    settings
}

impl State {
    /// Adopts the defaults or a preset. Values for plugins that are absent are kept.
    pub fn adopt_preset(&mut self, mut preset: Settings) {
        let loaded = self.plugins.moves();
        preset.plugin_moves.clone_from(&self.editor.settings.plugin_moves);
        preset.plugin_moves.retain(|name, _| loaded.iter().all(|source| source.name != *name));
        self.editor.set(preset, &loaded);
    }

    pub fn choose_settings(&mut self) {
        self.ask_for_file(FileRequest::new("Load settings", FileMode::Open, Self::load_settings));
    }

    pub fn load_settings(&mut self, path: PathBuf) {
        let loaded = self.plugins.moves();
        self.background.attempt(
            "Reading the settings",
            move || Settings::read(&path, &loaded),
            |state, settings| {
                state.editor.set(settings, &state.plugins.moves());
                state.notices.info("Loaded the settings.");
            },
        );
    }

    pub fn save_settings(&mut self) {
        let text = self.editor.settings.to_ron(&self.plugins.moves(), true);
        self.export("settings.ron".into(), move |out| out.write_all(text.as_bytes()));
    }
}
