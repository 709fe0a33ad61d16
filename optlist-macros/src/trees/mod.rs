//! Specs whose candidates are trees. No rule is needed, as each stage becomes one call on a forest.

mod check;
mod emit;
mod explain;

use crate::Macro;
use crate::spec::Invocation;
use proc_macro2::TokenStream;
use quote::ToTokens;
use syn::Result;

pub fn expand(invocation: &Invocation, called: Macro) -> Result<TokenStream> {
    check::spec(&invocation.spec)?;
    crate::check::spec(&invocation.spec)?;
    Ok(match called {
        Macro::Optimize => emit::optimize(invocation),
        Macro::Naive => crate::emit::naive(invocation),
        Macro::Explain => explain::text(&invocation.spec).into_token_stream(),
    })
}
