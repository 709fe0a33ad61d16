//! Writes `|x, r| r + E` as a closure that can also say whether its `+` is that of integers.
//!
//! `E` stays beside its `+`, as it may borrow from the element or from a temporary. For the same
//! reason its type cannot be named outside the closure, which is why the closure has to be asked.

use crate::rewrite::scope::Resolution;
use crate::rewrite::sums::Addition;
use crate::spec::generated;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, ExprBinary, Pat, ReturnType};

pub fn closure(addition: &Addition) -> TokenStream {
    let Addition { capture, parameters, output, sum, state_is_left, resolutions } = addition;
    let ExprBinary { left, op, right, .. } = sum;
    let span = generated(op.span());
    let [call, addend, arguments, result] =
        ["optlist_call", "optlist_addend", "optlist_arguments", "optlist_sum"]
            .map(|name| Ident::new(name, span));
    let [(element_attributes, element, element_type), (state_attributes, state, state_type)] =
        parameters.each_ref().map(parts);
    let output = match output {
        ReturnType::Type(_, output) => quote!(: #output),
        ReturnType::Default => quote!(),
    };
    // In a tuple, the user's parentheses and braces draw no lint.
    let sum = match state_is_left {
        true => quote_spanned!(span=> #left #op #addend.of((#right,))),
        false => quote_spanned!(span=> #addend.of((#left,)) #op #right),
    };
    // Parameters of the wrong types are reported where they were written.
    let passed = Ident::new(&arguments.to_string(), generated(parameters[0].span()));
    let resolutions = resolutions.iter().map(holds);
    quote_spanned! {span=>
        #capture |#call| {
            let #addend = #call.addend_type();
            let #arguments = #call.arguments(&#addend, &[#(#resolutions),*])?;
            #element_attributes #state_attributes
            let (#element, #state): (#element_type, #state_type) = #passed;
            let #result #output = #sum;
            ::core::result::Result::Ok(#result)
        }
    }
}

/// A parameter's attributes, pattern and type.
fn parts(parameter: &Pat) -> (TokenStream, TokenStream, TokenStream) {
    let attributes_and_rest = |input: ParseStream<'_>| Ok((Attribute::parse_outer(input)?, input.parse()?));
    let (attributes, pattern, annotation) = match parameter {
        Pat::Type(typed) => (typed.attrs.clone(), typed.pat.to_token_stream(), typed.ty.to_token_stream()),
        _ => {
            let (attributes, pattern) =
                attributes_and_rest.parse2(parameter.to_token_stream()).unwrap_or_default();
            (attributes, pattern, quote!(_))
        }
    };
    (quote!(#(#attributes)*), pattern, annotation)
}

/// An expression that is true if the binding hides the mention.
fn holds(Resolution { binding, mention }: &Resolution) -> TokenStream {
    quote_spanned!(generated(mention.span())=> { let #mention = false; let #binding = !#mention; (#binding, #mention).1 })
}
