//! The part of an experiment that one machine runs.

use std::str::FromStr;

/// Part `index` of `count`, counted from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

/// Text that names no shard.
#[derive(Debug, thiserror::Error)]
#[error("a shard is I/N, with I from 1 to N")]
pub struct NotAShard;

impl Shard {
    /// The whole experiment.
    pub const WHOLE: Self = Self { index: 1, count: 1 };

    /// Its share of some runs.
    pub(crate) fn of<T>(self, runs: impl Iterator<Item = T>) -> impl Iterator<Item = T> {
        runs.skip(self.index - 1).step_by(self.count)
    }
}

impl FromStr for Shard {
    type Err = NotAShard;

    fn from_str(text: &str) -> Result<Self, NotAShard> {
        let parse = |(index, count): (&str, &str)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        };
        let shard = text.split_once('/').and_then(parse);
        shard.filter(|shard| (1..=shard.count).contains(&shard.index)).ok_or(NotAShard)
    }
}
