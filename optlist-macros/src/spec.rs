//! A spec as the user wrote it.

use crate::generators::Properties;
use crate::text;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::fmt;
use syn::Expr;

pub struct Invocation {
    /// The path of the `optlist` crate, whatever the user calls it.
    pub krate: TokenTree,
    pub spec: Spec,
    pub limits: Option<Code>,
}

pub struct Spec {
    pub left_to_right: bool,
    pub output: Output,
    /// Innermost first.
    pub stages: Vec<Stage>,
    pub generator: Generator,
}

pub enum Output {
    Optima,
    Score,
    Top { name: Ident, k: Code },
    Anytime { name: Ident },
    Sum(SumOverLists),
}

/// `total`, `marginals`, `marginalsBy` or `samples`.
pub struct SumOverLists {
    pub name: Ident,
    pub query: Query,
    pub weighted: Option<Weighted>,
}

pub enum Query {
    Total,
    Marginals,
    MarginalsBy { key: Code },
    Samples { k: Code, rng: Code },
}

/// `weighted(factor, …)`, or `weighted(factor, start, …)` if it has a state.
pub struct Weighted {
    pub name: Ident,
    pub factor: Code,
    pub start: Option<Code>,
}

pub enum Stage {
    Every(Every),
    Filter(Filter),
    Objective(Objective),
    Pareto { name: Ident, objectives: Vec<Objective> },
}

pub struct Generator {
    pub name: Ident,
    pub properties: &'static Properties,
    pub arguments: Vec<Code>,
}

pub struct Every {
    pub name: Ident,
    pub test: Code,
    pub promises: Vec<Promise>,
}

pub struct Filter {
    pub name: Ident,
    /// `always`, not `constraint`.
    pub every_tail: bool,
    pub predicate: Predicate,
    pub fold: Fold,
    /// Present if the filter is that of a `forEach`.
    pub keys: Option<Keys>,
    pub promises: Vec<Promise>,
}

/// `forEach(keys, |pattern| { statements filter }, …)`.
pub struct Keys {
    pub name: Ident,
    pub keys: Code,
    pub pattern: Code,
    pub statements: Vec<Code>,
}

pub struct Promise {
    pub name: Ident,
    pub kind: PromiseKind,
    pub argument: Option<Code>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PromiseKind {
    AtBest,
    LessIsBetter,
    LookAhead,
    LongerFailsToo,
    CutCostsAtMost,
    Monge,
}

pub enum Predicate {
    Section {
        comparison: Comparison,
        operand: Code,
        whole: Code,
    },
    Range(Code),
    /// Any other value, which may be a function or a range.
    Named(Code),
    /// A closure, or an expression that ends in one.
    Closure(Code),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Below,
    AtMost,
    Above,
    AtLeast,
    Equal,
    Unequal,
}

pub enum Fold {
    Length(Ident),
    SumOf(Ident, Code),
    Step { step: Code, start: Code },
}

pub struct Objective {
    pub name: Ident,
    pub maximise: bool,
    pub measure: Measure,
    pub weights: Weights,
    pub promises: Vec<Promise>,
}

/// What an objective makes of a list's weights.
pub enum Measure {
    Sum,
    Lexico,
    /// The worst of them: the least if the objective maximises, and else the greatest.
    Bottleneck,
    /// Their sum, over the sum of this function of the elements.
    Ratio(Code),
}

pub enum Weights {
    Elements,
    Map(Code),
    Accum { step: Code, start: Code },
}

/// An expression of the user's. Its tokens are emitted untouched, so that errors point at them.
#[derive(Clone)]
pub struct Code(pub TokenStream);

impl Output {
    /// Whether it is a `top` whose k is not written as 1.
    pub fn wants_losers(&self) -> bool {
        matches!(self, Self::Top { k, .. } if k.0.to_string() != "1")
    }

    /// The form, if it needs the lists in order of their one sum.
    pub fn ranking(&self) -> Option<&Ident> {
        match self {
            Self::Top { name, .. } | Self::Anytime { name } => Some(name),
            Self::Optima | Self::Score | Self::Sum(_) => None,
        }
    }
}

impl Stage {
    pub fn objectives(&self) -> &[Objective] {
        match self {
            Self::Every(_) | Self::Filter(_) => &[],
            Self::Objective(objective) => std::slice::from_ref(objective),
            Self::Pareto { objectives, .. } => objectives,
        }
    }

    pub fn name(&self) -> &Ident {
        match self {
            Self::Every(Every { name, .. })
            | Self::Filter(Filter { keys: Some(Keys { name, .. }), .. } | Filter { name, .. })
            | Self::Objective(Objective { name, .. })
            | Self::Pareto { name, .. } => name,
        }
    }
}

impl Spec {
    pub fn is_pareto(&self) -> bool {
        matches!(self.stages.last(), Some(Stage::Pareto { .. }))
    }

