//! Recognises `|x, r| r + E` and `|x, r| E + r`, where `E` does not mention `r`.

use crate::spec::{Code, bare, generated};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::{BinOp, Expr, ExprBinary, ExprUnary, Lit, Pat, PatIdent, ReturnType, Stmt, Token, UnOp};

/// The closure as two that together do the same, whatever the types turn out to be.
pub struct Addition {
    /// `|x| E`.
    pub addend: TokenStream,
    /// `|addend, r| r + addend`.
    pub plus: TokenStream,
}

pub fn recognise(step: &Code) -> Option<Addition> {
    let Expr::Closure(closure) = step.expr()? else { return None };
    let [element, state] = closure.inputs.iter().collect::<Vec<_>>()[..] else { return None };
    let name = plain_name(state)?;
    let is_plain = closure.attrs.is_empty() && closure.lifetimes.is_none() && closure.asyncness.is_none();
    let Expr::Binary(ExprBinary { left, op: op @ BinOp::Add(_), right, .. }) = only_expression(&closure.body)
    else {
        return None;
    };
    let is_state = |side: &Expr| matches!(bare(side), Expr::Path(path) if path.path.is_ident(name));
    let addend = if is_state(left) { right } else { left };
    if !is_plain || is_state(left) == is_state(right) || depends_on(quote!(#element #addend), name) {
        return None;
    }
    let value = Ident::new("optlist_addend", generated(name.span()));
    // `|x| &f(x)` would return a reference to its own temporary.
    let (borrow, addend) = match bare(addend) {
        Expr::Reference(to) if to.mutability.is_none() && !is_place(&to.expr) => {
            (Some(to.and_token), &to.expr)
        }
        _ => (None, addend),
    };
    let sum =
        if is_state(left) { quote!(#left #op #borrow #value) } else { quote!(#borrow #value #op #right) };
    let (capture, open, close, output) =
        (closure.capture, closure.inputs_begin, closure.inputs_end, &closure.output);
    let sum = if let ReturnType::Default = output { sum } else { quote!({ #sum }) };
    // Parentheses that the `+` needed would now draw a lint.
    let addend = if let Expr::Paren(inner) = &**addend { &inner.expr } else { addend };
    // Nor did the user write `|x| f(x)`, which is a redundant closure.
    let bar = Token![|](generated(open.span));
    Some(Addition {
        addend: quote!(#capture #bar #element #bar #addend),
        plus: quote!(#open #value, #state #close #output #sum),
    })
}

/// Whether a fold's start is plainly a string. Its `+` is no sum, and may borrow from a temporary.
pub fn is_text(start: &Code) -> bool {
    start.0.clone().into_iter().any(|token| match token {
        TokenTree::Ident(name) => name == "String" || name == "to_string" || name == "format",
        TokenTree::Literal(literal) => matches!(Lit::new(literal), Lit::Str(_)),
        _ => false,
    })
}

fn is_place(expr: &Expr) -> bool {
    matches!(
        bare(expr),
        Expr::Path(_) | Expr::Field(_) | Expr::Index(_) | Expr::Unary(ExprUnary { op: UnOp::Deref(_), .. })
    )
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

/// Errs towards yes. `return` and `?` would leave the wrong closure, and a macro can hide those,
/// or name the state in a format string.
fn depends_on(tokens: TokenStream, state: &Ident) -> bool {
    let mut previous: Option<Ident> = None;
    tokens.into_iter().any(|token| {
        let before = previous.take();
        match token {
            TokenTree::Group(group) => depends_on(group.stream(), state),
            TokenTree::Ident(ident) => {
                let ident = previous.insert(ident);
                ident.unraw() == state.unraw() || ident == "return"
            }
            TokenTree::Punct(punct) => {
                let calls_macro = punct.as_char() == '!' && punct.spacing() == proc_macro2::Spacing::Alone;
                punct.as_char() == '?'
                    || calls_macro && before.is_some_and(|name| name != "if" && name != "matches")
            }
            TokenTree::Literal(_) => false,
        }
    })
}
