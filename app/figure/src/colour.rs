//! The colours of every chart, named for what they mean. Each has one meaning, and the meanings have
//! Okabe and Ito's colours, which colour-blind eyes can tell apart.

/// Red, green and blue.
pub type Rgb = [u8; 3];

/// The colours of runs, solvers and folders, on a dark and on a light page. They differ in lightness
/// as well as in hue, and none is the colour of a meaning.
const SERIES: [(Rgb, Rgb); Colour::SERIES] = [
    ([90, 225, 225], [0, 160, 170]),
    ([150, 115, 255], [95, 50, 190]),
    ([205, 170, 135], [130, 80, 35]),
    ([255, 70, 190], [215, 20, 135]),
    ([165, 220, 60], [120, 175, 20]),
    ([215, 205, 255], [30, 40, 105]),
    ([255, 190, 185], [240, 135, 130]),
    ([95, 150, 80], [25, 75, 30]),
];

/// A colour by its meaning, so that it can suit a light or a dark page.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Colour {
    /// Points that a schedule has, and an instance's own figures.
    Scored,
    /// The same, from 0, the fewest, to [`Colour::STRONGEST_SHADE`].
    Shade(u8),
    /// A rise, an added library, or an optimum.
    Gained,
    /// A fall, a dropped library, waste, or an error.
    Lost,
    /// The choice of books.
    Books,
    /// The order of the libraries.
    Order,
    /// The choice of libraries.
    Libraries,
    /// What nothing can pass: the bound, or the deadline.
    Limit,
    /// What earns no points: a signup, a missed book, the rest of the way.
    Neutral,
    /// Empty slots, barely apart from the page.
    Faint,
    /// A run, a solver or a folder, by [`Colour::of_series`].
    Series(u8),
    /// The same, for its lesser curve.
    PaleSeries(u8),
}

impl Colour {
    /// Eyes tell few more shades apart, and with few, neighbouring cells can be drawn as one.
    pub const STRONGEST_SHADE: u8 = 15;

    /// So many series have colours of their own.
    pub const SERIES: usize = 8;

    /// The shade for a share from 0 to 1.
    pub fn shade(share: f64) -> Self {
        Self::Shade((share.clamp(0.0, 1.0) * f64::from(Self::STRONGEST_SHADE)).round() as u8)
    }

    /// A colour for each of several runs, solvers or folders.
    pub fn of_series(index: usize) -> Self {
        Self::Series((index % SERIES.len()) as u8)
    }

    /// A series' paler self.
    #[must_use]
    pub fn paler(self) -> Self {
        if let Self::Series(index) = self { Self::PaleSeries(index) } else { self }
    }

    /// Its value on a dark or a light page.
    pub fn rgb(self, is_dark: bool) -> Rgb {
        let (on_dark, on_light) = match self {
            Self::Scored => ([86, 180, 233], [0, 114, 178]),
            Self::Gained => ([40, 195, 150], [0, 125, 90]),
            Self::Lost => ([240, 100, 50], [200, 70, 0]),
            Self::Books => ([214, 135, 180], [180, 90, 140]),
            Self::Order => ([235, 225, 90], [140, 130, 10]),
            Self::Libraries => ([230, 159, 0], [230, 159, 0]),
            Self::Limit => ([235, 235, 235], [30, 30, 30]),
            Self::Neutral => ([135, 135, 135], [150, 150, 150]),
            Self::Faint => ([52, 52, 52], [226, 226, 226]),
            Self::Series(index) => SERIES[usize::from(index) % SERIES.len()],
            Self::PaleSeries(index) => {
                let [on_dark, on_light] =
                    [true, false].map(|is_dark| Self::Series(index).rgb(is_dark));
                (mix(on_dark, [0; 3], 0.5), mix(on_light, [255; 3], 0.55))
            }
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

#[cfg(test)]
mod tests {
    use super::Colour::{self, Books, Gained, Libraries, Limit, Lost, Neutral, Order, Scored};

    #[test]
    fn no_two_meanings_and_no_two_runs_look_alike() {
        let meanings = [Scored, Gained, Lost, Books, Order, Libraries, Limit, Neutral];
        let all: Vec<Colour> =
            meanings.into_iter().chain((0..Colour::SERIES).map(Colour::of_series)).collect();
        for is_dark in [true, false] {
            for (index, one) in all.iter().enumerate() {
                for other in &all[..index] {
                    let channels = one.rgb(is_dark).into_iter().zip(other.rgb(is_dark));
                    let distance: u32 = channels.map(|(a, b)| u32::from(a.abs_diff(b))).sum();
                    assert!(distance >= 50, "{one:?} and {other:?}, dark: {is_dark}");
                }
            }
        }
    }
}
