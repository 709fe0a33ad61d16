//! Players to pick a team from: a row of a table for each.

use crate::decimal::Decimal;
use crate::error::Error;
use crate::table::Table;
use std::collections::HashMap;

/// The flag that names each column, and the column's usual names.
pub const COLUMNS: [(&str, &[&str]); 5] = [
    ("--name-column", &["name", "player", "player name"]),
    ("--position-column", &["position", "pos", "role"]),
    ("--club-column", &["club", "team"]),
    ("--price-column", &["price", "cost", "salary"]),
    ("--column", &["points", "pts", "total points", "score"]),
];

/// One row of the table.
#[derive(Clone, Debug, PartialEq)]
pub struct Player {
    /// The name, which need not be unique.
    pub name: String,
    /// An index into the market's positions.
    pub position: usize,
    /// An index into its clubs.
    pub club: usize,
    /// In units of the last decimal place of any price.
    pub price: u64,
    /// What the player is worth to a team.
    pub points: f64,
}

/// The players on offer.
#[derive(Clone, Debug, PartialEq)]
pub struct Market {
    /// In the file's order.
    pub players: Vec<Player>,
    /// In order of first mention.
    pub positions: Vec<String>,
    /// In order of first mention.
    pub clubs: Vec<String>,
    price_places: u32,
}

impl Market {
    /// Takes the names that the user gave to the [`COLUMNS`]. The others are found by their usual names.
    pub fn from_table(table: &Table, names: &[Option<String>; 5]) -> Result<Self, Error> {
        let mut columns = [0; 5];
        for (index, ((flag, usual), name)) in COLUMNS.iter().zip(names).enumerate() {
            columns[index] = table.column_for(name.as_deref(), usual, flag)?;
        }
        let [name, position, club, price, points] = columns;
        let (names, points) = (table.texts(name)?, table.floats(points)?);
        let (position_of, positions) = numbered(&table.texts(position)?);
        let (club_of, clubs) = numbered(&table.texts(club)?);
        let (prices, price_places) = table.scaled::<i64>(price)?;
        let players = table.lines().enumerate().map(|(row, line)| {
            let price = u64::try_from(prices[row]).map_err(|_| {
                let found = Decimal { units: prices[row].into(), places: price_places };
                Error::new(format_args!("expected a price of 0 or more, found {found}")).on_line(line)
            })?;
            Ok(Player {
                name: names[row].into(),
                position: position_of[row],
                club: club_of[row],
                price,
                points: points[row],
            })
        });
        Ok(Self { players: players.collect::<Result<_, Error>>()?, positions, clubs, price_places })
    }

    /// The index of a position, however it is spaced or cased.
    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.iter().position(|known| folded(known) == folded(name))
    }

    /// The most units of price that `money` buys; `None` if it is below 0.
    pub fn units(&self, money: Decimal) -> Option<u64> {
        let units = match money.places.checked_sub(self.price_places) {
            Some(finer) => money.units / 10_i128.pow(finer),
            None => money.at_places(self.price_places).unwrap_or(i128::MAX),
        };
        (money.units >= 0).then(|| units.try_into().unwrap_or(u64::MAX))
    }

    /// A price or a sum of prices, as the file would write it.
    pub fn money(&self, units: u64) -> Decimal {
        Decimal { units: units.into(), places: self.price_places }
    }
}

/// Case, spacing, a final stop and full-width letters do not tell names apart.
fn folded(name: &str) -> String {
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((letter as u32 - '！' as u32) as u8 + b'!'),
        _ => letter,
    };
    let name: String = name.chars().map(narrow).collect();
    name.trim_end_matches('.').to_lowercase().split_whitespace().collect::<Vec<_>>().join(" ")
}

/// Each cell's index among the distinct names, and those names.
fn numbered(cells: &[&str]) -> (Vec<usize>, Vec<String>) {
    let (mut indices, mut names) = (HashMap::new(), Vec::new());
    let index_of = |&cell: &&str| {
        *indices.entry(folded(cell)).or_insert_with(|| {
            names.push(cell.to_owned());
            names.len() - 1
        })
    };
    (cells.iter().map(index_of).collect(), names)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::assert_refuses;
    use crate::table::Options;

    fn parse(text: &str) -> Result<Market, Error> {
        Market::from_table(&Table::parse(text, &Options::default())?, &Default::default())
    }

    #[test]
    fn names_match_in_any_case_and_money_rounds_down() -> Result<(), Error> {
        let market = parse("Pts;Team;Pos;Cost (£m);Player\n7;Old  Town;GK;4,5;Ada\n-1;old town.;ｇk;12;Bo")?;
        assert_eq!(
            market.players[1],
            Player { name: "Bo".into(), position: 0, club: 0, price: 120, points: -1.0 }
        );
        assert_eq!((market.position("Gk"), market.position("DEF")), (Some(0), None));
        let budgets = ["9", "9.99", "1e37", "-0.01"].map(|money| market.units(money.parse().unwrap()));
        assert_eq!(budgets, [Some(90), Some(99), Some(u64::MAX), None]);
        Ok(())
    }

    #[test]
    fn bad_files_name_the_line_and_the_cause() {
        assert_refuses(
            parse,
            &[
                (
                    "name,position,price,points\nAda,GK,1,1",
                    "line 1: choose the column for `club` with --club-column",
                ),
                ("name,position,club,price,points\nAda,GK,A,-1,1", "line 2: expected a price of 0 or more"),
                (
                    "name,position,club,price,points\nAda,GK,A,1,1\nBo,,A,1,1",
                    "line 3: column \"position\" has no value",
                ),
            ],
        );
    }
}
