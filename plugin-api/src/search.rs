//! An algorithm's window on its run.

use std::ops::{Deref, DerefMut};

use crate::host::SearchHost;
use crate::{Candidate, Context, LibraryId};

/// A [`Context`] that lasts for a whole run, and can also report schedules and call operators.
///
/// ```
/// use bookscan_plugin_api::Search;
///
/// fn hill_climb(search: &mut Search) {
///     search.call("efficiency");
///     search.report();
///     while search.next_iteration() {
///         let score = search.schedule().score();
///         if search.try_move(Search::ANY_MOVE, score) {
///             search.report();
///         }
///     }
/// }
/// ```
///
/// Operators are called by name: the paper's, as the Plugins page lists them, and those of any loaded
/// plugin. They have the parameters of the settings. A name that nothing has fails the run.
pub struct Search<'a>(Context<'a>);

impl<'a> Search<'a> {
    /// As the name of a move: one that is drawn by the weights of the settings.
    pub const ANY_MOVE: &'static str = "any_move";

    pub(crate) fn new(context: Context<'a>) -> Self {
        Self(context)
    }

    fn ask<T: Default>(&mut self, question: impl FnOnce(&mut dyn SearchHost) -> T) -> T {
        self.0.host.search().map(question).unwrap_or_default()
    }

    /// Says whether there is to be another iteration, and counts it. This is where the run's limits,
    /// Pause and Stop take effect, so make it the condition of the main loop. An iteration that can take
    /// longer than a few hundredths of a second should also ask [`Context::should_stop`].
    pub fn next_iteration(&mut self) -> bool {
        self.ask(|host| host.next_iteration())
    }

    /// Takes the draft as the current schedule, better or worse. The host plots it, and remembers the
    /// best that was ever reported. It costs little, so report every step that is taken, and earlier
    /// [marks](Context::mark) then mean nothing. The draft is also reported when the algorithm returns.
    pub fn report(&mut self) {
        self.ask(|host| host.report());
    }

    /// Calls a move, a perturbation or a construction on the draft, and says whether that changed it. A
    /// construction clears the draft first.
    pub fn call(&mut self, operator: &str) -> bool {
        self.ask(|host| host.call(operator))
    }

    /// Tries a move once. If that changes the draft and leaves it with `at_least` this score, the change
    /// stays and the answer is `true`. This is quicker than [`Search::call`] and undoing, since a move
    /// is scored only until it is certain to fall short.
    pub fn try_move(&mut self, name: &str, at_least: u64) -> bool {
        self.ask(|host| host.try_move(name, at_least))
    }

    /// Has a crossover replace the draft with a child of two orders.
    pub fn cross(&mut self, name: &str, first: &[LibraryId], second: &[LibraryId]) {
        self.ask(|host| host.cross(name, first, second));
    }

    /// Asks an acceptance about the draft.
    pub fn accepts(&mut self, name: &str, candidate: Candidate) -> bool {
        self.ask(|host| host.accepts(name, candidate))
    }
}

impl<'a> Deref for Search<'a> {
    type Target = Context<'a>;

    fn deref(&self) -> &Context<'a> {
        &self.0
    }
}

impl DerefMut for Search<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
