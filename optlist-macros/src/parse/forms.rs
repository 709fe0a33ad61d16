//! Every name in the language, with its signature.

use crate::generators::{self, Properties};
use crate::spec::PromiseKind;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Generator,
    Filter,
    Every,
    ForEach,
    Objective,
    Pareto,
    /// `scoreOf`, `maxSum` and `minSum`.
    Score,
    Top,
    Anytime,
    /// `total`, `marginals`, `marginalsBy` and `samples`.
    Sum,
    Weighted,
    LeftToRight,
    /// `sumOf` and `length`.
    Fold,
}

pub struct Form {
    pub name: &'static str,
    pub kind: Kind,
    /// One list of parameters for each way to call it.
    pub parameters: &'static [&'static str],
    pub generator: Option<&'static Properties>,
}

const fn form(name: &'static str, kind: Kind, parameters: &'static [&'static str]) -> Form {
    Form { name, kind, parameters, generator: None }
}

const fn generator(
    name: &'static str,
    properties: &'static Properties,
    parameters: &'static [&'static str],
) -> Form {
    Form { name, kind: Kind::Generator, parameters, generator: Some(properties) }
}

const FILTER: &[&str] =
    &["predicate, fold, start, spec", "predicate, sumOf(f), spec", "predicate, length, spec"];

pub const FORMS: &[Form] = &[
    generator("inits", &generators::INITS, &["xs"]),
    generator("tails", &generators::TAILS, &["xs"]),
    generator("segs", &generators::SEGS, &["xs"]),
    generator("subsequences", &generators::SUBSEQUENCES, &["xs"]),
    generator("multisets", &generators::MULTISETS, &["xs, most"]),
    generator("permutations", &generators::PERMUTATIONS, &["xs"]),
    generator("marking", &generators::MARKING, &["xs"]),
    generator("labelling", &generators::LABELLING, &["xs, labels"]),
    generator("choices", &generators::CHOICES, &["groups"]),
    generator("partitions", &generators::PARTITIONS, &["slice", "slice, lengths"]),
    generator("alignments", &generators::ALIGNMENTS, &["xs, ys", "xs, ys, band"]),
    generator("localAlignments", &generators::LOCAL_ALIGNMENTS, &["xs, ys"]),
    generator("warpings", &generators::WARPINGS, &["xs, ys", "xs, ys, band"]),
    generator("paths", &generators::PATHS, &["start, next, is_end"]),
    generator("trellis", &generators::TRELLIS, &["xs, start, next, is_end"]),
    generator("among", &generators::AMONG, &["&optima"]),
    generator("generate", &generators::GENERATE, &["|g| set"]),
    generator("bracketings", &generators::BRACKETINGS, &["slice"]),
    generator("treeLabelling", &generators::TREE_LABELLING, &["parents, labels"]),
    generator("derivations", &generators::DERIVATIONS, &["start, rules"]),
    form("constraint", Kind::Filter, FILTER),
    form("always", Kind::Filter, FILTER),
    form("every", Kind::Every, &["test, spec"]),
    form("forEach", Kind::ForEach, &["keys, |k| filter, spec"]),
    form("maxBySum", Kind::Objective, &["spec"]),
    form("minBySum", Kind::Objective, &["spec"]),
    form("maxByMapSum", Kind::Objective, &["f, spec"]),
    form("minByMapSum", Kind::Objective, &["f, spec"]),
    form("maxByAccumSum", Kind::Objective, &["step, start, spec"]),
    form("minByAccumSum", Kind::Objective, &["step, start, spec"]),
    form("maxByLexico", Kind::Objective, &["spec"]),
    form("minByLexico", Kind::Objective, &["spec"]),
    form("maxByMapLexico", Kind::Objective, &["f, spec"]),
    form("minByMapLexico", Kind::Objective, &["f, spec"]),
    form("maxByAccumLexico", Kind::Objective, &["step, start, spec"]),
    form("minByAccumLexico", Kind::Objective, &["step, start, spec"]),
    form("minByMax", Kind::Objective, &["spec"]),
    form("maxByMin", Kind::Objective, &["spec"]),
    form("minByMapMax", Kind::Objective, &["f, spec"]),
    form("maxByMapMin", Kind::Objective, &["f, spec"]),
    form("minByAccumMax", Kind::Objective, &["step, start, spec"]),
    form("maxByAccumMin", Kind::Objective, &["step, start, spec"]),
    form("maxByRatio", Kind::Objective, &["f, g, spec"]),
    form("minByRatio", Kind::Objective, &["f, g, spec"]),
    form("pareto", Kind::Pareto, &["maxByMapSum(f), minByMapSum(g), …, spec"]),
    form("scoreOf", Kind::Score, &["spec"]),
    form("maxSum", Kind::Score, &["spec"]),
    form("minSum", Kind::Score, &["spec"]),
    form("top", Kind::Top, &["k, spec"]),
    form("anytime", Kind::Anytime, &["spec"]),
    form("total", Kind::Sum, &["spec"]),
    form("marginals", Kind::Sum, &["spec"]),
    form("marginalsBy", Kind::Sum, &["key, spec"]),
    form("samples", Kind::Sum, &["k, rng, spec"]),
    form("weighted", Kind::Weighted, &["f, spec", "step, start, spec"]),
    form("leftToRight", Kind::LeftToRight, &["spec"]),
    form("sumOf", Kind::Fold, &["f"]),
    form("length", Kind::Fold, &[]),
];

pub struct PromiseForm {
    pub name: &'static str,
    pub kind: PromiseKind,
    pub parameter: Option<&'static str>,
}

const fn promise(name: &'static str, kind: PromiseKind, parameter: Option<&'static str>) -> PromiseForm {
    PromiseForm { name, kind, parameter }
}

pub const PROMISES: &[PromiseForm] = &[
    promise("atBest", PromiseKind::AtBest, Some("|x| weight")),
    promise("lessIsBetter", PromiseKind::LessIsBetter, Some("|state| (key, amount)")),
    promise("lookAhead", PromiseKind::LookAhead, Some("|state, x| may_follow")),
    promise("longerFailsToo", PromiseKind::LongerFailsToo, None),
    promise("cutCostsAtMost", PromiseKind::CutCostsAtMost, Some("k")),
    promise("monge", PromiseKind::Monge, None),
];

impl PromiseForm {
    pub fn signature(&self) -> String {
        let arguments = self.parameter.map(|parameter| format!("({parameter})")).unwrap_or_default();
        format!("`#[{}{arguments}]`", self.name)
    }
}

impl Form {
    pub fn named(name: &str) -> Option<&'static Self> {
        FORMS.iter().find(|form| form.name == name)
    }

    pub fn takes(&self, count: usize) -> bool {
        match self.kind {
            Kind::Pareto => (3..=5).contains(&count),
            _ => self.parameters.iter().any(|parameters| parameters.split(',').count() == count),
        }
    }

    /// The objective that differs from this one only in its weights, and takes `count` arguments.
    pub fn sibling(&self, count: usize) -> Option<&'static Self> {
        let family = |form: &Self| form.name.replace("Map", "").replace("Accum", "");
        FORMS.iter().find(|form| family(form) == family(self) && form.takes(count))
    }

    pub fn signature(&self) -> String {
        let ways: Vec<String> =
            self.parameters.iter().map(|list| format!("`{}({list})`", self.name)).collect();
        if ways.is_empty() { format!("`{}`", self.name) } else { ways.join("\nor ") }
    }
}
