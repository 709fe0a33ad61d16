//! Reads one filter or objective.

use super::arguments::Argument;
use super::forms::{Form, Kind};
use super::{Applied, code, refusals};
use crate::check::teach;
use crate::spec::{Code, Filter, Fold, Objective, Predicate, Stage, Weights, bare};
use proc_macro2::Ident;
use syn::{Expr, Result, Stmt};

pub fn stage(applied: &Applied) -> Result<Stage> {
    let Applied { name, form, arguments } = applied;
    let own = &arguments[..arguments.len() - 1];
    match form.kind {
        Kind::Filter => Ok(Stage::Filter(Filter {
            name: name.clone(),
            every_tail: name == "always",
            predicate: predicate(&own[0])?,
            fold: fold(&own[1..], form)?,
        })),
        Kind::Objective => objective(name, own).map(Stage::Objective),
        Kind::Pareto => {
            Ok(Stage::Pareto { name: name.clone(), objectives: own.iter().map(aim).collect::<Result<_>>()? })
        }
        _ => {
            let outside =
                if form.kind == Kind::LeftToRight { "" } else { "; only `leftToRight` may go outside it" };
            let help = format!("put {} round the whole spec{outside}", form.signature());
            Err(teach(name, format!("`{name}` is an outermost form, and cannot go inside another"), help))
        }
    }
}

fn predicate(argument: &Argument) -> Result<Predicate> {
    if let Some((comparison, operand)) = argument.section.clone() {
        return Ok(Predicate::Section { comparison, operand, whole: argument.code.clone() });
    }
    let code = code(argument)?;
    Ok(match code.expr() {
        Some(Expr::Range(_)) => Predicate::Range(code),
        Some(expr) if ends_in_closure(&expr) => Predicate::Closure(code),
        _ => Predicate::Named(code),
    })
}

fn ends_in_closure(expr: &Expr) -> bool {
    match bare(expr) {
        Expr::Closure(_) | Expr::Macro(_) => true,
        Expr::Block(block) => {
            matches!(block.block.stmts.last(), Some(Stmt::Expr(last, None)) if ends_in_closure(last))
        }
        _ => false,
    }
}

/// A function and the state that it starts from, in that order.
fn step_and_start(step: &Argument, start: &Argument) -> Result<(Code, Code)> {
    let (step, start) = (code(step)?, code(start)?);
    let is_value = matches!(step.expr(), Some(Expr::Lit(_) | Expr::Tuple(_) | Expr::Array(_)));
    let is_closure = |code: &Code| matches!(code.expr(), Some(Expr::Closure(_)));
    if is_value || is_closure(&start) && !is_closure(&step) {
        let cause = format!("expected a function, but `{step}` looks like the state to start from");
        return Err(teach(&step, cause, format!("the function comes first: write `{start}, {step}`")));
    }
    Ok((step, start))
}

fn fold(arguments: &[Argument], filter: &Form) -> Result<Fold> {
    let (first, call) = (&arguments[0], arguments[0].as_call());
    let wrong = |cause: &str| Err(teach(&first.code, cause, format!("write {}", filter.signature())));
    if first.section.is_some() {
        return wrong("the predicate comes first, before the fold");
    }
    let is_sum = call.as_ref().is_some_and(|call| call.name == "sumOf");
    if let [step, start] = arguments {
        if is_sum {
            return wrong("`sumOf` starts from zero, and takes no start after it");
        }
        return step_and_start(step, start).map(|(step, start)| Fold::Step { step, start });
    }
    if let Some(call) = call.as_ref().filter(|_| is_sum) {
        return match &call.arguments()?[..] {
            [addend] => Ok(Fold::SumOf(call.name.clone(), code(addend)?)),
            _ => wrong("`sumOf` takes one function"),
        };
    }
    let name = first.as_name().or(call.map(|call| call.name));
    match name.as_ref().and_then(|name| refusals::nearest(name, |form| form.kind == Kind::Fold)).zip(name) {
        Some((_, name)) if first.as_name().is_some() && name == "length" => Ok(Fold::Length(name)),
        Some((form, _)) => Err(teach(
            &first.code,
            format!("`{}` is not a built-in fold, and a fold of your own needs a start after it", first.code),
            format!("did you mean {}?", form.signature()),
        )),
        None => wrong("this fold needs a start after it: the state of the empty list"),
    }
}

/// `arguments` leaves out the spec.
fn objective(name: &Ident, arguments: &[Argument]) -> Result<Objective> {
    let weights = match arguments {
        [] => Weights::Elements,
        [weight] => Weights::Map(code(weight)?),
        [step, start, ..] => {
            step_and_start(step, start).map(|(step, start)| Weights::Accum { step, start })?
        }
    };
    let text = name.to_string();
    Ok(Objective {
        name: name.clone(),
        maximise: text.starts_with("max"),
        lexico: text.ends_with("Lexico"),
        weights,
    })
}

/// One of `pareto`'s objectives.
fn aim(argument: &Argument) -> Result<Objective> {
    let wrong = || {
        teach(
            &argument.code,
            "each objective of `pareto` is a sum objective, written without its spec",
            "write `pareto(maxByMapSum(f), minByMapSum(g), …, spec)`; `maxBySum()` and `maxByAccumSum(step, start)` may stand there too",
        )
    };
    let (name, arguments) = match argument.as_call() {
        Some(call) => (call.name.clone(), call.arguments()?),
        None => (argument.as_name().ok_or_else(wrong)?, Vec::new()),
    };
    let form = Form::named(&name.to_string()).ok_or_else(|| refusals::unknown_name(&name))?;
    let is_sum = form.kind == Kind::Objective && form.name.ends_with("Sum");
    if is_sum && form.takes(arguments.len() + 1) { objective(&name, &arguments) } else { Err(wrong()) }
}
