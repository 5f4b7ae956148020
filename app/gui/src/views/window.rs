//! The window's layout: the toolbar, the status bar, the rail at the left, the page, and the inspector
//! or the settings at the right.

use std::cell::RefCell;

use egui::{CentralPanel, Frame, Margin, Panel, RichText, ScrollArea, Ui, Vec2};

use super::scene::Scene;
use super::shortcuts::{self, TABS};
use super::{
    dialogs, experiments, history, inspector, instance, plugins, rail, run, scoreboard, settings,
    solution, status, toolbar, validate, welcome,
};
use crate::state::{Action, Document, FileAction, Page, State};
use crate::widgets::focus::{focus_ring_ui, scrolling_ui};
use crate::widgets::{box_ui, empty_ui, rest_of_row_ui};

const RAIL_WIDTH: f32 = 228.0;
const LEAST_RAIL_WIDTH: f32 = 150.0;
const SIDE_WIDTH: f32 = 296.0;

/// A page is laid out at this size at least. With less room, the rail gives way, and then the page scrolls.
const LEAST_PAGE_SIZE: Vec2 = Vec2::new(470.0, 440.0);
const PAGE_MARGINS: f32 = 16.0;
const TAB_SIZE: [f32; 2] = [76.0, 24.0];

#[derive(Default)]
pub struct Views {
    /// The instance that `of_instance` belongs to.
    fingerprint: Option<String>,
    of_instance: InstanceViews,
    scoreboard: scoreboard::ScoreboardView,
    settings: settings::SettingsView,
    experiments: experiments::ExperimentsView,
    welcome: welcome::WelcomeView,
    dialogs: dialogs::DialogView,
    title: String,
}

/// These start afresh with each instance.
#[derive(Default)]
struct InstanceViews {
    run: run::RunView,
    solution: solution::SolutionView,
    validate: validate::ValidateView,
    instance: instance::InstanceView,
    inspector: inspector::Inspector,
    plugins: plugins::PluginsView,
}

impl Views {
    pub fn window_ui(&mut self, ui: &mut Ui, state: &State) -> Vec<Action> {
        let actions = RefCell::default();
        let scene = Scene::new(state, &actions);
        if self.fingerprint != state.workspace.open {
            (self.fingerprint, self.of_instance) =
                (state.workspace.open.clone(), InstanceViews::default());
        }
        self.set_title(ui, state);
        shortcuts::handle(ui, scene);
        let dropped: Vec<_> = ui.input(|input| {
            input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect()
        });
        if !dropped.is_empty() {
            scene.send(FileAction::Open(dropped));
        }

        let bar = Frame::side_top_panel(ui.style()).inner_margin(Margin::symmetric(8, 6));
        Panel::top("toolbar").frame(bar).show(ui, |ui| toolbar::toolbar_ui(ui, scene));
        Panel::bottom("status").show(ui, |ui| status::status_ui(ui, scene));
        let has_side = state.shows_inspector() || state.shows_settings();
        let room = ui.available_width()
            - LEAST_PAGE_SIZE.x
            - PAGE_MARGINS
            - if has_side { SIDE_WIDTH } else { 0.0 };
        if room >= LEAST_RAIL_WIDTH || !has_side {
            let widths = RAIL_WIDTH.min(room).max(LEAST_RAIL_WIDTH)..=room.max(LEAST_RAIL_WIDTH);
            Panel::left("rail")
                .frame(bar)
                .default_size(RAIL_WIDTH)
                .size_range(widths)
                .show(ui, |ui| rail::rail_ui(ui, scene));
        }
        if has_side {
            let widths = SIDE_WIDTH
                ..=(ui.available_width() - LEAST_PAGE_SIZE.x - PAGE_MARGINS).max(SIDE_WIDTH);
            Panel::right("side").frame(bar).default_size(SIDE_WIDTH).size_range(widths).show(
                ui,
                |ui| match state.shows_inspector() {
                    true => self.of_instance.inspector.ui(ui, scene),
                    false => self.settings.ui(ui, scene),
                },
            );
        }
        CentralPanel::default().show(ui, |ui| {
            let (room, size) = (ui.available_size(), ui.available_size().max(LEAST_PAGE_SIZE));
            let area = ScrollArea::new([room.x < size.x, room.y < size.y])
                .id_salt("page")
                .auto_shrink(false);
            scrolling_ui(ui, area, |ui| {
                ui.set_width(size.x);
                box_ui(ui, size.y, |ui| self.page_ui(ui, scene));
            });
        });
        self.dialogs.ui(ui, scene);
        welcome::drop_target_ui(ui);
        focus_ring_ui(ui);
        actions.into_inner()
    }

