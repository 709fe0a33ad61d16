//! A chain of method calls on the runtime.

use crate::spec::{Code, Invocation, Objective, Spec, Stage, Weights};
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

pub struct Chain {
    krate: TokenTree,
    module: &'static str,
    tokens: TokenStream,
}

impl Chain {
    /// `direction` is a path within `module`.
    pub fn start(invocation: &Invocation, module: &'static str, direction: &[&str]) -> Self {
        let krate = &invocation.krate;
        let limits = match &invocation.limits {
            Some(limits) => Group::new(Delimiter::Parenthesis, limits.to_token_stream()).into_token_stream(),
            None => quote!(#krate::Limits::new()),
        };
        let mut chain = Self { krate: krate.clone(), module, tokens: TokenStream::new() };
        let (start, direction) =
            (chain.path(&["start"], Span::call_site()), chain.path(direction, Span::call_site()));
        chain.tokens = quote!(#start(#direction, &#limits));
        chain
    }

    /// An item of the runtime, which errors place at `span`.
    pub fn path(&self, names: &[&str], span: Span) -> TokenStream {
        let mut krate = self.krate.clone();
        krate.set_span(krate.span().located_at(span));
        let names = [self.module].into_iter().chain(names.iter().copied()).map(|name| Ident::new(name, span));
        quote_spanned!(span=> #krate::__private #(::#names)*)
    }

    /// `function(argument)`, which errors place over `code`.
    pub fn wrap(&self, function: &str, argument: &Code, code: &Code) -> TokenStream {
        let (first, last) = code.ends();
        let function = self.path(&[function], generated(first));
        quote_spanned!(generated(last)=> #function(#argument))
    }

    /// Errors about the method's bounds point at `span`.
    pub fn call(&mut self, method: &str, span: Span, arguments: &[&dyn ToTokens]) {
        let method = Ident::new(method, generated(span));
        self.tokens.extend(quote!(.#method(#(#arguments),*)));
    }

    /// The method for an objective is named after its form: `map_sum`, `accum_lexico` and so on.
    pub fn objective(&mut self, objective: &Objective, sense: &TokenStream) {
        let order = if objective.lexico { "lexico" } else { "sum" };
        let span = objective.name.span();
        match &objective.weights {
            Weights::Elements => self.call(order, span, &[sense]),
            Weights::Map(weight) => self.call(&format!("map_{order}"), span, &[sense, weight]),
            Weights::Accum { step, start } => {
                self.call(&format!("accum_{order}"), span, &[sense, start, step])
            }
        }
    }

    /// Ends the chain with a method that takes `arguments`, then a closure from the report to the score.
    pub fn finish(mut self, method: &str, arguments: &[&dyn ToTokens], spec: &Spec) -> TokenStream {
        let score = flatten_report(spec);
        self.call(method, Span::call_site(), &[arguments, &[&score]].concat());
        self.tokens
    }
}

/// At the user's tokens for errors, but the macro's own for lints.
pub fn generated(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

/// `|(((), a), b)| (a, b)`. A Pareto front's scores are those of its own objectives.
fn flatten_report(spec: &Spec) -> TokenStream {
    let count = match spec.stages.last() {
        Some(Stage::Pareto { objectives, .. }) => objectives.len(),
        _ => spec.sums().count(),
    };
    let sums: Vec<Ident> =
        (0..count).map(|sum| Ident::new(&format!("optlist_sum{sum}"), Span::mixed_site())).collect();
    let earlier = if spec.is_pareto() { quote!(_) } else { quote!(()) };
    let report = sums.iter().fold(earlier, |inner, sum| quote!((#inner, #sum)));
    match &sums[..] {
        [only] => quote!(|#report| #only),
        all => quote!(|#report| (#(#all),*)),
    }
}
