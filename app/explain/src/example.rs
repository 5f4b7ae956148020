//! Puts an explanation's main cause into words, with an example from the user's own schedule.

use bookscan_model::breakdown::{Breakdown, Row};
use bookscan_model::comparison::{ChangeKind, LibraryChange, compare};
use bookscan_model::{BookId, Instance, Report, counted, grouped};

use crate::explanation::{Cause, Explanation};

/// What is said of a schedule that meets the bound.
pub const OPTIMAL: &str = "It is optimal: no schedule scores more.";

pub fn sentence(instance: &Instance, report: &Report, explanation: &Explanation) -> String {
    let Some(step) = explanation.main_step() else { return without_a_cause(explanation).into() };
    let own = Breakdown::new(instance, &report.usable);
    let earlier = explanation.steps.iter().rfind(|earlier| earlier.cause < step.cause);
    let before = earlier.map(|earlier| Breakdown::new(instance, &earlier.solution.submission));
    let after = Breakdown::new(instance, &step.solution.submission);
    let changes = compare(instance, before.as_ref().unwrap_or(&own), &after);
    let (subject, example) = match step.cause {
        Cause::Waste => ("Waste", of_waste(report, &own)),
        Cause::Books => ("The choice of books", of_books(instance, &own, &changes)),
        Cause::Order => ("The order of the libraries", of_order(&own, &after, &changes)),
        Cause::Libraries => ("The choice of libraries", of_libraries(instance, &changes)),
    };
    let example = example.map(|example| format!(" For example, {example}.")).unwrap_or_default();
    // A search that is still going may yet find a greater cause.
    let so_far = if explanation.is_finished { "" } else { " so far" };
    format!("{subject} costs most{so_far}: {}.{example}", counted(step.gain, "point"))
}

fn without_a_cause(explanation: &Explanation) -> &'static str {
    let has_best_books = explanation.step(Cause::Books).is_some_and(|step| step.is_exact);
    if explanation.score >= explanation.bound {
        OPTIMAL
    } else if !has_best_books {
        "It was stopped before anything was found."
    } else if explanation.is_finished && explanation.step(Cause::Libraries).is_some() {
        "Its books are the best for its order, and a short search found no better schedule."
    } else {
        "Its books are the best for its order."
    }
}

/// Late libraries and late books cost nothing by themselves, so the example is of what does: days
/// spent on a library that adds nothing, and slots spent on repeats.
fn of_waste(report: &Report, own: &Breakdown) -> Option<String> {
    let in_time = || own.rows.iter().enumerate().filter(|(_, row)| row.slots > 0);
    let repeats = |&(position, row): &(usize, &Row)| {
        let shipped = &report.usable.books(position)[..row.shipped];
        shipped.iter().filter(|&&book| own.shipper(book) != Some(row.library)).count()
    };
    let idle = in_time().filter(|(_, row)| row.score == 0).max_by_key(|(_, row)| row.signup_days());
    if let Some((_, row)) = idle.filter(|(_, row)| row.signup_days() > 0) {
        let days = counted(row.signup_days(), "day");
        return Some(format!("library {} takes {days} to sign up and adds nothing", row.library));
    }
    if let Some(worst) = in_time().max_by_key(repeats).filter(|worst| repeats(worst) > 0) {
        let slots = counted(repeats(&worst), "slot");
        return Some(format!(
            "library {} spends {slots} on books that are already shipped",
            worst.1.library
        ));
    }
    let late = own.rows.iter().find(|row| row.slots == 0)?;
    Some(format!("library {} signs up too late to ship, and holds up those after it", late.library))
}

fn of_books(instance: &Instance, own: &Breakdown, changes: &[LibraryChange]) -> Option<String> {
    let change = changes.iter().max_by_key(|change| change.score)?;
    let score = |book: &BookId| instance.score(*book);
    let describe = |book: BookId| format!("book {book} (score {})", grouped(instance.score(book)));
    let missed = describe(change.gained.iter().copied().max_by_key(score)?);
    let shipped = instance.books(change.library).iter().copied();
    let shipped = shipped.filter(|&book| own.shipper(book) == Some(change.library));
    let best_missed = change.gained.iter().map(score).max();
    Some(match shipped.min_by_key(score).filter(|worst| Some(score(worst)) < best_missed) {
        Some(worst) => {
            format!(
                "library {} ships {} and leaves {missed} unscanned",
                change.library,
                describe(worst)
            )
        }
        None => format!("library {} could also ship {missed}", change.library),
    })
}

fn of_order(own: &Breakdown, after: &Breakdown, changes: &[LibraryChange]) -> Option<String> {
    let gainers =
        changes.iter().filter(|change| change.score > 0 && change.kind != ChangeKind::Restocked);
    let change = gainers.max_by_key(|change| change.score)?;
    let (from, to) = (own.position(change.library)?, after.position(change.library)?);
    Some(format!(
        "library {} is ready on day {} (place {}); on day {} (place {}) it would add {}, before what others lose by making way",
        change.library,
        grouped(own.rows[from].ready_day),
        grouped(from + 1),
        grouped(after.rows[to].ready_day),
        grouped(to + 1),
        counted(change.score, "point"),
    ))
}

/// Only books that would otherwise go unscanned count, for the newcomer and for the one that it replaces.
fn of_libraries(instance: &Instance, changes: &[LibraryChange]) -> Option<String> {
    let days = |change: &LibraryChange| i64::from(instance.signup_days(change.library));
    let best_of = |kind| {
        changes
            .iter()
            .filter(|change| change.kind == kind)
            .max_by_key(|change| change.score / days(change).max(1))
    };
    let describe = |change: &LibraryChange| {
        format!(
            "{} for {} of signup",
            counted(change.score.abs(), "point"),
            counted(days(change), "day")
        )
    };
    let added = best_of(ChangeKind::Added)?;
    let instead = best_of(ChangeKind::Dropped).map(|dropped| {
        format!(", but signs library {}, which adds {}", dropped.library, describe(dropped))
    });
    Some(format!(
        "it leaves out library {}, which would add {}{}",
        added.library,
        describe(added),
        instead.unwrap_or_default()
    ))
}
