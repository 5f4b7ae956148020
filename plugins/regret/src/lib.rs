//! A regret construction, for `--set construction=regret`.
//!
//! A greedy construction signs the most efficient library next, even if that one could wait at no
//! cost. This one looks at the few most efficient, and signs the one that would most regret waiting.

use bookscan_plugin_api::{
    Construction, Context, LibraryId, Parameter, Parameters, export_operators,
};

struct Regret {
    rivals: usize,
}

impl Construction for Regret {
    const NAME: &str = "regret";
    const DESCRIPTION: &str = "Of the most efficient libraries, signs the one that can least wait.";
    const PARAMETERS: &[Parameter] =
        &[Parameter::integer("rivals", 3, 1..=20, "How many of the most efficient are compared.")];

    fn new(parameters: &Parameters) -> Self {
        Self { rivals: parameters.integer("rivals") as usize }
    }

    fn construct(&mut self, context: &mut Context) {
        // Efficiency only falls as the draft grows, so a stale one is an upper bound. Best last.
        let libraries = 0..context.instance().library_count() as LibraryId;
        let mut queue: Vec<(f64, LibraryId)> = libraries.map(|one| (f64::INFINITY, one)).collect();
        let mut rivals: Vec<LibraryId> = Vec::new();
        while !context.should_stop() {
            rivals.retain(|&library| context.gain(library) > 0);
            while rivals.len() < self.rivals
                && let Some((stale, library)) = queue.pop()
            {
                match efficiency(context, library) {
                    0.0 => {}
                    fresh if fresh == stale => rivals.push(library),
                    fresh => {
                        queue.insert(queue.partition_point(|one| one.0 <= fresh), (fresh, library))
                    }
                }
            }
            let regrets =
                rivals.iter().map(|&library| (regret(context, library, &rivals), library));
            let Some((_, library)) = regrets.max() else { return };
            context.append(library);
        }
    }
}

fn efficiency(context: &Context, library: LibraryId) -> f64 {
    context.gain(library) as f64 / f64::from(context.instance().signup_days(library).max(1))
}

/// How much better it is to sign a library before each of its rivals than after.
fn regret(context: &mut Context, library: LibraryId, rivals: &[LibraryId]) -> i64 {
    let others = rivals.iter().filter(|&&rival| rival != library);
    others.map(|&rival| both(context, library, rival) - both(context, rival, library)).sum()
}

/// What two libraries would add, signed one after the other.
fn both(context: &mut Context, first: LibraryId, second: LibraryId) -> i64 {
    let (mark, gain) = (context.mark(), context.gain(first));
    context.append(first);
    let together = gain + context.gain(second);
    context.undo(mark);
    together as i64
}

export_operators!("regret": Construction(Regret));

#[cfg(test)]
mod tests {
    use bookscan_plugin_api::testing::TestRun;

    use super::*;

    #[test]
    fn signs_first_the_library_that_cannot_wait() {
        // Library 0 is the more efficient, but it ships its one book on any day.
        let text = "4 2 4\n50 10 10 10\n1 1 1\n0\n3 1 1\n1 2 3\n";
        let scores = [1, 2].map(|rivals| {
            let mut run = TestRun::parse(text).unwrap();
            run.with_context(|context| Regret { rivals }.construct(context)).unwrap();
            run.schedule().score()
        });
        assert_eq!(scores, [70, 80]);
    }
}
