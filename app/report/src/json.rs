//! A report for programs.

use serde_json::{Value, json};

use crate::analysis::Pair;
use crate::report::Report;

impl Report {
    /// What `report --json` prints.
    pub fn to_json(&self) -> Value {
        let analysis = &self.analysis;
        let ranking = analysis.ranking.iter().map(|&(solver, mean_rank)| json!({ "name": self.solver_name(solver), "mean_rank": mean_rank }));
        let solvers = self.solvers().map(|solver| {
            let (runs, failed) = self.scores.run_counts(solver);
            json!({ "name": self.solver_name(solver), "runs": runs, "failed": failed })
        });
        let left_out = self
            .left_out()
            .into_iter()
            .map(|(instance, solvers)| json!({ "instance": instance, "lacking": solvers }));
        let pairs =
            |pairs: &[Pair]| pairs.iter().map(|pair| self.pair_as_json(pair)).collect::<Value>();
        json!({
            "verdict": self.headline(),
            "ranking": ranking.collect::<Value>(),
            "friedman_p": analysis.friedman_p,
            "pairs": pairs(&analysis.pairs),
            "pairs_by_instance": pairs(&analysis.pairs_by_instance),
            "instances": analysis.compared.iter().map(|&instance| self.instance_name(instance)).collect::<Value>(),
            "left_out": left_out.collect::<Value>(),
            "solvers": solvers.collect::<Value>(),
            "warnings": self.caveats(),
        })
    }

    fn pair_as_json(&self, pair: &Pair) -> Value {
        let ([a, b], [wins, ties, losses]) =
            (pair.solvers.map(|solver| self.solver_name(solver)), pair.wins_ties_losses);
        json!({
            "a": a,
            "b": b,
            "wins": wins,
            "ties": ties,
            "losses": losses,
            "p": pair.test.map(|test| test.p),
            "p_holm": pair.p_holm,
            "effect": pair.effect,
            "lead_percent": pair.lead_percent,
            "better": pair.better.map(|solver| self.solver_name(solver)),
            "instance": pair.instance.map(|instance| self.instance_name(instance)),
        })
    }
}
