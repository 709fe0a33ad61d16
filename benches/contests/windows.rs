//! Round trips with time windows, against RPID. Its model has the same dominance, look-ahead and bound as
//! our three promises. Neither checks the depot's own window, which changes none of these optima.

use super::contest::{Contest, answer};
use super::inputs;
use super::peers::PATIENCE;
use optlist::Limits;
use optlist_suite::windows;
use rpid::prelude::*;
use rpid::solvers::create_cabs;
use std::cmp::Ordering;
use std::path::Path;
use std::rc::Rc;

/// RPID proves each of these in 0.1 to 5 s.
const PROVED: [&str; 6] = ["n20w200", "n40w100", "n40w120", "n60w80", "n80w80", "n100w60"];
/// It proves none of these in 5 s.
const UNPROVED: [&str; 3] = ["n40w200", "n60w140", "n100w100"];

macro_rules! shortest_trips {
    ($sites:ident, $limits:expr $(, $form:ident)?) => {
        shortest_trips!(@ $limits, [$($form)?]
            #[atBest(|site| $sites.cheapest_into[site])]
            minByAccumSum(|(from, visited): (usize, usize), to| {
                let way_home = if visited + 1 == $sites.travel.len() { $sites.travel[to][0] } else { 0 };
                ((to, visited + 1), $sites.travel[from][to] + way_home)
            }, (0, 1),
                #[lessIsBetter(|&(at, time)| (at, time))]
                #[lookAhead(|&(at, time), site| $sites.can_reach(at, time, site))]
                always(|&(at, time)| time <= $sites.closes[at], |to, (at, time)| (to, $sites.start(at, time, to)), (0, 0),
                    permutations(1..$sites.travel.len()))))
    };
    (@ $limits:expr, [] $($spec:tt)+) => { solve!(leftToRight($($spec)+), $limits) };
    (@ $limits:expr, [$form:ident] $($spec:tt)+) => { solve!(leftToRight($form($($spec)+)), $limits) };
}

/// We find every optimum, and RPID one.
pub fn contests() -> Vec<Contest> {
    let Some(folder) = inputs::data_folder() else { return Vec::new() };
    let contest = |name: &str| {
        let sites = Rc::new(Sites::read(&folder, name));
        let same_sites = Rc::clone(&sites);
        let rival = move || {
            let solution = by_cabs(&same_sites);
            solution.cost.filter(|_| solution.is_optimal).map(f64::from)
        };
        Contest {
            name: format!("time windows, {name}"),
            ours: Box::new(move || answer(shortest_trips!(sites, Limits::new()))),
            rivals: vec![("RPID CABS", Box::new(rival))],
        }
    };
    PROVED.map(contest).into()
}

/// Prints the trips that each solver has found when its time is up.
#[allow(dead_code, reason = "only the ratios command prints tables")]
pub fn report_lengths() {
    let Some(folder) = inputs::data_folder() else { return };
    let standing = |length: Option<i32>, bound: Option<i32>, is_proven: bool| {
        let [length, bound] =
            [length, bound].map(|number| number.map_or("none".into(), |number| number.to_string()));
        format!("{length} | {}", if is_proven { "proved" } else { &bound })
    };
    println!(
        "\n| Time windows, after {PATIENCE:?} | Our trip | Our bound | RPID CABS | Its bound |\n|---|--:|--:|--:|--:|"
    );
    for name in UNPROVED {
        let sites = Sites::read(&folder, name);
        let ours = shortest_trips!(sites, Limits::new().time(PATIENCE), anytime).expect("no sum overflows");
        let theirs = by_cabs(&sites);
        println!(
            "| {name} | {} | {} |",
            standing(ours.score(), ours.bound(), ours.is_proven()),
            standing(theirs.cost, theirs.best_bound, theirs.is_optimal)
        );
    }
}

