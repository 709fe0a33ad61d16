//! What may help a run that met a limit, given what it was doing.

use crate::limits::Progress;
use crate::want::Want;

/// What a run is doing. The meter carries it into an error.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Situation {
    pub(crate) generator: Generator,
    task: Task,
    /// Whether the progress is this task's, and not an earlier one's.
    pub(crate) has_swept: bool,
    /// Whether a promise about blocks is in use.
    pub(crate) is_narrowed: bool,
}

/// The generators that have advice of their own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Generator {
    Alignments,
    Among,
    Generate,
    Partitions,
    Paths,
    Permutations,
    #[default]
    Other,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Task {
    #[default]
    Input,
    Narrowing,
    Pass(Shape),
    SliceOrder,
    BruteForce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub has_state: bool,
    pub has_sum: bool,
    pub want: Want,
    pub is_pareto: bool,
}

impl Situation {
    pub(crate) fn begin(&mut self, task: Task) {
        (self.task, self.has_swept) = (task, false);
    }

    /// Every sentence that applies.
    pub(crate) fn advice(&self, at: &Progress) -> String {
        let hints = match self.task {
            Task::Input => vec![Some(on_input(self.generator))],
            Task::Pass(shape) if self.has_swept && at.layers_done == at.layers_total => {
                vec![on_ranking(shape), on_lists(shape)]
            }
            Task::Pass(shape) => {
                // The states of a layer are counted only once it is done.
                let has_many =
                    shape.has_state && self.has_swept && (at.live_states > 1 || at.layers_done == 0);
                vec![has_many.then_some(ON_STATES), on_ranking(shape), on_generator(self.generator)]
            }
            Task::Narrowing => vec![on_generator(self.generator)],
            Task::SliceOrder => vec![Some(ON_SLICE_ORDER)],
            Task::BruteForce => vec![Some(ON_BRUTE_FORCE)],
        };
        let hints: Vec<&str> = hints.into_iter().flatten().collect();
        if hints.is_empty() { "Use a shorter input".to_owned() } else { hints.join(". ") }
    }
}

const ON_STATES: &str = "Fewer states usually help: keep less in each fold's state, use coarser units, test a \
     sum with a section such as `<= limit`, or write `always` for `constraint` so that lists fail early";
const ON_SLICE_ORDER: &str = "A lexicographic objective compares all the lists inside it, once for each of its \
     states: a filter or a sum objective inside it leaves fewer";
const ON_BRUTE_FORCE: &str = "`naive!` holds every candidate: use a smaller input, or `optimize!`";

fn on_input(generator: Generator) -> &'static str {
    match generator {
        Generator::Generate => "`generate` holds every set that it builds: build each once, and use it again",
        Generator::Among => "`among` copies the earlier result: narrow that with a filter or an objective",
        _ => "The input was still being read: use a shorter one, and check that it ends",
    }
}

fn on_generator(generator: Generator) -> Option<&'static str> {
    Some(match generator {
        Generator::Alignments => {
            "`alignments` visits every pair of places in its inputs: leave out what they share at either \
             end, or align them in pieces"
        }
        Generator::Partitions => {
            "`partitions` tries every block that its lengths allow, and keeps a score for each place that \
             one can reach back to: bound them, as in `partitions(xs, ..=100)`"
        }
        Generator::Paths => {
            "`paths` visits every node that it can reach, in every state, unless it can tell where to stop: \
             give the innermost `min` an unsigned type, bound the walks with an `always`, and write \
             `leftToRight` round any other fold"
        }
        Generator::Permutations => {
            "`permutations` has 2^n subsets to visit: use fewer items, or add an `always` that rules out \
             most orders early"
        }
        Generator::Among | Generator::Generate | Generator::Other => return None,
    })
}

fn on_ranking(shape: Shape) -> Option<&'static str> {
    match shape {
        Shape { want: Want::Top(_), .. } => {
            Some("`top` keeps up to k scores for each state, then writes out k lists: use a smaller k")
        }
        Shape { is_pareto: true, .. } => {
            Some("`pareto` keeps every undominated score: use coarser weights or fewer objectives")
        }
        _ => None,
    }
}

/// For a pass that has filled its table.
fn on_lists(shape: Shape) -> Option<&'static str> {
    Some(match shape {
        Shape { want: Want::Score | Want::Top(_), .. } => return None,
        Shape { is_pareto: true, .. } => "`scoreOf` gives the front without its lists",
        Shape { want: Want::OneList, .. } => "The best score was known: `scoreOf` gives it without a list",
        Shape { has_sum: true, .. } => {
            "The best score was known, but the lists that reach it are too varied: `scoreOf` gives the \
             score alone, and `top(1, …)` one list"
        }
        Shape { has_sum: false, .. } => {
            "With no sum to maximise or minimise, every list that passes is kept: a sum objective or a \
             tighter filter leaves fewer, and `scoreOf` says whether there is any"
        }
    })
}
