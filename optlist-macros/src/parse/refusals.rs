//! What to say about a name that is not in the language.

use super::forms::{FORMS, Form, Kind, PROMISES, PromiseForm};
use crate::check::teach;
use proc_macro2::Ident;
use syn::Error;

/// `holds_spec` says that the name stands where a filter or an objective would.
pub fn unknown_name(name: &Ident, holds_spec: bool) -> Error {
    let plain = plain(&name.to_string());
    if let Some((cause, help)) = not_monotonic(&plain) {
        return teach(name, cause, help);
    }
    if let Some((form, help)) = sum_by_another_name(&plain) {
        return teach(name, format!("`{name}` is written with `{form}`"), help);
    }
    if plain == "filter" {
        return teach(
            name,
            "a test of the whole list cannot be made one element at a time, so every list would have to be built",
            "write the test as a fold: `constraint(predicate, fold, start, …)` tests the finished list, and \
             `always(predicate, fold, start, …)` every tail\n\
             `list.len() <= 3` is `constraint(<= 3, length, …)`; a total of at most 9 is \
             `constraint(<= 9, sumOf(|x| x), …)`; a test of each element alone is `every(test, …)`",
        );
    }
    if let Some(promise) = PROMISES.iter().find(|promise| name == promise.name) {
        let help = format!("write {} just before the stage that it speaks of", promise.signature());
        return teach(name, format!("`{name}` is a promise, which is an attribute"), help);
    }
    let help = match nearest(name, |_| true) {
        Some(form) => format!("did you mean `{}`? Write {}", form.name, form.signature()),
        None if holds_spec => format!(
            "the objectives are {}, their twins for the other way, and pareto\nthe filters are {}",
            names(|form| form.kind == Kind::Objective && form.name.starts_with("max")),
            names(|form| matches!(form.kind, Kind::Filter | Kind::Every | Kind::ForEach)),
        ),
        None => format!(
            "a spec is a generator inside filters and objectives, as in `maxBySum(segs(xs))`\n{}",
            generators()
        ),
    };
    teach(name, format!("`{name}` is not part of the spec language"), help)
}

pub fn unknown_promise(name: &Ident) -> Error {
    let near = PROMISES.iter().find(|form| distance(name, form.name).is_some());
    let help = near.map_or_else(promises, |form| format!("did you mean {}?", form.signature()));
    teach(name, format!("`{name}` is not a promise"), help)
}

pub fn generators() -> String {
    format!("the generators are {}", names(|form| form.kind == Kind::Generator))
}

pub fn promises() -> String {
    format!("the promises are {}", Vec::from_iter(PROMISES.iter().map(PromiseForm::signature)).join(",\n"))
}

fn names(is_wanted: impl Fn(&Form) -> bool) -> String {
    Vec::from_iter(FORMS.iter().filter(|form| is_wanted(form)).map(|form| form.name)).join(", ")
}

fn plain(name: &str) -> String {
    name.replace('_', "").to_lowercase()
}

pub fn nearest(name: &Ident, allowed: impl Fn(&Form) -> bool) -> Option<&'static Form> {
    let near =
        FORMS.iter().filter(|form| allowed(form)).filter_map(|form| Some((distance(name, form.name)?, form)));
    near.min_by_key(|&(edits, _)| edits).map(|(_, form)| form)
}

/// `None` if the name is too far from the real one to be meant for it.
fn distance(name: &Ident, real: &str) -> Option<usize> {
    let (name, real) = (plain(&name.to_string()), plain(real));
    let spelt_out =
        name.len() >= 3 && (real.starts_with(&name) || name.starts_with(real.trim_end_matches('s')));
    let edits = strsim::osa_distance(&name, &real);
    (spelt_out || edits <= real.len().div_ceil(3)).then_some(edits)
}

