//! The compile-time half of [optlist](https://docs.rs/optlist). Depend on that crate: these macros
//! expect its path as their first argument.
//!
//! tokens → `parse` → `spec` → `check` → `rewrite` (rules 1 to 8) → `plan` → `emit`

mod check;
mod emit;
mod generators;
mod parse;
mod plan;
mod rewrite;
mod spec;
#[cfg(test)]
mod tests;
mod text;
mod verdicts;

use proc_macro2::TokenStream;
use spec::Invocation;

/// Solves a spec by a dynamic programme.
#[proc_macro]
pub fn optimize(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), emit::optimize).into()
}

/// Solves a spec by brute force.
#[proc_macro]
pub fn naive(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), emit::naive).into()
}

/// Gives a spec's derivation.
#[proc_macro]
pub fn explain(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), emit::explain).into()
}

fn expand(input: TokenStream, emit: fn(&Invocation) -> TokenStream) -> TokenStream {
    let invocation =
        parse::invocation(input).and_then(|invocation| check::spec(&invocation.spec).map(|()| invocation));
    invocation.map_or_else(syn::Error::into_compile_error, |invocation| emit(&invocation))
}
