//! Late acceptance: a score is good enough if it is no worse than the one of some steps ago.

use std::collections::VecDeque;

use bookscan_plugin_api::{Acceptance, Candidate, Context, Parameter, Parameters};

pub struct LateAcceptance {
    memory: usize,
    /// The current score after each of the latest steps, the oldest first.
    history: VecDeque<u64>,
}

impl Acceptance for LateAcceptance {
    const NAME: &str = "late_acceptance";
    const DESCRIPTION: &str = "Accepts what is no worse than the score of some steps ago.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("memory", 20, 1..=1_000_000, "How many steps ago.")];

    fn new(parameters: &Parameters) -> Self {
        Self { memory: parameters.integer("memory") as usize, history: VecDeque::new() }
    }

    fn accept(&mut self, _: &Context, candidate: Candidate) -> bool {
        let Candidate { current_score, new_score, .. } = candidate;
        let is_full = self.history.len() == self.memory;
        let earlier =
            if is_full { self.history.pop_front() } else { self.history.front().copied() };
        let is_accepted = new_score >= earlier.unwrap_or(current_score).min(current_score);
        self.history.push_back(if is_accepted { new_score } else { current_score });
        is_accepted
    }
}

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn goes_back_no_further_than_its_memory() {
        let mut run = TestRun::open("../../instances/tiny.txt").unwrap();
        let mut late = LateAcceptance { memory: 2, history: VecDeque::new() };
        let answers = [(10, 20), (20, 30), (30, 25), (25, 21)].map(|(current, new)| {
            run.with_context(|context| late.accept(context, Candidate::of_move(current, new)))
                .unwrap()
        });
        assert_eq!(answers, [true, true, true, false]);
    }
}
