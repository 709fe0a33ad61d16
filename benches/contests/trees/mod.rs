//! Problems whose answers are trees, each beside the plain table that a careful programmer would write.

mod chain;
mod independent;
mod joins;
mod knapsack;
mod rna;

use super::contest::{Contest, contest};
use super::field::{self, Rng};
use super::inputs::data_folder;

pub fn contests() -> Vec<Contest> {
    let mut all = vec![
        contest(
            "chain",
            chain::input(&mut Rng(1)),
            |dims| chain::spec(dims),
            ("by hand", |dims| chain::by_hand(dims)),
        ),
        contest(
            "bushy joins",
            field::joins::input(&mut Rng(1)),
            |rows| joins::spec(rows),
            ("by hand", |rows| joins::by_hand(rows)),
        ),
        contest(
            "independent",
            independent::input(100_000, &mut Rng(1)),
            independent::spec,
            ("by hand", independent::by_hand),
        ),
        contest(
            "tree knapsack",
            independent::input(10_000, &mut Rng(1)),
            knapsack::spec,
            ("by hand", knapsack::by_hand),
        ),
    ];
    all.extend(data_folder().map(|folder| {
        contest(
            "RNA folding",
            rna::input(&folder),
            |bases| rna::spec(bases),
            ("by hand", |bases| rna::by_hand(bases)),
        )
    }));
    all
}
