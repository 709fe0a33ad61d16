//! More problems as they were first written, from the manual alone. The data is synthetic.

mod codons;
mod earthworks;
mod heating;
mod policer;
mod timing;
mod voyage;

use super::contest::{Contest, contest};
use super::field::{Rng, limits};

pub fn contests() -> Vec<Contest> {
    let mut contests = first_written!(codons earthworks heating policer timing voyage);
    contests.push(race!("policer, one list", policer::one_list));
    contests
}
