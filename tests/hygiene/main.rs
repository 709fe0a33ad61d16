//! The macros in other people's code. `.ci/package` runs these tests again in edition 2021, through
//! a crate that renames optlist and re-exports it.

#![forbid(unsafe_code)]
#![deny(warnings, clippy::pedantic, unused_qualifications, unused_results)]

/// Checks a spec's score under both `optimize!` and `naive!`.
macro_rules! assert_score {
    ($score:expr, $($spec:tt)*) => {
        ::std::assert_eq!(::optlist::optimize!($($spec)*).unwrap().score().unwrap(), $score);
        ::std::assert_eq!(::optlist::naive!($($spec)*).unwrap().score().unwrap(), $score);
    };
}

mod arguments;
mod evaluation;
mod generics;
mod inference;
mod keys;
mod macro_rules;
mod shadowing;
mod sums;

const XS: &[i64] = &[4, -1, 7, 2, -6];
