//! Spacing and colours, for the light and the dark theme.

use bookscan_figure::Colour;
use egui::{Color32, Context, FontId, TextStyle, Theme, Ui, vec2};

pub const ACCENT: Color32 = Color32::from_rgb(0, 106, 170);
/// The height of a control, and of a table's row.
pub const ROW_HEIGHT: f32 = 21.0;

pub fn install(context: &Context) {
    context.all_styles_mut(|style| {
        style.spacing.item_spacing = vec2(8.0, 5.0);
        style.spacing.button_padding = vec2(8.0, 3.0);
        style.spacing.interact_size.y = ROW_HEIGHT;
        style.spacing.scroll = egui::style::ScrollStyle::thin();
        style.text_styles.insert(TextStyle::Small, FontId::proportional(11.0));
        style.text_styles.insert(TextStyle::Monospace, FontId::monospace(12.0));
    });
    for (theme, text, weak, error, warning) in [
        (Theme::Dark, 215, 155, Color32::from_rgb(255, 135, 105), Color32::from_rgb(240, 185, 70)),
        (Theme::Light, 25, 95, Color32::from_rgb(185, 45, 10), Color32::from_rgb(145, 92, 0)),
    ] {
        context.style_mut_of(theme, |style| {
            let visuals = &mut style.visuals;
            visuals.widgets.noninteractive.fg_stroke.color = Color32::from_gray(text);
            visuals.widgets.inactive.fg_stroke.color = Color32::from_gray(text);
            visuals.weak_text_color = Some(Color32::from_gray(weak));
            (visuals.error_fg_color, visuals.warn_fg_color) = (error, warning);
        });
    }
    // Fields and plots are white, so they need a greyer panel to stand out from.
    context.style_mut_of(Theme::Light, |style| {
        let visuals = &mut style.visuals;
        (visuals.panel_fill, visuals.window_fill) =
            (Color32::from_gray(241), Color32::from_gray(243));
        visuals.widgets.inactive.weak_bg_fill = Color32::from_gray(221);
        visuals.widgets.inactive.bg_fill = Color32::from_gray(214);
        visuals.selection.stroke.color = Color32::from_rgb(0, 45, 80);
        visuals.faint_bg_color = Color32::from_gray(250);
    });
}

/// A chart's colour in the current theme.
pub fn paint(ui: &Ui, colour: Colour) -> Color32 {
    let [red, green, blue] = colour.rgb(ui.visuals().dark_mode);
    Color32::from_rgb(red, green, blue)
}

/// Black or white, whichever can be read on a colour.
pub fn ink_on(fill: Color32) -> Color32 {
    if fill.intensity() > 0.55 { Color32::from_gray(15) } else { Color32::WHITE }
}