#[derive(Clone)]
struct Sites {
    travel: Vec<Vec<i32>>,
    shortest: Vec<Vec<i32>>,
    cheapest_into: Vec<i32>,
    opens: Vec<i32>,
    closes: Vec<i32>,
}

impl Sites {
    fn read(folder: &Path, name: &str) -> Self {
        let instance =
            windows::read(folder.join(format!("tsptw/{name}.001.txt"))).expect("a file of time windows");
        let narrow = |time: i64| i32::try_from(time).expect("a small time");
        let travel: Vec<Vec<i32>> =
            instance.travel.iter().map(|row| row.iter().copied().map(narrow).collect()).collect();
        let (all, mut shortest) = (0..travel.len(), travel.clone());
        assert!(all.len() <= Unvisited::BITS as usize);
        for via in all.clone().skip(1) {
            let onward = shortest[via].clone();
            for row in &mut shortest {
                *row =
                    row.iter().zip(&onward).map(|(&direct, onward)| direct.min(row[via] + onward)).collect();
            }
        }
        let into = |to: usize| {
            all.clone().filter(|&from| from != to).map(|from| travel[from][to]).min().unwrap_or(0)
        };
        let (opens, closes) =
            instance.windows.iter().map(|window| (narrow(window.opens), narrow(window.closes))).unzip();
        Self { cheapest_into: all.clone().map(into).collect(), travel, shortest, opens, closes }
    }

    fn start(&self, at: usize, time: i32, next: usize) -> i32 {
        self.opens[next].max(time + self.travel[at][next])
    }

    fn can_reach(&self, at: usize, time: i32, site: usize) -> bool {
        time + self.shortest[at][site] <= self.closes[site]
    }
}

fn by_cabs(sites: &Sites) -> Solution<i32, usize> {
    let search = SearchParameters {
        time_limit: Some(PATIENCE.as_secs_f64()),
        quiet: true,
        ..SearchParameters::default()
    };
    create_cabs(sites.clone(), search, CabsParameters::default()).search()
}

/// A bit for each site.
type Unvisited = u128;

#[derive(Clone, Copy)]
struct Van {
    unvisited: Unvisited,
    at: usize,
    time: i32,
}

impl Van {
    fn calls_to_make(self) -> impl Iterator<Item = usize> {
        let mut rest = self.unvisited;
        std::iter::from_fn(move || {
            let lowest = rest.trailing_zeros() as usize;
            rest &= rest.checked_sub(1)?;
            Some(lowest)
        })
    }
}

impl Dp for Sites {
    type State = Van;
    type CostType = i32;
    type Label = usize;

    fn get_target(&self) -> Van {
        Van { unvisited: (1..self.travel.len()).map(|site| 1 << site).sum(), at: 0, time: 0 }
    }

    fn get_successors(&self, &van: &Van) -> impl IntoIterator<Item = (Van, i32, usize)> {
        van.calls_to_make().filter_map(move |at| {
            let next =
                Van { unvisited: van.unvisited & !(1 << at), at, time: self.start(van.at, van.time, at) };
            let is_viable = next.time <= self.closes[at]
                && next.calls_to_make().all(|site| self.can_reach(at, next.time, site));
            is_viable.then_some((next, self.travel[van.at][at], at))
        })
    }

    fn get_base_cost(&self, van: &Van) -> Option<i32> {
        (van.unvisited == 0).then(|| self.travel[van.at][0])
    }
}

impl Dominance for Sites {
    type State = Van;
    type Key = (Unvisited, usize);

    fn get_key(&self, van: &Van) -> Self::Key {
        (van.unvisited, van.at)
    }

    fn compare(&self, van: &Van, other: &Van) -> Option<Ordering> {
        Some(van.time.cmp(&other.time).reverse())
    }
}

impl Bound for Sites {
    type State = Van;
    type CostType = i32;

    fn get_dual_bound(&self, van: &Van) -> Option<i32> {
        Some(van.calls_to_make().map(|site| self.cheapest_into[site]).sum())
    }
}
