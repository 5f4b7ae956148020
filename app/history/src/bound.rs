//! The one rule for bounds: the tightest counts, unless a schedule beats it.

/// What is known to limit an instance's score.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct UpperBound {
    /// The bound that needs no search.
    crude: u64,
    /// Below the crude one, and not below `reached`.
    proved: Option<u64>,
    reached: u64,
}

impl UpperBound {
    /// Before any search.
    pub fn crude(crude: u64) -> Self {
        Self { crude, proved: None, reached: 0 }
    }

    /// Takes in a valid schedule's score. A bound below it was wrong, and is dropped.
    #[must_use]
    pub fn reaching(self, score: u64) -> Self {
        Self { reached: self.reached.max(score), proved: None, ..self }.tightened(self.proved)
    }

    /// Takes in what a search has proved.
    #[must_use]
    pub fn tightened(self, bound: Option<u64>) -> Self {
        let credible = bound.filter(|bound| (self.reached..self.crude).contains(bound));
        Self { proved: self.proved.into_iter().chain(credible).min(), ..self }
    }

    /// No schedule scores more.
    pub fn value(self) -> u64 {
        self.proved.unwrap_or(self.crude)
    }

    /// The bound, if a search has tightened it.
    pub fn proved(self) -> Option<u64> {
        self.proved
    }

    /// The best score that it has been told of.
    pub fn reached(self) -> u64 {
        self.reached
    }
}
