//! A time-indexed model with no big-M.
//!
//! `h_L` signs a library in the head, the days on which no slots bind, which is a knapsack. After it,
//! one unit of flow runs through the days, by `e_L_T` (ready on day `T`) or `w_T` (an idle day). `x_L_B`
//! exists only where slots can bind, and like `z_B` it can be continuous.

use std::io;
use std::ops::Range;

use bookscan_model::LibraryId;

use super::lp::{Term, Writer};
use crate::schedule::Tables;

fn ready_days(tables: &Tables, head_end: u32, library: LibraryId) -> Range<u32> {
    match tables.instance.signup_days(library) {
        0 => 0..0,
        signup => signup.max(head_end + 1)..tables.horizon.last_ready_day + 1,
    }
}

pub fn terms(tables: &Tables) -> u64 {
    let head_end = tables.horizon.safe_day;
    let arcs =
        tables.useful_libraries().into_iter().map(|l| ready_days(tables, head_end, l).len() as u64);
    4 * (arcs.sum::<u64>() + tables.instance.holding_count() as u64)
}

pub fn write(lp: &mut Writer, tables: &Tables) -> io::Result<()> {
    let (instance, head_end) = (&tables.instance, tables.horizon.safe_day);
    let last_day = tables.horizon.last_ready_day;
    let can_bind = |library: LibraryId| tables.horizon.can_bind(instance, library);
    for (book, holders) in std::mem::take(&mut lp.books) {
        let sources = holders
            .iter()
            .map(|&l| (-1, if can_bind(l) { format!("x_{l}_{book}") } else { format!("y_{l}") }));
        lp.row(sources.chain([(1, format!("z_{book}"))]), "<=", 0)?;
        lp.bounds.push((format!("z_{book}"), 1));
    }

    let mut head: Vec<Term> = Vec::new();
    // By day from the head's end: what leaves it, less what arrives.
    let mut flows: Vec<Vec<Term>> = vec![Vec::new(); (last_day - head_end) as usize + 1];
    for library in tables.useful_libraries() {
        let (signed, signup) = (format!("y_{library}"), instance.signup_days(library));
        let mut places: Vec<(String, u32)> = Vec::new();
        if signup <= head_end {
            head.push((signup.into(), format!("h_{library}")));
            places.push((format!("h_{library}"), signup));
        }
        for day in ready_days(tables, head_end, library) {
            let (arc, start) = (format!("e_{library}_{day}"), day - signup);
            head.extend((start < head_end).then(|| ((head_end - start).into(), arc.clone())));
            flows[start.saturating_sub(head_end) as usize].push((1, arc.clone()));
            flows[(day - head_end) as usize].push((-1, arc.clone()));
            places.push((arc, day));
        }
        lp.row(
            places.iter().map(|place| (1, place.0.clone())).chain([(-1, signed.clone())]),
            "=",
            0,
        )?;
        if can_bind(library) {
            let books = instance.books(library).iter().filter(|&&book| instance.score(book) > 0);
            let shipments: Vec<Term> =
                books.map(|book| (1, format!("x_{library}_{book}"))).collect();
            for shipped in &shipments {
                lp.row([shipped.clone(), (-1, signed.clone())], "<=", 0)?;
            }
            let slots = places.iter().map(|(name, day)| {
                (-(instance.usable_slots(library, (*day).into()) as i64), name.clone())
            });
            lp.row(shipments.into_iter().chain(slots), "<=", 0)?;
        }
        lp.binaries.extend(places.into_iter().map(|place| place.0).chain([signed]));
    }

    if !head.is_empty() {
        lp.row(head, "<=", head_end.into())?;
    }
    for (day, mut terms) in (head_end..last_day).zip(flows) {
        terms.push((1, format!("w_{day}")));
        terms.extend((day > head_end).then(|| (-1, format!("w_{}", day - 1))));
        lp.row(terms, "=", (day == head_end).into())?;
    }
    Ok(())
}
