//! The parts that tables share: ways to keep cells, to merge them, and to remember how they won.

pub mod archive;
pub mod flat;
pub mod kernel;
pub mod keyed;
pub mod log;
pub mod maybe;
pub mod numbering;
pub mod traced;
