//! Writes out what each macro expands to.

mod addition;
pub mod chain;
mod explain;
mod naive;
mod optimize;

pub use explain::explain;
pub use naive::naive;
pub use optimize::optimize;
