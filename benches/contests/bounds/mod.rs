//! Problems that only a bound makes small.

#[cfg(feature = "peers")]
mod milp;
#[cfg(feature = "peers")]
#[path = "../../../tests/data/mknap.rs"]
mod mknap;
#[cfg(feature = "peers")]
mod selections;
mod squads;

use super::contest::Contest;

pub fn contests() -> Vec<Contest> {
    let contests = squads::contests().into_iter();
    #[cfg(feature = "peers")]
    let contests = contests.chain(selections::contests());
    contests.collect()
}
