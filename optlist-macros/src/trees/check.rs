//! Refuses the forms that need a list to be read in order, and says what a tree takes instead.

use crate::check::teach;
use crate::spec::{Filter, Fold, Objective, Output, Spec, Stage, SumOverLists, Weighted};
use proc_macro2::Ident;
use std::fmt::Display;
use syn::{Error, Result};

pub fn spec(spec: &Spec) -> Result<()> {
    let generator = &spec.generator.name;
    let refuse = |name: &Ident, why: &str, help: &dyn Display| -> Error {
        teach(name, format!("`{name}` does not go round `{generator}`{why}"), help)
    };
    let has_state = |name: &Ident, stateless: &dyn Display| {
        let why =
            " with a state of its own: a tree's branches are solved apart, so no state runs through them";
        refuse(name, why, &format!("write `{stateless}`, and {}", where_state_goes(generator)))
    };
    match &spec.output {
        Output::Anytime { name } => {
            let help =
                "write `top(1, spec)` for one best tree; a `Limits` still stops the run, with an error";
            return Err(refuse(name, ": trees have no search that can stop early", &help));
        }
        Output::Sum(SumOverLists { weighted: Some(Weighted { name, start: Some(_), .. }), .. }) => {
            return Err(has_state(name, &"weighted(|x| factor, spec)"));
        }
        _ => {}
    }
    for stage in spec.stages.iter().rev() {
        match stage {
            Stage::Filter(Filter { name, fold: Fold::Step { .. }, predicate, .. }) => {
                let limit = format!("constraint({}, sumOf(|x| …), spec)", predicate.code());
                return Err(has_state(name, &limit));
            }
            Stage::Filter(Filter { name, every_tail: true, predicate, fold, .. }) => {
                let help = format!(
                    "write `constraint({}, {fold}, …)`, which tests the whole tree, and drops a subtree \
                     as soon as its sum is past a limit for good",
                    predicate.code()
                );
                return Err(refuse(name, ": it tests every tail, and a tree has none", &help));
            }
            Stage::Objective(objective @ Objective { name, .. }) if objective.is_lexico() => {
                let help = "break ties with a second sum, as in `minByMapSum(f, spec)`, or choose among \
                            the lists of a small result in a second spec, over `among(&result)`";
                return Err(refuse(name, ": trees are not compared in slice order", &help));
            }
            Stage::Objective(objective @ Objective { name, .. }) if objective.has_state() => {
                return Err(has_state(
                    name,
                    &format!("{}(|x| weight, spec)", name.to_string().replace("Accum", "Map")),
                ));
            }
            Stage::Pareto { name, .. } => {
                let help = "optimise one sum under a limit on the other, as in \
                            `maxByMapSum(f, constraint(<= limit, sumOf(g), spec))`, for each limit";
                return Err(refuse(name, ": a tree's nodes keep one score each", &help));
            }
            _ => {}
        }
    }
    spec.promises().next().map_or(Ok(()), |promise| {
        Err(refuse(&promise.name, ": no promise speeds up a tree", &"delete it, which is always safe"))
    })
}

fn where_state_goes(generator: &Ident) -> &'static str {
    match generator.to_string().as_str() {
        "treeLabelling" => {
            "keep any other state in the label, where `every` can test it against `parent_label`"
        }
        "derivations" => "keep any other state in the node",
        _ => "read what else you need from the join's blocks, or keep it in a node of `derivations`",
    }
}
