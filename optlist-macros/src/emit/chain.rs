//! A chain of method calls on the runtime.

use super::addition;
use crate::generators::Parameter;
use crate::rewrite::sums;
use crate::spec::{
    Code, Comparison, Every, Filter, Fold, Generator, Invocation, Keys, Measure, Objective, Predicate,
    Promise, PromiseKind, Query, Spec, Stage, SumOverLists, Weighted, Weights, generated,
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

    pub fn every(&mut self, Every { name, test, promises }: &Every, is_used: impl Fn(&Promise) -> bool) {
        self.call("admitting", name.span(), &[test]);
        promises.iter().filter(|promise| is_used(promise)).for_each(|promise| self.promise(promise));
        self.call("every", name.span(), &[]);
    }

    pub fn filter(&mut self, filter: &Filter, every_tail: bool) {
        match (&filter.keys, &filter.fold) {
            (Some(keys), Fold::SumOf(name, addend)) => {
                self.call("keys", keys.name.span(), &[&keys.keys]);
                self.call("keyed_sum", name.span(), &[&keyed(keys, "to", addend.ends().0, addend)]);
                self.keyed_test(keys, &filter.predicate);
            }
            _ => {
                self.fold(filter);
                let (method, argument) = test(&filter.predicate);
                self.call(method, filter.predicate.code().ends().0, &[&argument]);
            }
        }
        filter.promises.iter().for_each(|promise| self.promise(promise));
        self.call(if every_tail { "always" } else { "constraint" }, filter.predicate.code().ends().0, &[]);
    }

    pub fn promise(&mut self, Promise { name, kind, argument }: &Promise) {
        let (method, argument) = match kind {
            PromiseKind::AtBest => ("at_best", argument.to_token_stream()),
            PromiseKind::LessIsBetter => ("less_is_better", argument.to_token_stream()),
            PromiseKind::LookAhead => ("look_ahead", argument.to_token_stream()),
            PromiseKind::LongerFailsToo => ("longer_fails_too", TokenStream::new()),
            PromiseKind::CutCostsAtMost => ("cut_costs_at_most", argument.iter().map(borrow).collect()),
            PromiseKind::Monge => ("monge", TokenStream::new()),
        };
        self.call(method, name.span(), &[&argument]);
    }

    fn fold(&mut self, filter: &Filter) {
        match &filter.fold {
            Fold::Length(name) => self.call("length", name.span(), &[]),
            Fold::SumOf(name, addend) => self.call("sum_of", name.span(), &[addend]),
            Fold::Step { step, start } => match sums::recognise(step) {
                Some(sum) => self.call("adding", filter.name.span(), &[start, &addition::closure(&sum)]),
                None => self.call("fold", filter.name.span(), &[start, step]),
            },
        }
    }

    fn keyed_test(&mut self, keys: &Keys, predicate: &Predicate) {
        let (span, (method, argument)) = (predicate.code().ends().0, test(predicate));
        match predicate {
            Predicate::Closure(_) => self.call("keyed_closure", span, &[&keyed(keys, "to", span, &argument)]),
            _ => self.call("keyed_predicate", span, &[&keyed(keys, method, span, &argument)]),
        }
    }

    /// The method for an objective is named after its form: `map_sum`, `accum_lexico` and so on.
    pub fn objective(&mut self, objective: &Objective, sense: Option<TokenStream>) {
        let order = if objective.is_lexico() { "lexico" } else { "sum" };
        let (method, own) = match (&objective.weights, &objective.measure) {
            (Weights::Elements, _) => (order.to_owned(), vec![]),
            (Weights::Map(above), Measure::Ratio(below)) => ("ratio".to_owned(), vec![above, below]),
            (Weights::Map(weight), _) => (format!("map_{order}"), vec![weight]),
            (Weights::Accum { step, start }, _) => (format!("accum_{order}"), vec![start, step]),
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

    /// Ends the chain with a sum over its lists. `tables` is a last argument, if there is one.
    pub fn add_up(mut self, sum: &SumOverLists, tables: Option<TokenStream>) -> TokenStream {
        let span = sum.weighted.as_ref().map_or(&sum.name, |weighted| &weighted.name).span();
        match (&sum.weighted, &sum.query) {
            (Some(Weighted { factor, start: Some(start), .. }), _) => {
                self.call("weighted_from", span, &[start, factor])
            }
            (Some(Weighted { factor, .. }), _) => self.call("weighted", span, &[factor]),
            (None, Query::Total) => self.call("weighted", span, &[&quote!(|_| 1_u128)]),
            (None, _) => self.call("weighted", span, &[&quote!(|_| 1_f64)]),
        }
        let (method, own) = match &sum.query {
            Query::Total => ("total", vec![]),
            Query::Marginals => ("marginals", vec![]),
            Query::MarginalsBy { key } => ("marginals_by", vec![key]),
            Query::Samples { k, rng } => ("samples", vec![k, rng]),
        };
        let arguments = own.into_iter().map(Code::to_token_stream).chain(tables);
        self.call(method, sum.name.span(), &[&quote!(#(#arguments),*)]);
        self.tokens
    }

    /// Ends the chain with a method that takes `arguments`, then a closure from the report to the score.
    pub fn finish(mut self, method: &str, arguments: &[&dyn ToTokens], spec: &Spec) -> TokenStream {
        let score = flatten_report(spec);
        self.call(method, Span::call_site(), &[arguments, &[&score]].concat());
        self.tokens
    }
}

/// The method that takes a predicate, and its argument.
fn test(predicate: &Predicate) -> (&'static str, TokenStream) {
    match predicate {
        Predicate::Section { comparison, operand, .. } => (section(*comparison), borrow(operand)),
        Predicate::Range(code) | Predicate::Named(code) => ("predicate", code.to_token_stream()),
        Predicate::Closure(code) => ("closure", code.to_token_stream()),
    }
}

/// `|key, given| given.method(argument)`. The sum and the predicate each get such a closure, and need
/// not both use all that is bound.
fn keyed(
    Keys { pattern, statements, .. }: &Keys,
    method: &str,
    span: Span,
    argument: &dyn ToTokens,
) -> TokenStream {
    let span = generated(span);
    let (given, method) = (Ident::new("optlist_given", span), Ident::new(method, span));
    let allow = quote_spanned!(span=> #[allow(unused_variables)]);
    let is_let = |statement: &Code| {
        statement.0.clone().into_iter().next().is_some_and(|word| word.to_string() == "let")
    };
    let allowances = statements.iter().map(|statement| is_let(statement).then_some(&allow));
    let mut pattern: Vec<TokenTree> = pattern.0.clone().into_iter().collect();
    pattern.pop_if(|last| last.to_string() == ",");
    quote_spanned!(span=> |#allow #(#pattern)*, #given| { #(#allowances #statements)* #given.#method(#argument) })
}

/// `&code`, which errors place over the code.
pub fn borrow(code: &Code) -> TokenStream {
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
        _ => spec.scored().count(),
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
