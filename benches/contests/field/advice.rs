//! The advice of the guide and the errors, followed on `field`. Each row is raced against the spec without it.

use super::super::contest::{Contest, contest};
use super::{Rng, bitrate, elevator, ev, gps, joins, limits, nonogram, qr, rota, stocks, stretch};
use optlist::{Error, optimize};
use std::cmp::Reverse;

macro_rules! advised {
    ($($name:literal: $problem:ident, $with:expr, $without:expr;)*) => {
        vec![$(contest(
            $name,
            $problem::input(&mut Rng(1)),
            |input| ($with(input).unwrap_or(f64::NAN), None),
            ("without it", |input| $without(input).unwrap_or(f64::NAN)),
        )),*]
    };
}

pub fn contests() -> Vec<Contest> {
    advised! {
        "lessIsBetter on bitrate": bitrate, fuller_is_better, bitrate::spec;
        "lessIsBetter on rota": rota, rested_is_better, rota::spec;
        "lessIsBetter on elevator": elevator, elevator::promised, elevator::spec;
        "derived dominance on ev": ev, ev::spec, hidden_charge;
        "atBest on bitrate": bitrate, best_quality, bitrate::spec;
        "atBest on gps": gps, least_offset, gps::spec;
        "atBest on joins": joins, least_rows, joins::spec;
        "atBest on qr": qr, fewest_bits, qr::spec;
        "atBest on elevator": elevator, no_ride, elevator::promised;
        "atBest on a tour": gps, tour::<true>, tour::<false>;
        "atBest on a tour with a load": gps, delivery::<true>, delivery::<false>;
        "atBest on a tour in a band": gps, banded::<true>, banded::<false>;
        "always on nonogram": nonogram, failing_early, nonogram::spec;
        "scoreOf on stocks": stocks, score_of_trades, stocks::spec;
        "top 1 on stretch": stretch, one_stretch, stretch::spec;
        "top 1 against anytime on rota": rota, one_rota::<false>, one_rota::<true>;
    }
}

