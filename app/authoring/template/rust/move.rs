//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that an operator can see and do.

use bookscan_plugin_api::{Context, Edit, Move, Parameter, Parameters, export_operators};

struct Promote {
    reach: usize,
}

impl Move for Promote {
    const NAME: &str = "my_operator";
    const DESCRIPTION: &str = "Signs a library a few places earlier.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("reach", 5, 1..=100, "The most places that a library moves.")];

    fn new(parameters: &Parameters) -> Self {
        Self { reach: parameters.integer("reach") as usize }
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        // Pushing no edit passes. The first library cannot move up, and there may be none.
        let Some(from @ 1..) = context.random_position() else { return };
        let to = from - 1 - context.below(self.reach.min(from));
        edits.push(Edit::Relocate { from, to });
    }
}

export_operators!("my_operator": Move(Promote));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn improves_a_poor_order() -> Result<(), Box<dyn std::error::Error>> {
        // Any instance file will do. The scores are those that bookscan would give.
        let mut run = TestRun::open("instance.txt")?;
        run.start_from([0, 1, 2, 3]);
        let (before, mut promote) = (run.schedule().score(), Promote { reach: 2 });
        for _ in 0..50 {
            run.try_move(&mut promote)?;
        }
        assert!(run.schedule().score() > before);
        Ok(())
    }
}
