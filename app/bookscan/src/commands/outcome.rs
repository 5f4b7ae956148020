//! What the exit status says.

/// How a command ended, short of an error.
pub enum Outcome {
    Done,
    /// The submission or plugin under check is invalid.
    Invalid,
}

impl Outcome {
    pub fn of_check(is_valid: bool) -> Self {
        if is_valid { Self::Done } else { Self::Invalid }
    }
}
