//! Recognises `|x, r| r + E` and `|x, r| E + r`, where `E` does not read `r`.

use super::scope::{self, Resolution};
use crate::spec::{Code, bare, variable};
use proc_macro2::Ident;
use syn::{BinOp, Expr, ExprBinary, ExprClosure, Pat, PatIdent, Stmt, Token};

/// A closure that is a sum by its syntax. Whether its `+` is that of integers is left to the types.
pub struct Addition {
    pub capture: Option<Token![move]>,
    /// The element, then the state.
    pub parameters: [Pat; 2],
    pub output: syn::ReturnType,
    pub sum: ExprBinary,
    pub state_is_left: bool,
    /// It is a sum only if the compiler resolves each of these names as the syntax suggests.
    pub resolutions: Vec<Resolution>,
}

pub fn recognise(step: &Code) -> Option<Addition> {
    let Expr::Closure(ExprClosure {
        attrs,
        lifetimes: None,
        asyncness: None,
        capture,
        inputs,
        output,
        body,
        ..
    }) = step.expr()?
    else {
        return None;
    };
    let parameters: [Pat; 2] = Vec::from_iter(inputs).try_into().ok().filter(|_| attrs.is_empty())?;
    let [element, state] = &parameters;
    let state = plain_name(state)?;
    let Expr::Binary(sum @ ExprBinary { left, op: BinOp::Add(_), right, .. }) = only_expression(&body) else {
        return None;
    };
    let as_state = |side: &Expr| variable(bare(side)).filter(|name| scope::alike(name, state)).cloned();
    let (operand, addend, state_is_left) = match as_state(left) {
        Some(operand) => (operand, right, true),
        None => (as_state(right)?, left, false),
    };
    let mut resolutions = scope::independent_of(state, element, addend)?;
    resolutions.push(Resolution { binding: state.clone(), mention: operand });
    Some(Addition { capture, sum: sum.clone(), parameters, output, state_is_left, resolutions })
}

fn plain_name(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(PatIdent { ident, by_ref: None, subpat: None, .. }) => Some(ident),
        Pat::Type(typed) => plain_name(&typed.pat),
        _ => None,
    }
}

fn only_expression(mut body: &Expr) -> &Expr {
    while let Expr::Block(block) = bare(body)
        && let ([Stmt::Expr(inner, None)], None) = (&block.block.stmts[..], &block.label)
    {
        body = inner;
    }
    bare(body)
}
