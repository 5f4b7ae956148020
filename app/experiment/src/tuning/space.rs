//! The settings that a tuner may vary, and how it draws them.

use bookscan_engine::operators::built_in;
use bookscan_engine::settings::{
    ALL_CONSTRUCTIONS, Algorithm, FIELDS, MoveValue, Settings, SettingsError, Slot, settable,
};
use bookscan_plugin_api::host::{Kind, OperatorKind, OperatorSource};
use rand::RngExt;
use rand::rngs::Xoshiro256PlusPlus as Random;

use super::dimension::{Dimension, Domain};

/// Each setting is varied for the algorithms that use it. These ranges hold the paper's values.
const DEFAULT_RANGES: [&str; 23] = [
    "construction.alpha=0.2..2.5",
    "construction.beta=0..1",
    "construction.rcl_size=0.005..0.3",
    "moves.replace_library=0..100",
    "moves.shuffle_segment=0..100",
    "moves.swap_signed=0..100",
    "moves.exchange_books=0..100",
    "moves.replace_last_book=0..100",
    "moves.insert_library=0..100",
    "moves.shuffle_length=2..20",
    "moves.shuffle_all=false,true",
    "moves.adaptive=false,true",
    "polish=false,true",
    "ils.patience=100..20000",
    "ils.accept_worse=0..0.5",
    "ils.perturbation=0.02..0.8",
    "ils.restart_after=10..1000",
    "ga.population=4..200",
    "ga.tournament=2..20",
    "ga.elites=0..4",
    "ga.crossover_probability=0..1",
    "ga.mutation_probability=0..1",
    "ga.climb_tries=50..5000",
];
/// A neighbour differs in about so many settings, so that a gain is not lost among other changes.
const CHANGES_PER_NEIGHBOUR: f64 = 4.0;

/// Why a range cannot be used.
#[derive(Debug, thiserror::Error)]
pub enum RangeError {
    /// It cannot be read.
    #[error("a range looks like alpha=0.5..2, construction=sorted,grasp or beta=0.1, not {0}")]
    Shape(String),
    /// The settings refuse its name or a value.
    #[error(transparent)]
    Refused(#[from] SettingsError),
    /// It names a setting that makes no difference.
    #[error("{0} is not a setting that can be tuned for this algorithm")]
    Unused(String),
    /// All is fixed, or the algorithm has no settings.
    #[error(
        "there is nothing to tune; choose ils, ga or a plugin's algorithm that has parameters, and leave some range open"
    )]
    NothingToTune,
}

/// The settings that vary, each with its range.
#[derive(Debug, Clone)]
pub struct Space {
    dimensions: Vec<Dimension>,
    loaded: Vec<OperatorSource>,
}

impl Space {
    /// The default ranges for the algorithm of `start`, with the user's `ranges` in their places. If
    /// `only` is set, nothing else varies.
    pub fn new(
        start: &Settings,
        loaded: Vec<OperatorSource>,
        ranges: &[String],
        only: bool,
    ) -> Result<Self, RangeError> {
        let mut space = Self { dimensions: Vec::new(), loaded };
        let is_the_papers = matches!(start.algorithm, Algorithm::Ils | Algorithm::Ga);
        if is_the_papers {
            let of_kind =
                built_in().into_iter().filter(|one| one.kind == OperatorKind::Construction);
            let names: Vec<String> =
                [ALL_CONSTRUCTIONS.into()].into_iter().chain(of_kind.map(|one| one.name)).collect();
            let construction = format!("operators.construction={}", names.join(","));
            space.dimensions = DEFAULT_RANGES
                .into_iter()
                .chain([&*construction])
                .filter_map(|range| space.parse(range, start).ok())
                .collect();
        }
        for source in space.loaded.iter().filter(|source| {
            start.uses(source) && (is_the_papers || source.kind == OperatorKind::Algorithm)
        }) {
            space.dimensions.extend(
                source
                    .parameters
                    .iter()
                    .map(|parameter| Dimension::of_parameter(source, parameter)),
            );
        }
        let mut own = Vec::new();
        for range in ranges {
            let dimension = space.parse(range.trim(), start)?;
            space.dimensions.retain(|other| other.path != dimension.path);
            own.push(dimension);
        }
        space.dimensions.retain(|_| !only);
        space.dimensions.extend(own);
        let varies = |dimension: &Dimension| match &dimension.domain {
            Domain::Numbers { low, high, .. } => low < high,
            Domain::Choices(choices) => choices.len() > 1,
        };
        if space.dimensions.iter().any(varies) { Ok(space) } else { Err(RangeError::NothingToTune) }
    }

