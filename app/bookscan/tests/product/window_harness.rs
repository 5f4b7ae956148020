//! Drives the window by its accessible names, as a screen reader would.

use std::path::PathBuf;

use bookscan_gui::{App, Environment};
use bookscan_plugin_host::folders::SearchPath;
use egui::accesskit::Role;
use egui::{Key, Modifiers};
use egui_kittest::Harness;
use egui_kittest::kittest::{NodeT, Queryable};

use crate::sandbox::{PROGRAM, Sandbox, eventually};

pub struct Window<'a> {
    pub harness: Harness<'static, App>,
    sandbox: &'a Sandbox,
}

impl<'a> Window<'a> {
    pub fn open(sandbox: &'a Sandbox, files: &[&str]) -> Self {
        Self::of_size(sandbox, files, [1024.0, 700.0])
    }

    pub fn of_size(sandbox: &'a Sandbox, files: &[&str], size: [f32; 2]) -> Self {
        let search_path = SearchPath {
            beside_program: Some(sandbox.path("bin")),
            dedicated: vec![sandbox.path("home/plugins")],
        };
        let environment = Environment {
            program: PROGRAM.into(),
            home: Some(sandbox.path("home")),
            search_path,
            native_dialogs: false,
            takes_drops: true,
        };
        let files: Vec<PathBuf> = files.iter().map(|name| sandbox.path(name)).collect();
        let expects_instance = !files.is_empty();
        let builder = Harness::builder().with_size(size).with_step_dt(0.05).with_max_steps(200);
        let mut window = Self {
            harness: builder
                .build_eframe(|creation| App::new(&creation.egui_ctx, environment, files)),
            sandbox,
        };
        if expects_instance {
            window.until("an instance", |window| !window.text().contains("Open a folder…"));
        }
        window
    }

    /// Opens the settings panel, which then stays open across restarts.
    pub fn show_settings(&mut self) {
        self.click("Settings");
        self.see("Settings for");
    }

    pub fn context(&self) -> &egui::Context {
        &self.harness.ctx
    }

    /// All text in the window.
    pub fn text(&self) -> String {
        let nodes = self.harness.root().children_recursive().map(|node| node.accesskit_node());
        // A label repeats its text in a child.
        nodes
            .filter(|node| node.role() != Role::TextRun)
            .flat_map(|node| node.label().into_iter().chain(node.value()))
            .collect::<Vec<_>>()
            .join(" | ")
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, condition: impl Fn(&Self) -> bool) {
        let came = eventually(|| {
            self.harness.step();
            condition(self)
        });
        assert!(came, "waited for {what}; the window says: {}", self.text());
        self.settle();
    }

    /// Lets layouts finish, and has kittest check that every control has a name.
    fn settle(&mut self) {
        self.harness.run_steps(3);
        self.harness.check_accessibility();
    }

    #[track_caller]
    pub fn see(&mut self, words: &str) {
        self.until(words, |window| window.text().contains(words));
    }

    /// The last enabled control with a name, so that a dialog's comes before the window's.
    fn control<'b>(&'b self, name: &'b str) -> Option<egui_kittest::Node<'b>> {
        let is_control = |node: &egui_kittest::Node| {
            node.accesskit_node().role() != Role::Label && !node.accesskit_node().is_disabled()
        };
        self.harness.query_all_by_label(name).rfind(is_control)
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) {
        self.until(name, |window| window.control(name).is_some());
        self.control(name).unwrap().click_accesskit();
        self.settle();
    }

    /// Clicks each in turn, as for a menu and its item.
    #[track_caller]
    pub fn choose<const N: usize>(&mut self, names: [&str; N]) {
        names.into_iter().for_each(|name| self.click(name));
    }

    #[track_caller]
    pub fn value(&self, name: &str) -> String {
        self.control(name).and_then(|control| control.value()).unwrap_or_default()
    }

    /// Replaces what a field or a number holds.
    #[track_caller]
    pub fn enter(&mut self, name: &str, text: &str) {
        self.until(name, |window| window.control(name).is_some());
        self.control(name).unwrap().focus();
        self.settle();
        self.shortcut(Key::A);
        self.harness.event(egui::Event::Text(text.into()));
        self.settle();
        if !text.contains('\n') {
            self.harness.key_press(Key::Enter);
            self.settle();
        }
    }

    pub fn shortcut(&mut self, key: Key) {
        self.harness.key_press_modifiers(Modifiers::COMMAND, key);
        self.settle();
    }

    /// Answers the question for a path.
    #[track_caller]
    pub fn give_path(&mut self, name: &str) {
        self.enter("Path", &self.sandbox.path(name).to_string_lossy());
    }

    #[track_caller]
    pub fn save_submission(&mut self, name: &str) {
        self.click("Save submission");
        self.give_path(name);
        self.see(&format!("{name}, which scores"));
    }

    pub fn drop_file(&mut self, name: &str) {
        #[derive(Debug)]
        struct Dropped(PathBuf);
        impl egui::DroppedFile for Dropped {
            fn path(&self) -> &std::path::Path {
                &self.0
            }

            fn bytes(&self) -> Result<Vec<u8>, String> {
                std::fs::read(&self.0).map_err(|error| error.to_string())
            }
        }
        self.harness
            .input_mut()
            .dropped_files
            .push(std::sync::Arc::new(Dropped(self.sandbox.path(name))));
        self.settle();
    }
}
