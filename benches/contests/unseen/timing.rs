//! The critical path of a circuit of 500,000 gates, numbered in topological order, from its clock to an output.
use super::{Rng, limits};
use optlist::{Error, optimize};
use std::hint::black_box;

/// The gate driven, and the delay in picoseconds.
type Wire = (u32, u32);

pub fn input(rng: &mut Rng) -> Vec<Vec<Wire>> {
    let mut wires = vec![vec![]; 500_000];
    for gate in 1..wires.len() {
        for _ in 0..rng.int(2, 4) {
            let driver = gate.saturating_sub(1 + rng.below(5000));
            wires[driver].push((gate as u32, rng.int(5, 200) as u32));
        }
    }
    wires
}

pub fn spec(wires: &[Vec<Wire>]) -> Result<f64, Error> {
    let next = |&gate: &u32| wires[gate as usize].iter().map(|&wire| (wire, wire.0));
    let is_output = |&gate: &u32| wires[gate as usize].is_empty();
    Ok(built!(optimize!(maxByMapSum(|wire| wire.1, paths(0, next, is_output)), limits())?))
}

pub fn by_hand(wires: &[Vec<Wire>]) -> f64 {
    black_box(solve(wires)).0.into()
}

fn solve(wires: &[Vec<Wire>]) -> (u32, Vec<Wire>) {
    let (mut delay, mut pick) = (vec![0; wires.len()], vec![(0, 0); wires.len()]);
    for (gate, out) in wires.iter().enumerate().rev() {
        let slowest = out.iter().map(|&wire| (wire.1 + delay[wire.0 as usize], wire)).max_by_key(|way| way.0);
        (delay[gate], pick[gate]) = slowest.unwrap_or_default();
    }
    let (mut path, mut gate) = (vec![], 0);
    while !wires[gate].is_empty() {
        path.push(pick[gate]);
        gate = pick[gate].0 as usize;
    }
    (delay[0], path)
}
