//! Reads the arguments of the standard library's macros. Any other macro could do anything with them.

use crate::spec::{bare, variable};
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Expr, ExprLit, Lit, Macro, Pat, Result, Token};

pub enum Argument {
    Value(Expr),
    /// Its bindings are in scope for the arguments after it.
    Pattern(Pat),
    /// A variable that a format string names.
    Captured(String, Span),
}

pub fn arguments(call: &Macro) -> Option<Vec<Argument>> {
    let path: Vec<String> = call.path.segments.iter().map(|segment| segment.ident.to_string()).collect();
    let name = match &path[..] {
        [name] => name,
        [library, name] if ["std", "core", "alloc"].contains(&library.as_str()) => name,
        _ => return None,
    };
    let tokens = call.tokens.clone();
    let format_index = match name.as_str() {
        "cfg" | "column" | "concat" | "env" | "file" | "include_bytes" | "include_str" | "line"
        | "module_path" | "option_env" | "stringify" => return Some(Vec::new()),
        "matches" => return value_and_pattern.parse2(tokens).ok(),
        "dbg" | "vec" => return Some(vec![Argument::Value(syn::parse2(quote::quote!([#tokens])).ok()?)]),
        "eprint" | "eprintln" | "format" | "format_args" | "panic" | "print" | "println" | "todo"
        | "unimplemented" | "unreachable" => 0,
        "assert" | "debug_assert" | "write" | "writeln" => 1,
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => 2,
        _ => return None,
    };
    let values = Punctuated::<Expr, Token![,]>::parse_terminated.parse2(tokens).ok()?;
    Some(formatted(Vec::from_iter(values), format_index))
}

fn value_and_pattern(input: ParseStream<'_>) -> Result<Vec<Argument>> {
    let mut arguments = vec![Argument::Value(input.parse()?)];
    input.parse::<Token![,]>()?;
    arguments.push(Argument::Pattern(Pat::parse_multi_with_leading_vert(input)?));
    if input.parse::<Option<Token![if]>>()?.is_some() {
        arguments.push(Argument::Value(input.parse()?));
    }
    input.parse::<Option<Token![,]>>().map(|_| arguments)
}

fn formatted(values: Vec<Expr>, format_index: usize) -> Vec<Argument> {
    let (mut arguments, mut captured) = (Vec::new(), Vec::new());
    for (index, value) in values.into_iter().enumerate() {
        match bare(&value) {
            Expr::Lit(ExprLit { lit: Lit::Str(format), .. }) if index == format_index => {
                captured.extend(names_in(&format.value()).into_iter().map(|name| (name, format.span())));
            }
            _ => match value {
                Expr::Assign(named) if index > format_index && variable(&named.left).is_some() => {
                    captured
                        .retain(|(name, _)| variable(&named.left).is_none_or(|given| given.unraw() != name));
                    arguments.push(Argument::Value(*named.right));
                }
                value => arguments.push(Argument::Value(value)),
            },
        }
    }
    arguments.extend(captured.into_iter().map(|(name, span)| Argument::Captured(name, span)));
    arguments
}

/// The names in `{name}`, `{:width$}` and `{:.precision$}`.
fn names_in(format: &str) -> Vec<String> {
    let mut names = Vec::new();
    for placeholder in format.replace("{{", "").split('{').skip(1) {
        let value = placeholder.split([':', '}']).next().unwrap_or_default();
        names.push(value.trim().to_owned());
    }
    // A fill may be a brace, so counts are sought everywhere.
    for (dollar, _) in format.match_indices('$') {
        let word = format[..dollar].rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_').next();
        names.extend(word.map(|word| word.trim_start_matches('0').to_owned()));
    }
    names
}
