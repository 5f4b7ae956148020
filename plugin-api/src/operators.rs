//! The five kinds of operator, and a whole algorithm. Each search thread makes values of its own, and keeps them for the run.

use crate::{Candidate, Context, Edit, LibraryId, Parameter, Parameters, Search};

/// Builds the schedule that a search starts from.
pub trait Construction: Sized + 'static {
    /// Unique among all operators: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the operator from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Fills the draft, which starts empty. A slow construction should end early, with what it
    /// has, once [`Context::should_stop`] says so.
    fn construct(&mut self, context: &mut Context);
}

/// A way to change a schedule, tried again and again during a climb.
pub trait Move: Sized + 'static {
    /// Unique among all operators: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// How often it is drawn unless the settings say otherwise. The built-in moves add up to 100.
    const WEIGHT: f64 = 10.0;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the operator from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Makes one try. The proposal is whatever it leaves on the draft, followed by what it pushes
    /// onto `edits`, which starts empty. Doing neither passes.
    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>);
}

/// Shakes ILS's home base, the local optimum that it explores from, into the start of a new climb.
pub trait Perturbation: Sized + 'static {
    /// Unique among all operators: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the operator from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Changes the draft, which starts as the home base.
    fn perturb(&mut self, context: &mut Context);
}

/// Decides whether the search goes on from a new schedule: after a move, or as ILS's home base.
pub trait Acceptance: Sized + 'static {
    /// Unique among all operators: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// `false` promises never to accept a lower score. The host then stops scoring a move as soon
    /// as it is certain to lose, and does not ask.
    const ACCEPTS_WORSE: bool = true;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the operator from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Says yes or no. The context shows the new schedule.
    fn accept(&mut self, context: &Context, candidate: Candidate) -> bool;
}

/// Makes a child of two of the GA's individuals.
pub trait Crossover: Sized + 'static {
    /// Unique among all operators: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the operator from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Fills the draft, which starts empty, from the parents' signup orders. Either may be empty.
    fn cross(&mut self, context: &mut Context, first: &[LibraryId], second: &[LibraryId]);
}

/// A whole solver, such as a tabu search. It owns its loop and its memory for the run.
pub trait Algorithm: Sized + 'static {
    /// Unique among all operators and algorithms: letters, digits and underscores.
    const NAME: &str;
    /// One sentence for the settings form.
    const DESCRIPTION: &str;
    /// What the user can set.
    const PARAMETERS: &[Parameter] = &[];

    /// Makes the algorithm from the user's values, which are within their ranges.
    fn new(parameters: &Parameters) -> Self;

    /// Searches while [`Search::next_iteration`] says so, and [reports](Search::report) schedules as it
    /// finds them. The draft starts empty, or as the schedule that the user continues from. Each of the
    /// run's threads makes this call once, with random numbers of its own.
    fn run(&mut self, search: &mut Search);
}
