//! The solvers, and the runs that drive them.
//!
//! This crate is a part of the bookscan program. Its items may change in any release.

mod assignment;
mod auto;
pub mod bounds;
mod construct;
mod ga;
mod ils;
pub mod milp;
pub mod moves;
pub mod run;
pub mod schedule;
mod search;
pub mod settings;
mod solution;
mod tables;

pub use assignment::{best_books, best_books_unless};
pub use solution::Solution;

/// The engine's only source of randomness. It gives the same numbers on every platform.
type Random = rand::rngs::Xoshiro256PlusPlus;

/// An independent stream of a seed's random numbers.
fn random_stream(seed: u64, stream: usize) -> Random {
    use rand::{Rng, SeedableRng};
    let base = Random::seed_from_u64(seed).next_u64();
    Random::seed_from_u64(base.wrapping_add(stream as u64))
}
