//! Settings by name: checks them, sets them from text, and lists those that were changed.

use bookscan_plugin_api::host::{OperatorKind, OperatorSource};

use super::error::SettingsError;
use super::fields::FIELDS;
use super::values::{Algorithm, MoveValue, Settings};

impl Settings {
    /// Finds the first value that is out of range.
    pub fn validate(&self) -> Result<(), SettingsError> {
        let mut copy = self.clone();
        FIELDS.iter().try_for_each(|field| match (field.slot)(&mut copy) {
            slot if slot.is_in_range() => Ok(()),
            slot => Err(SettingsError::WrongValue {
                path: field.path.into(),
                expected: slot.expected(),
                found: slot.to_ron(),
            }),
        })
    }

    /// Each setting that the algorithm uses and that is not at its default, as `name=value`.
    pub fn departures(&self) -> Vec<String> {
        let (mut own, mut defaults) =
            (self.clone(), Self { algorithm: self.algorithm, ..Self::default() });
        let fields = FIELDS.iter().filter(|field| field.is_used_by(self.algorithm));
        let departures = fields.filter_map(|field| {
            let value = (field.slot)(&mut own).to_ron();
            let differs = value != (field.slot)(&mut defaults).to_ron();
            differs.then(|| {
                format!(
                    "{}={}",
                    field.section_and_name().1,
                    value.trim_end_matches(".0").trim_matches('"')
                )
            })
        });
        departures.chain(self.plugin_departures()).collect()
    }

    /// What is set for plugins' operators, likewise.
    pub fn plugin_departures(&self) -> impl Iterator<Item = String> {
        self.plugin_moves.iter().flat_map(|(name, values)| {
            values.iter().map(move |(key, value)| format!("{name}.{key}={value}"))
        })
    }

    /// Sets `alpha`, `construction.alpha` or `plugin_moves.OPERATOR.PARAMETER` from text.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), SettingsError> {
        self.set_among(name, text, &[])
    }

    /// [`Settings::set`], where a loaded move's weight is also `MOVE` or `moves.MOVE`, as a built-in
    /// one's is, and a loaded operator's parameter is also `OPERATOR.PARAMETER`.
    pub fn set_among(
        &mut self,
        name: &str,
        text: &str,
        loaded: &[OperatorSource],
    ) -> Result<(), SettingsError> {
        let mut refusal = None;
        // `perturbation` is both an operator and a share; the value tells which is meant.
        for field in FIELDS.iter().rev() {
            if field.path == name || field.section_and_name().1 == name {
                let mut changed = self.clone();
                let mut slot = (field.slot)(&mut changed);
                if slot.parse(text).is_some() {
                    *self = changed;
                    return Ok(());
                }
                let (path, expected) = (field.path.into(), slot.expected());
                refusal.get_or_insert(SettingsError::WrongValue {
                    path,
                    expected,
                    found: text.into(),
                });
            }
        }
        if let Some(refusal) = refusal {
            return Err(refusal);
        }
        let (operator, parameter) =
            plugin_setting(name, loaded).ok_or_else(|| SettingsError::Unknown(name.into()))?;
        let number = || text.parse().ok().filter(|n: &f64| n.is_finite()).map(MoveValue::Number);
        let value = text.parse().ok().map(MoveValue::Flag).or_else(number);
        let value = value.ok_or_else(|| SettingsError::WrongValue {
            path: name.into(),
            expected: "a number, true or false".into(),
            found: text.into(),
        })?;
        self.plugin_moves.entry(operator.into()).or_default().insert(parameter.into(), value);
        Ok(())
    }

    /// Gives an operator its part in ILS and the GA, or makes an algorithm the one to run. A move takes part by its weight instead.
    pub fn choose(&mut self, source: &OperatorSource) {
        let operators = &mut self.operators;
        let part = match source.kind {
            OperatorKind::Move => return,
            OperatorKind::Algorithm => {
                self.algorithm = Algorithm::Plugin;
                &mut self.plugin_algorithm
            }
            OperatorKind::Construction => &mut operators.construction,
            OperatorKind::Perturbation => &mut operators.perturbation,
            OperatorKind::Acceptance => &mut operators.acceptance,
            OperatorKind::Crossover => &mut operators.crossover,
        };
        part.clone_from(&source.name);
    }

    /// Chooses a built-in algorithm or a loaded one by its name.
    pub fn choose_algorithm(
        &mut self,
        name: &str,
        loaded: &[OperatorSource],
    ) -> Result<(), SettingsError> {
        let of_plugins = || loaded.iter().filter(|source| source.kind == OperatorKind::Algorithm);
        let built_in = Algorithm::BUILT_IN.into_iter().find(|algorithm| algorithm.name() == name);
        match (built_in, of_plugins().find(|source| source.name == name)) {
            (Some(algorithm), None) => {
                (self.algorithm, self.plugin_algorithm) = (algorithm, String::new())
            }
            (None, Some(source)) => self.choose(source),
            (Some(_), Some(_)) => return Err(SettingsError::AmbiguousAlgorithm(name.into())),
            (None, None) => {
                let known = Algorithm::BUILT_IN
                    .map(Algorithm::name)
                    .into_iter()
                    .chain(of_plugins().map(|source| &*source.name));
                let known = known.collect::<Vec<_>>().join(", ");
                return Err(SettingsError::NoSuchOperator {
                    path: "algorithm",
                    name: name.into(),
                    known,
                });
            }
        }
        Ok(())
    }

    /// Whether a loaded operator would take part in a run.
    pub fn uses(&self, source: &OperatorSource) -> bool {
        let (operators, name) = (&self.operators, &source.name);
        self.use_plugins
            && match (source.kind, self.algorithm) {
                (_, Algorithm::Milp | Algorithm::Command) => false,
                (OperatorKind::Algorithm, algorithm) => {
                    algorithm == Algorithm::Plugin && self.plugin_algorithm == *name
                }
                // It may be called by name.
                (_, Algorithm::Plugin) => true,
                (OperatorKind::Move, _) => {
                    self.configure_loaded(source).is_ok_and(|the_move| the_move.weight > 0.0)
                }
                (_, Algorithm::Auto) => true,
                (OperatorKind::Construction, _) => operators.construction == *name,
                (OperatorKind::Acceptance, algorithm) => {
                    operators.acceptance == *name
                        || (algorithm == Algorithm::Ils && operators.home_acceptance == *name)
                }
                (OperatorKind::Perturbation, algorithm) => {
                    algorithm == Algorithm::Ils && operators.perturbation == *name
                }
                (OperatorKind::Crossover, algorithm) => {
                    algorithm == Algorithm::Ga && operators.crossover == *name
                }
            }
    }
}

/// The operator and the parameter that a setting's name stands for.
fn plugin_setting<'a>(name: &'a str, loaded: &[OperatorSource]) -> Option<(&'a str, &'a str)> {
    if let Some(rest) = name.strip_prefix("plugin_moves.") {
        return rest.split_once('.');
    }
    let name = name.strip_prefix("moves.").unwrap_or(name);
    let (operator, parameter) = name.split_once('.').unwrap_or((name, "weight"));
    loaded.iter().any(|source| source.name == operator).then_some((operator, parameter))
}
