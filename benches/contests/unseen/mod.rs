//! More problems as they were first written, from the manual alone. The data is synthetic.

mod changepoints;
mod channels;
mod codons;
mod contours;
mod earthworks;
mod frechet;
mod guillotine;
mod heating;
mod policer;
mod pumps;
mod timing;
mod voyage;

use super::contest::{Contest, contest};
use super::field::{Rng, limits};

pub fn contests() -> Vec<Contest> {
    let mut contests = first_written!(codons earthworks heating policer timing voyage);
    contests.extend(first_written!(channels contours frechet guillotine pumps));
    contests.push(race!("chances of breaks", changepoints::spec));
    contests.push(race!("policer, one list", policer::one_list));
    contests
}
