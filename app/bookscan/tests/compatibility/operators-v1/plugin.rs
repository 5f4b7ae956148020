//! One operator of each kind, which together use what bookscan 1.1 added to the API.

use bookscan_plugin_api::{
    Acceptance, Candidate, Construction, Context, Crossover, Edit, LibraryId, Move, Parameter,
    Parameters, Perturbation, Verdict, export_operators,
};

struct ById;

impl Construction for ById {
    const NAME: &str = "frozen_construction";
    const DESCRIPTION: &str = "Signs libraries by id.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn construct(&mut self, context: &mut Context) {
        for library in 0..context.instance().library_count() as LibraryId {
            let (before, gain) = (context.schedule().score(), context.gain(library));
            assert_eq!(gain, context.gain_at(context.schedule().order().len(), library));
            if gain > 0 && !context.should_stop() {
                assert!(context.append(library));
                assert_eq!(context.schedule().score(), before + gain);
            }
        }
    }
}

struct ToFront;

impl Move for ToFront {
    const NAME: &str = "frozen_move";
    const DESCRIPTION: &str = "Signs a library first.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn propose(&mut self, context: &mut Context, _: &mut Vec<Edit>) {
        if let Some(last) = context.last_outcome() {
            assert_ne!(last.verdict, Verdict::Invalid);
            assert!(last.verdict == Verdict::Kept || (last.change == 0 && !last.is_new_best));
        }
        let Some(position @ 1..) = context.random_position() else { return };
        let library = context.schedule().order()[position];
        assert!(context.loss(library) <= context.schedule().shipped_score(library));

        let (before, mark) = (context.schedule().score(), context.mark());
        context.clear();
        assert_eq!(context.schedule().score(), 0);
        context.undo(mark);
        assert_eq!(context.schedule().score(), before);
        context.apply(&[Edit::Relocate { from: position, to: 0 }]);
    }
}

struct RemoveSome {
    count: i32,
}

impl Perturbation for RemoveSome {
    const NAME: &str = "frozen_perturbation";
    const DESCRIPTION: &str = "Removes a few libraries.";
    const PARAMETERS: &[Parameter] = &[Parameter::integer("count", 2, 1..=9, "Libraries to remove.")];

    fn new(parameters: &Parameters) -> Self {
        Self { count: parameters.integer("count") }
    }

    fn perturb(&mut self, context: &mut Context) {
        for _ in 0..self.count {
            let Some(position) = context.random_position() else { return };
            assert!(context.apply(&[Edit::Remove { position }]).is_some());
        }
    }
}

struct NearTheBest;

impl Acceptance for NearTheBest {
    const NAME: &str = "frozen_acceptance";
    const DESCRIPTION: &str = "Accepts what is close to the best.";
    const ACCEPTS_WORSE: bool = true;

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn accept(&mut self, context: &Context, candidate: Candidate) -> bool {
        let Candidate { current_score, new_score, is_home_base, .. } = candidate;
        assert_eq!(candidate.change(), new_score as i64 - current_score as i64);
        let slack = (1.0 - context.progress()) * if is_home_base { 0.01 } else { 0.001 };
        candidate.change() >= 0 || new_score as f64 >= (1.0 - slack) * context.best_score() as f64
    }
}

struct OnePoint;

impl Crossover for OnePoint {
    const NAME: &str = "frozen_crossover";
    const DESCRIPTION: &str = "Takes the start of one parent, and fills up from the other.";

    fn new(_: &Parameters) -> Self {
        Self
    }

    fn cross(&mut self, context: &mut Context, first: &[LibraryId], second: &[LibraryId]) {
        let cut = (context.random_bits() % (first.len() as u64 + 1)) as usize;
        for &library in first[..cut].iter().chain(second) {
            context.append(library);
        }
    }
}

export_operators!("frozen":
    Construction(ById), Move(ToFront), Perturbation(RemoveSome), Acceptance(NearTheBest), Crossover(OnePoint));
