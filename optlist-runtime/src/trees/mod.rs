//! Specs whose candidates are trees, solved over an acyclic hypergraph.
//!
//! A generator is a `forest`, which lists the arcs of any node when asked, so they need not be stored. A
//! filter makes one forest from another. An objective runs the `inside` algorithm and stores the arcs of the
//! winners, which are the next stage's forest. `run` is the chain of calls that the macro emits.

#![allow(missing_docs)]

mod bracketings;
mod derivations;
mod filters;
mod forest;
mod inside;
mod k_best;
pub(crate) mod labelling;
mod objectives;
mod product;
mod ratio;
mod rows;
mod run;
mod sums;

pub use crate::run::{LeftToRight, RightToLeft, input};
pub use bracketings::Join;
pub use labelling::Vertex;
pub use run::start;
