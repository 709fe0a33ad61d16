//! Why a run gave no answer.

use crate::advice::Situation;
use crate::limits::Progress;
use std::fmt;
use std::time::Duration;

/// Why a spec was not solved. A spec that no list satisfies is an empty result, not an error.
///
/// ```
/// use optlist::{Error, optimize};
///
/// let result = optimize!(maxSum(segs([i64::MAX, 1])));
/// assert!(matches!(result, Err(Error::Overflow { .. })));
/// ```
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// A score, a total or a filter's sum left the range of its type.
    #[non_exhaustive]
    Overflow {
        /// Where the run stopped.
        at: Progress,
    },
    /// A weight, a sum or a lexicographic key was NaN, or two of them did not compare; or a factor of `weighted`,
    /// or a ratio's `g(x)`, was infinite.
    #[non_exhaustive]
    NotANumber {
        /// Where the run stopped.
        at: Progress,
    },
    /// A float factor of `weighted`, or a ratio's `g(x)`, was below zero.
    #[non_exhaustive]
    Negative {
        /// Where the run stopped.
        at: Progress,
    },
    /// The tables, the trace and the result needed more memory than allowed.
    #[non_exhaustive]
    MemoryLimit {
        /// The limit, in bytes.
        limit: usize,
        /// Where the run stopped.
        at: Progress,
        #[doc(hidden)]
        situation: Situation,
    },
    /// The run took longer than allowed.
    #[non_exhaustive]
    TimeLimit {
        /// The limit.
        limit: Duration,
        /// Where the run stopped.
        at: Progress,
        #[doc(hidden)]
        situation: Situation,
    },
    /// The problem is too large to start, or for the machine or a 32-bit index to hold.
    #[non_exhaustive]
    TooLarge {
        /// Where the run stopped.
        at: Progress,
        #[doc(hidden)]
        situation: Situation,
    },
    /// The run's [`CancelToken`](crate::CancelToken) was cancelled.
    #[non_exhaustive]
    Cancelled {
        /// Where the run stopped.
        at: Progress,
    },
    /// `generate` was given a [`Set`](crate::Set) that another `generate` made.
    #[non_exhaustive]
    ForeignSet {},
    /// `paths` has a cycle that makes the best walk, or the set of best walks, endless, or a node of
    /// `derivations` derives itself.
    #[non_exhaustive]
    Cycle {
        #[doc(hidden)]
        is_of_rules: bool,
    },
    /// The parents given to `treeLabelling` do not make a forest.
    #[non_exhaustive]
    NotATree {
        /// A vertex whose parent is out of range, or that is its own ancestor.
        vertex: usize,
    },
    /// `naive!` found that a promise is false of its input.
    #[non_exhaustive]
    BrokenPromise {
        /// The promise's name, such as `"monge"`.
        promise: &'static str,
    },
}

impl Error {
    pub(crate) fn is_limit(&self) -> bool {
        matches!(
            self,
            Self::MemoryLimit { .. }
                | Self::TimeLimit { .. }
                | Self::TooLarge { .. }
                | Self::Cancelled { .. }
        )
    }
}

/// Holds the message, as this is what `unwrap` and a failing `main` print.
impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = match self {
            Self::Overflow { .. } => "Overflow",
            Self::NotANumber { .. } => "NotANumber",
            Self::Negative { .. } => "Negative",
            Self::NotATree { .. } => "NotATree",
            Self::MemoryLimit { .. } => "MemoryLimit",
            Self::TimeLimit { .. } => "TimeLimit",
            Self::TooLarge { .. } => "TooLarge",
            Self::Cancelled { .. } => "Cancelled",
            Self::ForeignSet { .. } => "ForeignSet",
            Self::Cycle { .. } => "Cycle",
            Self::BrokenPromise { .. } => "BrokenPromise",
        };
        f.debug_tuple(name).field(&format_args!("{self}")).finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Overflow { at } => write!(
                f,
                "a sum overflowed its type {at}. Use a wider type for the weights, such as i128. For a `total`, \
                 give `weighted` factors that are `f64`, `BigUint` or a `Semiring` of your own. For a ratio, \
                 make `f` and `g` smaller, or floats"
            ),
            Self::NotANumber { at } => write!(
                f,
                "a weight, a sum or a key was NaN, two did not compare, or a factor of `weighted` or a ratio's \
                 `g(x)` was infinite, {at}. Look for a division by 0.0, the logarithm of a negative number, \
                 infinities of both signs in one list, or a `Weight` that is only partly ordered"
            ),
            Self::Negative { at } => write!(
                f,
                "a factor of `weighted`, or a ratio's `g(x)`, was negative {at}. Wrap a factor that is a \
                 logarithm as `optlist::Log(x)`. A ratio needs each `g(x)` to be 0 or more"
            ),
            Self::NotATree { vertex } => write!(
                f,
                "the parents do not make a forest: vertex {vertex} has a parent out of range, or is its own \
                 ancestor. Give each root the parent `None`"
            ),
            Self::MemoryLimit { limit, at, situation } => {
                let (limit, advice) = (Bytes(*limit), situation.advice(at));
                write!(
                    f,
                    "the memory limit of {limit} was reached {at}. {advice}. `Limits::memory` raises the limit"
                )
            }
            Self::TimeLimit { limit, at, situation } => {
                let advice = situation.advice(at);
                let build =
                    if cfg!(debug_assertions) { "A `--release` build is many times faster. " } else { "" };
                write!(
                    f,
                    "the time limit of {limit:?} was reached {at}. {advice}. {build}`Limits::time` raises the limit"
                )
            }
            Self::TooLarge { at, situation } => {
                write!(f, "the problem is too large to hold; stopped {at}. {}", situation.advice(at))
            }
            Self::Cancelled { at } => write!(f, "the run was cancelled {at}"),
            Self::Cycle { is_of_rules: true } => f.write_str(
                "a node of `derivations` derives itself, so its trees never end. Keep something in the node that \
                 each rule makes smaller, such as a run of the input or a depth",
            ),
            Self::Cycle { .. } => f.write_str(
                "`paths` has a cycle that no stage ends. Bound the walks with an `always`, or make the innermost \
                 objective a sum that no step improves. If going round costs nothing, break the tie, as with \
                 `minByMapSum(|_| 1, …)`, or ask only for `scoreOf` or `top(1, …)`. `naive!` lists every walk before \
                 any stage, so for that, keep a count of steps in the node and stop at some depth",
            ),
            Self::BrokenPromise { promise } => {
                write!(f, "the promise `{promise}` is false of this input. Correct it, or delete it, which is always safe")
            }
            Self::ForeignSet {} => f.write_str(
                "`generate` was given a set that another `generate` made. Build each set with the \
                 builder whose closure uses it",
            ),
        }
    }
}

impl std::error::Error for Error {}

struct Bytes(usize);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = |shift: u32| self.0 != 0 && self.0.trailing_zeros() >= shift;
        match [(30, "GiB"), (20, "MiB"), (10, "KiB")].into_iter().find(|unit| whole(unit.0)) {
            Some((shift, unit)) => write!(f, "{} {unit}", self.0 >> shift),
            None => write!(f, "{} bytes", self.0),
        }
    }
}
