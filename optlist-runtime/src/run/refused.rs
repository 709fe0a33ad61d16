//! Keeps one mistake to one compile error.
//!
//! Each form is two calls. The first takes the user's arguments and has the bounds that report a
//! mistake; it returns no `impl Trait`, which would report them again. The second exists only if
//! those bounds hold. If they do not, method lookup falls through to [`Refused`], whose result has
//! no known type, and the compiler, having given one error, says nothing of the rest of the chain.

pub struct Refused;

macro_rules! silent_methods {
    ($($name:ident($($argument:ty)?))*) => {
        impl Refused {$(
            pub fn $name<Unknown>(&self $(, _: $argument)?) -> Unknown {
                unreachable!("a chain that gets here does not compile")
            }
        )*}
    };
}

silent_methods! {
    source() items() candidates() always() constraint() every() ranked() longer_fails_too() monge() by_monge(impl Sized) by_cut_cost(impl Sized) maximise() minimise()
    below(impl Sized) at_most(impl Sized) above(impl Sized) at_least(impl Sized)
    equal(impl Sized) unequal(impl Sized) predicate(impl Sized) closure(impl Sized)
    keyed_sum(impl Sized) keyed_predicate(impl Sized) keyed_closure(impl Sized)
    cut_costs_at_most(impl Sized) unused_weight(impl Sized) at_best(impl Sized) less_is_better(impl Sized) look_ahead(impl Sized)
    bottleneck(impl Sized) anytime_bottleneck(impl Sized) ranked_by_worst() ratio_pass(impl Sized) best_ratio() exact()
}

macro_rules! or_refused {
    ($link:ident<$($parameter:tt),*>) => {
        impl<$($parameter),*> std::ops::Deref for $link<$($parameter),*> {
            type Target = $crate::run::refused::Refused;

            fn deref(&self) -> &Self::Target {
                &$crate::run::refused::Refused
            }
        }
    };
}

pub(crate) use or_refused;
