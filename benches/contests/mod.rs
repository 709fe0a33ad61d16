//! Each benchmark problem: one input, our spec, and the programs it is compared with.

/// `optimize!` under the limits of the measurement, unless the spec names its own.
macro_rules! solve {
    ($form:ident $arguments:tt) => { optlist::optimize!($form $arguments, crate::contests::contest::limits()) };
    (#$promise:tt $form:ident $arguments:tt) => { optlist::optimize!(#$promise $form $arguments, crate::contests::contest::limits()) };
    ($($with_limits:tt)+) => { optlist::optimize!($($with_limits)+) };
}

mod bounds;
pub mod contest;
mod everyday;
#[macro_use]
mod field;
mod forms;
mod handwritten;
pub mod inputs;
mod paths;
#[cfg(feature = "peers")]
mod peers;
mod small;
pub mod specs;
mod texts;
mod trees;
mod unseen;
#[cfg(feature = "peers")]
pub mod windows;

use contest::{Contest, Program, contest};
use inputs::uniform;
use optlist_suite::knapsack::Item;

/// Contests that share a geometric mean. Their inputs are made only when they are wanted.
pub struct Group {
    #[allow(dead_code, reason = "criterion's benchmark names only rows")]
    pub name: &'static str,
    pub contests: fn() -> Vec<Contest>,
}

pub const GROUPS: &[Group] = &[
    Group { name: "field", contests: field::contests },
    Group { name: "drafts", contests: field::first_drafts },
    Group { name: "advice", contests: field::advice::contests },
    Group { name: "unseen", contests: unseen::contests },
    Group { name: "small", contests: small::contests },
    Group { name: "queries", contests: field::queries::contests },
    Group { name: "reports", contests: bounds::reports::contests },
    Group { name: "trees", contests: trees::contests },
    Group { name: "handwritten", contests: against_handwritten },
    Group { name: "solvers", contests: against_solvers },
];

fn against_handwritten() -> Vec<Contest> {
    let parts = [
        seeded(1),
        public(),
        everyday::contests(),
        forms::contests(),
        paths::contests(),
        bounds::squads::contests(),
        bounds::offers::contests(),
    ];
    parts.into_iter().flatten().collect()
}

fn against_solvers() -> Vec<Contest> {
    let parts = [
        #[cfg(feature = "peers")]
        inputs::data_folder().map_or_else(Vec::new, |folder| against_peers(&folder).into()),
        #[cfg(feature = "peers")]
        bounds::selections::contests(),
        texts::contests(),
        #[cfg(feature = "peers")]
        windows::contests(),
    ];
    parts.into_iter().flatten().collect()
}

/// The paper's problems on seeded inputs. `scale` multiplies the length of the (first) input.
pub fn seeded(scale: usize) -> Vec<Contest> {
    let loads = uniform(1, 20_000 * scale, 100..=10_000);
    let sack = (inputs::items(2000 * scale), 999);
    let textbook: Program<(Vec<Item>, i64), i64> =
        ("textbook table", |(items, room)| handwritten::knapsack(items, *room));
    let letters = (uniform(1, 2000 * scale, 0..=99), uniform(2, 2000, 0..=99));
    let lcs: Program<(Vec<u8>, Vec<u8>), _> = ("textbook table", |(xs, ys)| handwritten::lcs(xs, ys));
    vec![
        contest(
            "first reboot problem",
            loads.clone(),
            |loads| specs::schedule(loads),
            ("a map for each day", |loads| handwritten::schedule_by_map(loads)),
        ),
        contest(
            "third reboot problem",
            (loads.clone(), 7),
            |(loads, _)| specs::schedule_with_rest(loads),
            ("an array by age", |(loads, ages)| handwritten::schedule_by_age(loads, *ages)),
        ),
        contest(
            "third reboot, rival unrolled",
            loads,
            |loads| specs::schedule_with_rest(loads),
            ("the array, unrolled", |loads| handwritten::schedule_unrolled::<7>(loads)),
        ),
        contest(
            "maximum segments",
            uniform(1, 200_000 * scale, -5000..=10_000),
            |xs| specs::segments(xs),
            ("Kadane", |xs| handwritten::best_segments(xs)),
        ),
        contest(
            "knapsack, recognised sum",
            sack.clone(),
            |(items, room)| specs::knapsack(items, *room),
            textbook,
        ),
        contest(
            "knapsack, forced vector row",
            sack.clone(),
            |(items, room)| specs::knapsack_by_row(items, *room),
            textbook,
        ),
        contest(
            "knapsack, named function",
            sack,
            |(items, room)| specs::knapsack_by_name(items, *room),
            textbook,
        ),
        contest(
            "knapsack, at most 30 of 500",
            (inputs::items(500 * scale), 999, 30),
            |(items, room, most)| specs::knapsack_of_few(items, *room, *most),
            ("textbook table", |(items, room, most)| handwritten::knapsack_of_few(items, *room, *most)),
        ),
        contest("LCS", letters.clone(), |(xs, ys)| specs::lcs::<i32>(xs, ys), lcs),
        contest("LCS, i64", letters.clone(), |(xs, ys)| specs::lcs::<i64>(xs, ys), lcs),
        contest("LCS, usize", letters, |(xs, ys)| specs::lcs::<usize>(xs, ys), lcs),
    ]
}

/// The problems on public files; none without `OPTLIST_DATA`.
fn public() -> Vec<Contest> {
    let Some(folder) = inputs::data_folder() else { return Vec::new() };
    let genomes = inputs::genomes(&folder).map(|bases| bases[..4000].to_vec());
    let cities = optlist_suite::tsplib::read(folder.join("tsplib/gr17.tsp")).expect("a TSPLIB file");
    vec![
        contest(
            "edit distance",
            genomes,
            |[xs, ys]| specs::edit_distance(xs, ys),
            ("textbook table", |[xs, ys]| handwritten::edit_distance(xs, ys)),
        ),
        contest(
            "gr17 tour",
            cities.distances,
            |roads| specs::tour(roads),
            ("Held-Karp", |roads| handwritten::tour(roads)),
        ),
    ]
}

#[cfg(feature = "peers")]
fn against_peers(folder: &std::path::Path) -> [Contest; 7] {
    use contest::Rival;
    use std::rc::Rc;
    let files = [
        ("knapPI_1_10000", "pisinger/knapPI_1_10000_1000_1"),
        ("knapPI_2_10000", "pisinger/knapPI_2_10000_1000_1"),
        ("knapPI_3_10000", "pisinger/knapPI_3_10000_1000_1"),
        ("Jooken n400 g2", "jooken/n_400_c_1000000_g_2_f_0.1_eps_0.0001_s_100.in"),
        ("Jooken n400 g10", "jooken/n_400_c_1000000_g_10_f_0.1_eps_0.0001_s_100.in"),
        ("Jooken n800 g14", "jooken/n_800_c_1000000_g_14_f_0.1_eps_0.0001_s_100.in"),
        ("Jooken n1200 g10", "jooken/n_1200_c_1000000_g_10_f_0.3_eps_0.0001_s_300.in"),
    ];
    files.map(|(name, file)| {
        let sack = Rc::new(optlist_suite::knapsack::read(folder.join(file)).expect("a knapsack file"));
        let rival = |(name, solve): (&'static str, peers::Solver)| -> Rival {
            let sack = Rc::clone(&sack);
            (name, Box::new(move || solve(&sack.items, sack.capacity).map(|value| value as f64)))
        };
        let rivals = peers::SOLVERS.map(rival).into();
        Contest {
            name: name.to_owned(),
            rivals,
            ours: Box::new(move || specs::knapsack(&sack.items, sack.capacity)),
        }
    })
}