/// Our form, and how to write it, for the names that other libraries give to sums over all lists.
fn sum_by_another_name(plain: &str) -> Option<(&'static str, &'static str)> {
    Some(match plain {
        "count" | "countof" | "countlists" | "numberof" | "ways" => (
            "total",
            "`total(spec)` counts the lists; to count modulo a prime, give `weighted` an `optlist::Semiring`",
        ),
        "logsumexp" | "logtotal" | "logpartition" | "loglikelihood" => {
            ("total", "write `total(weighted(|x| optlist::Log(score), spec))`, which gives a `Log`")
        }
        "sum" | "sumproduct" | "sumover" | "forward" | "likelihood" | "probability" | "partitionfunction" => {
            ("total", "write `total(weighted(f, spec))`, which adds up the product of `f(x)` over each list")
        }
        "posterior" | "posteriors" | "forwardbackward" | "probabilities" => (
            "marginals",
            "write `marginals(weighted(f, spec))`, or `marginals(weighted(step, start, spec))` if a factor depends on a state",
        ),
        "expectation" | "expected" | "expectedcounts" => (
            "marginalsBy",
            "write `marginalsBy(|&state, x| key, weighted(step, start, spec))`, which gives each key's mean count",
        ),
        "draw" | "random" | "choose" => ("samples", "write `samples(k, &mut rng, weighted(f, spec))`"),
        _ => return None,
    })
}

/// The cause and the way round, for an objective that no dynamic programme of this kind can solve.
fn not_monotonic(plain: &str) -> Option<(String, String)> {
    let (max, measure) = match plain.split_at_checked(5)? {
        ("maxby", measure) => (true, measure),
        ("minby", measure) => (false, measure),
        _ => return None,
    };
    let (by, reaches, best) = if max { ("maxBy", ">=", "greatest") } else { ("minBy", "<=", "least") };
    let search = |filter: String, keeps: &str| {
        format!("`{filter}` keeps the lists in which {keeps}; find the {best} t that leaves a list")
    };
    let (subject, example, help) = match measure {
        "average" | "mean" | "avg" => (
            "an average",
            "[4] has a greater average than [3, 3, 3], but [0, 4] has a smaller one than [0, 3, 3, 3]",
            format!("write it as a ratio of two sums: `{by}Ratio(|x| x, |_| 1, …)`"),
        ),
        "product" => (
            "a product",
            "[2] has a greater product than [1], but [-1, 2] has a smaller one than [-1, 1]",
            format!("if the factors are positive, add their logarithms: `{by}MapSum(|x| x.ln(), …)`"),
        ),
        "median" => (
            "a median",
            "[3] has a greater median than [2, 2, 2], but [0, 3] has a smaller one than [0, 2, 2, 2]",
            search(
                format!("constraint(> 0, sumOf(|x| if x {reaches} t {{ 1 }} else {{ -1 }}), …)"),
                &format!("most elements are {reaches} t"),
            ),
        ),
        "min" | "max" | "mapmin" | "mapmax" | "accummin" | "accummax" if measure.ends_with("max") == max => (
            if !max { "a minimum" } else { "a maximum" },
            if !max {
                "[2] has a greater minimum than [1], but [0, 2] and [0, 1] tie, so a list already dropped would be among the best"
            } else {
                "[2] has a greater maximum than [1], but [3, 2] and [3, 1] tie, so a list already dropped would be among the best"
            },
            search(
                format!("constraint(>= 1, sumOf(|x| i32::from(x {reaches} t)), …)"),
                &format!("some element is {reaches} t"),
            ) + if max {
                "\nto make the least element as great as it can be, write `maxByMin(…)`"
            } else {
                "\nto make the greatest element as small as it can be, write `minByMax(…)`"
            },
        ),
        "" | "key" => (
            "in general, a function of the whole list",
            "the better of two lists can become the worse when both grow, so no list could be dropped early",
            format!(
                "score one element at a time with `{by}MapSum(|x| weight, …)`, or with \
                 `{by}AccumSum(|state, x| (next_state, weight), start, …)` if a weight depends on other elements\n\
                 for the worst element, write `minByMapMax(f, …)` or `maxByMapMin(f, …)`; for one sum over another, \
                 `{by}Ratio(f, g, …)`"
            ),
        ),
        _ => return None,
    };
    Some((format!("{subject} is not monotonic: {example}"), help))
}
