//! Stops a search at many points, and checks what it has found by each.

use optlist::{CancelToken, Found, Limits};
use optlist_runtime::tuning::{Forcing, Tuning};
use std::cell::Cell;
use std::fmt::Debug;
use std::iter::successors;

const BEAMS_ALONE: Tuning = Tuning {
    bound: Some(Forcing { multiplier_errors: [0.0; 3], first_gap: None, packs: false }),
    ..Tuning::AUTOMATIC
};

/// A search calls the function from within its spec, which is how it is stopped at an exact point.
pub type Search<'s, X, S> = &'s dyn Fn(&Limits<'_>, &dyn Fn()) -> Found<X, S>;
/// The score of a list, if it is a candidate that passes.
pub type Replay<'r, X, S> = &'r dyn Fn(&[X]) -> Option<S>;
/// Whether the first score is at least as good.
pub type Sense<S> = fn(&S, &S) -> bool;

/// How many searches stopped short with a list, and with a bound as well.
#[derive(Debug, Default)]
pub struct Stops {
    pub listed: usize,
    pub bounded: usize,
}

impl Stops {
    #[track_caller]
    pub fn audit<X: Clone + Debug, S: Clone + PartialEq + Debug>(
        &mut self,
        (optimum, is_as_good): (Option<S>, Sense<S>),
        search: Search<'_, X, S>,
        replay: Replay<'_, X, S>,
    ) {
        let mut check = |found: &Found<X, S>| {
            let context = format!("{found:?}, where the optimum is {optimum:?}");
            assert_eq!(found.list().map(|list| replay(&list)), found.score().map(Some), "{context}");
            assert!(!found.is_proven() || found.score() == optimum, "{context}");
            if let Some(optimum) = &optimum {
                assert!(found.score().is_none_or(|score| is_as_good(optimum, &score)), "{context}");
                assert!(found.bound().is_none_or(|bound| is_as_good(&bound, optimum)), "{context}");
            }
            let has_stopped = !found.is_proven() && found.score().is_some();
            self.listed += usize::from(has_stopped);
            self.bounded += usize::from(has_stopped && found.bound().is_some());
        };
        let keeps_up = |new: Option<S>, old: Option<S>| match (new, old) {
            (Some(new), Some(old)) => is_as_good(&new, &old),
            (_, old) => old.is_none(),
        };
        for tuning in [Tuning::AUTOMATIC, BEAMS_ALONE, Tuning { trace_bytes: Some(200), ..BEAMS_ALONE }] {
            let mut last = None;
            for most_calls in successors(Some(1_u64), |calls| Some(calls + 1 + calls / 8)) {
                let (token, calls) = (CancelToken::new(), Cell::new(0));
                let found = search(&tuning.limits().cancel(&token), &|| {
                    if calls.replace(calls.get() + 1) == most_calls {
                        token.cancel();
                    }
                });
                check(&found);
                assert!(keeps_up(found.score(), last), "{found:?} after {most_calls} calls");
                assert!(found.is_proven() || token.is_cancelled(), "{found:?} gave up under {tuning:?}");
                last = found.score();
                if found.is_proven() {
                    break;
                }
            }
        }
        for bytes in [0, 1 << 10, 1 << 12, 1 << 14, 1 << 16] {
            check(&search(&Limits::new().memory(bytes), &|| ()));
        }
        let found = search(&Limits::new(), &|| ());
        check(&found);
        assert!(found.is_proven() && found.bound() == optimum, "{found:?}");
    }
}
