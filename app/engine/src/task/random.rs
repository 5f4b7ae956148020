//! The engine's only source of randomness. It gives the same numbers on every platform.

use rand::{Rng, SeedableRng};

pub type Random = rand::rngs::Xoshiro256PlusPlus;

/// An independent stream of a seed's random numbers.
pub fn random_stream(seed: u64, stream: usize) -> Random {
    let base = Random::seed_from_u64(seed).next_u64();
    Random::seed_from_u64(base.wrapping_add(stream as u64))
}