    fn page_ui(&mut self, ui: &mut Ui, scene: Scene) {
        let (page, workspace) = (scene.state.page, &scene.state.workspace);
        let views = &mut self.of_instance;
        match (page, workspace.current()) {
            (Page::Experiments, _) => self.experiments.ui(ui, scene),
            (Page::History, _) => history::history_ui(ui, scene),
            (Page::Plugins, _) => views.plugins.ui(ui, scene),
            _ if workspace.documents.is_empty()
                && (page.is_of_instance() || workspace.problems.is_empty()) =>
            {
                self.welcome.ui(ui, scene)
            }
            (Page::Scoreboard, _) => self.scoreboard.ui(ui, scene),
            (_, None) => {
                empty_ui(ui, "Choose an instance", "Click one in the list at the left.", |_| {})
            }
            (_, Some(document)) => {
                tabs_ui(ui, scene, document);
                match page {
                    Page::Run => views.run.ui(ui, scene, document),
                    Page::Solution => views.solution.ui(ui, scene),
                    // Scroll positions belong to one schedule.
                    Page::Validate => {
                        drop(ui.push_id(document.selected, |ui| views.validate.ui(ui, scene)))
                    }
                    _ => views.instance.ui(ui, scene, document),
                }
            }
        }
    }

    fn set_title(&mut self, ui: &Ui, state: &State) {
        let has_new_work =
            || state.workspace.documents.iter().any(|document| document.new_work().is_some());
        let mark = match state.at_stake().next() {
            Some(_) => " (unsaved)",
            None if has_new_work() => " (not in a file)",
            None => "",
        };
        let title = match (state.workspace.current(), state.workspace.documents.len()) {
            (_, 0) => "bookscan".into(),
            (Some(document), count) if count == 1 || state.page != Page::Scoreboard => {
                format!("{}{mark} - bookscan", document.summary.name)
            }
            _ => {
                let total = bookscan_model::grouped(state.workspace.total());
                let solving = if state.solving_all().is_some() { ", solving" } else { "" };
                format!("Total {total}{solving}{mark} - bookscan")
            }
        };
        if title != self.title {
            self.title.clone_from(&title);
            ui.ctx().send_viewport_cmd(egui::ViewportCommand::Title(title));
        }
    }
}

/// The instance's name, and its tabs, which are in the same place whatever that is.
fn tabs_ui(ui: &mut Ui, scene: Scene, document: &Document) {
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        let size =
            egui::vec2(ui.available_width() - TABS.len() as f32 * (TAB_SIZE[0] + 2.0), TAB_SIZE[1]);
        ui.allocate_ui(size, |ui| {
            ui.set_min_size(size);
            rest_of_row_ui(ui, RichText::new(&document.summary.name).size(15.0).strong());
        });
        for (page, command) in TABS {
            let tab = egui::Button::selectable(
                scene.state.page == page,
                RichText::new(command.label).size(14.0),
            );
            ui.allocate_ui_with_layout(
                TAB_SIZE.into(),
                egui::Layout::centered_and_justified(egui::Direction::LeftToRight),
                |ui| command.button_ui(ui, tab, scene),
            );
        }
    });
    ui.separator();
    if let Some(note) = document.summary.namesake_note() {
        ui.add(
            egui::Label::new(RichText::new(note + ".").color(ui.visuals().warn_fg_color))
                .truncate(),
        );
    }
}
