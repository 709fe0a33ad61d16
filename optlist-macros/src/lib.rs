//! The compile-time half of [optlist](https://docs.rs/optlist). Depend on that crate: these macros
//! expect its path as their first argument.
//!
//! tokens → `parse` → `spec` → `check` → `rewrite` (rules 1 to 11) → `plan` → `emit`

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
mod trees;
mod verdicts;

use generators::Shape;
use proc_macro2::TokenStream;
use spec::Invocation;

/// Solves a spec by a dynamic programme.
#[proc_macro]
pub fn optimize(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Macro::Optimize).into()
}

/// Solves a spec by brute force.
#[proc_macro]
pub fn naive(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Macro::Naive).into()
}

/// Gives a spec's derivation.
#[proc_macro]
pub fn explain(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    expand(input.into(), Macro::Explain).into()
}

/// The macro that was called.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Macro {
    Optimize,
    Naive,
    Explain,
}

fn expand(input: TokenStream, called: Macro) -> TokenStream {
    let expansion =
        parse::invocation(input).and_then(|invocation| match invocation.spec.generator.properties.shape {
            Shape::Tree => trees::expand(&invocation, called),
            _ => expand_lists(&invocation, called),
        });
    expansion.unwrap_or_else(syn::Error::into_compile_error)
}

fn expand_lists(invocation: &Invocation, called: Macro) -> syn::Result<TokenStream> {
    check::spec(&invocation.spec)?;
    Ok(match called {
        Macro::Optimize => emit::optimize(invocation),
        Macro::Naive => emit::naive(invocation),
        Macro::Explain => emit::explain(invocation),
    })
}
