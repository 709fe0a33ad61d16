//! Catches a closure whose two parameters are the wrong way round, where the tokens prove it. rustc
//! would complain of each use of them instead.

use super::{literal, teach};
use crate::spec::{Code, Filter, Fold, Objective, Stage, Weighted, Weights};
use crate::text::one_line;
use proc_macro2::{Delimiter, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Expr, Pat, Result};

pub fn check(stage: &Stage) -> Result<()> {
    if let Stage::Filter(Filter { fold: Fold::Step { step, start }, .. }) = stage {
        return parameters(step, start, 1, "a filter's fold takes the element, then the state");
    }
    stage.objectives().iter().try_for_each(|Objective { weights, .. }| match weights {
        Weights::Accum { step, start } => {
            parameters(step, start, 0, "an objective's step takes the state, then the element")
        }
        _ => Ok(()),
    })
}

pub fn check_factors(Weighted { factor, start, .. }: &Weighted) -> Result<()> {
    let order = "the step of `weighted` takes the state, then the element";
    start.as_ref().map_or(Ok(()), |start| parameters(factor, start, 0, order))
}

fn parameters(step: &Code, start: &Code, state_index: usize, order: &str) -> Result<()> {
    let (Some(Expr::Closure(closure)), Some(_)) = (step.expr(), start.expr().as_ref().and_then(literal))
    else {
        return Ok(());
    };
    let both @ [first, second] = &closure.inputs.iter().collect::<Vec<_>>()[..] else { return Ok(()) };
    let is_taken_apart = match both[state_index] {
        Pat::Tuple(_) | Pat::TupleStruct(_) | Pat::Struct(_) | Pat::Reference(_) => true,
        Pat::Ident(state) => {
            let uses = uses(closure.body.to_token_stream(), &state.ident);
            uses.contains(&Use::TakesApart) && !uses.contains(&Use::MayRebind)
        }
        _ => false,
    };
    if !is_taken_apart {
        return Ok(());
    }
    let text = |pattern: &Pat| one_line(pattern.to_token_stream());
    Err(teach(
        quote!(#first, #second),
        format!(
            "these parameters look swapped: `{}` is the state, but a state that starts as `{start}` has no parts",
            text(both[state_index])
        ),
        format!("{order}: write `|{}, {}|`", text(second), text(first)),
    ))
}

#[derive(PartialEq)]
enum Use {
    /// Reads a field, or matches on a `Mark` or an `Edit`.
    TakesApart,
    CallsMethod,
    MayRebind,
}

fn uses(body: TokenStream, name: &Ident) -> Vec<Use> {
    let trees: Vec<TokenTree> = body.into_iter().collect();
    let at = |(index, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) => uses(group.stream(), name),
        TokenTree::Ident(ident) if ident == name => {
            vec![classify(trees[..index].last(), &trees[index + 1..])]
        }
        _ => Vec::new(),
    };
    trees.iter().enumerate().flat_map(at).collect()
}

fn classify(before: Option<&TokenTree>, after: &[TokenTree]) -> Use {
    let is = |tree: Option<&TokenTree>, text: &str| tree.is_some_and(|tree| tree.to_string() == text);
    match after {
        _ if is(before, ".") => Use::MayRebind,
        [dot, TokenTree::Ident(_) | TokenTree::Literal(_), rest @ ..] if is(Some(dot), ".") => {
            let has_arguments =
                matches!(rest, [TokenTree::Group(group), ..] if group.delimiter() == Delimiter::Parenthesis);
            if has_arguments || is(rest.first(), ":") { Use::CallsMethod } else { Use::TakesApart }
        }
        [TokenTree::Group(arms), ..] if is(before, "match") => {
            let arm = arms.stream().into_iter().next();
            let is_element = ["Left", "Right", "Mark", "Edit"].iter().any(|name| is(arm.as_ref(), name));
            if is_element { Use::TakesApart } else { Use::MayRebind }
        }
        _ => Use::MayRebind,
    }
}
