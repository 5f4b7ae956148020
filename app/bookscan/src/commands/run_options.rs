//! The options that `solve`, `experiment` and `tune` share.

use std::ffi::OsStr;
use std::path::PathBuf;

use anyhow::{Context, Result};
use bookscan_engine::operators::built_in;
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_files::FileError;
use bookscan_model::grouped;
use bookscan_plugin_api::host::OperatorSource;
use bookscan_plugin_host::check::{Depth, check_and_load};
use bookscan_plugin_host::{Plugin, crash};
use bookscan_system::streams;
use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

const LONGEST_SECONDS: f64 = 1e9;

#[derive(Args)]
pub struct RunOptions {
    /// The time limit of a run; with --iterations, it replaces both limits in the settings
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time: Option<f64>,
    /// The iteration limit of a run; alone, it makes the result repeatable
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    pub iterations: Option<u64>,
    /// Stop a run on reaching this score
    #[arg(long, value_name = "SCORE", value_parser = clap::value_parser!(u64).range(1..))]
    target: Option<u64>,
    /// Stop a run when its best score has stood for so long
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    stall: Option<f64>,
    /// The (first) seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// Threads for a run; in a round, also how many runs of your program go side by side
    #[arg(long, value_name = "N")]
    threads: Option<u64>,
    /// A RON file, as `bookscan settings` prints it
    #[arg(long, value_name = "FILE")]
    pub settings: Option<PathBuf>,
    /// Change one setting, such as alpha=1.5, or choose an operator, as in acceptance=NAME
    #[arg(long, value_name = "NAME=VALUE")]
    set: Vec<String>,
    /// Load a plugin, which runs with your rights
    #[arg(long = "plugin", value_name = "FILE")]
    pub plugins: Vec<PathBuf>,
}

impl RunOptions {
    /// The settings file, if any, with the flags applied.
    pub fn settings(&self, loaded: &[OperatorSource]) -> Result<Settings> {
        self.settings_over(None, loaded)
    }

    /// The same, with a `preset` in place of the defaults.
    pub fn settings_over(
        &self,
        preset: Option<Settings>,
        loaded: &[OperatorSource],
    ) -> Result<Settings> {
        let mut settings = self.settings_without_limits(preset, loaded)?;
        settings.limit(self.time, self.iterations);
        Ok(settings)
    }

    /// The same, without `--time` and `--iterations`.
    pub fn settings_without_limits(
        &self,
        preset: Option<Settings>,
        loaded: &[OperatorSource],
    ) -> Result<Settings> {
        let mut settings = match &self.settings {
            Some(path) => Settings::read(path, loaded)?,
            None => preset.unwrap_or_default(),
        };
        for assignment in &self.set {
            let (name, value) = assignment
                .split_once('=')
                .with_context(|| format!("--set needs NAME=VALUE, not {assignment}"))?;
            settings.set_among(name, value, loaded)?;
        }
        settings.stop.target = self.target.unwrap_or(settings.stop.target);
        settings.stop.stall = self.stall.unwrap_or(settings.stop.stall);
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.threads = self.threads.unwrap_or(settings.threads);
        Ok(settings)
    }
}

/// Keeps what plugins print out of the results, and has one that kills the process named.
pub fn prepare_for_plugins() {
    streams::reserve_output();
    crash::name_culprits();
    crash::advise(
        "There is no autosave; `bookscan store` lists the schedules that are remembered.",
    );
}

/// Loads plugins, each after a child process has survived loading it.
pub fn load_plugins(paths: &[PathBuf]) -> Result<Vec<Plugin>> {
    if !paths.is_empty() {
        prepare_for_plugins();
    }
    let mut plugins: Vec<Plugin> = Vec::new();
    for path in paths {
        let plugin = check_and_load(&program()?, path, Depth::Load)?;
        let taken = [&built_in()[..], &operators_of(&plugins)].concat();
        plugin.check_names(&taken).map_err(|cause| FileError::new(path, cause))?;
        plugins.push(plugin);
    }
    Ok(plugins)
}

pub fn operators_of(plugins: &[Plugin]) -> Vec<OperatorSource> {
    plugins.iter().flat_map(|plugin| plugin.operators.clone()).collect()
}

pub fn program() -> Result<PathBuf> {
    std::env::current_exe().context("cannot find bookscan's own program")
}

/// Takes any name, since plugins are loaded later, and offers the built-in ones in help and completions.
#[derive(Clone)]
pub struct AlgorithmName;

impl TypedValueParser for AlgorithmName {
    type Value = String;

    fn parse_ref(
        &self,
        _: &clap::Command,
        _: Option<&clap::Arg>,
        value: &OsStr,
    ) -> Result<String, clap::Error> {
        Ok(value.to_string_lossy().into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(Algorithm::BUILT_IN.into_iter().map(|algorithm| algorithm.name().into())))
    }
}

/// What `--help` says of `--command`.
pub const COMMAND_HELP: &str = "Your own program as the solver: [NAME:] PROGRAM ARGUMENT..., with no shell. \
    {instance}, {output}, {seed} and {time} are filled in; without the first two, it reads standard input and prints its submission";

/// Parses one of some values by its name.
pub fn one_of<T: Copy + Send + Sync + 'static, const N: usize>(
    all: [T; N],
    name_of: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.map(name_of))
        .try_map(move |name| all.into_iter().find(|&one| name_of(one) == name).ok_or("unknown"))
}

/// Why some text is no time limit.
#[derive(Debug, thiserror::Error)]
pub enum SecondsError {
    #[error("expected a number of seconds above 0")]
    NotPositive,
    #[error("the longest limit is {} seconds, which is over 31 years", grouped(LONGEST_SECONDS))]
    TooLong,
}

pub fn seconds(text: &str) -> Result<f64, SecondsError> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds > LONGEST_SECONDS => Err(SecondsError::TooLong),
        Ok(seconds) if seconds > 0.0 => Ok(seconds),
        _ => Err(SecondsError::NotPositive),
    }
}
