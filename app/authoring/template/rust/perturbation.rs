//! A bookscan plugin. Build it with `cargo build --release`; `cargo doc -p bookscan-plugin-api --open`
//! shows all that an operator can see and do.

use bookscan_plugin_api::{Context, Edit, Parameter, Parameters, Perturbation, export_operators};

struct Kick {
    strength: i32,
}

impl Perturbation for Kick {
    const NAME: &str = "my_operator";
    const DESCRIPTION: &str = "Replaces a few libraries at random.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("strength", 3, 1..=100, "How many libraries are replaced.")];

    fn new(parameters: &Parameters) -> Self {
        Self { strength: parameters.integer("strength") }
    }

    fn perturb(&mut self, context: &mut Context) {
        for _ in 0..self.strength {
            // Either may be missing: the order can be empty, or hold every library.
            if let Some(position) = context.random_position()
                && let Some(library) = context.random_unsigned()
            {
                context.apply(&[Edit::Replace { position, library }]);
            }
        }
    }
}

export_operators!("my_operator": Perturbation(Kick));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn changes_the_order() -> Result<(), Box<dyn std::error::Error>> {
        // Any instance file will do. The scores are those that bookscan would give.
        let mut run = TestRun::open("instance.txt")?;
        run.start_from([0, 1]);
        run.with_context(|context| Kick { strength: 1 }.perturb(context))?;
        assert_ne!(run.schedule().order(), [0, 1]);
        Ok(())
    }
}
