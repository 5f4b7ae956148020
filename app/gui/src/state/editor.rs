//! The settings, as a value and as RON text, kept in step.

use bookscan_engine::settings::{MoveValue, Settings, settable};
use bookscan_model::read::ParseError;
use bookscan_plugin_api::host::OperatorSource;

pub struct Editor {
    settings: Settings,
    pub text: String,
    /// While the text is wrong, the settings are those of its last good version.
    pub error: Option<ParseError>,
    /// What Reset, Paper or a loaded file replaced, until the next change.
    pub replaced: Option<Settings>,
    is_unstored: bool,
}

impl Editor {
    pub fn new(settings: Settings) -> Self {
        let text = settings.to_ron(&[], false);
        Self { text, settings, error: None, replaced: None, is_unstored: false }
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// Replaces the settings, and rewrites the text.
    pub fn set(&mut self, settings: Settings, loaded: &[OperatorSource]) {
        self.is_unstored |= settings != self.settings;
        (self.text, self.settings, self.error) = (settings.to_ron(loaded, false), settings, None);
    }

    /// Replaces all settings at once, in a way that can be undone.
    pub fn replace(&mut self, settings: Settings, loaded: &[OperatorSource]) {
        if settings != self.settings {
            self.replaced = Some(self.settings.clone());
        }
        self.set(settings, loaded);
    }

    /// Adopts the defaults or a preset. Values for plugins that are absent are kept.
    pub fn adopt_preset(&mut self, mut preset: Settings, loaded: &[OperatorSource]) {
        preset.plugin_moves.clone_from(&self.settings.plugin_moves);
        preset.plugin_moves.retain(|name, _| loaded.iter().all(|source| source.name != *name));
        self.replace(preset, loaded);
    }

    /// Follows a change of the text.
    pub fn set_text(&mut self, text: String, loaded: &[OperatorSource]) {
        (self.text, self.replaced) = (text, None);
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
fn without_defaults(mut settings: Settings, loaded: &[OperatorSource]) -> Settings {
    for source in loaded {
        let Some(values) = settings.plugin_moves.get_mut(&source.name) else { continue };
        for parameter in settable(source) {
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
