//! Lets the host call every trait in one way. Each adapter has the name of its trait.

use super::arrays::InstanceArrays;
use super::services::Host;
use super::source::{Declared, Failure, Operator, OperatorKind, Request};
use crate::{Context, Parameter, Parameters, Search, operators};

/// Declares an adapter: its trait, that trait's further constants, and how it answers its request.
macro_rules! adapter {
    (
        $kind:ident $(with $constant:ident: $type:ty)?,
        |$operator:ident, $context:ident, $request:pat_param| $answer:expr
    ) => {
        pub struct $kind<O>(O);

        impl<O: operators::$kind> Declared for $kind<O> {
            const KIND: OperatorKind = OperatorKind::$kind;
            const NAME: &str = O::NAME;
            const DESCRIPTION: &str = O::DESCRIPTION;
            const PARAMETERS: &[Parameter] = O::PARAMETERS;
            $(const $constant: $type = O::$constant;)?

            fn new(parameters: &Parameters) -> Self {
                Self(O::new(parameters))
            }
        }

        impl<O: operators::$kind> Operator for $kind<O> {
            fn call(
                &mut self,
                instance: &InstanceArrays,
                host: &mut dyn Host,
                request: Request,
            ) -> Result<bool, Failure> {
                let ($operator, $context) = (&mut self.0, &mut Context { instance, host });
                Ok(if let $request = request { $answer } else { false })
            }
        }
    };
}

adapter!(Construction, |operator, context, Request::Construct| {
    operator.construct(context);
    false
});
adapter!(Move with WEIGHT: f64, |operator, context, Request::Propose(edits)| {
    operator.propose(context, edits);
    false
});
adapter!(Perturbation, |operator, context, Request::Perturb| {
    operator.perturb(context);
    false
});
adapter!(Acceptance with ACCEPTS_WORSE: bool, |operator, context, Request::Accept(candidate)| {
    operator.accept(context, candidate)
});
adapter!(Crossover, |operator, context, Request::Cross(first, second)| {
    operator.cross(context, first, second);
    false
});
adapter!(Algorithm, |algorithm, context, Request::Run| {
    algorithm
        .run(&mut Search::new(Context { instance: context.instance, host: &mut *context.host }));
    false
});
