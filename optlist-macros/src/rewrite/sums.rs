//! Recognises `|x, r| r + E` and `|x, r| E + r`, where `E` does not read `r`.

use super::scope::{self, Resolution};
use crate::spec::{Code, bare, variable};
use proc_macro2::Ident;
use syn::{BinOp, Expr, ExprBinary, ExprClosure, Pat, PatIdent, Stmt, Token};

/// A closure of an element and a state, whose body is one expression.
pub struct Closure {
    pub capture: Option<Token![move]>,
    /// The element, then the state.
    pub parameters: [Pat; 2],
    pub state: Ident,
    pub output: syn::ReturnType,
    pub body: Expr,
}

/// A closure that is a sum by its syntax. Whether its `+` is that of integers is left to the types.
pub struct Addition {
    pub closure: Closure,
    pub sum: ExprBinary,
    pub state_is_left: bool,
    /// It is a sum only if the compiler resolves each of these names as the syntax suggests.
    pub resolutions: Vec<Resolution>,
}

pub fn recognise(step: &Code) -> Option<Addition> {
    let closure = read_closure(step)?;
    let Closure { parameters: [element, _], state, body, .. } = &closure;
    let Expr::Binary(sum @ ExprBinary { left, op: BinOp::Add(_), right, .. }) = body else {
        return None;
    };
    let (operand, addend, state_is_left) = match as_state(left, state) {
        Some(operand) => (operand, right, true),
        None => (as_state(right, state)?, left, false),
    };
    let mut resolutions = scope::independent_of(state, element, addend)?;
    resolutions.push(Resolution { binding: state.clone(), mention: operand });
    Some(Addition { sum: sum.clone(), closure, state_is_left, resolutions })
}

pub fn read_closure(step: &Code) -> Option<Closure> {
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
    let state = plain_name(&parameters[1])?.clone();
    Some(Closure { capture, parameters, state, output, body: only_expression(&body).clone() })
}

/// The mention, if the expression is a variable spelt as the state is.
pub fn as_state(expr: &Expr, state: &Ident) -> Option<Ident> {
    variable(bare(expr)).filter(|name| scope::alike(name, state)).cloned()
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
