//! Refuses specs that parse, but cannot mean what the user wants.

pub mod promises;
pub mod swapped;

use crate::spec::{
    Code, Comparison, Filter, Fold, Objective, Output, Predicate, Spec, Stage, SumOverLists, bare,
};
use proc_macro2::Ident;
use quote::ToTokens;
use std::fmt::Display;
use syn::{Error, Expr, ExprLit, ExprUnary, Lit, RangeLimits, Result, UnOp};

/// An error that underlines `guilty`, and says what to write instead.
pub fn teach(guilty: impl ToTokens, cause: impl Display, help: impl Display) -> Error {
    let help = help.to_string().replace('\n', "\n      ");
    Error::new_spanned(guilty, format!("{cause}\nhelp: {help}"))
}

pub fn spec(spec: &Spec) -> Result<()> {
    for (depth, stage) in spec.stages.iter().rev().enumerate() {
        swapped::check(stage)?;
        promises::check(stage, &spec.generator)?;
        match stage {
            Stage::Filter(filter) if filter.every_tail => holds_at_start(filter, spec.left_to_right)?,
            Stage::Pareto { name, .. } if depth > 0 => {
                return Err(teach(
                    name,
                    "`pareto` must be the outermost stage",
                    "put filters inside it: `pareto(maxByMapSum(f), minByMapSum(g), …, spec)`; to choose among its \
                     lists, use `among(&result)` in a second spec",
                ));
            }
            _ => {}
        }
    }
    if let Output::Sum(SumOverLists { weighted: Some(weighted), .. }) = &spec.output {
        swapped::check_factors(weighted)?;
    }
    spec.output.ranking().map_or(Ok(()), |name| ranks_by_one_sum(name, spec))
}

fn ranks_by_one_sum(form: &Ident, spec: &Spec) -> Result<()> {
    let k = if matches!(spec.output, Output::Top { .. }) { "k, " } else { "" };
    let help = format!("write `{form}({k}maxByMapSum(f, spec))`, with any filters inside the objective");
    let sums: Vec<_> = spec.scored().collect();
    match (&sums[..], spec.stages.last()) {
        ([_], Some(Stage::Objective(objective))) if objective.is_sum() => Ok(()),
        ([only], Some(Stage::Objective(objective))) if std::ptr::eq(*only, objective) => {
            ranks_by(form, only, spec)
        }
        ([_], Some(outside)) => Err(teach(
            outside.name(),
            format!(
                "`{}` would see only the best lists, which leaves `{form}` no others to rank",
                outside.name()
            ),
            help,
        )),
        _ => Err(teach(
            form,
            format!("`{form}` ranks by one sum objective, and this spec has {}", sums.len()),
            help,
        )),
    }
}

/// For a bottleneck or a ratio, whose passes find only the best.
fn ranks_by(form: &Ident, objective: &Objective, spec: &Spec) -> Result<()> {
    let name = &objective.name;
    if objective.is_bottleneck() && matches!(spec.output, Output::Anytime { .. }) {
        return Ok(());
    }
    let help = format!(
        "leave out `{form}`, which gives all the best lists, or write `scoreOf({name}(…))` for their score"
    );
    Err(teach(name, format!("`{form}` cannot rank by `{name}`, whose order is not strictly monotonic"), help))
}

fn holds_at_start(filter: &Filter, left_to_right: bool) -> Result<()> {
    let start = match &filter.fold {
        Fold::Length(_) | Fold::SumOf(..) => Some(0),
        Fold::Step { start, .. } => start.expr().as_ref().and_then(literal),
    };
    if start.and_then(|start| holds(&filter.predicate, start)) != Some(false) {
        return Ok(());
    }
    let (predicate, part) = (filter.predicate.code(), if left_to_right { "prefix" } else { "tail" });
    Err(teach(
        predicate,
        format!("this can never hold: `always` tests every {part}, and `{predicate}` fails on the empty one"),
        format!("to test only the finished list, write `constraint({predicate}, {}, …)`", filter.fold),
    ))
}

/// `None` unless the literals decide it.
fn holds(predicate: &Predicate, state: i128) -> Option<bool> {
    let value = |code: &Code| code.expr().as_ref().and_then(literal);
    match predicate {
        Predicate::Section { comparison, operand, .. } => value(operand).map(|operand| match comparison {
            Comparison::Below => state < operand,
            Comparison::AtMost => state <= operand,
            Comparison::Above => state > operand,
            Comparison::AtLeast => state >= operand,
            Comparison::Equal => state == operand,
            Comparison::Unequal => state != operand,
        }),
        Predicate::Range(code) => {
            let Expr::Range(range) = code.expr()? else { return None };
            let (low, high) =
                (range.start.as_deref().and_then(literal), range.end.as_deref().and_then(literal));
            let closed = matches!(range.limits, RangeLimits::Closed(_));
            let too_high = high.is_some_and(|high| state > high || state == high && !closed);
            (low.is_some_and(|low| state < low) || too_high).then_some(false)
        }
        Predicate::Named(_) | Predicate::Closure(_) => None,
    }
}

/// A literal's place in the order of its type.
fn literal(expr: &Expr) -> Option<i128> {
    match bare(expr) {
        Expr::Lit(ExprLit { lit, .. }) => match lit {
            Lit::Int(int) => int.base10_parse().ok(),
            Lit::Bool(flag) => Some(flag.value.into()),
            Lit::Byte(byte) => Some(byte.value().into()),
            Lit::Char(letter) => Some(u32::from(letter.value()).into()),
            _ => None,
        },
        Expr::Unary(ExprUnary { op: UnOp::Neg(_), expr, .. }) => literal(expr)?.checked_neg(),
        _ => None,
    }
}
