//! The table for states that are all sums. An edge moves every cell by the same distance and adds
//! the same weight, so it is a shift, an add and a max over whole lines.
//!
//! Its trace is either two bits for each cell and edge, or the scores themselves, which take less room
//! where a node has many edges.

mod lanes;
pub mod layout;
pub mod marked;
pub mod scored;
pub mod survey;
mod trace;
