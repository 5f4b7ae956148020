//! Spacing and colours. Series use the Okabe-Ito palette, which colour-blind eyes can tell apart.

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

#[derive(Clone, Copy)]
pub struct Palette {
    pub blue: Color32,
    pub orange: Color32,
    pub green: Color32,
    pub red: Color32,
    pub purple: Color32,
    pub grey: Color32,
}

impl Palette {
    pub fn of(ui: &Ui) -> Self {
        let pick = |[r, g, b]: [u8; 3], [x, y, z]: [u8; 3]| match ui.visuals().dark_mode {
            true => Color32::from_rgb(r, g, b),
            false => Color32::from_rgb(x, y, z),
        };
        Self {
            blue: pick([86, 180, 233], [0, 114, 178]),
            orange: pick([230, 159, 0], [214, 140, 0]),
            green: pick([40, 195, 150], [0, 125, 90]),
            red: pick([240, 115, 50], [200, 80, 0]),
            purple: pick([214, 135, 180], [180, 90, 140]),
            grey: pick([125, 125, 125], [150, 150, 150]),
        }
    }

    pub fn series(&self, index: usize) -> Color32 {
        [self.blue, self.orange, self.green, self.purple, self.red, self.grey][index % 6]
    }
}
