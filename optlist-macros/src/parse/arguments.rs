//! Splits a form's arguments. They are not all expressions: `<7` is none, nor is a spec that holds it.

use super::groups;
use crate::check::teach;
use crate::spec::{Code, Comparison};
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::buffer::Cursor;
use syn::parse::{ParseStream, Parser};
use syn::{Expr, Result, Token};

pub struct Argument {
    pub code: Code,
    pub section: Option<(Comparison, Code)>,
}

/// `#[attribute] … name(…)`.
pub struct Call {
    pub attributes: Vec<Group>,
    pub name: Ident,
    pub parentheses: Group,
}

/// `|pattern| body` or `|pattern| { statements body }`, where the body need be no expression.
pub struct Binder {
    pub pattern: Code,
    pub statements: Vec<Code>,
    pub body: Argument,
}

fn is(tree: &TokenTree, punctuation: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == punctuation)
}

fn code(trees: &[TokenTree]) -> Code {
    Code(trees.iter().cloned().collect())
}

impl Argument {
    /// The leading attributes, and the rest.
    pub fn split_attributes(&self) -> (Vec<Group>, Self) {
        let (mut attributes, mut trees) = (Vec::new(), groups::unwrapped(self.code.0.clone()));
        while let [hash, TokenTree::Group(attribute), rest @ ..] = &trees[..]
            && is(hash, '#')
        {
            attributes.push(attribute.clone());
            trees = groups::unwrapped(code(rest).0);
        }
        (attributes, Self { code: code(&trees), section: None })
    }

    pub fn as_call(&self) -> Option<Call> {
        let (attributes, rest) = self.split_attributes();
        match &Vec::from_iter(rest.code.0)[..] {
            [name, TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => Some(Call {
                attributes,
                name: syn::parse2(name.clone().into()).ok()?,
                parentheses: group.clone(),
            }),
            _ => None,
        }
    }

    pub fn as_binder(&self) -> Option<Binder> {
        let trees = match &groups::unwrapped(self.code.0.clone())[..] {
            [TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
                Vec::from_iter(group.stream())
            }
            trees => trees.to_vec(),
        };
        let parts: Vec<&[TokenTree]> = trees.splitn(3, |tree| is(tree, '|')).collect();
        let [[] | [TokenTree::Ident(_)], pattern, body] = parts[..] else { return None };
        let body = match &groups::unwrapped(code(body).0)[..] {
            [TokenTree::Group(block)] if block.delimiter() == Delimiter::Brace => {
                Vec::from_iter(block.stream())
            }
            body => body.to_vec(),
        };
        let mut statements: Vec<Code> = body.split_inclusive(|tree| is(tree, ';')).map(code).collect();
        let body = Self { code: statements.pop()?, section: None };
        Some(Binder { pattern: code(pattern), statements, body })
    }

    pub fn as_name(&self) -> Option<Ident> {
        syn::parse2(self.code.0.clone()).ok()
    }
}

impl Call {
    pub fn arguments(&self) -> Result<Vec<Argument>> {
        // Parsing the group whole makes an early end point at its closing parenthesis.
        let inside = |input: ParseStream<'_>| {
            let content;
            syn::parenthesized!(content in input);
            list(&content)
        };
        inside.parse2(TokenTree::Group(self.parentheses.clone()).into())
    }
}

pub fn list(input: ParseStream<'_>) -> Result<Vec<Argument>> {
    let mut arguments = Vec::new();
    while !input.is_empty() {
        arguments.push(argument(input)?);
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(arguments)
}

fn argument(input: ParseStream<'_>) -> Result<Argument> {
    let start = input.cursor();
    let mut section = None;
    if let Some(end) = end_of_form(start) {
        while !input.is_empty() && input.cursor() < end {
            input.parse::<TokenTree>()?;
        }
    } else if let Some(comparison) = comparison(input)? {
        let operand = input.cursor();
        input.parse::<Expr>()?;
        section = Some((comparison, between(operand, input.cursor())));
    } else {
        input.parse::<Expr>()?;
    }
    Ok(Argument { code: between(start, input.cursor()), section })
}

/// Where the argument ends, if it may hold a section: a call, or a closure that is a call or a block.
fn end_of_form(mut cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    let body = closure_body(cursor);
    cursor = body.unwrap_or(cursor);
    while let Some((_, _, rest)) = after(cursor, '#').and_then(|rest| rest.group(Delimiter::Bracket)) {
        cursor = rest;
    }
    let call = cursor.ident().and_then(|(_, rest)| rest.group(Delimiter::Parenthesis));
    let (_, _, end) = call.or_else(|| body?.group(Delimiter::Brace))?;
    (end.eof() || after(end, ',').is_some()).then_some(end)
}

fn closure_body(cursor: Cursor<'_>) -> Option<Cursor<'_>> {
    let bars = cursor.ident().filter(|(word, _)| word == "move").map_or(cursor, |(_, rest)| rest);
    let mut rest = after(bars, '|')?;
    while after(rest, '|').is_none() {
        rest = rest.token_tree()?.1;
    }
    after(rest, '|')
}

fn after(cursor: Cursor<'_>, punctuation: char) -> Option<Cursor<'_>> {
    cursor.punct().filter(|(punct, _)| punct.as_char() == punctuation).map(|(_, rest)| rest)
}

fn comparison(input: ParseStream<'_>) -> Result<Option<Comparison>> {
    Ok(Some(if input.parse::<Option<Token![<=]>>()?.is_some() {
        Comparison::AtMost
    } else if input.parse::<Option<Token![>=]>>()?.is_some() {
        Comparison::AtLeast
    } else if input.parse::<Option<Token![==]>>()?.is_some() {
        Comparison::Equal
    } else if input.parse::<Option<Token![!=]>>()?.is_some() {
        Comparison::Unequal
    } else if input.parse::<Option<Token![>]>>()?.is_some() {
        Comparison::Above
    } else if input.peek(Token![<]) && input.fork().parse::<Expr>().is_err() {
        // An expression that starts with `<` is a path, such as `<T as Trait>::f`.
        input.parse::<Token![<]>()?;
        Comparison::Below
    } else if let Some(equals) = input.parse::<Option<Token![=]>>()? {
        return Err(teach(
            equals,
            "`=` is not a comparison",
            "write one of `==`, `!=`, `<`, `<=`, `>` and `>=`",
        ));
    } else {
        return Ok(None);
    }))
}

fn between(mut cursor: Cursor<'_>, end: Cursor<'_>) -> Code {
    let mut tokens = TokenStream::new();
    while cursor < end
        && let Some((token, rest)) = cursor.token_tree()
    {
        tokens.extend([token]);
        cursor = rest;
    }
    Code(groups::make_visible(tokens))
}
