//! A model of an instance, and the way back from its variables to an order.

use std::io::{self, Write};
use std::sync::Arc;

use bookscan_model::{Instance, LibraryId};

use super::error::MilpError;
use super::{lp, paper, strong};
use crate::schedule::Tables;
use crate::task::settings::Model;

/// Larger models make files of hundreds of megabytes, which the free solvers cannot use.
const MOST_TERMS: u64 = 5_000_000;

/// A model that is small enough to write.
pub struct Program {
    tables: Arc<Tables>,
    model: Model,
}

impl Program {
    /// Refuses a model that would be too large.
    pub fn new(instance: &Arc<Instance>, model: Model) -> Result<Self, MilpError> {
        Self::with_tables(Tables::new(Arc::clone(instance)), model)
    }

    pub(super) fn with_tables(tables: Arc<Tables>, model: Model) -> Result<Self, MilpError> {
        let terms =
            if model == Model::Paper { paper::terms(&tables) } else { strong::terms(&tables) };
        if terms > MOST_TERMS {
            return Err(MilpError::TooLarge { model, terms, most: MOST_TERMS });
        }
        Ok(Self { tables, model })
    }

    /// Writes it in the CPLEX LP format.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut lp = lp::Writer::begin(out, &self.tables, self.model)?;
        match self.model {
            Model::Paper => paper::write(&mut lp, &self.tables)?,
            Model::Strong => strong::write(&mut lp, &self.tables)?,
        }
        lp.end()
    }

    /// The order that a solution describes. Both models call a signed library `y`, and give its day
    /// as the value of `s` or in the name of an `e`; without either it comes first.
    pub(super) fn order(&self, values: &[(String, f64)]) -> Vec<LibraryId> {
        let instance = &self.tables.instance;
        let mut days = vec![0; instance.library_count()];
        let mut order = Vec::new();
        for (name, value) in values.iter().filter(|pair| pair.1 > 0.5) {
            let mut parts = name.split('_');
            let kind = parts.next();
            let numbers: Vec<u32> = parts.filter_map(|part| part.parse().ok()).collect();
            match (kind, &numbers[..]) {
                (_, [library, ..]) if !instance.libraries().contains(library) => {}
                (Some("y"), &[library]) => order.push(library),
                (Some("s"), &[library]) => days[library as usize] = value.round() as u32,
                (Some("e"), &[library, day]) => days[library as usize] = day,
                _ => {}
            }
        }
        order.sort_by_key(|&library| {
            (days[library as usize], instance.signup_days(library), library)
        });
        order.dedup();
        order
    }
}
