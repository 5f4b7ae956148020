//! The colours of every chart: Okabe and Ito's, which colour-blind eyes can tell apart.

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// A colour by name, so that it can suit a light or a dark page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "they are named for what they look like")]
pub enum Colour {
    Blue,
    Orange,
    Green,
    Purple,
    Red,
    Sky,
    Olive,
    Grey,
    /// Barely apart from the page.
    Faint,
    /// A blue from 0, the weakest, to [`Colour::STRONGEST_SHADE`].
    Shade(u8),
}

impl Colour {
    /// Eyes tell few more shades apart, and with few, neighbouring cells can be drawn as one.
    pub const STRONGEST_SHADE: u8 = 15;

    /// The shade for a share from 0 to 1.
    pub fn shade(share: f64) -> Self {
        Self::Shade((share.clamp(0.0, 1.0) * f64::from(Self::STRONGEST_SHADE)).round() as u8)
    }

    /// A colour for each of several series.
    pub fn of_series(index: usize) -> Self {
        use Colour::{Blue, Green, Grey, Olive, Orange, Purple, Red, Sky};
        let colours = [Blue, Orange, Green, Purple, Red, Sky, Olive, Grey];
        colours[index % colours.len()]
    }

    /// Its value on a dark or a light page.
    pub fn rgb(self, is_dark: bool) -> Rgb {
        let (on_dark, on_light) = match self {
            Self::Blue => ([86, 180, 233], [0, 114, 178]),
            Self::Orange => ([230, 159, 0], [214, 140, 0]),
            Self::Green => ([40, 195, 150], [0, 125, 90]),
            Self::Purple => ([214, 135, 180], [180, 90, 140]),
            Self::Red => ([240, 100, 50], [200, 70, 0]),
            Self::Sky => ([175, 220, 245], [86, 180, 233]),
            Self::Olive => ([230, 220, 80], [140, 130, 10]),
            Self::Grey => ([125, 125, 125], [150, 150, 150]),
            Self::Faint => ([42, 42, 42], [230, 230, 230]),
            Self::Shade(level) => {
                let share = f32::from(level) / f32::from(Self::STRONGEST_SHADE);
                (
                    mix([24, 58, 104], [185, 232, 255], share),
                    mix([190, 222, 245], [4, 42, 105], share),
                )
            }
        };
        if is_dark { on_dark } else { on_light }
    }
}

pub fn mix(from: Rgb, to: Rgb, share: f32) -> Rgb {
    std::array::from_fn(|at| {
        (f32::from(from[at]) * (1.0 - share) + f32::from(to[at]) * share) as u8
    })
}
