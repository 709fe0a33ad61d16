//! Picks a team under many limits, with `forEach`. The spec is in `spec.rs`.

mod spec;

use optlist_suite::Decimal;
use optlist_suite::command::{self, Arguments, Outcome, counted};
use optlist_suite::players::{COLUMNS, Market};
use optlist_suite::table::{self, Options, Table};
use spec::Rules;
use std::io::Write;
use std::process::ExitCode;

const HELP: &str = "\
Picks the team with the most points that fills every place, within a budget and a limit for each club.

Usage: squad [FILE] [--budget X] [--places LIST] [--per-club N]

  FILE                    a CSV or TSV table with a row for each player
  --budget X              the most that the team may cost (default 100, or 50 with no file)
  --places LIST           how many to pick for each position; a position left out gets none
                          (default GK=2,DEF=5,MID=5,FWD=3, or GK=1,DEF=2,MID=2,FWD=2 with no file)
  --per-club N            the most from one club (default 3)
  --name-column NAME      the column of names (default: name or player)
  --position-column NAME  the column of positions (default: position, pos or role)
  --club-column NAME      the column of clubs (default: club or team)
  --price-column NAME     the column of prices (default: price, cost or salary)
  --column NAME           the column of points (default: points, pts, total points or score)";

const PLAYERS: &str = include_str!("players.csv");

/// A budget, and places.
const FULL_SQUAD: (i128, &str) = (100, "GK=2,DEF=5,MID=5,FWD=3");
const SEVEN_A_SIDE: (i128, &str) = (50, "GK=1,DEF=2,MID=2,FWD=2");

const SHOWN_POSITIONS: usize = 20;

fn main() -> ExitCode {
    command::run(&[HELP, table::HELP], run)
}

fn run(arguments: Arguments, out: &mut dyn Write) -> Outcome {
    let (market, (budget, places)) = read_market(&arguments)?;
    let budget = arguments.value("--budget")?.unwrap_or(Decimal { units: budget, places: 0 });
    let places = arguments.value("--places")?.unwrap_or(places.to_owned());
    let rules = Rules {
        budget: market.units(budget).ok_or("--budget must be 0 or more")?,
        places: count_places(&places, &market)?,
        per_club: arguments.value("--per-club")?.unwrap_or(3),
    };
    let best = spec::best_teams(&market, &rules)?;
    let Some((points, mut team)) = best.score().zip(best.first()) else {
        return Err(format!("no team fills the places {places}: {}", obstacle(&market, &rules)?).into());
    };

    team.sort_by_key(|player| player.position);
    writeln!(out, "{:10} {:24} {:18} {:>10} {:>10}", "position", "name", "club", "price", "points")?;
    for player in &team {
        let (position, club) = (&market.positions[player.position], &market.clubs[player.club]);
        let (name, price) = (&player.name, market.money(player.price));
        writeln!(out, "{position:10} {name:24} {club:18} {price:10} {:10}", rounded(player.points))?;
    }
    let unplaced = market.positions.iter().zip(&rules.places).filter(|&(_, &places)| places == 0);
    let unplaced: Vec<&String> = unplaced.map(|(position, _)| position).take(SHOWN_POSITIONS).collect();
    if !unplaced.is_empty() {
        writeln!(out, "\nPositions with no place include {unplaced:?}")?;
    }
    let cost = market.money(team.iter().map(|player| player.price).sum());
    let size = counted(team.len() as u128, "player");
    Ok(writeln!(out, "\nBest points {}, from {size} who cost {cost} of {budget}", rounded(points))?)
}

/// What rules out every team, and the flag that would help.
fn obstacle(market: &Market, rules: &Rules) -> Outcome<String> {
    let mut cost = 0;
    for (last, position) in market.positions.iter().enumerate().filter(|&(last, _)| rules.places[last] > 0) {
        let Some(least) = spec::least_cost(market, &rules.places[..=last], rules.per_club)? else {
            return Ok(format!(
                "with at most {} from a club, too few are left for {position:?}. Raise --per-club, or ask for fewer in --places",
                rules.per_club
            ));
        };
        cost = least;
    }
    let (cost, budget) = (market.money(cost), market.money(rules.budget));
    Ok(format!(
        "the cheapest costs {cost}, which is over {budget}. Raise --budget, or ask for fewer in --places"
    ))
}

/// The players, and the default rules that suit them.
fn read_market(arguments: &Arguments) -> Outcome<(Market, (i128, &'static str))> {
    let mut names: [Option<String>; 5] = Default::default();
    for (name, (flag, _)) in names.iter_mut().zip(COLUMNS) {
        *name = arguments.file_value(flag)?;
    }
    let options = Options::from_flags(arguments, names.iter().flatten())?;
    Ok(match arguments.operands()? {
        Some([file]) => (table::read(file, &options, |table| Market::from_table(table, &names))?, FULL_SQUAD),
        None => (Market::from_table(&Table::parse(PLAYERS, &options)?, &names)?, SEVEN_A_SIDE),
    })
}

/// Reads `GK=1,DEF=4` as a count for each of the market's positions.
fn count_places(list: &str, market: &Market) -> Outcome<Vec<usize>> {
    let mut places = vec![None; market.positions.len()];
    for entry in list.split(',') {
        let parsed =
            entry.rsplit_once('=').and_then(|(name, count)| Some((name, count.trim().parse().ok()?)));
        let (name, count) = parsed.ok_or(format!("--places needs entries such as GK=2, not {entry:?}"))?;
        let position = market.position(name).ok_or_else(|| {
            let some = &market.positions[..market.positions.len().min(SHOWN_POSITIONS)];
            format!("no player has the position {name:?}; give --places for some of {some:?}")
        })?;
        let offered = market.players.iter().filter(|player| player.position == position).count();
        if count > offered {
            return Err(format!(
                "{name:?} has {} but only {}; ask for fewer in --places",
                counted(count as u128, "place"),
                counted(offered as u128, "player")
            )
            .into());
        }
        if places[position].replace(count).is_some() {
            return Err(format!("--places gives {name:?} twice").into());
        }
    }
    Ok(places.into_iter().map(Option::unwrap_or_default).collect())
}

/// To twelve figures, which hides the rounding of a sum of floats.
fn rounded(points: f64) -> f64 {
    format!("{points:.11e}").parse().unwrap_or(points)
}
