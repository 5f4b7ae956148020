//! The paper's operators with their settings, and the choice of a run's lineup among them and plugins'.

use bookscan_plugin_api::host::adapters::{
    Acceptance, Construction, Crossover, Move, Perturbation,
};
use bookscan_plugin_api::host::{Declared, OperatorKind, OperatorSource};

use super::acceptance::{NotWorse, SometimesWorse};
use super::construction::{Efficiency, Grasp, Sorted, WeightedEfficiency};
use super::crossover::HalfPositions;
use super::moves::{
    ExchangeBooks, InsertLibrary, ReplaceLastBook, ReplaceLibrary, ShuffleSegment, SwapSigned,
};
use super::perturbation::RemoveAndRefill;
use crate::task::settings::{ALL_CONSTRUCTIONS, Algorithm, Settings, SettingsError};
use crate::task::{Choice, Configured, Lineup};

/// The paper's operators, its moves first and in the order of its table.
pub fn built_in() -> Vec<OperatorSource> {
    configure_built_in(&Settings::default()).into_iter().map(|one| one.source).collect()
}

fn configure_built_in(settings: &Settings) -> Vec<Configured> {
    fn weighted<O: Declared>(weight: f64, values: &[f64]) -> Configured {
        Configured { source: OperatorSource::of::<O>(), weight, values: values.to_vec() }
    }
    fn with<O: Declared>(values: &[f64]) -> Configured {
        weighted::<O>(0.0, values)
    }
    let Settings { moves, construction, ils, .. } = settings;
    let shuffle = [moves.shuffle_length as f64, moves.shuffle_all.into()];
    vec![
        weighted::<Move<ReplaceLibrary>>(moves.replace_library, &[]),
        weighted::<Move<ShuffleSegment>>(moves.shuffle_segment, &shuffle),
        weighted::<Move<SwapSigned>>(moves.swap_signed, &[]),
        weighted::<Move<ExchangeBooks>>(moves.exchange_books, &[]),
        weighted::<Move<ReplaceLastBook>>(moves.replace_last_book, &[]),
        weighted::<Move<InsertLibrary>>(moves.insert_library, &[]),
        with::<Construction<Sorted>>(&[]),
        with::<Construction<Efficiency>>(&[]),
        with::<Construction<WeightedEfficiency>>(&[construction.alpha, construction.beta]),
        with::<Construction<Grasp>>(&[construction.rcl_size]),
        with::<Perturbation<RemoveAndRefill>>(&[ils.perturbation]),
        with::<Acceptance<NotWorse>>(&[]),
        with::<Acceptance<SometimesWorse>>(&[ils.accept_worse]),
        with::<Crossover<HalfPositions>>(&[]),
    ]
}

/// Applies the settings to the built-in operators and to some loaded ones.
pub fn configure(
    settings: &Settings,
    loaded: &[OperatorSource],
) -> Result<Vec<Configured>, SettingsError> {
    let of_plugins = loaded.iter().map(|source| settings.configure_loaded(source));
    configure_built_in(settings).into_iter().map(Ok).chain(of_plugins).collect()
}

/// Gives each part of a run its operator.
pub fn line_up(settings: &Settings, loaded: &[OperatorSource]) -> Result<Lineup, SettingsError> {
    settings.validate()?;
    let loaded = if settings.use_plugins { loaded } else { &[] };
    let mut operators = configure(settings, loaded)?;
    operators.retain(|one| match (&one.source.plugin, one.source.kind) {
        (Some(_), _) => settings.uses(&one.source),
        (None, OperatorKind::Move) => match settings.algorithm {
            Algorithm::Milp | Algorithm::Command => false,
            Algorithm::Plugin => true,
            Algorithm::Auto | Algorithm::Ils | Algorithm::Ga => one.weight > 0.0,
        },
        (None, _) => true,
    });
    let indexes = |is_wanted: &dyn Fn(&OperatorSource) -> bool| -> Vec<usize> {
        (0..operators.len()).filter(|&index| is_wanted(&operators[index].source)).collect()
    };
    let algorithm = settings.algorithm;
    let (is_ils, is_ga) = (algorithm == Algorithm::Ils, algorithm == Algorithm::Ga);
    // In `auto` a plugin's move has time of its own, apart from the climb with the paper's.
    let mut moves = indexes(&|source| {
        source.kind == OperatorKind::Move
            && (algorithm != Algorithm::Auto || source.plugin.is_none())
    });
    moves.retain(|&index| operators[index].weight > 0.0);
    if moves.is_empty() && (is_ils || is_ga) {
        return Err(SettingsError::NoMoves);
    }

    let find = |path: &'static str, kind: OperatorKind, name: &str| {
        let found = indexes(&|source| source.kind == kind && source.name == name).pop();
        found.ok_or_else(|| {
            let mut all = built_in().into_iter().chain(loaded.to_vec());
            if let Some(other) = all.find(|one| one.name == name && one.kind != kind) {
                return SettingsError::WrongKind {
                    path,
                    name: name.into(),
                    kind: other.kind.name(),
                };
            }
            let of_kind =
                built_in().into_iter().chain(loaded.to_vec()).filter(|one| one.kind == kind);
            let known = of_kind.map(|source| source.name).collect::<Vec<_>>().join(", ");
            let known = if known.is_empty() { "the built-in algorithms".into() } else { known };
            SettingsError::NoSuchOperator { path, name: name.into(), known }
        })
    };
    // With plugins switched off, a part that names one's operator goes back to the paper's.
    let choose = |is_played: bool, path, kind, name: &str, default: &str| {
        let fallback = find(path, kind, default)?;
        let chosen = match find(path, kind, name) {
            Err(error) if is_played && settings.use_plugins => return Err(error),
            Ok(chosen) if is_played => chosen,
            _ => fallback,
        };
        Ok(Choice { chosen, fallback })
    };
    let (named, defaults) = (&settings.operators, Settings::default().operators);
    let runs_alone = (is_ils || is_ga) && named.construction != ALL_CONSTRUCTIONS;
    let restart = choose(
        runs_alone,
        "operators.construction",
        OperatorKind::Construction,
        &named.construction,
        Construction::<Grasp>::NAME,
    )?;
    let is_found = operators[restart.chosen].source.name == named.construction;
    let find_algorithm =
        || find("plugin_algorithm", OperatorKind::Algorithm, &settings.plugin_algorithm);
    Ok(Lineup {
        algorithm: (algorithm == Algorithm::Plugin).then(find_algorithm).transpose()?,
        moves,
        construction: (runs_alone && is_found).then_some(restart.chosen),
        paper_constructions: indexes(&|source| {
            source.kind == OperatorKind::Construction && source.plugin.is_none()
        }),
        restart,
        perturbation: choose(
            is_ils,
            "operators.perturbation",
            OperatorKind::Perturbation,
            &named.perturbation,
            &defaults.perturbation,
        )?,
        acceptance: choose(
            is_ils || is_ga,
            "operators.acceptance",
            OperatorKind::Acceptance,
            &named.acceptance,
            &defaults.acceptance,
        )?,
        home_acceptance: choose(
            is_ils,
            "operators.home_acceptance",
            OperatorKind::Acceptance,
            &named.home_acceptance,
            &defaults.home_acceptance,
        )?,
        crossover: choose(
            is_ga,
            "operators.crossover",
            OperatorKind::Crossover,
            &named.crossover,
            &defaults.crossover,
        )?,
        operators,
    })
}
