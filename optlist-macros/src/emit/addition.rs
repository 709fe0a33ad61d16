//! Writes `|x, r| r + E` as a closure that can also say whether its `+` is that of integers.
//!
//! `E` stays beside its `+`, as it may borrow from the element or from a temporary. For the same
//! reason its type cannot be named outside the closure, which is why the closure has to be asked.

use crate::rewrite::monotone::{Monotone, has_state_on_left};
use crate::rewrite::scope::Resolution;
use crate::rewrite::sums::{Addition, Closure};
use crate::spec::{bare, generated};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Attribute, Expr, ExprBinary, ExprMethodCall, Pat, ReturnType};

pub fn closure(Addition { closure, sum, state_is_left, resolutions }: &Addition) -> TokenStream {
    let span = generated(sum.op.span());
    let [call, addend] = ["optlist_call", "optlist_addend"].map(|name| Ident::new(name, span));
    let (state, resolutions) =
        (if *state_is_left { &sum.left } else { &sum.right }, resolutions.iter().map(holds));
    let arguments = quote_spanned!(span=> #call.arguments(&#addend, &[#(#resolutions),*]));
    let body = typed(sum, (state.to_token_stream(), *state_is_left), &addend);
    asking(closure, (&call, &[addend]), (arguments, body))
}

/// The same for a closure that keeps order, which must say so of each `+` and `-`.
pub fn monotone(Monotone { closure, resolutions }: &Monotone) -> TokenStream {
    let (call, mut addends) = (Ident::new("optlist_call", generated(closure.body.span())), Vec::new());
    let (body, resolutions) =
        (with_types(&closure.body, closure, &mut addends), resolutions.iter().map(holds));
    let conditions = Ident::new("optlist_conditions", call.span());
    let arguments = quote_spanned!(call.span()=> {
        let #conditions = [#(#call.is_integer(&#addends),)* #(#resolutions),*];
        #call.arguments_if(&#conditions)
    });
    asking(closure, (&call, &addends), (arguments, body))
}

fn with_types(expr: &Expr, closure: &Closure, addends: &mut Vec<Ident>) -> TokenStream {
    let operand =
        |expr: &Expr, addends: &mut Vec<Ident>| match (bare(expr), with_types(expr, closure, addends)) {
            (Expr::Binary(binary), tokens) => quote_spanned!(generated(binary.op.span())=> (#tokens,).0),
            (_, tokens) => tokens,
        };
    match bare(expr) {
        Expr::Binary(binary) => {
            let is_left = has_state_on_left(binary, closure);
            let state = operand(if is_left { &binary.left } else { &binary.right }, addends);
            addends
                .push(Ident::new(&format!("optlist_addend{}", addends.len()), generated(binary.op.span())));
            typed(binary, (state, is_left), &addends[addends.len() - 1])
        }
        Expr::MethodCall(ExprMethodCall { receiver, method, args, .. }) => {
            let receiver = operand(receiver, addends);
            quote!(#receiver.#method(#args))
        }
        state => state.to_token_stream(),
    }
}

/// Gives `addend` the type of the side that is not the state's.
fn typed(
    ExprBinary { left, op, right, .. }: &ExprBinary,
    (state, is_left): (TokenStream, bool),
    addend: &Ident,
) -> TokenStream {
    // In a tuple, the user's parentheses and braces draw no lint.
    match is_left {
        true => quote_spanned!(addend.span()=> #state #op #addend.of((#right,))),
        false => quote_spanned!(addend.span()=> #addend.of((#left,)) #op #state),
    }
}

fn asking(
    Closure { capture, parameters, output, .. }: &Closure,
    (call, addends): (&Ident, &[Ident]),
    (asked, body): (TokenStream, TokenStream),
) -> TokenStream {
    let span = call.span();
    let [arguments, result] = ["optlist_arguments", "optlist_sum"].map(|name| Ident::new(name, span));
    let [(element_attributes, element, element_type), (state_attributes, state, state_type)] =
        parameters.each_ref().map(parts);
    let output = match output {
        ReturnType::Type(_, output) => quote!(: #output),
        ReturnType::Default => quote!(),
    };
    // Parameters of the wrong types are reported where they were written.
    let passed = Ident::new(&arguments.to_string(), generated(parameters[0].span()));
    quote_spanned! {span=>
        #capture |#call| {
            #(let #addends = #call.addend_type();)*
            let #arguments = #asked?;
            #element_attributes #state_attributes
            let (#element, #state): (#element_type, #state_type) = #passed;
            let #result #output = #body;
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
