//! Warns of a loaded operator that the settings give nothing to do.

use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_experiment::algorithm_for;
use bookscan_plugin_api::host::{OperatorKind, OperatorSource};

use crate::terminal;

/// Says that an operator is not used, and with which options it would be.
pub fn warn(operator: &OperatorSource, settings: &Settings) {
    let OperatorSource { kind, name, .. } = operator;
    let plugin = operator.plugin.as_deref().unwrap_or_default();
    let options = options_to_use(operator, settings).join(" ");
    terminal::note(format!(
        "warning: {kind} {name} of plugin {plugin} is not used; `{options}` would use it"
    ));
}

fn options_to_use(operator: &OperatorSource, settings: &Settings) -> Vec<String> {
    let OperatorSource { kind, name, .. } = operator;
    let (mut settings, mut options) = (settings.clone(), Vec::new());
    if !std::mem::replace(&mut settings.use_plugins, true) {
        options.push("--set use_plugins=true".into());
    }
    if *kind == OperatorKind::Algorithm {
        options.push(format!("--algorithm {name}"));
        return options;
    }
    let fitting = algorithm_for(*kind, settings.algorithm);
    if ![fitting, Algorithm::Auto].contains(&settings.algorithm) {
        settings.algorithm = fitting;
        options.push(format!("--algorithm {}", fitting.name()));
    }
    if !settings.uses(operator) {
        options.push(match kind {
            OperatorKind::Move => format!("--set {name}=WEIGHT"),
            _ => format!("--set {kind}={name}"),
        });
    }
    options
}
