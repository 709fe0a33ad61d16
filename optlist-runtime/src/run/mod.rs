//! The calls that `optimize!` expands to: one chain, from the generator outward.
//!
//! A chain is one expression, so each closure learns its argument types from the call before, and
//! temporaries in the user's arguments live long enough. A failure rides along to the chain's end.

#![allow(missing_docs)]

mod bottlenecks;
pub(crate) mod chain;
pub(crate) mod every;
mod filters;
pub(crate) mod for_each;
mod generators;
pub(crate) mod objectives;
mod passes;
mod ratios;
pub(crate) mod refused;
mod sums;

pub use crate::input::Direction::{LeftToRight, RightToLeft};
pub use crate::strategy::blocks::{GREATEST, LEAST};
pub use crate::strategy::methods::*;
pub use crate::strategy::sums::Sums;
pub use crate::want::Ties;
pub use generators::{input, start};
pub use passes::{MAX, MIN};
