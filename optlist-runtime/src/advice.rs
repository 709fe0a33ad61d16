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
    Derivations,
    Generate,
    Partitions,
    Paths,
    Permutations,
    Trellis,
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
    Trees,
    BruteForce,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub has_state: bool,
    /// The states are all sums under sections or ranges.
    pub has_only_limits: bool,
    pub has_sum: bool,
    pub has_one_sum: bool,
    pub want: Want,
    pub is_pareto: bool,
    /// The innermost objective is a `min` of an unsigned type.
    pub never_gains: bool,
    pub has_always: bool,
    pub is_left_to_right: bool,
    /// Each says that the promise is not made, and has a stage to go on.
    pub lacks_at_best: bool,
    pub lacks_less_is_better: bool,
    pub lacks_look_ahead: bool,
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
                    shape.has_state && (at.live_states > 1 || self.has_swept && at.layers_done == 0);
                let general = [
                    has_many.then_some(if shape.has_only_limits { ON_TOTALS } else { ON_STATES }),
                    on_ranking(shape),
                    on_generator(self.generator),
                ];
                general
                    .into_iter()
                    .chain(self.on_walks(shape))
                    .chain(self.on_promises(shape, has_many))
                    .chain([on_anytime(shape)])
                    .collect()
            }
            Task::Narrowing => vec![Some(ON_NARROWING)],
            Task::SliceOrder => vec![Some(ON_SLICE_ORDER)],
            Task::Trees => vec![Some(ON_TREES)],
            Task::BruteForce => vec![Some(ON_BRUTE_FORCE)],
        };
        let hints: Vec<&str> = hints.into_iter().flatten().collect();
        if hints.is_empty() { "Use a shorter input".to_owned() } else { hints.join(". ") }
    }

    fn on_walks(&self, shape: Shape) -> [Option<&'static str>; 3] {
        let has_opaque_fold = shape.has_state && !shape.has_only_limits;
        [
            (
                shape.has_sum && !shape.never_gains,
                "An innermost `min` of an unsigned type lets the search stop early",
            ),
            (!shape.has_always, "An `always` can bound the walks"),
            (
                has_opaque_fold && !shape.is_left_to_right,
                "`leftToRight` lets the folds run during the search",
            ),
        ]
        .map(|(applies, hint)| (applies && self.generator == Generator::Paths).then_some(hint))
    }

    fn on_promises(&self, shape: Shape, has_many_states: bool) -> Vec<Option<&'static str>> {
        let drops_losers = shape.has_sum && !shape.is_pareto && !matches!(shape.want, Want::Top(_));
        let (is_orders, may_narrow) = (
            self.generator == Generator::Permutations,
            self.generator == Generator::Partitions && !self.is_narrowed,
        );
        vec![
            (drops_losers && shape.lacks_less_is_better && (has_many_states || is_orders))
                .then_some(ON_LESS_IS_BETTER),
            (is_orders && shape.lacks_look_ahead).then_some(ON_LOOK_AHEAD),
            (is_orders && drops_losers && shape.lacks_at_best).then_some(ON_AT_BEST),
            may_narrow.then_some(ON_LONGER_FAILS_TOO),
            (may_narrow && drops_losers && !shape.has_state).then_some(ON_CUT_COSTS),
            (may_narrow && drops_losers).then_some(ON_MONGE),
        ]
    }
}

const ON_STATES: &str = "Fewer states usually help: keep less in each fold's state, or use coarser units. A counter \
     costs less in a `sumOf` under a section such as `<= limit`, and `always` fails lists sooner than `constraint`";
const ON_TOTALS: &str =
    "Fewer states usually help: use coarser units or fewer limits, or a range in place of `==`";
const ON_SLICE_ORDER: &str = "A lexicographic objective compares all the lists inside it, once for each of its \
     states: a filter or a sum objective inside it leaves fewer";
const ON_TREES: &str = "A tree spec keeps a value for each node and each total of a limited sum, then the arcs of \
     all the best trees: use fewer items, labels or nodes, check that the rules end, give limits coarser units, \
     or ask for `scoreOf` or `top(1, …)`";
const ON_BRUTE_FORCE: &str = "`naive!` holds every candidate: use a smaller input, or `optimize!`";
const ON_NARROWING: &str = "The promise about blocks leaves too much of this input to search: bound their \
     lengths, as in `partitions(xs, ..=100)`, and work out a block's cost from running totals";
const ON_LESS_IS_BETTER: &str = "If a state holds an amount of which less never hurts, such as the \
     time, say so with `#[lessIsBetter(…)]`";
const ON_LOOK_AHEAD: &str = "If an `always` can tell that some item has been left too late, say so with \
     `#[lookAhead(…)]`";
const ON_AT_BEST: &str = "`#[atBest(…)]` on the objective gives each item's best weight, so that hopeless \
     orders are dropped";
const ON_LONGER_FAILS_TOO: &str =
    "If a block can be too large, and then so is any that holds it, write `#[longerFailsToo] every(…)`";
const ON_CUT_COSTS: &str = "If cutting a block never costs more than a penalty, put \
     `#[cutCostsAtMost(penalty)]` on the objective";
const ON_MONGE: &str = "If a block's cost is convex in its size, or is the spread of sorted numbers, put \
     `#[monge]` on the objective";

fn on_anytime(shape: Shape) -> Option<&'static str> {
    (shape.has_one_sum && !shape.is_pareto && !matches!(shape.want, Want::Top(_)))
        .then_some("`anytime(…)` gives the best list found within the limits, and a bound")
}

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
            "`alignments` and `warpings` may visit every pair of places in their inputs: give a band, as in \
             `alignments(xs, ys, 100)`, leave out what they share at either end, or align them in pieces"
        }
        Generator::Partitions => {
            "`partitions` tries every block that its lengths allow, and keeps a score for each place that \
             one can reach back to: bound them, as in `partitions(xs, ..=100)`"
        }
        Generator::Paths => {
            "`paths` visits every node that it can reach, in every state, until it can tell that the rest are \
             worse: check that an end can be reached, and keep less in each node. If a node holds the time, \
             `trellis` finds the same walks and stores no graph"
        }
        Generator::Permutations => {
            "`permutations` has 2^n subsets to visit: use fewer items, or add an `always` that rules out \
             most orders early"
        }
        Generator::Trellis => {
            "`trellis` visits every node that each step can reach: keep less in each node, and move a counter out \
             of it and into a `sumOf`"
        }
        Generator::Among | Generator::Derivations | Generator::Generate | Generator::Other => return None,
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