    /// The stage that would choose among the ties of this objective, if rounding could lose them.
    pub fn outside(&self, objective: &Objective) -> Option<&Stage> {
        let is_it = |stage: &Stage| matches!(stage, Stage::Objective(sum) if std::ptr::eq(sum, objective));
        self.stages.get(self.stages.iter().position(is_it)? + 1).filter(|_| objective.adds_up())
    }

    pub fn promises(&self) -> impl Iterator<Item = &Promise> {
        self.stages.iter().flat_map(|stage| {
            let own = match stage {
                Stage::Every(Every { promises, .. }) | Stage::Filter(Filter { promises, .. }) => {
                    &promises[..]
                }
                Stage::Objective(_) | Stage::Pareto { .. } => &[],
            };
            own.iter().chain(stage.objectives().iter().flat_map(|objective| &objective.promises))
        })
    }

    /// Every objective that has a score, innermost first.
    pub fn scored(&self) -> impl Iterator<Item = &Objective> {
        self.stages.iter().flat_map(Stage::objectives).filter(|objective| !objective.is_lexico())
    }
}

impl Objective {
    pub fn is_sum(&self) -> bool {
        matches!(self.measure, Measure::Sum)
    }

    pub fn is_lexico(&self) -> bool {
        matches!(self.measure, Measure::Lexico)
    }

    pub fn is_bottleneck(&self) -> bool {
        matches!(self.measure, Measure::Bottleneck)
    }

    pub fn adds_up(&self) -> bool {
        matches!(self.measure, Measure::Sum | Measure::Ratio(_))
    }

    pub fn has_state(&self) -> bool {
        matches!(self.weights, Weights::Accum { .. })
    }
}

impl PromiseKind {
    pub fn is_about_blocks(self) -> bool {
        matches!(self, Self::LongerFailsToo | Self::CutCostsAtMost | Self::Monge)
    }
}

impl Predicate {
    pub fn code(&self) -> &Code {
        match self {
            Self::Section { whole: code, .. }
            | Self::Range(code)
            | Self::Named(code)
            | Self::Closure(code) => code,
        }
    }
}

impl Code {
    /// The expression, without any parentheses or invisible groups round it.
    pub fn expr(&self) -> Option<Expr> {
        syn::parse2(self.0.clone()).ok().map(|expr| bare(&expr).clone())
    }

    /// The spans of the first token and the last.
    pub fn ends(&self) -> (Span, Span) {
        let mut spans = self.0.clone().into_iter().map(|token| token.span());
        let first = spans.next().unwrap_or_else(Span::call_site);
        (first, spans.last().unwrap_or(first))
    }
}

/// At the user's tokens for errors, but the macro's own for lints.
pub fn generated(span: Span) -> Span {
    Span::mixed_site().located_at(span)
}

pub fn bare(mut expr: &Expr) -> &Expr {
    while let Expr::Paren(syn::ExprParen { expr: inner, .. })
    | Expr::Group(syn::ExprGroup { expr: inner, .. }) = expr
    {
        expr = inner;
    }
    expr
}

impl ToTokens for Code {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.0.to_tokens(tokens);
    }
}

/// On one line, and cut short if it is long.
impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = text::one_line(self.0.clone());
        match text.char_indices().nth(48) {
            Some((cut, _)) => write!(f, "{}…", &text[..cut]),
            None => f.write_str(&text),
        }
    }
}

impl fmt::Display for Fold {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Length(_) => f.write_str("length"),
            Self::SumOf(_, addend) => write!(f, "sumOf({addend})"),
            Self::Step { step, start } => write!(f, "{step}, {start}"),
        }
    }
}

impl fmt::Display for Filter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let filter = format!("{}({}, {})", self.name, self.predicate.code(), self.fold);
        match &self.keys {
            Some(Keys { name, keys, pattern, .. }) => write!(f, "{name}({keys}, |{pattern}| {filter})"),
            None => f.write_str(&filter),
        }
    }
}

impl fmt::Display for Every {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name, self.test)
    }
}

impl fmt::Display for Objective {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.weights, &self.measure) {
            (Weights::Elements, _) => write!(f, "{}", self.name),
            (Weights::Map(above), Measure::Ratio(below)) => write!(f, "{}({above}, {below})", self.name),
            (Weights::Map(weight), _) => write!(f, "{}({weight})", self.name),
            (Weights::Accum { step, start }, _) => write!(f, "{}({step}, {start})", self.name),
        }
    }
}

impl fmt::Display for Weighted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.start {
            Some(start) => write!(f, "{}({}, {start})", self.name, self.factor),
            None => write!(f, "{}({})", self.name, self.factor),
        }
    }
}

pub fn variable(expr: &Expr) -> Option<&Ident> {
    match expr {
        Expr::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}
