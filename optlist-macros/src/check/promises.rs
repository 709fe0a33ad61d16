//! Refuses a promise on a stage or a generator that it does not fit.

use super::teach;
use crate::generators::Offers;
use crate::spec::{Generator, Objective, Promise, PromiseKind, Stage, Weights};
use proc_macro2::Ident;
use syn::{Error, Result};

pub fn check(stage: &Stage, generator: &Generator) -> Result<()> {
    use PromiseKind::{AtBest, CutCostsAtMost, LessIsBetter, LongerFailsToo, LookAhead, Monge};
    let all_fit = |promises: &[Promise], name: &Ident, fits: &dyn Fn(PromiseKind) -> bool| {
        promises.iter().try_for_each(|promise| match needs(promise.kind) {
            _ if !fits(promise.kind) => Err(promise.misplaced(&format!("`{name}`"))),
            Some(offers) if offers != generator.properties.offers => {
                Err(promise.misplaced(&format!("a stage over `{}`", generator.name)))
            }
            _ => Ok(()),
        })
    };
    match stage {
        Stage::Every(every) => all_fit(&every.promises, &every.name, &|kind| kind == LongerFailsToo),
        Stage::Filter(filter) => all_fit(&filter.promises, stage.name(), &|kind| {
            filter.keys.is_none() && (kind == LessIsBetter || kind == LookAhead && filter.every_tail)
        }),
        _ => stage.objectives().iter().try_for_each(
            |objective @ Objective { name, weights, promises, .. }| {
                let is_map = matches!(weights, Weights::Map(_));
                all_fit(promises, name, &|kind| {
                    objective.is_sum()
                        && (kind == AtBest
                            || objective.has_state() && kind == LessIsBetter
                            || is_map && matches!(kind, CutCostsAtMost | Monge))
                })
            },
        ),
    }
}

fn needs(kind: PromiseKind) -> Option<Offers> {
    match kind {
        PromiseKind::LookAhead => Some(Offers::Orders),
        _ => kind.is_about_blocks().then_some(Offers::Blocks),
    }
}

impl Promise {
    pub fn misplaced(&self, place: &str) -> Error {
        let home = match self.kind {
            PromiseKind::AtBest => "a sum objective, such as `minByAccumSum`",
            PromiseKind::LessIsBetter => {
                "`always` or `constraint`, outside any `forEach`, or an `AccumSum` objective"
            }
            PromiseKind::LookAhead => "`always`, over `permutations`",
            PromiseKind::LongerFailsToo => "`every`, over `partitions`",
            PromiseKind::CutCostsAtMost | PromiseKind::Monge => {
                "`minByMapSum` or `maxByMapSum`, over `partitions`"
            }
        };
        let help = format!("write it just before {home}; or delete it, which changes no result");
        teach(&self.name, format!("the promise `{}` does not fit {place}", self.name), help)
    }
}
