//! "Does it help?": the same search without and with some plugins' operators.

use bookscan_engine::operators::built_in;
use bookscan_engine::settings::{Algorithm, Settings};
use bookscan_plugin_api::host::{OperatorKind, OperatorSource};
use bookscan_plugin_host::Plugin;

use crate::configuration::Configuration;

/// ILS or the GA, whichever has a part for a kind of operator. If both have, the `preferred`. A plugin's
/// whole algorithm is compared with ILS.
pub fn algorithm_for(kind: OperatorKind, preferred: Algorithm) -> Algorithm {
    match (kind, preferred) {
        (OperatorKind::Perturbation | OperatorKind::Algorithm, _) => Algorithm::Ils,
        (OperatorKind::Crossover, _) | (_, Algorithm::Ga) => Algorithm::Ga,
        _ => Algorithm::Ils,
    }
}

/// Gives the paper's operators back every part that a plugin has, except the parts of `kept`.
pub fn dismiss_plugins_but(settings: &mut Settings, kept: &OperatorSource) {
    let (own, paper, parts) = (built_in(), Settings::default().operators, &mut settings.operators);
    for (part, default) in [
        (&mut parts.construction, paper.construction),
        (&mut parts.perturbation, paper.perturbation),
        (&mut parts.acceptance, paper.acceptance),
        (&mut parts.home_acceptance, paper.home_acceptance),
        (&mut parts.crossover, paper.crossover),
    ] {
        if *part != kept.name && own.iter().all(|operator| operator.name != *part) {
            *part = default;
        }
    }
}

impl Configuration {
    /// This configuration without and with plugins; the second has `addition` in its name. Where the
    /// settings choose none of the plugins' operators of a kind, it chooses the first.
    pub fn without_and_with(self, plugins: Vec<Plugin>, addition: &str) -> [Self; 2] {
        let mut with = self.clone().with_plugins(plugins);
        with.name = format!("{} + {addition}", self.name);
        let operators = with.operators();
        for kind in OperatorKind::ALL {
            let mut of_kind = operators.iter().filter(|operator| operator.kind == kind);
            if !of_kind.clone().any(|operator| with.settings.uses(operator))
                && let Some(first) = of_kind.next()
            {
                with.settings.choose(first);
            }
        }
        // The settings, or a grid, may name an operator that this side lacks. The paper's then stands in.
        let mut without = self;
        if without.settings.algorithm == Algorithm::Plugin {
            // Both sides run the plugin's algorithm, and only one has the other operators.
            let mut plugins = with.loaded.clone();
            plugins.iter_mut().for_each(|plugin| {
                plugin.operators.retain(|one| one.kind == OperatorKind::Algorithm)
            });
            return [without.with_plugins(plugins), with];
        } else if with.settings.algorithm == Algorithm::Plugin {
            with.name = with.settings.algorithm_name().into();
        }
        without.settings.use_plugins &= operators.iter().all(|one| one.kind == OperatorKind::Move);
        [without, with]
    }
}
