//! Simulated annealing: a loss is taken with a chance that falls with its size, and over the run.

use bookscan_plugin_api::{Acceptance, Candidate, Context, Parameter, Parameters};

pub struct Annealing {
    first: f64,
    last: f64,
}

impl Acceptance for Annealing {
    const NAME: &str = "annealing";
    const DESCRIPTION: &str = "Accepts a loss with a chance that falls as the run goes on.";
    const PARAMETERS: &[Parameter] = &[
        Parameter::real("first", 0.02, 1e-9..=10.0, "The first temperature, in mean libraries."),
        Parameter::real("last", 0.001, 1e-9..=10.0, "The last temperature, in mean libraries."),
    ];

    fn new(parameters: &Parameters) -> Self {
        Self { first: parameters.real("first"), last: parameters.real("last") }
    }

    fn accept(&mut self, context: &Context, candidate: Candidate) -> bool {
        // Measured in what a signed library scores, one temperature suits many instances.
        let signed = context.schedule().order().len().max(1);
        let mean_library = candidate.current_score as f64 / signed as f64;
        let cooled = self.first * (self.last / self.first).powf(context.progress());
        candidate.change() >= 0
            || context.chance((candidate.change() as f64 / (cooled * mean_library)).exp())
    }
}

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn takes_fewer_losses_as_it_cools() {
        let mut run = TestRun::open("../../instances/tiny.txt").unwrap();
        let mut annealing = Annealing { first: 0.1, last: 0.001 };
        let taken = [0.0, 0.5, 1.0].map(|progress| {
            run.set_progress(progress);
            let mut ask =
                |context: &mut Context| annealing.accept(context, Candidate::of_move(1000, 990));
            (0..200).filter(|_| run.with_context(&mut ask).unwrap()).count()
        });
        assert!(taken[0] > taken[1] && taken[1] > taken[2], "{taken:?}");
    }
}
