//! Which promises of a pass the solver may use. A promise speaks of its own stage alone, so each other
//! stage of the pass may stand in its way.

use crate::rewrite::ir::{Order, Pass, Source};
use crate::spec::{Fold, Objective, Promise, PromiseKind, Spec};

pub struct Verdict<'s> {
    pub promise: &'s Promise,
    /// Why it is left unused, if it is.
    pub obstacle: Option<String>,
}

impl Verdict<'_> {
    /// Whether it is used, and by a sparse table and not by the generator.
    pub fn prunes_states(&self) -> bool {
        self.obstacle.is_none() && !self.promise.kind.is_about_blocks()
    }
}

/// `ranks` says that the pass is `top`'s or `anytime`'s.
pub fn verdicts<'s>(pass: &Pass<'s>, ranks: bool, spec: &Spec) -> Vec<Verdict<'s>> {
    let (max_ir, case) = (&pass.max_ir, Case::new(pass, ranks, spec));
    let on_filters = (max_ir.everies.iter().flat_map(|every| &every.promises))
        .chain(max_ir.tests.iter().flat_map(|test| &test.filter.promises))
        .map(|promise| Verdict { promise, obstacle: case.against_filter(promise.kind) });
    let on_objectives = max_ir.objectives().iter().flat_map(|&objective| {
        let case = &case;
        objective.promises.iter().map(move |promise| Verdict {
            promise,
            obstacle: case.against_objective(promise.kind, objective),
        })
    });
    on_filters.chain(on_objectives).collect()
}

/// Why the pass may use no `lessIsBetter`, stated or derived.
pub fn against_dominance(pass: &Pass<'_>, ranks: bool, spec: &Spec) -> Option<String> {
    Case::new(pass, ranks, spec).against_filter(PromiseKind::LessIsBetter)
}

struct Case<'p, 's> {
    pass: &'p Pass<'s>,
    wants_losers: bool,
}

impl<'p, 's> Case<'p, 's> {
    fn new(pass: &'p Pass<'s>, ranks: bool, spec: &Spec) -> Self {
        Self { pass, wants_losers: ranks && spec.output.wants_losers() }
    }

    fn against_filter(&self, kind: PromiseKind) -> Option<String> {
        if kind == PromiseKind::LookAhead && matches!(self.pass.max_ir.order, Order::Total(_)) {
            return Some(
                "a sum over all lists does not keep the items that are still to be placed".to_owned(),
            );
        }
        if kind != PromiseKind::LessIsBetter {
            return self.is_late();
        }
        let all_tie = self.pass.max_ir.objectives().is_empty();
        self.keeps_losers().or_else(|| {
            all_tie.then(|| "with no sum objective round it, no list is worse than another".to_owned())
        })
    }

    fn against_objective(&self, kind: PromiseKind, objective: &Objective) -> Option<String> {
        if kind == PromiseKind::LessIsBetter {
            return self.keeps_losers();
        }
        if kind == PromiseKind::AtBest {
            let is_seen = !objective.has_state();
            return self.is_pareto().or_else(|| {
                is_seen.then(|| "the weights depend on no state, so the solver knows them".to_owned())
            });
        }
        let breaks_ties = !std::ptr::eq(self.pass.max_ir.objectives()[0], objective);
        let has_monge = objective.promises.iter().any(|promise| promise.kind == PromiseKind::Monge);
        let bottleneck = self.pass.max_ir.carried.bottlenecks.first();
        (self.is_late().or_else(|| self.keeps_losers()))
            .or_else(|| bottleneck.map(|bottleneck| format!("{bottleneck} may forbid the better block")))
            .or_else(|| {
                breaks_ties
                    .then(|| format!("{} only breaks the ties of the objective inside it", objective.name))
            })
            .or_else(|| self.forbids_blocks())
            .or_else(|| self.has_state(kind == PromiseKind::Monge))
            .or_else(|| {
                (has_monge && kind != PromiseKind::Monge).then(|| "monge does all that it could".to_owned())
            })
    }

    fn is_late(&self) -> Option<String> {
        (self.pass.source == Source::Winners)
            .then(|| "a stage outside an objective must not prune inside it".to_owned())
    }

    fn is_pareto(&self) -> Option<String> {
        matches!(self.pass.max_ir.order, Order::Pareto(_))
            .then(|| "pareto keeps lists that lose on one sum".to_owned())
    }

    fn keeps_losers(&self) -> Option<String> {
        self.is_pareto().or_else(|| {
            self.wants_losers.then(|| "what it would drop may be one of top's runners-up".to_owned())
        })
    }

    /// Both laws swap a block for one within a block that passed, which must pass too.
    fn forbids_blocks(&self) -> Option<String> {
        let every = self.pass.max_ir.everies.iter().find(|every| every.promises.is_empty())?;
        Some(format!("{every} may forbid the better block, as it does not promise longerFailsToo"))
    }

    fn has_state(&self, may_count: bool) -> Option<String> {
        let mut tests = self.pass.max_ir.tests.iter();
        let test = tests
            .find(|test| !(may_count && matches!(test.filter.fold, Fold::Length(_)) && test.is_interval()))?;
        let exception = if may_count {
            "; only a length under a range or a section other than != is allowed for"
        } else {
            ""
        };
        Some(format!("{} may fail the list that has the better cuts{exception}", test.filter))
    }
}
