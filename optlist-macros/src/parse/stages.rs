//! Reads one filter or objective.

use super::arguments::{Argument, Binder};
use super::forms::{Form, Kind};
use super::promises::{self, promises};
use super::{Applied, code, refusals};
use crate::check::teach;
use crate::spec::{
    Code, Every, Filter, Fold, Keys, Measure, Objective, Predicate, Promise, Stage, Weights, bare,
};
use proc_macro2::Ident;
use quote::quote;
use syn::{Expr, ExprClosure, Result, Stmt};

pub fn stage(applied: &Applied) -> Result<Stage> {
    let Applied { attributes, name, form, arguments } = applied;
    let (own, promises) = (&arguments[..arguments.len() - 1], promises(attributes)?);
    match form.kind {
        Kind::Filter => filter(name, form, own, promises).map(Stage::Filter),
        Kind::Every => Ok(Stage::Every(Every { name: name.clone(), test: element_test(&own[0])?, promises })),
        Kind::ForEach => for_each(name, &own[0], &own[1], promises).map(Stage::Filter),
        Kind::Objective => objective(name, own, promises).map(Stage::Objective),
        Kind::Pareto => {
            applied.refuse_promises()?;
            Ok(Stage::Pareto { name: name.clone(), objectives: own.iter().map(aim).collect::<Result<_>>()? })
        }
        Kind::Weighted => Err(teach(
            name,
            "`weighted` stands directly inside `total`, `marginals`, `marginalsBy` or `samples`",
            "write `total(weighted(f, spec))`, with every filter and objective inside `weighted`; for the \
             heaviest list, add logarithms with `maxByMapSum`",
        )),
        _ => {
            let outside =
                if form.kind == Kind::LeftToRight { "" } else { "; only `leftToRight` may go outside it" };
            let help = format!("put {} round the whole spec{outside}", form.signature());
            Err(teach(name, format!("`{name}` is an outermost form, and cannot go inside another"), help))
        }
    }
}

/// `arguments` leaves out the spec.
fn filter(name: &Ident, form: &Form, arguments: &[Argument], promises: Vec<Promise>) -> Result<Filter> {
    let (predicate, fold) = (predicate(&arguments[0])?, fold(&arguments[1..], form)?);
    Ok(Filter { name: name.clone(), every_tail: name == "always", predicate, fold, keys: None, promises })
}

fn element_test(argument: &Argument) -> Result<Code> {
    let test = &argument.code;
    let closure = match test.expr() {
        _ if argument.section.is_some() => format!("|x| x {test}"),
        Some(Expr::Range(_)) => format!("|x| ({test}).contains(&x)"),
        _ => return code(argument),
    };
    Err(teach(test, "`every` takes a function of the element", format!("write `every({closure}, spec)`")))
}

fn for_each(name: &Ident, keys: &Argument, binder: &Argument, outer: Vec<Promise>) -> Result<Filter> {
    let wrong = |guilty: &Code, cause: &str| {
        let help =
            "write `forEach(keys, |k| always(predicate, sumOf(f)), spec)`, or the same with `constraint`";
        teach(guilty, cause, help)
    };
    let no_closure = || wrong(&binder.code, "expected a closure from one key to its filter");
    let Binder { pattern, statements, body } = binder.as_binder().ok_or_else(no_closure)?;
    if syn::parse2::<ExprClosure>(quote!(|#pattern| { #(#statements)* }))?.inputs.len() != 1 {
        return Err(no_closure());
    }
    let no_filter =
        || wrong(&body.code, "the filter of `forEach` is a `constraint` or an `always` on a `sumOf`");
    let call = body.as_call().ok_or_else(no_filter)?;
    let form =
        Form::named(&call.name.to_string()).filter(|form| form.kind == Kind::Filter).ok_or_else(no_filter)?;
    let arguments = call.arguments()?;
    let is_sum = |fold: &Argument| fold.as_call().is_some_and(|call| call.name == "sumOf");
    match &arguments[..] {
        [_, fold] if is_sum(fold) => {}
        [_, fold, extra, ..] if is_sum(fold) => {
            return Err(wrong(&extra.code, "the filter of `forEach` is written without its spec"));
        }
        _ => return Err(no_filter()),
    }
    let promises = outer.into_iter().chain(promises(&call.attributes)?).collect();
    let keys = Some(Keys { name: name.clone(), keys: code(keys)?, pattern, statements });
    Ok(Filter { keys, ..filter(&call.name, form, &arguments, promises)? })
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
pub fn step_and_start(step: &Argument, start: &Argument) -> Result<(Code, Code)> {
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
        promises::refuse(&call.attributes, "`sumOf`")?;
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
        None if matches!(first.code.expr(), Some(Expr::Closure(closure)) if closure.inputs.len() == 1) => {
            Err(teach(
                &first.code,
                "a fold takes an element and a state, but this is a function of the element alone",
                "to test each element, write `every(test, spec)`; to limit the sum of its values, put it in `sumOf(…)`",
            ))
        }
        None => wrong("this fold needs a start after it: the state of the empty list"),
    }
}

/// `arguments` leaves out the spec.
fn objective(name: &Ident, arguments: &[Argument], promises: Vec<Promise>) -> Result<Objective> {
    let text = name.to_string();
    let measure = match arguments {
        [_, denominator] if text.ends_with("Ratio") => Measure::Ratio(code(denominator)?),
        _ if text.ends_with("Sum") => Measure::Sum,
        _ if text.ends_with("Lexico") => Measure::Lexico,
        _ => Measure::Bottleneck,
    };
    let weights = match (arguments, &measure) {
        ([], _) => Weights::Elements,
        ([weight], _) | ([weight, ..], Measure::Ratio(_)) => Weights::Map(code(weight)?),
        ([step, start, ..], _) => {
            step_and_start(step, start).map(|(step, start)| Weights::Accum { step, start })?
        }
    };
    Ok(Objective { name: name.clone(), maximise: text.starts_with("max"), measure, weights, promises })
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
    let (attributes, argument) = argument.split_attributes();
    let (name, arguments) = match argument.as_call() {
        Some(call) => (call.name.clone(), call.arguments()?),
        None => (argument.as_name().ok_or_else(wrong)?, Vec::new()),
    };
    let form = Form::named(&name.to_string()).ok_or_else(|| refusals::unknown_name(&name, true))?;
    let is_sum = form.kind == Kind::Objective && form.name.ends_with("Sum");
    if is_sum && form.takes(arguments.len() + 1) {
        objective(&name, &arguments, promises(&attributes)?)
    } else {
        Err(wrong())
    }
}
