//! A box with what another program has printed.

use egui::{Frame, Label, RichText, ScrollArea, TextStyle, Ui};

/// Fills the space that is left. If there are `problems`, they come first; otherwise the box follows
/// the end of the text.
pub fn printed_ui(ui: &mut Ui, id: &str, problems: &[String], printed: &str) {
    let colour = ui.visuals().error_fg_color;
    Frame::group(ui.style()).fill(ui.visuals().extreme_bg_color).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 0.0;
        let area = ScrollArea::both()
            .id_salt((id, problems.is_empty()))
            .auto_shrink(false)
            .min_scrolled_height(0.0);
        if problems.is_empty() {
            let (lines, height) =
                (printed.lines().collect::<Vec<_>>(), ui.text_style_height(&TextStyle::Monospace));
            area.stick_to_bottom(true).show_rows(ui, height, lines.len(), |ui, visible| {
                lines[visible].iter().for_each(|line| {
                    drop(ui.add(Label::new(RichText::new(*line).monospace()).extend()))
                });
            });
        } else {
            area.hscroll(false).show(ui, |ui| {
                let problems = problems.join("\n");
                ui.add(Label::new(RichText::new(&problems).monospace().color(colour)).wrap());
                // A failure already quotes the end of standard error.
                if !printed.lines().all(|line| problems.contains(line)) {
                    ui.add(
                        Label::new(RichText::new(format!("\nIt printed:\n{printed}")).monospace())
                            .wrap(),
                    );
                }
            });
        }
    });
}
