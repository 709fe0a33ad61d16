//! Reads the attributes on a form.

use super::arguments::Call;
use super::forms::{PROMISES, PromiseForm};
use super::{code, refusals};
use crate::check::teach;
use crate::spec::Promise;
use proc_macro2::{Delimiter, Group, TokenTree};
use syn::Result;

pub fn promises(attributes: &[Group]) -> Result<Vec<Promise>> {
    let mut promises: Vec<Promise> = Vec::new();
    for attribute in attributes {
        let promise = promise(attribute)?;
        if promises.iter().any(|earlier| earlier.kind == promise.kind) {
            let cause = format!("this stage already has `{}`", promise.name);
            return Err(teach(&promise.name, cause, "keep the stronger promise, or join the two into one"));
        }
        promises.push(promise);
    }
    Ok(promises)
}

/// For a form that takes no promise.
pub fn refuse(attributes: &[Group], place: &str) -> Result<()> {
    promises(attributes)?.first().map_or(Ok(()), |promise| Err(promise.misplaced(place)))
}

fn promise(attribute: &Group) -> Result<Promise> {
    let trees = super::groups::unwrapped(attribute.stream());
    let [TokenTree::Ident(name), rest @ ..] = &trees[..] else {
        return Err(teach(attribute, "expected a promise", refusals::promises()));
    };
    let form: &PromiseForm =
        PROMISES.iter().find(|form| name == form.name).ok_or_else(|| refusals::unknown_promise(name))?;
    let wrong = || {
        let takes = if form.parameter.is_some() { "one argument" } else { "no argument" };
        teach(name, format!("`{name}` takes {takes}"), format!("write {}", form.signature()))
    };
    let arguments = match rest {
        [] => Vec::new(),
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
            Call { attributes: Vec::new(), name: name.clone(), parentheses: group.clone() }.arguments()?
        }
        _ => return Err(wrong()),
    };
    if arguments.len() != usize::from(form.parameter.is_some()) {
        return Err(wrong());
    }
    Ok(Promise { name: name.clone(), kind: form.kind, argument: arguments.first().map(code).transpose()? })
}
