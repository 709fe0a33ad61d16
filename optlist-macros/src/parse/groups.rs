//! Keeps the precedence of what `macro_rules` substitutes.
//!
//! A `$e:expr` arrives in an invisible group, which rustc ignores once a procedural macro has handled
//! it. `x * $e` would turn into `x * 1 + 2`.

use crate::spec::generated;
use proc_macro2::{Delimiter, Group, Spacing, TokenStream, TokenTree};
use syn::Expr;

/// Takes a substituted block out of its group where it may end a statement or an arm with no
/// separator, which `syn` would demand.
pub fn expose_blocks(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let rewrite = |(index, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) if holds_invisible(tree) => {
            let inside = expose_blocks(group.stream());
            if let [TokenTree::Group(block)] = &Vec::from_iter(inside.clone())[..]
                && (group.delimiter(), block.delimiter()) == (Delimiter::None, Delimiter::Brace)
                && !may_lead_to_body(&trees[..index])
                && trees.get(index + 1).is_some_and(|next| !is_separator(next))
                && !needs_parentheses(group, &trees[..index], trees.get(index + 1))
            {
                return block.clone().into();
            }
            let mut exposed = Group::new(group.delimiter(), inside);
            exposed.set_span(group.span());
            exposed.into()
        }
        _ => tree.clone(),
    };
    trees.iter().enumerate().map(rewrite).collect()
}

/// Puts real parentheses round each substituted expression that has an operator and a neighbour.
pub fn make_visible(tokens: TokenStream) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let rewrite = |(index, tree): (usize, &TokenTree)| match tree {
        TokenTree::Group(group) if holds_invisible(tree) => {
            let is_exposed =
                trees.len() > 1 && needs_parentheses(group, &trees[..index], trees.get(index + 1));
            let delimiter = if is_exposed { Delimiter::Parenthesis } else { group.delimiter() };
            let mut visible = Group::new(delimiter, make_visible(group.stream()));
            visible.set_span(if is_exposed { generated(group.span()) } else { group.span() });
            visible.into()
        }
        _ => tree.clone(),
    };
    trees.iter().enumerate().map(rewrite).collect()
}

/// The tokens, out of any invisible groups round them all.
pub fn unwrapped(tokens: TokenStream) -> Vec<TokenTree> {
    match &Vec::from_iter(tokens)[..] {
        [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => unwrapped(group.stream()),
        trees => trees.to_vec(),
    }
}

fn is_separator(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Punct(punct) if ",;".contains(punct.as_char()))
}

fn holds_invisible(tree: &TokenTree) -> bool {
    let TokenTree::Group(group) = tree else { return false };
    group.delimiter() == Delimiter::None || group.stream().into_iter().any(|inner| holds_invisible(&inner))
}

fn needs_parentheses(group: &Group, before: &[TokenTree], next: Option<&TokenTree>) -> bool {
    if group.delimiter() != Delimiter::None {
        return false;
    }
    // Only a postfix operator binds tighter than a prefix one, and `(-1)..=1` would be no pattern.
    let before_postfix = match next {
        Some(TokenTree::Punct(punct)) => {
            punct.as_char() == '?' || punct.as_char() == '.' && punct.spacing() == Spacing::Alone
        }
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
        _ => false,
    };
    match syn::parse2(group.stream()) {
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Closure(_) | Expr::Struct(_)) => true,
        Ok(Expr::Unary(_) | Expr::Reference(_) | Expr::Field(_)) => before_postfix,
        Ok(Expr::Block(_)) if may_lead_to_body(before) => false,
        Ok(Expr::If(_) | Expr::Match(_) | Expr::Block(_)) => {
            before_postfix || matches!(next, Some(next @ TokenTree::Punct(_)) if !is_separator(next))
        }
        _ => false,
    }
}

/// Whether a block after these tokens may be the body of an `if` or a loop, which takes no parentheses.
fn may_lead_to_body(before: &[TokenTree]) -> bool {
    match before.last() {
        Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
            may_lead_to_body(&Vec::from_iter(group.stream()))
        }
        Some(TokenTree::Group(group)) => group.delimiter() != Delimiter::Brace,
        Some(TokenTree::Punct(punct)) => punct.as_char() == '?',
        last => last.is_some(),
    }
}
