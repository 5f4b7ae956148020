//! Uses every public item of version 1 of the plugin API.

use bookscan_plugin_api::{
    BookId, Context, Edit, Instance, LibraryId, Move, Parameter, Parameters, Schedule, export_moves, testing,
};

struct Audit;

impl Move for Audit {
    const NAME: &str = "audit";
    const DESCRIPTION: &str = "Checks what it sees, and proposes the first valid edit of a list.";
    const WEIGHT: f64 = 1.0;
    const PARAMETERS: &[Parameter] = &[
        Parameter::integer("count", 3, 1..=9, ""),
        Parameter::real("share", 0.5, 0.0..=1.0, ""),
        Parameter::flag("eager", true, ""),
    ];

    fn new(parameters: &Parameters) -> Self {
        let _: (i32, f64, bool) = (parameters.integer("count"), parameters.real("share"), parameters.flag("eager"));
        let _: fn(u32, &[LibraryId], u64) -> Vec<Edit> = testing::propose_once::<Self>;
        Self
    }

    fn propose(&mut self, context: &mut Context, edits: &mut Vec<Edit>) {
        let (instance, schedule): (Instance, Schedule) = (context.instance(), context.schedule());
        let Some(position) = context.random_position() else { return };
        let own: LibraryId = schedule.order()[position];
        let Some(book): Option<BookId> = context.pick(instance.books(own)) else { return };
        assert!(instance.holders(book).contains(&own) && (book as usize) < instance.book_count());
        assert_eq!(schedule.position(own), Some(position));
        assert_eq!(schedule.signup_day(position) + instance.signup_days(own), schedule.ready_day(position));
        let slots = u64::from(instance.days() - schedule.ready_day(position)) * u64::from(instance.books_per_day(own));
        assert!(instance.slots(own, schedule.ready_day(position)) == slots && schedule.shipped_count(own) as u64 <= slots);
        assert!(schedule.shipped_score(own) <= schedule.score());
        assert!(schedule.shipper(book).is_none() || u64::from(instance.score(book)) <= schedule.score());
        let library = context.random_unsigned().filter(|_| context.chance(0.9)).unwrap_or(instance.library_count() as LibraryId);
        let options = [
            Edit::Insert { position, library },
            Edit::Remove { position },
            Edit::Replace { position, library },
            Edit::Swap { first: 0, second: position },
            Edit::Relocate { from: position, to: 0 },
            Edit::Ship { library: own, book },
            Edit::Drop { book },
        ];
        let first = context.below(options.len());
        edits.extend(options[first..].iter().find(|&&edit| context.evaluate(&[edit]).is_some()));
    }
}

export_moves!("first_api": Audit);
