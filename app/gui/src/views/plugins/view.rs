//! The Plugins page's layout.

use bookscan_authoring::scaffold::Language;
use bookscan_engine::operators::built_in;
use bookscan_model::counted;
use bookscan_plugin_api::host::OperatorKind;
use bookscan_plugin_host::registry::PluginFile;
use egui::containers::menu::MenuButton;
use egui::{CollapsingHeader, Panel, ScrollArea, Ui};

use super::list::List;
use super::output::PluginOutput;
use super::step::step_ui;
use crate::state::{FileAction, Purpose};
use crate::views::page::{lead_ui, main_button};
use crate::views::scene::Scene;
use crate::views::timeline::Timeline;
use crate::widgets::focus::scrolling_ui;

/// The share of the page that a step takes.
const STEP_SHARE: f32 = 0.56;

#[derive(Default)]
pub struct PluginsView {
    list: List,
    /// For a step.
    timeline: Timeline,
    output: PluginOutput,
}

impl PluginsView {
    pub fn ui(&mut self, ui: &mut Ui, scene: Scene) {
        let state = scene.state;
        let sentence = match state.plugins.loaded().count() {
            0 => "No plugin is loaded. A new one is a small working move, operator or algorithm for you to change.".into(),
            count => format!("{} loaded. A plugin reloads whenever it is rebuilt, and the next run uses it.", counted(count, "plugin") + if count == 1 { " is" } else { " are" }),
        };
        lead_ui(ui, &sentence, |ui| {
            MenuButton::from_button(main_button("New plugin…"))
                .ui(ui, |ui| new_plugin_ui(ui, scene));
            let load = ui
                .button("Load…")
                .accessible_name("Load a plugin…")
                .on_hover_text("Loads a built plugin, which is native code with your rights");
            scene.on_click(load, FileAction::Choose(Purpose::LoadPlugin));
        });
        self.output.ui(ui);
        if let Some(stepped) = &state.plugins.step {
            let frame =
                egui::Frame::NONE.inner_margin(egui::Margin { top: 8, ..egui::Margin::ZERO });
            let panel = Panel::bottom("step")
                .frame(frame)
                .resizable(false)
                .exact_size(ui.available_height() * STEP_SHARE);
            panel.show(ui, |ui| step_ui(ui, scene, stepped, &mut self.timeline));
        }
        scrolling_ui(ui, ScrollArea::vertical().auto_shrink(false), |ui| {
            let (examples, own): (Vec<&PluginFile>, Vec<&PluginFile>) =
                state.plugins.entries.iter().partition(|entry| entry.is_example);
            self.list.entries_ui(ui, &own, scene);
            if !examples.is_empty() {
                CollapsingHeader::new("Examples")
                    .show(ui, |ui| self.list.entries_ui(ui, &examples, scene));
            }
            CollapsingHeader::new("The paper's operators").show(ui, |ui| {
                built_in().iter().for_each(|source| self.list.operator_ui(ui, source, scene))
            });
            let folder = state
                .environment
                .search_path
                .dedicated
                .first()
                .map(|folder| format!(" Those in {} load at every start.", folder.display()));
            ui.weak(format!(
                "A plugin is native code with your rights.{}",
                folder.unwrap_or_default()
            ));
        });
    }
}

fn new_plugin_ui(ui: &mut Ui, scene: Scene) {
    egui::Grid::new("new plugin").show(ui, |ui| {
        for kind in OperatorKind::ALL {
            ui.label(kind.name());
            for (language, name) in [(Language::Rust, "Rust"), (Language::C, "C")] {
                let button = ui.button(name).accessible_name(format!("New {kind} in {name}"));
                scene.on_click(button, FileAction::Choose(Purpose::NewPlugin(kind, language)));
            }
            ui.end_row();
        }
    });
}
