//! The knapsack in RPID and ddo, with the dominance and the bound that their users write by hand.

use optlist_suite::knapsack::Item;
use rpid::prelude::*;
use rpid::solvers::{create_astar, create_cabs};
use std::cmp::{Ordering, Reverse};
use std::sync::Arc;
use std::time::Duration;

pub const PATIENCE: Duration = Duration::from_secs(5);

/// Gives the optimum, or `None` if it is not proved within [`PATIENCE`].
pub type Solver = fn(&[Item], i64) -> Option<i64>;

pub const SOLVERS: [(&str, Solver); 4] = [
    ("RPID A*", |items, capacity| proved(create_astar(Model::new(items, capacity), search()).search())),
    ("RPID CABS", |items, capacity| {
        proved(create_cabs(Model::new(items, capacity), search(), CabsParameters::default()).search())
    }),
    ("ddo, width 2", |items, capacity| diagrams(&Model::new(items, capacity), 2)),
    ("ddo, width 100", |items, capacity| diagrams(&Model::new(items, capacity), 100)),
];

/// The items decided so far, and the room left.
type State = (usize, i64);

#[derive(Clone)]
struct Model {
    /// By falling value for weight.
    items: Vec<Item>,
    weights_before: Vec<i64>,
    values_before: Vec<i64>,
    capacity: i64,
}

impl Model {
    fn new(all: &[Item], capacity: i64) -> Self {
        let mut items = all.to_vec();
        items.retain(|item| item.value > 0);
        let cross = |a: &Item, b: &Item| Reverse(i128::from(a.value) * i128::from(b.weight));
        items.sort_by(|a, b| cross(a, b).cmp(&cross(b, a)));
        let (mut weights_before, mut values_before) = (vec![0], vec![0]);
        for (before, item) in items.iter().enumerate() {
            weights_before.push(weights_before[before] + item.weight);
            values_before.push(values_before[before] + item.value);
        }
        Self { items, weights_before, values_before, capacity }
    }

    /// Dantzig's bound: whole items while they fit, then a fraction of the next.
    fn most_to_gain(&self, &(decided, room): &State) -> i64 {
        let reach = self.weights_before[decided] + room;
        let split = decided + self.weights_before[decided + 1..].partition_point(|&weight| weight <= reach);
        let fraction = self.items.get(split).map_or(0, |item| {
            i128::from(reach - self.weights_before[split]) * i128::from(item.value) / i128::from(item.weight)
        });
        self.values_before[split] - self.values_before[decided] + fraction as i64
    }
}

fn search() -> SearchParameters<i64> {
    SearchParameters { time_limit: Some(PATIENCE.as_secs_f64()), quiet: true, ..SearchParameters::default() }
}

fn proved(solution: Solution<i64, bool>) -> Option<i64> {
    if solution.is_optimal { solution.cost } else { None }
}

impl Dp for Model {
    type State = State;
    type CostType = i64;
    type Label = bool;

    fn get_target(&self) -> State {
        (0, self.capacity)
    }

    fn get_successors(&self, &(decided, room): &State) -> impl IntoIterator<Item = (State, i64, bool)> {
        let item = self.items[decided];
        let take = (item.weight <= room).then_some(((decided + 1, room - item.weight), item.value, true));
        take.into_iter().chain(Some(((decided + 1, room), 0, false)))
    }

    fn get_base_cost(&self, &(decided, _): &State) -> Option<i64> {
        (decided == self.items.len()).then_some(0)
    }

    fn get_optimization_mode(&self) -> OptimizationMode {
        OptimizationMode::Maximization
    }
}

impl Dominance for Model {
    type State = State;
    type Key = usize;

    fn get_key(&self, &(decided, _): &State) -> usize {
        decided
    }

    fn compare(&self, (_, room): &State, (_, other_room): &State) -> Option<Ordering> {
        room.partial_cmp(other_room)
    }
}

impl Bound for Model {
    type State = State;
    type CostType = i64;

    fn get_dual_bound(&self, state: &State) -> Option<i64> {
        Some(self.most_to_gain(state))
    }
}

fn diagrams(model: &Model, width: usize) -> Option<i64> {
    let dominance = ddo::SimpleDominanceChecker::new(ByRoom, model.items.len());
    let (width, budget) = (ddo::FixedWidth(width), ddo::TimeBudget::new(PATIENCE));
    let mut fringe = ddo::SimpleFringe::new(ddo::MaxUB::new(&ByRoom));
    let mut solver =
        ddo::DefaultCachingSolver::new(model, model, &ByRoom, &width, &dominance, &budget, &mut fringe);
    let ddo::Completion { is_exact, best_value } = ddo::Solver::maximize(&mut solver);
    if is_exact { best_value.map(|value| value as i64) } else { None }
}

impl ddo::Problem for Model {
    type State = State;

    fn nb_variables(&self) -> usize {
        self.items.len()
    }

    fn initial_state(&self) -> State {
        self.get_target()
    }

    fn initial_value(&self) -> isize {
        0
    }

    fn transition(&self, &(decided, room): &State, taken: ddo::Decision) -> State {
        (decided + 1, room - taken.value as i64 * self.items[decided].weight)
    }

    fn transition_cost(&self, &(decided, _): &State, _: &State, taken: ddo::Decision) -> isize {
        taken.value * self.items[decided].value as isize
    }

    fn next_variable(&self, depth: usize, _: &mut dyn Iterator<Item = &State>) -> Option<ddo::Variable> {
        self.items.get(depth).map(|_| ddo::Variable(depth))
    }

    fn for_each_in_domain(
        &self,
        variable: ddo::Variable,
        &(decided, room): &State,
        visit: &mut dyn ddo::DecisionCallback,
    ) {
        if self.items[decided].weight <= room {
            visit.apply(ddo::Decision { variable, value: 1 });
        }
        visit.apply(ddo::Decision { variable, value: 0 });
    }
}

impl ddo::Relaxation for Model {
    type State = State;

    fn merge(&self, states: &mut dyn Iterator<Item = &State>) -> State {
        states.copied().max().expect("ddo merges at least one state")
    }

    fn relax(&self, _: &State, _: &State, _: &State, _: ddo::Decision, cost: isize) -> isize {
        cost
    }

    fn fast_upper_bound(&self, state: &State) -> isize {
        self.most_to_gain(state) as isize
    }
}

struct ByRoom;

impl ddo::StateRanking for ByRoom {
    type State = State;

    fn compare(&self, (_, room): &State, (_, other_room): &State) -> Ordering {
        room.cmp(other_room)
    }
}

impl ddo::Dominance for ByRoom {
    type State = State;
    type Key = usize;

    fn get_key(&self, state: Arc<State>) -> Option<usize> {
        Some(state.0)
    }

    fn nb_dimensions(&self, _: &State) -> usize {
        1
    }

    fn get_coordinate(&self, &(_, room): &State, _: usize) -> isize {
        room as isize
    }

    fn use_value(&self) -> bool {
        true
    }
}
