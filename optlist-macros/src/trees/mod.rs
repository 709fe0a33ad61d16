//! Specs whose candidates are trees.

use crate::Macro;
use crate::spec::Invocation;
use proc_macro2::TokenStream;
use syn::{Error, Result};

pub fn expand(invocation: &Invocation, _: Macro) -> Result<TokenStream> {
    Err(Error::new_spanned(&invocation.spec.generator.name, "this generator is not available"))
}
