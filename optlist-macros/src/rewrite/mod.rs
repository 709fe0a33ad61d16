//! Applies the rules from the inside of a spec out, fusing what they can into each pass.

pub mod ir;
pub mod rules;
pub mod scope;
mod std_macros;
pub mod sums;
#[cfg(test)]
mod tests;

use crate::generators::Shape;
use crate::spec::{Objective, Output, Spec, Stage, SumOverLists};
use ir::{Constraint, MaxIr, Order, Pass, Term};
use rules::Rule;

#[derive(Default)]
pub struct Derivation<'s> {
    pub passes: Vec<Pass<'s>>,
    pub steps: Vec<Step>,
}

/// A rule that fired.
pub struct Step {
    pub rule: Rule,
    /// The form that it fired on.
    pub subject: String,
}

pub fn derive(spec: &Spec) -> Derivation<'_> {
    let mut derivation = Derivation::default();
    let mut open = Term::Constraint(Constraint::default());
    for stage in &spec.stages {
        let outer = derivation.lower(stage);
        open = derivation.compose(open, outer, stage, spec);
        if let Term::MaxIr(found) = &open
            && let Some(within) = rules::within_bottleneck(found)
        {
            derivation.close(std::mem::replace(&mut open, Term::Constraint(within)), spec);
        }
    }
    let ends_in_bottleneck =
        matches!(spec.stages.last(), Some(Stage::Objective(last)) if last.is_bottleneck());
    match &spec.output {
        Output::Score | Output::Anytime { .. } if ends_in_bottleneck => {}
        Output::Sum(sum) => derivation.add_up(open, sum, spec),
        _ => derivation.close(open, spec),
    }
    derivation
}

impl<'s> Derivation<'s> {
    fn fire<T>(&mut self, rule: Rule, subject: &impl ToString, result: T) -> T {
        self.steps.push(Step { rule, subject: subject.to_string() });
        result
    }

    /// Rules 1 to 4, 9 and 10.
    fn lower(&mut self, stage: &'s Stage) -> Term<'s> {
        match stage {
            Stage::Every(every) => Term::Constraint(self.fire(Rule::Always, every, rules::every(every))),
            Stage::Filter(filter) if filter.every_tail => {
                Term::Constraint(self.fire(Rule::Always, filter, rules::always(filter)))
            }
            Stage::Filter(filter) => Term::Constraint(rules::constraint(filter)),
            Stage::Objective(objective) => Term::MaxIr(self.lower_objective(objective)),
            Stage::Pareto { objectives, .. } => {
                let sums = objectives.iter().flat_map(|sum| self.lower_objective(sum).objectives().to_vec());
                Term::MaxIr(MaxIr::new(Constraint::default(), Order::Pareto(sums.collect())))
            }
        }
    }

    fn lower_objective(&mut self, objective: &'s Objective) -> MaxIr<'s> {
        if let Some(max_ir) = rules::bottleneck(objective) {
            self.fire(Rule::Bottleneck, objective, max_ir)
        } else if let Some(max_ir) = rules::ratio(objective) {
            self.fire(Rule::Ratio, objective, max_ir)
        } else if let Some(max_ir) = rules::sum(objective) {
            self.fire(Rule::Sum, objective, max_ir)
        } else if let Some(max_ir) = rules::map_sum(objective) {
            self.fire(Rule::MapSum, objective, max_ir)
        } else {
            self.fire(Rule::AccumSum, objective, rules::accum_sum(objective))
        }
    }

    /// Rules 5 to 7. Where none applies, the inner term ends a pass. So a filter outside an
    /// objective never prunes inside it.
    fn compose(&mut self, inner: Term<'s>, outer: Term<'s>, stage: &Stage, spec: &Spec) -> Term<'s> {
        let keeps_lists = !matches!(spec.output, Output::Score);
        let has_cycles = rules::last_with_winners(&self.passes).is_none()
            && spec.generator.properties.shape == Shape::Cyclic;
        match (inner, outer) {
            (Term::Constraint(inner), Term::Constraint(outer)) if inner.is_empty() => Term::Constraint(outer),
            (Term::Constraint(inner), Term::Constraint(outer)) => Term::Constraint(self.fire(
                Rule::MergeConstraints,
                stage.name(),
                rules::merge_constraints(inner, outer),
            )),
            (Term::Constraint(inner), Term::MaxIr(outer)) if !matches!(outer.order, Order::Lexico(_)) => {
                if inner.is_empty() {
                    return Term::MaxIr(outer);
                }
                Term::MaxIr(self.fire(
                    Rule::AbsorbConstraint,
                    stage.name(),
                    rules::absorb_constraint(inner, outer),
                ))
            }
            (Term::MaxIr(inner), Term::MaxIr(outer))
                if rules::fusion_pays(&inner, &outer, keeps_lists, has_cycles) =>
            {
                Term::MaxIr(self.fire(
                    Rule::FuseObjectives,
                    stage.name(),
                    rules::fuse_objectives(inner, &outer),
                ))
            }
            (inner, outer) => {
                self.close(inner, spec);
                outer
            }
        }
    }

    /// Rule 11.
    fn add_up(&mut self, open: Term<'s>, sum: &'s SumOverLists, spec: &Spec) {
        let inner = match open {
            Term::Constraint(inner) => inner,
            objective @ Term::MaxIr(_) => {
                self.close(objective, spec);
                Constraint::default()
            }
        };
        let total = self.fire(Rule::Total, &sum.name, rules::total(inner, sum));
        self.close(Term::MaxIr(total), spec);
    }

    /// Rule 8. A `constraint` alone is a `maxIR` under which all lists tie.
    fn close(&mut self, term: Term<'s>, spec: &Spec) {
        let max_ir = match term {
            Term::MaxIr(max_ir) => max_ir,
            Term::Constraint(constraint) => MaxIr::new(constraint, Order::Sums(Vec::new())),
        };
        let source = match rules::last_with_winners(&self.passes) {
            None => spec.generator.name.to_string(),
            Some(earlier) => format!("the winners of pass {earlier}"),
        };
        let pass = self.fire(Rule::Generator, &source, rules::generator(max_ir, &self.passes));
        self.passes.push(pass);
    }
}
