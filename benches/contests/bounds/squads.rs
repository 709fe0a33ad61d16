//! Fifteen footballers, within a budget.

use crate::contests::contest::{Answer, Contest, Program, answer, contest};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use std::hint::black_box;

const PLACES: [usize; 4] = [2, 5, 5, 3];
const BUDGET: usize = 1000;
const CLUBS: usize = 20;

#[derive(Clone, Copy)]
struct Player {
    points: f64,
    price: usize,
    position: usize,
    club: usize,
}

pub fn contests() -> Vec<Contest> {
    let table: Program<Vec<Player>, f64> = ("a table by count and cost", |players| by_table(players));
    let mut capped = contest("squad, three to a club", players(1, 1.4), |players| with_clubs(players), table);
    // The table ignores the clubs, so it sets a pace and not a score.
    let ((name, pace), score) = (capped.rivals.remove(0), (capped.ours)().0);
    capped.rivals.push((name, Box::new(move || pace().map(|free| free.min(score)))));
    vec![contest("squad", players(1, 1.0), |players| from_any_clubs(players), table), capped]
}

/// Dearer players tend to score more. Those of two clubs score `edge` times as much.
fn players(seed: u64, edge: f64) -> Vec<Player> {
    let mut rng = StdRng::seed_from_u64(seed);
    let player = |_| {
        let (price, club) = (rng.random_range(40..=130), rng.random_range(0..CLUBS));
        let points = price as f64 * rng.random_range(0.8..1.8) * if club < 2 { edge } else { 1.0 };
        Player { points, price, position: rng.random_range(0..PLACES.len()), club }
    };
    (0..600).map(player).collect()
}

fn from_any_clubs(players: &[Player]) -> Answer {
    answer(solve!(maxByMapSum(|p| p.points,
        always(<= BUDGET, sumOf(|p| p.price),
            forEach(0..4, |k| constraint(== PLACES[k], sumOf(|p| usize::from(p.position == k))),
                subsequences(players))))))
}

fn with_clubs(players: &[Player]) -> Answer {
    answer(solve!(maxByMapSum(|p| p.points,
        always(<= BUDGET, sumOf(|p| p.price),
            forEach(0..4, |k| constraint(== PLACES[k], sumOf(|p| usize::from(p.position == k))),
                forEach(0..CLUBS, |k| always(<= 3, sumOf(|p| u8::from(p.club == k))),
                    subsequences(players)))))))
}

/// Filling the positions one after another leaves a single count.
fn by_table(players: &[Player]) -> f64 {
    let (size, width) = (PLACES.iter().sum::<usize>(), BUDGET + 1);
    let mut best = vec![f64::NEG_INFINITY; (size + 1) * width];
    best[..width].fill(0.0);
    let mut signed = vec![false; players.len() * best.len()];
    let (mut marks, mut filled) = (signed.chunks_mut(best.len()), 0);
    for (position, places) in PLACES.into_iter().enumerate() {
        for (player, marks) in players.iter().filter(|player| player.position == position).zip(&mut marks) {
            for count in (filled..filled + places).rev() {
                let (fewer, more) = best[count * width..][..2 * width].split_at_mut(width);
                let marks = &mut marks[(count + 1) * width..][player.price..width];
                for ((without, with), mark) in fewer.iter().zip(&mut more[player.price..]).zip(marks) {
                    if without + player.points > *with {
                        (*with, *mark) = (without + player.points, true);
                    }
                }
            }
        }
        filled += places;
    }
    black_box(signed);
    best[size * width + BUDGET]
}
