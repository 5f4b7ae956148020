//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that an operator can see and do.

use bookscan_plugin_api::{
    Acceptance, Candidate, Context, Parameter, Parameters, export_operators,
};

struct Threshold {
    share: f64,
}

impl Acceptance for Threshold {
    const NAME: &str = "my_operator";
    const DESCRIPTION: &str = "Accepts a small loss, and less of one as the run goes on.";
    const PARAMETERS: &[Parameter] = &[Parameter::real(
        "share",
        0.00002,
        0.0..=1.0,
        "The first limit, as a share of the score.",
    )];

    fn new(parameters: &Parameters) -> Self {
        Self { share: parameters.real("share") }
    }

    fn accept(&mut self, context: &Context, candidate: Candidate) -> bool {
        let limit = self.share * candidate.current_score as f64 * (1.0 - context.progress());
        candidate.change() as f64 >= -limit
    }
}

export_operators!("my_operator": Acceptance(Threshold));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn takes_a_loss_early_but_not_late() -> Result<(), Box<dyn std::error::Error>> {
        // Any instance file will do. The scores are those that bookscan would give.
        let mut run = TestRun::open("instance.txt")?;
        let (mut threshold, loss) = (Threshold { share: 0.1 }, Candidate::of_move(100, 95));
        assert!(run.with_context(|context| threshold.accept(context, loss))?);
        run.set_progress(0.9);
        assert!(!run.with_context(|context| threshold.accept(context, loss))?);
        Ok(())
    }
}
