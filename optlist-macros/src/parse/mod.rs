//! Reads a spec from the outside in.

mod arguments;
mod forms;
mod groups;
mod promises;
mod refusals;
mod stages;
mod sums;

#[cfg(test)]
pub use forms::FORMS;

use crate::check::teach;
use crate::spec::{Code, Generator, Invocation, Measure, Objective, Output, Spec, Stage, Weights};
use arguments::{Argument, Call};
use forms::{Form, Kind};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Result};

/// A form with a right number of arguments.
struct Applied {
    attributes: Vec<Group>,
    name: Ident,
    form: &'static Form,
    arguments: Vec<Argument>,
}

/// `$crate spec` or `$crate spec, limits`.
pub fn invocation(tokens: TokenStream) -> Result<Invocation> {
    let split = |input: ParseStream<'_>| Ok((input.parse::<TokenTree>()?, arguments::list(input)?));
    let (krate, arguments) = split.parse2(groups::expose_blocks(tokens))?;
    const USAGE: &str =
        "write `optimize!(spec)` or `optimize!(spec, limits)`, as in `optimize!(maxBySum(segs(xs)))`";
    match &arguments[..] {
        [] => Err(teach(TokenStream::new(), "there is no spec", USAGE)),
        [_, _, extra, ..] => {
            Err(teach(&extra.code, "the macro takes a spec and its limits, and nothing more", USAGE))
        }
        [outermost, limits @ ..] => {
            Ok(Invocation { krate, spec: spec(outermost)?, limits: limits.first().map(code).transpose()? })
        }
    }
}

fn spec(outermost: &Argument) -> Result<Spec> {
    let mut applied = apply(outermost, None)?;
    let left_to_right = applied.form.kind == Kind::LeftToRight;
    if left_to_right {
        applied.refuse_promises()?;
        applied = applied.inner()?;
    }
    let (mut output, mut stages) = (Output::Optima, Vec::new());
    if let Kind::Score | Kind::Top | Kind::Anytime = applied.form.kind {
        output = outermost_form(&applied, &mut stages)?;
        applied = applied.inner()?;
    } else if applied.form.kind == Kind::Sum {
        let (sum, inner) = sums::sum_over_lists(&applied)?;
        (output, applied) = (Output::Sum(sum), inner);
    }
    let properties = loop {
        if let Some(properties) = applied.form.generator {
            break properties;
        }
        stages.push(stages::stage(&applied)?);
        applied = applied.inner()?;
    };
    applied.refuse_promises()?;
    stages.reverse();
    let arguments = applied.arguments.iter().map(code).collect::<Result<_>>()?;
    Ok(Spec {
        left_to_right,
        output,
        stages,
        generator: Generator { name: applied.name, properties, arguments },
    })
}

fn outermost_form(applied: &Applied, stages: &mut Vec<Stage>) -> Result<Output> {
    let name = applied.name.clone();
    if name == "maxSum" || name == "minSum" {
        let maximise = name == "maxSum";
        let name = Ident::new(if maximise { "maxBySum" } else { "minBySum" }, name.span());
        let promises = promises::promises(&applied.attributes)?;
        stages.push(Stage::Objective(Objective {
            name,
            maximise,
            measure: Measure::Sum,
            weights: Weights::Elements,
            promises,
        }));
        return Ok(Output::Score);
    }
    applied.refuse_promises()?;
    Ok(match applied.form.kind {
        Kind::Top => Output::Top { name, k: code(&applied.arguments[0])? },
        Kind::Anytime => Output::Anytime { name },
        _ => Output::Score,
    })
}

fn apply(argument: &Argument, parent: Option<&Form>) -> Result<Applied> {
    let Some(call) = argument.as_call() else { return Err(no_generator(argument, parent)) };
    let form = Form::named(&call.name.to_string())
        .ok_or_else(|| refusals::unknown_name(&call.name, holds_spec(&call)))?;
    if form.kind == Kind::Fold {
        let help = "use it in a filter: `constraint(predicate, sumOf(f), spec)` or `always(predicate, length, spec)`";
        return Err(teach(&call.name, format!("`{}` is a fold, not a spec", form.name), help));
    }
    let applied =
        Applied { arguments: call.arguments()?, attributes: call.attributes, name: call.name, form };
    if form.takes(applied.arguments.len()) { Ok(applied) } else { Err(applied.wrong_count()) }
}

/// Whether the call stands where a filter or an objective would.
fn holds_spec(call: &Call) -> bool {
    let inner = call.arguments().ok().and_then(|arguments| arguments.last()?.as_call());
    inner.is_some_and(|inner| Form::named(&inner.name.to_string()).is_some())
}

fn no_generator(argument: &Argument, parent: Option<&Form>) -> Error {
    let place = parent.map_or_else(
        || "a spec looks like `maxBySum(segs(xs))`".to_owned(),
        |form| format!("write {}", form.signature()),
    );
    let help = format!(
        "{place}, where the innermost spec is a generator, such as `subsequences(xs)`\n{}",
        refusals::generators()
    );
    teach(
        &argument.code,
        format!("expected a spec, but `{}` has no generator of candidate lists", argument.code),
        help,
    )
}

/// An argument where a Rust expression belongs.
fn code(argument: &Argument) -> Result<Code> {
    if argument.section.is_some() {
        let help = "a section is the first argument of `constraint` or `always`";
        return Err(teach(&argument.code, "expected an expression, not a section", help));
    }
    syn::parse2::<syn::Expr>(argument.code.0.clone()).map(|_| argument.code.clone())
}

impl Applied {
    /// The spec that this form holds, which is always its last argument.
    fn inner(&self) -> Result<Self> {
        apply(self.arguments.last().ok_or_else(|| self.wrong_count())?, Some(self.form))
    }

    fn refuse_promises(&self) -> Result<()> {
        promises::refuse(&self.attributes, &format!("`{}`", self.name))
    }

    fn wrong_count(&self) -> Error {
        let count = self.arguments.len();
        let given = format!("{count} argument{}", if count == 1 { "" } else { "s" });
        let note = match self.form.sibling(count) {
            Some(sibling) => format!(", or did you mean {}?", sibling.signature()),
            None if self.form.kind == Kind::Pareto => ", with two to four objectives".to_owned(),
            None if self.form.kind == Kind::Filter && count == 2 => {
                "\nto test each element alone, write `every(test, spec)`".to_owned()
            }
            None if self.form.kind == Kind::Every && count > 2 => {
                "\nto test a fold of each tail, write `always(predicate, fold, start, spec)`".to_owned()
            }
            None => String::new(),
        };
        teach(
            &self.name,
            format!("`{}` cannot take {given}", self.name),
            format!("write {}{note}", self.form.signature()),
        )
    }
}
