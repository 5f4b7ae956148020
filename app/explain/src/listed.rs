//! The instance cut down to the libraries that a schedule lists. Solving it finds their best order.

use std::sync::Arc;

use bookscan_engine::Solution;
use bookscan_model::{Instance, InstanceBuilder, LibraryId, Submission};

pub struct Listed {
    pub instance: Arc<Instance>,
    /// By id in the cut instance: the id in the whole one.
    whole_ids: Vec<LibraryId>,
    /// And the other way round.
    cut_ids: Vec<Option<LibraryId>>,
}

impl Listed {
    pub fn new(whole: &Instance, libraries: &[LibraryId]) -> Self {
        let mut builder = InstanceBuilder::new(whole.days(), whole.scores().to_vec());
        let mut cut_ids = vec![None; whole.library_count()];
        for (cut_id, &library) in libraries.iter().enumerate() {
            builder.add(
                whole.signup_days(library),
                whole.books_per_day(library),
                whole.books(library),
            );
            cut_ids[library as usize] = Some(cut_id as LibraryId);
        }
        Self { instance: Arc::new(builder.finish()), whole_ids: libraries.to_vec(), cut_ids }
    }

    /// Whether a schedule of the whole instance signs no other library.
    pub fn suffice_for(&self, submission: &Submission) -> bool {
        submission.order().iter().all(|&library| self.cut_ids[library as usize].is_some())
    }

    pub fn narrow(&self, submission: &Submission) -> Submission {
        renumbered(submission, |library| self.cut_ids[library as usize])
    }

    pub fn widen(&self, solution: &Solution) -> Solution {
        let whole_id = |library: LibraryId| Some(self.whole_ids[library as usize]);
        Solution { submission: renumbered(&solution.submission, whole_id), score: solution.score }
    }
}

fn renumbered(
    submission: &Submission,
    new_id: impl Fn(LibraryId) -> Option<LibraryId>,
) -> Submission {
    let mut renumbered = Submission::default();
    for (library, books) in submission.sections() {
        if let Some(library) = new_id(library) {
            renumbered.push(library, books.iter().copied());
        }
    }
    renumbered
}
