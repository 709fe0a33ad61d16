//! The Nile's least-squares breaks as R's strucchange prints them, through the example's spec.

#[path = "../../examples/changepoints/spec.rs"]
mod spec;

use crate::folder;

fn volumes() -> Vec<f64> {
    let json = folder::text("series/nile.json");
    let array = json.rsplit_once("\"raw\"").unwrap().1.split(['[', ']']).nth(1).unwrap();
    array.split(',').map(|number| number.trim().parse().unwrap()).collect()
}

fn breaks(cuts: &spec::Cuts<'_>) -> Vec<usize> {
    cuts.first().unwrap()[1..].iter().map(|stretch| stretch.range().start).collect()
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn every_count_of_breaks_gives_the_published_sum_and_positions() {
    let table = folder::text("series/nile-breakpoints.tsv");
    let numbers = |row: &str| row.split_whitespace().map(|number| number.parse().unwrap()).collect();
    let rows: Vec<Vec<usize>> = table.lines().skip(1).map(numbers).collect();
    assert_eq!(rows.len(), 6);
    for offset in [0.0, 1e12] {
        let series: Vec<f64> = volumes().iter().map(|volume| volume + offset).collect();
        for row in &rows {
            let (&[count, least, squares], positions) = row.split_first_chunk().unwrap();
            let best = spec::with_breaks(&series, count, least).unwrap();
            assert_eq!((best.score().map(f64::round), &breaks(&best)[..]), (Some(squares as f64), positions));
        }
    }
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn a_penalty_between_the_first_two_gains_gives_the_first_break() {
    assert_eq!(breaks(&spec::with_penalty(&volumes(), 100_000.0, 15).unwrap()), [28]);
}

#[test]
#[cfg_attr(not(public_data), ignore = "needs OPTLIST_DATA")]
fn the_first_break_is_also_the_likeliest() {
    let chances = spec::break_chances(&volumes(), (0.0, Some(1)), 15, 16_000.0).unwrap();
    assert!((chances.iter().sum::<f64>() - 1.0).abs() < 1e-9 && chances[28] > 0.5, "{chances:?}");
}
