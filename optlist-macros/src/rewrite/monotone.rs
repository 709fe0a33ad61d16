//! Recognises a closure that keeps the order of its states: one that uses the state once, and only through `+ E`, `- E`,
//! `.min(E)`, `.max(E)`, `.clamp(E, E)`, `.saturating_add(E)` and `.saturating_sub(E)`.

use super::scope::{self, Resolution};
use super::sums::{Closure, as_state, read_closure};
use crate::spec::{Code, bare};
use proc_macro2::Ident;
use syn::{BinOp, Expr, ExprBinary, ExprMethodCall, Pat};

const METHODS: [(&str, usize); 5] =
    [("min", 1), ("max", 1), ("clamp", 2), ("saturating_add", 1), ("saturating_sub", 1)];

/// A closure that keeps order by its syntax. Whether its arithmetic is that of integers is left to the types.
pub struct Monotone {
    pub closure: Closure,
    /// It keeps order only if the compiler resolves each of these names as the syntax suggests.
    pub resolutions: Vec<Resolution>,
}

pub fn recognise(step: &Code) -> Option<Monotone> {
    let closure = read_closure(step)?;
    let resolutions = through(&closure.body, (&closure.parameters[0], &closure.state))?;
    Some(Monotone { closure, resolutions })
}

/// Whether a sum or a difference in such a body has the state on its left.
pub fn has_state_on_left(binary: &ExprBinary, closure: &Closure) -> bool {
    through(&binary.left, (&closure.parameters[0], &closure.state)).is_some()
}

fn through(expr: &Expr, names @ (element, state): (&Pat, &Ident)) -> Option<Vec<Resolution>> {
    let (mut resolutions, operands) = match bare(expr) {
        Expr::Binary(ExprBinary { left, op: op @ (BinOp::Add(_) | BinOp::Sub(_)), right, .. }) => {
            match through(left, names) {
                Some(resolutions) => (resolutions, vec![&**right]),
                None if matches!(op, BinOp::Add(_)) => (through(right, names)?, vec![&**left]),
                None => return None,
            }
        }
        Expr::MethodCall(ExprMethodCall { receiver, method, turbofish: None, args, .. })
            if METHODS.iter().any(|&(name, count)| method == name && args.len() == count) =>
        {
            (through(receiver, names)?, args.iter().collect())
        }
        other => (vec![Resolution { binding: state.clone(), mention: as_state(other, state)? }], Vec::new()),
    };
    for operand in operands {
        resolutions.extend(scope::independent_of(state, element, operand)?);
    }
    Some(resolutions)
}
