//! Tiny instances of every shape, and their optimum by brute force, sharing no code with the engine.

use std::sync::Arc;

use bookscan_model::{Instance, InstanceBuilder};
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
