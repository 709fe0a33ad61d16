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

/// `name(…)`.
pub struct Call {
    pub name: Ident,
    pub parentheses: Group,
}

impl Argument {
    /// The tokens, out of any invisible groups that `macro_rules` put round them all.
    fn trees(&self) -> Vec<TokenTree> {
        let mut trees: Vec<TokenTree> = self.code.0.clone().into_iter().collect();
        while let [TokenTree::Group(group)] = &trees[..]
            && group.delimiter() == Delimiter::None
        {
            trees = group.stream().into_iter().collect();
        }
        trees
    }

    pub fn as_call(&self) -> Option<Call> {
        match &self.trees()[..] {
            [name, TokenTree::Group(group)] if group.delimiter() == Delimiter::Parenthesis => {
                Some(Call { name: syn::parse2(name.clone().into()).ok()?, parentheses: group.clone() })
            }
            _ => None,
        }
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
    if is_whole_call(start) {
        while !input.is_empty() && !input.peek(Token![,]) {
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

fn is_whole_call(cursor: Cursor<'_>) -> bool {
    let rest = cursor.ident().and_then(|(_, rest)| rest.group(Delimiter::Parenthesis));
    rest.is_some_and(|(_, _, rest)| {
        rest.eof() || rest.punct().is_some_and(|(punct, _)| punct.as_char() == ',')
    })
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
