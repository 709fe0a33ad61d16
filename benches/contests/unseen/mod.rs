//! More problems as they were first written, from the manual alone. The data is synthetic.

mod adverts;
mod arm;
mod changepoints;
mod channels;
mod codons;
mod contours;
mod cranes;
mod curtailment;
mod dispenser;
mod earthworks;
mod fares;
mod fingering;
mod frechet;
mod guillotine;
mod haulage;
mod heating;
mod outages;
mod pavement;
mod pickers;
mod playlist;
mod policer;
mod pumps;
mod serials;
mod survey;
mod thumbnails;
mod timing;
mod trail;
mod turbines;
mod varves;
mod voyage;

use super::contest::{Contest, contest};
use super::field::{Rng, limits};

pub fn contests() -> Vec<Contest> {
    let mut contests = first_written!(codons earthworks heating policer timing voyage);
    contests.extend(first_written!(channels contours frechet guillotine pumps));
    contests.extend(first_written!(adverts arm cranes fares haulage outages serials survey));
    contests.extend(first_written!(curtailment pavement pickers thumbnails trail varves));
    contests.extend(first_written!(dispenser fingering playlist turbines));
    contests.push(race!("chances of breaks", changepoints::spec));
    contests.push(race!("cranes, one bay", cranes::one_bay));
    contests.push(race!("policer, one list", policer::one_list));
    contests
}
