//! The two algorithms of Alija et al. (2025).

pub mod ga;
pub mod ils;
