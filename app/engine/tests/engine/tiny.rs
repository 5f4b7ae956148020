//! Tiny instances of every shape, and their optimum by brute force, sharing no code with the engine.

use std::sync::Arc;

use bookscan_model::{Instance, InstanceBuilder, limits};
use rand::rngs::Xoshiro256PlusPlus;
use rand::{RngExt, SeedableRng};

pub fn instance(seed: u64) -> Arc<Instance> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let mut one_of = |options: &[u32]| options[random.random_range(0..options.len())];
    let (books, libraries) = (one_of(&[1, 4, 8, 12, 16, 24]), one_of(&[1, 2, 3, 4, 5, 5, 6, 6]));
    let (top_score, density) = (one_of(&[1, 3, 50, 2000, 100_000_000]), one_of(&[15, 30, 50, 80]));
    // A long horizon gives the prices a head as well as a tail.
    let (stretch, top_rate, least) =
        (one_of(&[1, 1, 1, 7, 40_000]), one_of(&[1, 2, 4, 30]), one_of(&[0, 1, 1, 1]));
    let days = stretch * random.random_range(1..9) + random.random_range(0..6);
    let scores = (0..books).map(|_| random.random_range(least..=top_score)).collect();
    let mut builder = InstanceBuilder::new(days, scores);
    for _ in 0..libraries {
        let held: Vec<u32> = (0..books).filter(|_| random.random_range(0..100) < density).collect();
        let signup_days =
            if random.random_bool(0.3) { 1 } else { stretch } * random.random_range(least..5);
        builder.add(signup_days, random.random_range(least..=top_rate), &held);
    }
    Arc::new(builder.finish())
}

/// A few slow libraries whose last slots matter, under a deadline of up to a billion days.
pub fn long_deadline(seed: u64) -> Arc<Instance> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let unit = 10u32.pow(random.random_range(4..=8));
    let scores = (0..8).map(|_| random.random_range(1..100)).collect();
    let days = unit * random.random_range(4..10) + random.random_range(1..7);
    let mut builder = InstanceBuilder::new(days, scores);
    for _ in 0..5 {
        let held: Vec<u32> = (0..8).filter(|_| random.random_bool(0.4)).collect();
        builder.add(unit * random.random_range(1..5) + random.random_range(0..3), 1, &held);
    }
    Arc::new(builder.finish())
}

/// Scores and days close to the greatest that can be read, where a double could not tell single points apart.
pub fn at_the_limits(seed: u64) -> Arc<Instance> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (books, days) = (60, limits::DAYS - random.random_range(0..5));
    let scores = (0..books).map(|_| limits::SCORE - random.random_range(0..4)).collect();
    let mut builder = InstanceBuilder::new(days, scores);
    for _ in 0..6 {
        let held: Vec<u32> = (0..books).filter(|_| random.random_bool(0.4)).collect();
        let signup = days / random.random_range(2..5) - random.random_range(0..12);
        builder.add(signup, [1, 2, limits::DAYS][random.random_range(0..3)], &held);
    }
    Arc::new(builder.finish())
}

/// Four large libraries, and three that hold a few of their cheapest books.
pub fn with_fillers(seed: u64) -> Arc<Instance> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let scores = (0..24)
        .map(
            |book| {
                if book < 4 { random.random_range(1..4) } else { random.random_range(900..1000) }
            },
        )
        .collect();
    let mut builder = InstanceBuilder::new(random.random_range(6..20), scores);
    for library in 0..7 {
        let (books, slowest, rates) = if library < 4 { (24, 8, 1..5) } else { (4, 3, 4..5) };
        let held: Vec<u32> = (0..books).filter(|_| random.random_bool(0.45)).collect();
        builder.add(random.random_range(0..slowest), random.random_range(rates), &held);
    }
    Arc::new(builder.finish())
}

/// Many libraries that overlap heavily, of which two or three fit.
pub fn few_of_many(seed: u64) -> Arc<Instance> {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let scores = (0..30).map(|_| random.random_range(0..100)).collect();
    let (days, slowest) = (random.random_range(28..=40), random.random_range(10..14));
    let mut builder = InstanceBuilder::new(days, scores);
    for _ in 0..16 {
        let held: Vec<u32> = (0..30).filter(|_| random.random_bool(0.4)).collect();
        builder.add(random.random_range(10..=slowest), random.random_range(1..3), &held);
    }
    Arc::new(builder.finish())
}

