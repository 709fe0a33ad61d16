//! Prints the user's tokens for messages, spaced as they were written.

use proc_macro2::{Delimiter, LineColumn, Span, TokenStream, TokenTree};

pub fn one_line(tokens: TokenStream) -> String {
    let mut line = Line::default();
    line.extend(tokens);
    line.text
}

#[derive(Default)]
struct Line {
    text: String,
    /// Where the last token ended in the source.
    end: Option<LineColumn>,
}

impl Line {
    fn extend(&mut self, tokens: TokenStream) {
        for token in tokens {
            let TokenTree::Group(group) = token else {
                self.push(&token.to_string(), token.span());
                continue;
            };
            let (open, close) = match group.delimiter() {
                Delimiter::Parenthesis => ("(", ")"),
                Delimiter::Bracket => ("[", "]"),
                Delimiter::Brace => ("{", "}"),
                Delimiter::None => ("", ""),
            };
            self.push(open, group.span_open());
            self.extend(group.stream());
            self.push(close, group.span_close());
        }
    }

    fn push(&mut self, token: &str, span: Span) {
        if token.is_empty() {
            return;
        }
        let hugs = self.text.ends_with(['(', '[']) || [")", "]", ","].contains(&token);
        if !hugs && self.end.is_some_and(|end| end != span.start()) {
            self.text.push(' ');
        }
        self.text.push_str(token);
        self.end = Some(span.end());
    }
}
