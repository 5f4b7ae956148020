//! The paper's model: `y_L` signed, `x_L_B` shipped, `z_B` scanned, `p_L_K` precedes, `s_L` start day.
//!
//! The paper's capacity is `sum x <= M (D - s - T) y`. Here it is `sum x <= M (D - s - T)` with
//! `x <= y`, which is linear and says the same, because an unsigned library is free to start on day 0.

use std::io;

use super::lp::Writer;
use crate::schedule::Tables;

pub fn terms(tables: &Tables) -> u64 {
    let libraries = tables.useful_libraries().len() as u64;
    5 * libraries * libraries + 4 * tables.instance.holding_count() as u64
}

pub fn write(lp: &mut Writer, tables: &Tables) -> io::Result<()> {
    let (instance, libraries) = (&tables.instance, tables.useful_libraries());
    let days = i64::from(instance.days());
    for (book, holders) in std::mem::take(&mut lp.books) {
        let shipments = holders.iter().map(|library| (1, format!("x_{library}_{book}")));
        lp.row(shipments.chain([(-1, format!("z_{book}"))]), "=", 0)?;
        lp.binaries.push(format!("z_{book}"));
    }
    for &library in &libraries {
        let (signed, start) = (format!("y_{library}"), format!("s_{library}"));
        let signup = i64::from(instance.signup_days(library));
        let books = instance.books(library).iter().filter(|&&book| instance.score(book) > 0);
        let shipments: Vec<String> = books.map(|book| format!("x_{library}_{book}")).collect();
        for shipped in &shipments {
            lp.row([(1, shipped.clone()), (-1, signed.clone())], "<=", 0)?;
        }
        // A rate beyond the library's size changes nothing, and would hurt the solver's numerics.
        let rate = i64::from(instance.books_per_day(library)).min(shipments.len() as i64);
        let load = shipments.iter().map(|shipped| (1, shipped.clone()));
        lp.row(load.chain([(rate, start.clone())]), "<=", rate * (days - signup))?;

        for &other in libraries.iter().filter(|&&other| other != library) {
            let precedes = format!("p_{library}_{other}");
            let sequence =
                [(1, start.clone()), (-1, format!("s_{other}")), (days, precedes.clone())];
            lp.row(sequence, "<=", days - signup)?;
            if library < other {
                let either = [(-1, precedes.clone()), (-1, format!("p_{other}_{library}"))];
                lp.row(
                    [(1, signed.clone()), (1, format!("y_{other}"))].into_iter().chain(either),
                    "<=",
                    1,
                )?;
            }
            lp.binaries.push(precedes);
        }
        lp.binaries.extend(shipments);
        lp.binaries.push(signed);
        lp.bounds.push((start.clone(), days - 1 - signup));
        lp.integers.push(start);
    }
    Ok(())
}
