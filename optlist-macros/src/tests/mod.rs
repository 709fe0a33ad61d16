//! Tests of the whole pipeline, on tokens. What rustc makes of the result is in `tests/compile`.

mod expansions;
mod explanations;
mod mutations;
mod parsing;
mod promises;
mod tables;

use crate::Macro;
use crate::spec::Spec;
use proc_macro2::TokenStream;
use quote::quote;

pub fn tokens(text: &str) -> TokenStream {
    text.parse().expect("the delimiters balance")
}

/// As the `macro_rules` wrappers pass it on.
fn with_crate(spec: &TokenStream) -> TokenStream {
    quote!(optlist #spec)
}

pub fn spec(text: &str) -> Spec {
    crate::parse::invocation(with_crate(&tokens(text))).expect("the spec parses").spec
}

fn expand(text: &str, called: Macro) -> TokenStream {
    crate::expand(with_crate(&tokens(text)), called)
}