macro_rules! renditions {
    ($ticks:expr, [$(#$on_score:tt)?], [$(#$on_filter:tt)?]) => {
        Ok(built!(optimize!(leftToRight($(#$on_score)? maxByAccumSum(|last, (_, now)| (now, bitrate::worth(last, now)), 0,
            $(#$on_filter)? always(>= 0, bitrate::drain, bitrate::FIRST, labelling($ticks, 0..6)))), limits())?))
    };
}

fn fuller_is_better(ticks: &[[i32; 6]]) -> Result<f64, Error> {
    renditions!(ticks, [], [#[lessIsBetter(|&buffer| ((), Reverse(buffer)))]])
}

fn best_quality(ticks: &[[i32; 6]]) -> Result<f64, Error> {
    renditions!(ticks, [#[atBest(|(_, now)| bitrate::QUALITY[now])]], [])
}

macro_rules! shifts {
    ($costs:expr, [$(#$on_run:tt)?], $($form:ident($($count:literal)?))?) => { shifts!(@in $($form($($count)?))? minByMapSum(|(day, kind)| day[kind],
        always(|&(_, ok)| ok, |(_, now), (last, _)| (now, rota::may_follow(last, now)), (rota::OFF, true),
        $(#$on_run)? always(<= 5, |(_, now), run| if now == rota::OFF { 0 } else { run + 1 }, 0,
        constraint(== 220, sumOf(|(_, kind)| u32::from(kind != rota::OFF)),
        always(<= 40, sumOf(|(_, kind)| u32::from(kind == rota::NIGHT)), labelling($costs, 0..4_usize))))))) };
    (@in minByMapSum $spec:tt) => { optimize!(leftToRight(minByMapSum $spec), limits()) };
    (@in $form:ident($($count:literal)?) $($spec:tt)*) => { optimize!(leftToRight($form($($count,)? $($spec)*)), limits()) };
}

fn rested_is_better(costs: &[[i32; 4]]) -> Result<f64, Error> {
    Ok(built!(shifts!(costs, [#[lessIsBetter(|&run| ((), run))]],)?))
}

fn one_rota<const ANYTIME: bool>(costs: &[[i32; 4]]) -> Result<f64, Error> {
    let score = match ANYTIME {
        true => shifts!(costs, [], anytime())?.score(),
        false => shifts!(costs, [], top(1))?.first().map(|best| best.0),
    };
    Ok(score.expect("there is a rota").into())
}

/// A named fold hides that it keeps order.
fn hidden_charge(roads: &[Vec<ev::Road>]) -> Result<f64, Error> {
    let drive = |road: &ev::Road, charge: i32| (charge - road.energy).min(ev::FULL);
    Ok(built!(optimize!(leftToRight(minByMapSum(|road| road.seconds, always(>= 0, drive, ev::FULL,
        paths(0, |&town| roads[town].iter().map(|road| (road, road.to)), |&town| town == ev::GOAL)))), limits())?))
}

fn least_offset(fixes: &[[gps::Candidate; 8]]) -> Result<f64, Error> {
    let (all, groups) = (fixes.as_flattened(), (0..fixes.len()).map(|t| t * 8..t * 8 + 8));
    let step = |last: Option<usize>, now: usize| gps::step(all, last, now);
    Ok(built!(optimize!(
        leftToRight(
            #[atBest(|now| all[now].off)]
            minByAccumSum(step, None, choices(groups))
        ),
        limits()
    )?))
}

fn least_rows(rows: &[f64]) -> Result<f64, Error> {
    let (join, tables) = (|set: usize, table: u32| joins::join(rows, set, table), 0..rows.len().ilog2());
    Ok(built!(optimize!(
        leftToRight(
            #[atBest(|_| 0.0)]
            minByAccumSum(join, 0, permutations(tables))
        ),
        limits()
    )?))
}

fn fewest_bits(text: &[u8]) -> Result<f64, Error> {
    Ok(built!(optimize!(
        leftToRight(
            #[atBest(|(_, mode)| [3, 5, 8][mode])]
            minByAccumSum(
                qr::step,
                (3, 0),
                every(|(c, mode)| qr::fits(c, mode), labelling(text.iter().copied(), 0..3))
            )
        ),
        limits()
    )?))
}

fn no_ride(people: &[u32]) -> Result<f64, Error> {
    let best = optimize!(
        leftToRight(top(
            1,
            #[atBest(|_| 0)]
            #[lessIsBetter(|&load| ((), load))]
            minByAccumSum(elevator::board, elevator::MOST, permutations(people))
        )),
        limits()
    )?;
    Ok(best[0].0.into())
}

/// The shortest of some ways through 16 candidates, under a promise that is true but says next to nothing.
macro_rules! shortest {
    ($fixes:expr, $promises:expr, $($ways:tt)+) => {{
        let step = |last: Option<usize>, now: usize| gps::step($fixes.as_flattened(), last, now);
        Ok(match $promises {
            true => built!(optimize!(#[atBest(|_| 0.0)] minByAccumSum(step, None, $($ways)+), limits())?),
            false => built!(optimize!(minByAccumSum(step, None, $($ways)+), limits())?),
        })
    }};
}

fn tour<const PROMISES: bool>(fixes: &[[gps::Candidate; 8]]) -> Result<f64, Error> {
    shortest!(fixes, PROMISES, permutations(0..16))
}

/// The filter leaves most of the subsets.
fn delivery<const PROMISES: bool>(fixes: &[[gps::Candidate; 8]]) -> Result<f64, Error> {
    let carry = |stop: usize, load: i32| load + if stop.is_multiple_of(2) { 1 } else { -1 };
    shortest!(fixes, PROMISES, always(<= 3, carry, 0, permutations(0..16)))
}

/// The filter leaves few of them.
fn banded<const PROMISES: bool>(fixes: &[[gps::Candidate; 8]]) -> Result<f64, Error> {
    let stray = |stop: usize, (turn, _): (usize, usize)| (turn + 1, stop.abs_diff(turn));
    shortest!(fixes, PROMISES, always(|&(_, off)| off <= 4, stray, (0, 0), permutations(0..16)))
}

fn failing_early(lines: &[nonogram::Line]) -> Result<f64, Error> {
    let solve = |line: &nonogram::Line| {
        let read = |cell: (usize, bool), state: Option<(usize, usize)>| line.read(cell, state);
        let all = optimize!(leftToRight(constraint(== Some((line.clues.len(), 0)), read, Some((0, 0)),
            always(!= None, read, Some((0, 0)), every(|cell| line.allows(cell), labelling(0..31, [false, true]))))), limits())?;
        Ok(all.count().expect("it fits") as f64 + (all.elements().len() - 1) as f64)
    };
    lines.iter().map(solve).sum()
}

fn score_of_trades(prices: &[i64]) -> Result<f64, Error> {
    use stocks::{Act::*, Book::*, TRADES, book, cash};
    let score = optimize!(leftToRight(scoreOf(maxByMapSum(cash, always(!= Illegal, book, Flat,
        always(<= TRADES, sumOf(|(_, act)| usize::from(act == Buy)), labelling(prices, [Wait, Buy, Sell])))))), limits())?;
    Ok(score.expect("waiting is legal") as f64)
}

fn one_stretch(xs: &[i64]) -> Result<f64, Error> {
    Ok(optimize!(top(1, maxBySum(constraint(>= stretch::LEAST, length, segs(xs)))), limits())?[0].0 as f64)
}
