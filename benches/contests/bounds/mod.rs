//! Problems that only a bound makes small.

#[cfg(feature = "peers")]
mod milp;
#[cfg(feature = "peers")]
#[path = "../../../tests/data/mknap.rs"]
mod mknap;
pub mod offers;
pub mod reports;
#[cfg(feature = "peers")]
pub mod selections;
pub mod squads;