/// Sixteen libraries whose slots never bind, with the optimum over all their subsets.
pub fn plain_cover(seed: u64) -> (Arc<Instance>, u64) {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let scores: Vec<u32> = (0..64).map(|_| random.random_range(1..100)).collect();
    let (slowest, days) = (random.random_range(10..13), random.random_range(40..90));
    let mut builder = InstanceBuilder::new(days, scores.clone());
    // For each subset: its signup days, and its books as bits.
    let mut subsets = vec![(0, 0u64)];
    for _ in 0..16 {
        let held: Vec<u32> = (0..64).filter(|_| random.random_bool(0.25)).collect();
        let (signup, bits) =
            (random.random_range(10..=slowest), held.iter().map(|b| 1 << b).sum::<u64>());
        builder.add(signup, 64, &held);
        let grown = subsets.iter().map(|&(days, books)| (days + signup, books | bits));
        subsets.extend(grown.filter(|&(needed, _)| needed < days).collect::<Vec<_>>());
    }
    let score =
        |books: u64| (0..64).filter(|b| books >> b & 1 == 1).map(|b| u64::from(scores[b])).sum();
    (Arc::new(builder.finish()), subsets.iter().map(|&(_, books)| score(books)).max().unwrap())
}

/// Twelve libraries that share no book and bind all through a long tail, with the optimum by a
/// dynamic program over subsets.
pub fn long_tail(seed: u64) -> (Arc<Instance>, u64) {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (libraries, size, days) = (12, 90, random.random_range(40..120));
    let scores = (0..libraries * size).map(|_| random.random_range(1..50u32).pow(2)).collect();
    let mut builder = InstanceBuilder::new(days, scores);
    for library in 0..libraries {
        let held: Vec<u32> =
            (library * size..).take(random.random_range(20..=size) as usize).collect();
        let signup =
            if library < 3 { random.random_range(20..60) } else { random.random_range(1..3) };
        builder.add(signup, random.random_range(1..3), &held);
    }
    let instance = builder.finish();
    let mut best = vec![0u64; 1 << libraries];
    for set in 1..best.len() {
        let members = || (0..libraries).filter(|library| set >> library & 1 == 1);
        let day = members().map(|library| u64::from(instance.signup_days(library))).sum();
        let value =
            |last| instance.total(&instance.books(last)[..instance.usable_slots(last, day)]);
        best[set] = members().map(|last| best[set ^ 1 << last] + value(last)).max().unwrap();
    }
    (Arc::new(instance), best.into_iter().max().unwrap())
}

/// Five libraries that bind for hundreds of days, among thousands that are too slow to be signed with
/// any other and too poor to be signed alone. The optimum is that of the five.
pub fn among_decoys(seed: u64) -> (Arc<Instance>, u64) {
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let (days, books) = (200_000, 700);
    let scores: Vec<u32> = (0..books).map(|_| random.random_range(1..100)).collect();
    let mut builders = [(); 2].map(|()| InstanceBuilder::new(days, scores.clone()));
    for _ in 0..5 {
        let held: Vec<u32> = (0..books).filter(|_| random.random_bool(0.5)).collect();
        let signup = days / 3 - random.random_range(1..100);
        builders.iter_mut().for_each(|builder| _ = builder.add(signup, 1, &held));
    }
    let [core, mut whole] = builders;
    for _ in 0..3000 {
        let held: Vec<u32> = (0..3).map(|_| random.random_range(0..books)).collect();
        whole.add(days - random.random_range(1..1000), 1, &held);
    }
    (Arc::new(whole.finish()), optimum(&core.finish()))
}

pub fn optimum(instance: &Instance) -> u64 {
    fn extend(instance: &Instance, order: &mut Vec<u32>, day: u32) -> u64 {
        let mut best = None;
        for library in instance.libraries() {
            let ready = day + instance.signup_days(library);
            if ready < instance.days() && !order.contains(&library) {
                order.push(library);
                best = best.max(Some(extend(instance, order, ready)));
                order.pop();
            }
        }
        // Signing one more library never lowers the score.
        best.unwrap_or_else(|| best_for_order(instance, order))
    }
    extend(instance, &mut Vec::new(), 0)
}

/// Books by falling score, each kept if Hall's condition still holds for every set of libraries.
pub fn best_for_order(instance: &Instance, order: &[u32]) -> u64 {
    let mut room = vec![0u64; 1 << order.len()];
    let mut day = 0;
    for (position, &library) in order.iter().enumerate() {
        day += u64::from(instance.signup_days(library));
        let slots = u64::from(instance.days()).saturating_sub(day)
            * u64::from(instance.books_per_day(library));
        (0..room.len()).filter(|set| set >> position & 1 == 1).for_each(|set| room[set] += slots);
    }
    let mut books: Vec<u32> = (0..instance.book_count() as u32).collect();
    books.sort_by_key(|&book| std::cmp::Reverse(instance.score(book)));
    let mut score = 0;
    for book in books {
        let holds = order
            .iter()
            .enumerate()
            .filter(|(_, library)| instance.books(**library).contains(&book));
        let holders: usize = holds.map(|(position, _)| 1 << position).sum();
        let supersets: Vec<usize> =
            (0..room.len()).filter(|set| set & holders == holders).collect();
        if supersets.iter().all(|&set| room[set] > 0) {
            supersets.into_iter().for_each(|set| room[set] -= 1);
            score += u64::from(instance.score(book));
        }
    }
    score
}
