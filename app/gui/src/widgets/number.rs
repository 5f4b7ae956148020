//! A field for a number. The value follows the text while that can be read. If it cannot, the text
//! is marked for a while, and the value is what it was before the typing began.

use std::ops::RangeInclusive;

use egui::{Align2, Key, Response, TextEdit, Ui};

pub use super::typed_number::Unit;
use super::typed_number::{Number, NumberError};
use crate::theme::ROW_HEIGHT;

/// A faulty text stays for this many seconds after the field is left. Then the value shows again.
const FAULT_LASTS: f64 = 6.0;

/// A type that a field can hold.
pub trait Numeric: Copy + PartialOrd {
    const UNIT: Unit;
    fn to_number(self) -> Number;
    fn from_number(number: Number) -> Option<Self>;
}

impl Numeric for f64 {
    const UNIT: Unit = Unit::Real;

    fn to_number(self) -> Number {
        Number::Real(self)
    }

    fn from_number(number: Number) -> Option<Self> {
        Some(number.real())
    }
}

macro_rules! whole_numeric {
    ($($kind:ty),+) => {$(
        impl Numeric for $kind {
            const UNIT: Unit = Unit::Whole("");

            fn to_number(self) -> Number {
                Number::Whole(self as i128)
            }

            fn from_number(number: Number) -> Option<Self> {
                if let Number::Whole(whole) = number { whole.try_into().ok() } else { None }
            }
        }
    )+};
}

whole_numeric!(u16, u32, u64, usize, i64);

/// The text while it differs from the value's own.
#[derive(Clone)]
struct Typing {
    text: String,
    before: Number,
    /// The value that this text led to. If that changes by other means, the text is stale.
    value: Number,
    error: Option<NumberError>,
    /// When the field last had the focus, on egui's clock.
    focused_at: f64,
}

pub struct NumberField<'a, T> {
    name: &'a str,
    value: &'a mut T,
    range: RangeInclusive<T>,
    unit: Unit,
    width: f32,
}

impl<'a, T: Numeric> NumberField<'a, T> {
    /// `name` is for screen readers, and must be unique in its view.
    pub fn new(name: &'a str, value: &'a mut T, range: RangeInclusive<T>) -> Self {
        Self { name, value, range, unit: T::UNIT, width: 76.0 }
    }

    pub fn unit(self, unit: Unit) -> Self {
        Self { unit, ..self }
    }

    /// Without separators, as suits an id.
    pub fn plain(self) -> Self {
        self.unit(Unit::Id)
    }

    pub fn width(self, width: f32) -> Self {
        Self { width, ..self }
    }

    fn read(&self, text: &str) -> Result<T, NumberError> {
        let limit = |limit: &T| self.unit.show(limit.to_number()).replace("no limit", "0");
        let value =
            T::from_number(self.unit.read(text)?).filter(|value| self.range.contains(value));
        value.ok_or_else(|| {
            NumberError::OutOfRange(limit(self.range.start()), limit(self.range.end()))
        })
    }

    pub fn ui(self, ui: &mut Ui) -> Response {
        let (id, now) = (ui.scope_id().with(self.name), self.value.to_number());
        let typing =
            ui.data(|data| data.get_temp::<Typing>(id)).filter(|typing| typing.value == now);
        let mut typing = typing.unwrap_or(Typing {
            text: self.unit.show(now),
            before: now,
            value: now,
            error: None,
            focused_at: 0.0,
        });
        let fault = ui.visuals().error_fg_color;
        let field = TextEdit::singleline(&mut typing.text)
            .id(id)
            .align(Align2::RIGHT_CENTER)
            .text_color_opt(typing.error.as_ref().map(|_| fault));
        let response = ui.add_sized([self.width, ROW_HEIGHT], field).accessible_name(self.name);
        if response.gained_focus() {
            select_all(ui, id, &typing.text);
        }
        let is_escaped = response.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape));
        if response.changed() || is_escaped {
            let read = self.read(&typing.text);
            typing.error = read.clone().err().filter(|_| !is_escaped);
            let value = read.ok().filter(|_| !is_escaped).or(T::from_number(typing.before));
            *self.value = value.unwrap_or(*self.value);
            typing.value = self.value.to_number();
        }
        if let Some(error) = &typing.error {
            ui.painter().rect_stroke(response.rect, 3.0, (1.5, fault), egui::StrokeKind::Inside);
            if !response.has_focus() || !typing.text.is_empty() {
                let text = format!("{error}. {} stays in use.", self.unit.show(typing.before));
                note_below(ui, id, &response, text);
            }
        }
        let now = ui.input(|input| input.time);
        if response.has_focus() {
            typing.focused_at = now;
        }
        let left = typing.focused_at + FAULT_LASTS - now;
        let is_kept = response.has_focus() || (typing.error.is_some() && left > 0.0);
        if typing.error.is_some() {
            ui.ctx().request_repaint_after_secs(left.max(0.0) as f32);
        }
        ui.data_mut(|data| {
            if is_kept {
                data.insert_temp(id, typing);
            } else {
                data.remove::<Typing>(id);
            }
        });
        response
    }
}

fn select_all(ui: &Ui, id: egui::Id, text: &str) {
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    let [start, end] = [0, text.chars().count()].map(egui::text::CCursor::new);
    state.cursor.set_char_range(Some(egui::text::CCursorRange::two(start, end)));
    state.store(ui.ctx(), id);
}

/// Floats, so that no control moves when it appears.
fn note_below(ui: &Ui, id: egui::Id, field: &Response, text: String) {
    if !ui.is_rect_visible(field.rect) {
        return;
    }
    let area = egui::Area::new(id.with("fault")).order(egui::Order::Tooltip).interactable(false);
    let area =
        area.accessible_name("Fault").fixed_pos(field.rect.left_bottom() + egui::vec2(0.0, 2.0));
    area.show(ui.ctx(), |ui| {
        egui::Frame::popup(ui.style()).show(ui, |ui| {
            ui.set_max_width(220.0);
            ui.colored_label(ui.visuals().error_fg_color, text);
        });
    });
}
