//! Solves the semidefinite program by the mixing method (Wang, Chang and Kolter, 2017).
//!
//! Each library's sign becomes a unit vector, whose first coordinate is 1 for "signed" and −1 for "not
//! signed". In turn, each vector is pointed where the others pull it.

use rand::RngExt;

use super::quadratic::Quadratic;
use crate::auto::worker::{Halted, Worker};
use crate::task::Random;

/// The best solution has few dimensions, since few libraries are in doubt.
const RANK: usize = 16;
/// The other coordinates get this much noise before each improvement. At exactly 0 they would stay there.
const NOISE: f32 = 0.02;
/// The work for each pair of libraries in a sweep.
const PAIR_WORK: usize = 2;

type Vector = [f32; RANK];

#[derive(Clone)]
pub struct Vectors {
    vectors: Vec<Vector>,
    /// By library: how hard it was last pulled. These are the program's dual variables.
    pub tensions: Vec<f64>,
}

impl Vectors {
    pub fn new(signed: impl Iterator<Item = bool>, random: &mut Random) -> Self {
        let vector = |is_signed| {
            let mut vector: Vector = std::array::from_fn(|_| random.random_range(-NOISE..NOISE));
            vector[0] = if is_signed { 1.0 } else { -1.0 };
            vector
        };
        let vectors: Vec<Vector> = signed.map(vector).collect();
        Self { tensions: vec![0.0; vectors.len()], vectors }
    }

    /// By library: the share of it that is signed.
    pub fn shares(&self) -> Vec<f32> {
        self.vectors.iter().map(|vector| (1.0 + vector[0]) / 2.0).collect()
    }

    /// What stands for the product of two libraries' shares.
    #[inline]
    pub fn joint_share(&self, first: u32, second: u32) -> f32 {
        let (first, second) = (&self.vectors[first as usize], &self.vectors[second as usize]);
        let mut sums = [0.0; 4];
        for (first, second) in first.as_chunks::<4>().0.iter().zip(second.as_chunks::<4>().0) {
            (0..4).for_each(|at| sums[at] += first[at] * second[at]);
        }
        (1.0 + first[0] + second[0] + sums.iter().sum::<f32>()) / 4.0
    }

    /// `inertia` pulls each vector towards where it already is.
    pub fn improve(
        &mut self,
        quadratic: &Quadratic,
        sweeps: usize,
        inertia: f32,
        worker: &mut Worker,
    ) -> Result<(), Halted> {
        let (count, scale) = (quadratic.len(), (quadratic.weight as f32).recip());
        // Most pairs share nothing that counts.
        let row = |library| {
            let shared =
                (0u32..).zip(quadratic.overlaps(library)).filter(|(_, overlap)| **overlap != 0);
            let shared = shared.map(|(other, &overlap)| (other, overlap as f32 * scale));
            (quadratic.pull(library) as f32 * scale, shared.collect())
        };
        let rows: Vec<(f32, Vec<(u32, f32)>)> = (0..count).map(row).collect();
        for vector in &mut self.vectors {
            vector[worker.random.random_range(1..RANK)] +=
                worker.random.random_range(-NOISE..NOISE);
        }
        for _ in 0..sweeps {
            for (library, (pull, shared)) in rows.iter().enumerate() {
                let mut force = self.vectors[library].map(|part| inertia * part);
                force[0] += pull;
                for &(other, overlap) in shared {
                    let other = &self.vectors[other as usize];
                    (0..RANK).for_each(|at| force[at] -= overlap * other[at]);
                }
                let length = force.iter().map(|part| part * part).sum::<f32>().sqrt();
                if length > 0.0 {
                    // A coordinate that dwindles to a subnormal number would slow every sum down.
                    self.vectors[library] = force
                        .map(|part| part / length)
                        .map(|part| if part.abs() < f32::EPSILON { 0.0 } else { part });
                }
                self.tensions[library] = f64::from(length - inertia) * quadratic.weight as f64;
            }
            worker.spend(PAIR_WORK * count * count)?;
        }
        Ok(())
    }
}