    /// `NAME=LOW..HIGH`, `NAME=A,B,C`, or a bare name for its default range.
    fn parse(&self, range: &str, start: &Settings) -> Result<Dimension, RangeError> {
        let Some((name, values)) = range.split_once('=') else {
            let is_meant =
                |one: &&Dimension| one.path == range || one.path.ends_with(&format!(".{range}"));
            return self
                .dimensions
                .iter()
                .find(is_meant)
                .cloned()
                .ok_or_else(|| RangeError::Unused(range.into()));
        };
        let (name, ends) = (name.trim(), values.split_once(".."));
        let values: Vec<&str> = ends
            .map_or(values.split(',').collect(), |(low, high)| vec![low, high])
            .into_iter()
            .map(str::trim)
            .collect();
        let mut tried = start.clone();
        for value in &values {
            tried.set_among(name, value, &self.loaded)?;
            tried.validate()?;
            self.loaded.iter().try_for_each(|source| tried.configure_loaded(source).map(drop))?;
        }
        let (path, is_whole) =
            self.resolve(name, values[0], start).ok_or_else(|| RangeError::Unused(name.into()))?;
        let domain = match ends {
            None => Domain::Choices(values.into_iter().map(String::from).collect()),
            Some(_) => match (values[0].parse::<f64>(), values[1].parse()) {
                (Ok(low), Ok(high)) if low <= high => Domain::Numbers { low, high, is_whole },
                _ => return Err(RangeError::Shape(range.into())),
            },
        };
        Ok(Dimension { path, domain })
    }

    /// A setting's full name, and whether it takes whole numbers. `None` if it is not one to tune.
    fn resolve(&self, name: &str, value: &str, start: &Settings) -> Option<(String, bool)> {
        let mut fields =
            FIELDS.iter().filter(|field| field.path == name || field.section_and_name().1 == name);
        // `perturbation` is both an operator and a share.
        if let Some(field) = fields.rfind(|field| start.clone().set(field.path, value).is_ok()) {
            let is_of_a_run = field.path.starts_with("stop.")
                || ["algorithm", "seed", "threads"].contains(&field.path);
            let is_whole = matches!((field.slot)(&mut start.clone()), Slot::Whole(..));
            return (field.is_used_by(start.algorithm) && !is_of_a_run)
                .then(|| (field.path.into(), is_whole));
        }
        let name = name.trim_start_matches("plugin_moves.").trim_start_matches("moves.");
        let (operator, parameter) = name.split_once('.').unwrap_or((name, "weight"));
        let source = self.loaded.iter().find(|source| source.name == operator)?;
        let is_whole =
            source.parameters.iter().any(|one| one.name == parameter && one.kind == Kind::Integer);
        Some((format!("{operator}.{parameter}"), is_whole))
    }

    /// `base`, with the values that `source` has, as far as they are within the ranges.
    pub fn nearest_to(&self, source: &Settings, base: &Settings) -> Settings {
        self.rewrite(base, |dimension| {
            let value = self.value(source, dimension);
            Some(match &dimension.domain {
                &Domain::Numbers { low, high, .. } => {
                    value.parse().unwrap_or(low).clamp(low, high).to_string()
                }
                Domain::Choices(choices) => {
                    choices.iter().find(|choice| **choice == value).unwrap_or(&choices[0]).clone()
                }
            })
        })
    }

    /// `base`, with every value drawn afresh.
    pub fn anywhere(&self, base: &Settings, random: &mut Random) -> Settings {
        self.rewrite(base, |dimension| Some(dimension.domain.at(random.random())))
    }

    /// `parent`, with some numbers moved by up to `reach` of their ranges, and some choices made afresh.
    pub fn near(&self, parent: &Settings, reach: f64, random: &mut Random) -> Settings {
        let chance = (CHANGES_PER_NEIGHBOUR / self.dimensions.len() as f64).min(0.7);
        self.rewrite(parent, |dimension| {
            let place = match dimension.domain.place_of(&self.value(parent, dimension)) {
                Some(place) => (place + reach * (random.random::<f64>() - random.random::<f64>()))
                    .clamp(0.0, 1.0),
                None => random.random(),
            };
            random.random_bool(chance).then(|| dimension.domain.at(place))
        })
    }

    /// Each value of `tuned` that `start` does not have, as `name=value`.
    pub fn changes(&self, start: &Settings, tuned: &Settings) -> Vec<String> {
        let changed =
            self.dimensions.iter().filter(|one| self.value(start, one) != self.value(tuned, one));
        changed.map(|one| format!("{}={}", one.path, self.value(tuned, one))).collect()
    }

    fn rewrite(
        &self,
        base: &Settings,
        mut value_for: impl FnMut(&Dimension) -> Option<String>,
    ) -> Settings {
        let mut settings = base.clone();
        for dimension in &self.dimensions {
            if let Some(value) =
                value_for(dimension).filter(|value| *value != self.value(base, dimension))
            {
                // Both ends of the range were accepted, and so is all that lies between.
                settings.set_among(&dimension.path, &value, &self.loaded).ok();
            }
        }
        settings
    }

    fn value(&self, settings: &Settings, dimension: &Dimension) -> String {
        let of_plugin = || {
            let (operator, name) = dimension.path.split_once('.')?;
            let source = self.loaded.iter().find(|source| source.name == operator)?;
            let default = settable(source)
                .into_iter()
                .find(|one| one.name == name)
                .map(|one| MoveValue::of(one.kind, one.default));
            Some(
                settings
                    .plugin_moves
                    .get(operator)
                    .and_then(|values| values.get(name).copied())
                    .or(default)?
                    .to_string(),
            )
        };
        let field = FIELDS.iter().find(|field| field.path == dimension.path);
        let text = field
            .map(|field| (field.slot)(&mut settings.clone()).to_ron())
            .or_else(of_plugin)
            .unwrap_or_default();
        text.trim_end_matches(".0").trim_matches('"').into()
    }
}
