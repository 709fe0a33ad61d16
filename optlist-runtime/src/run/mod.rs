//! The calls that `optimize!` expands to: one chain, from the generator outward.
//!
//! A chain is one expression, so each closure learns its argument types from the call before, and
//! temporaries in the user's arguments live long enough. A failure rides along to the chain's end.

#![allow(missing_docs)]

mod blocks;
mod bottlenecks;
mod chain;
mod every;
mod filters;
pub(crate) mod for_each;
mod generators;
mod objectives;
mod passes;
mod ratios;
pub(crate) mod refused;
mod sums;

pub use crate::input::Direction::{LeftToRight, RightToLeft};
pub use crate::strategy::methods::*;
pub use crate::strategy::sums::Sums;
pub use crate::want::Ties;
pub use blocks::{GREATEST, LEAST};
pub use generators::{input, start};
pub use passes::{MAX, MIN};
