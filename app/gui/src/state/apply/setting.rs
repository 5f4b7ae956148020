//! Changes, loads and saves the settings.

use std::path::PathBuf;

use bookscan_engine::settings::Settings;

use crate::state::action::SettingsAction;
use crate::state::dialogs::Purpose;
use crate::state::whole::State;
use crate::tasks::Event;
use crate::tasks::writing::Export;

impl State {
    pub(super) fn apply_to_settings(&mut self, action: SettingsAction) {
        let (editor, loaded) = (&mut self.editor, self.plugins.operators());
        match action {
            SettingsAction::TogglePanel => self.show_settings(!self.shows_settings()),
            SettingsAction::Set(settings) => {
                editor.replaced = None;
                editor.set(*settings, &loaded);
            }
            SettingsAction::SetText(text) => editor.set_text(text, &loaded),
            SettingsAction::Replace(settings) => {
                self.show_settings(true);
                self.replace_settings(*settings, "The next run uses these settings.");
            }
            SettingsAction::Reset => {
                let Settings { algorithm, plugin_algorithm, .. } = editor.settings().clone();
                editor.adopt_preset(
                    Settings { algorithm, plugin_algorithm, ..Settings::default() },
                    &loaded,
                );
            }
            SettingsAction::Paper => {
                editor.adopt_preset(Settings::paper(editor.settings().algorithm), &loaded);
            }
            SettingsAction::Undo => {
                if let Some(before) = editor.replaced.take() {
                    editor.set(before, &loaded);
                }
            }
            SettingsAction::Save => {
                let export = Export::text("settings.ron", editor.settings().to_ron(&loaded, true));
                self.choose_path(Purpose::Export(export));
            }
        }
    }

    fn show_settings(&mut self, is_shown: bool) {
        self.preferences.shows_settings = is_shown;
        if self.shows_inspector() {
            self.inspection.deselect();
        }
    }

    pub(super) fn replace_settings(&mut self, settings: Settings, news: &str) {
        self.editor.replace(settings, &self.plugins.operators());
        self.notices.info(news);
    }

    pub(super) fn load_settings(&mut self, path: PathBuf) {
        let loaded = self.plugins.operators();
        self.tasks.attempt("Reading the settings", move || {
            Settings::read(&path, &loaded).map(|settings| Event::SettingsRead(Box::new(settings)))
        });
    }
}
