//! Which team scores most, within a budget, with every place filled and not too many from one club?

use optlist::{Error, Optima, optimize};
use optlist_suite::players::{Market, Player};

pub struct Rules {
    pub budget: u64,
    /// For each of the market's positions.
    pub places: Vec<usize>,
    pub per_club: usize,
}

pub fn best_teams<'a>(market: &'a Market, rules: &Rules) -> Result<Optima<&'a Player, f64>, Error> {
    optimize!(maxByMapSum(|p| p.points,
        always(<= rules.budget, sumOf(|p| p.price),
            forEach(0..market.positions.len(), |k| constraint(== rules.places[k], sumOf(|p| usize::from(p.position == k))),
                forEach(0..market.clubs.len(), |k| always(<= rules.per_club, sumOf(|p| usize::from(p.club == k))),
                    subsequences(&market.players))))))
}

/// The least that a team costs, if the places can be filled at any price.
pub fn least_cost(market: &Market, places: &[usize], per_club: usize) -> Result<Option<u64>, Error> {
    optimize!(scoreOf(minByMapSum(|p| p.price,
        forEach(0..places.len(), |k| constraint(== places[k], sumOf(|p| usize::from(p.position == k))),
            forEach(0..market.clubs.len(), |k| always(<= per_club, sumOf(|p| usize::from(p.club == k))),
                every(|p| p.position < places.len(), subsequences(&market.players)))))))
}
