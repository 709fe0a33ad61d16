#[path = "../../../examples/squad/spec.rs"]
mod spec;

use optlist_suite::players::{Market, Player};
use optlist_suite::table::{Options, Table};
use spec::Rules;

fn passes(team: &[&Player], rules: &Rules) -> bool {
    let count = |belongs: &dyn Fn(&Player) -> bool| team.iter().filter(|player| belongs(player)).count();
    team.iter().map(|player| player.price).sum::<u64>() <= rules.budget
        && (0..).zip(&rules.places).all(|(position, &places)| count(&|p| p.position == position) == places)
        && team.iter().all(|player| count(&|p| p.club == player.club) <= rules.per_club)
}

#[test]
fn the_best_team_is_the_best_of_all_that_pass() -> Result<(), Box<dyn std::error::Error>> {
    let table = Table::parse(include_str!("../../../examples/squad/players.csv"), &Options::default())?;
    let market = Market::from_table(&table, &Default::default())?;
    let team = |chosen: u32| {
        (0..).zip(&market.players).filter(|(bit, _)| chosen >> bit & 1 == 1).map(|(_, p)| p).collect()
    };
    let teams: Vec<Vec<&Player>> =
        (0..1_u32 << market.players.len()).filter(|chosen| chosen.count_ones() == 7).map(team).collect();
    for (budget, per_club) in [(500, 3), (600, 2), (400, 7), (300, 3), (900, 1)] {
        let rules = Rules { budget, places: vec![1, 2, 2, 2], per_club };
        let points =
            teams.iter().filter(|team| passes(team, &rules)).map(|team| team.iter().map(|p| p.points).sum());
        let at_any_price = Rules { budget: u64::MAX, places: rules.places.clone(), per_club };
        let costs = teams
            .iter()
            .filter(|team| passes(team, &at_any_price))
            .map(|team| team.iter().map(|p| p.price).sum());
        assert_eq!(spec::least_cost(&market, &rules.places, per_club)?, costs.min());
        let best = spec::best_teams(&market, &rules)?;
        assert_eq!(best.score(), points.reduce(f64::max));
        assert!(best.iter().all(|team| passes(&team, &rules)));
    }
    Ok(())
}
