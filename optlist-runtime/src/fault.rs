//! Why some work stopped, as the inner loops pass it on. The meter makes an [`Error`](crate::Error) of it.

use crate::worded::worded;

/// It is four bytes wide. At any other width, a `Result` of it and an `i32` is packed into one integer,
/// which is slow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Overflow,
    NotANumber,
    Negative,
    Memory,
    Time,
    TooLarge,
    Cancelled,
    ForeignSet,
    Cycle,
    /// The meter knows at which vertex.
    NotATree,
    /// The meter knows which.
    BrokenPromise,
    /// A user's function gave two results for the same arguments.
    Impure,
    /// This method gives way, and the next takes over.
    Refused(Reason),
    /// The meter's limit on work is used up.
    Spent,
    /// There are too many ties to store for the pass that breaks them.
    Crowded,
    /// No list is left, so the sweep need not go on.
    Exhausted,
}

impl Fault {
    pub fn is_limit(self) -> bool {
        matches!(self, Self::Memory | Self::Time | Self::TooLarge | Self::Cancelled)
    }
}

pub type Fallible<T = ()> = Result<T, Fault>;

/// Slots and arcs are numbered in 31 bits, which leaves room for a flag or a sentinel.
#[inline]
pub fn index(count: usize) -> Fallible<u32> {
    if count < 1 << 31 { Ok(count as u32) } else { Err(Fault::TooLarge) }
}

worded! {
    /// Why a method gave way.
    #[repr(u32)]
    pub enum Reason {
        SwitchedOff: "it is switched off",
        SmallInput: "the input is too small to repay its set-up",
        ShortOfMemory: "it does not fit the memory limit",
        OverBudget: "it used up its budget, which is a part of what the next method costs",
        TooLargeToStore: "the graph is too large to store",
        WantsRunnersUp: "it keeps only the best, and `top` wants more",
        SeveralStates: "a node has more than one state",
        ManyStates: "the states are too many, or too few of them are live at each node",
        HasKey: "the state is not only sums under sections or ranges",
        NoLimit: "no sum has a limit that it could use",
        ManyTotals: "the sums have too many totals",
        FewTotals: "each key has only a total or two",
        ManyCopies: "no limit on a sum ends the copies of an item",
        NotAKnapsack: "the filter does not come down to one limit on one total",
        RoundingHidesTies: "rounding might hide a tie",
        LargeNumbers: "a score or an addend is too large for its arithmetic",
        NotFinite: "a score is not finite, or two do not compare",
        FarApart: "its factors or sums lie too far apart for plain floats",
        UnknownScore: "it cannot tell how good the rest of a list may be",
    }
}

impl Reason {
    /// Refuses for this reason, unless the method `suits`.
    #[inline]
    pub fn unless(self, suits: bool) -> Fallible {
        if suits { Ok(()) } else { Err(Fault::Refused(self)) }
    }
}

/// Turns a lack of memory into a refusal, as the next method may need less.
pub fn if_it_fits<T>(outcome: Fallible<T>) -> Fallible<T> {
    Reason::ShortOfMemory.unless(!matches!(outcome, Err(Fault::Memory))).and(outcome)
}

impl From<Reason> for Fault {
    #[inline]
    fn from(reason: Reason) -> Self {
        Self::Refused(reason)
    }
}
