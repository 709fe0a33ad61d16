//! A chain of method calls on the runtime.

use super::addition;
use crate::generators::Parameter;
use crate::rewrite::sums;
use crate::spec::{
    Code, Comparison, Filter, Fold, Generator, Invocation, Objective, Predicate, Spec, Stage, Weights,
    generated,
};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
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
            Some(limits) => borrow(limits),
            None => quote!(&#krate::Limits::new()),
        };
        let mut chain = Self { krate: krate.clone(), module, tokens: TokenStream::new() };
        let (start, direction) =
            (chain.path(&["start"], Span::call_site()), chain.path(direction, Span::call_site()));
        chain.tokens = quote!(#start(#direction, #limits));
        chain
    }

    /// An item of the runtime, which errors place at `span`.
    pub fn path(&self, names: &[&str], span: Span) -> TokenStream {
        let mut krate = self.krate.clone();
        krate.set_span(krate.span().located_at(span));
        let names = [self.module].into_iter().chain(names.iter().copied()).map(|name| Ident::new(name, span));
        quote_spanned!(span=> #krate::__private #(::#names)*)
    }

    /// `input(argument).reader()`, which errors place over the argument.
    fn input(&self, argument: &Code, reader: &str) -> TokenStream {
        let (first, last) = argument.ends();
        // Only spans of one origin join into one underline.
        let last = self.krate.span().located_at(last);
        let (module, reader) = (self.path(&[], generated(first)), Ident::new(reader, last));
        quote_spanned!(last=> #module::input(#argument).#reader())
    }

    /// `in_place` lets inputs be read where they lie.
    pub fn generator(&mut self, Generator { name, properties, arguments }: &Generator, in_place: bool) {
        let emit = |(index, &parameter): (usize, &Parameter)| match (parameter, arguments.get(index)) {
            (Parameter::Indexed, Some(input)) if in_place => self.input(input, "source"),
            (Parameter::Indexed | Parameter::Copied, Some(input)) => self.input(input, "items"),
            (Parameter::Optional(default), None) => default.parse().unwrap_or_default(),
            (_, argument) => argument.to_token_stream(),
        };
        let arguments: Vec<TokenStream> = properties.parameters.iter().enumerate().map(emit).collect();
        self.call(properties.method, name.span(), &[&quote!(#(#arguments),*)]);
        self.call("candidates", name.span(), &[]);
    }

    /// Errors about the method's bounds point at `span`.
    pub fn call(&mut self, method: &str, span: Span, arguments: &[&dyn ToTokens]) {
        let method = Ident::new(method, generated(span));
        self.tokens.extend(quote!(.#method(#(#arguments),*)));
    }

    pub fn fold(&mut self, filter: &Filter) {
        match &filter.fold {
            Fold::Length(name) => self.call("length", name.span(), &[]),
            Fold::SumOf(name, addend) => self.call("sum_of", name.span(), &[addend]),
            Fold::Step { step, start } => match sums::recognise(step) {
                Some(sum) => self.call("adding", filter.name.span(), &[start, &addition::closure(&sum)]),
                None => self.call("fold", filter.name.span(), &[start, step]),
            },
        }
    }

    /// Completes a filter that has its fold.
    pub fn test(&mut self, predicate: &Predicate, every_tail: bool) {
        let span = predicate.code().ends().0;
        match predicate {
            Predicate::Section { comparison, operand, .. } => {
                self.call(section(*comparison), span, &[&borrow(operand)]);
            }
            Predicate::Range(code) | Predicate::Named(code) => self.call("predicate", span, &[code]),
            Predicate::Closure(code) => self.call("closure", span, &[code]),
        }
        self.call(if every_tail { "always" } else { "constraint" }, span, &[]);
    }

    /// The method for an objective is named after its form: `map_sum`, `accum_lexico` and so on.
    pub fn objective(&mut self, objective: &Objective, sense: Option<TokenStream>) {
        let order = if objective.lexico { "lexico" } else { "sum" };
        let (method, own) = match &objective.weights {
            Weights::Elements => (order.to_owned(), vec![]),
            Weights::Map(weight) => (format!("map_{order}"), vec![weight]),
            Weights::Accum { step, start } => (format!("accum_{order}"), vec![start, step]),
        };
        let arguments = sense.into_iter().chain(own.into_iter().map(Code::to_token_stream));
        self.call(&method, objective.name.span(), &[&quote!(#(#arguments),*)]);
    }

    /// Only the type checker knows whether a sum is a float, whose ties no stage may rely on.
    pub fn require_exact_ties(&mut self, objective: &Objective, spec: &Spec) {
        if let Some(outside) = spec.outside(objective) {
            self.call("exact", outside.name().span(), &[]);
        }
    }

    /// Ends the chain with a method that takes `arguments`, then a closure from the report to the score.
    pub fn finish(mut self, method: &str, arguments: &[&dyn ToTokens], spec: &Spec) -> TokenStream {
        let score = flatten_report(spec);
        self.call(method, Span::call_site(), &[arguments, &[&score]].concat());
        self.tokens
    }
}

/// `&code`, which errors place over the code.
fn borrow(code: &Code) -> TokenStream {
    let (first, last) = code.ends();
    let ampersand = quote_spanned!(generated(first)=> &);
    quote_spanned!(generated(last)=> #ampersand (#code))
}

fn section(comparison: Comparison) -> &'static str {
    match comparison {
        Comparison::Below => "below",
        Comparison::AtMost => "at_most",
        Comparison::Above => "above",
        Comparison::AtLeast => "at_least",
        Comparison::Equal => "equal",
        Comparison::Unequal => "unequal",
    }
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
