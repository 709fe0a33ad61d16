//! Follows one name through the scopes of an expression.

use super::std_macros::{self, Argument};
use crate::spec::variable;
use proc_macro2::{Ident, TokenStream};
use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{Arm, Block, Expr, ExprClosure, Item, Local, Macro, Pat, PatIdent};

/// A mention of a variable, and the binding that its spelling suggests. Two names that are spelt
/// alike differ if they come from different macros, and only the compiler can tell.
pub struct Resolution {
    pub binding: Ident,
    pub mention: Ident,
}

/// How each namesake of `state` in `addend` is bound. `None` if the addend may read the state, or
/// leave its closure.
pub fn independent_of(state: &Ident, element: &Pat, addend: &Expr) -> Option<Vec<Resolution>> {
    let mut reader = Reader { state, shadow: None, is_nested: false, resolutions: Some(Vec::new()) };
    reader.visit_pat(element);
    reader.visit_expr(addend);
    reader.resolutions
}

pub fn alike(one: &Ident, other: &Ident) -> bool {
    one.unraw() == other.unraw()
}

struct Reader<'s> {
    state: &'s Ident,
    /// The innermost binding that hides the state.
    shadow: Option<Ident>,
    /// Inside a closure or an `async` block, where `return` and `?` stop.
    is_nested: bool,
    resolutions: Option<Vec<Resolution>>,
}

impl Reader<'_> {
    fn scoped(&mut self, read: impl FnOnce(&mut Self)) {
        let outer = (self.shadow.clone(), self.is_nested);
        read(self);
        (self.shadow, self.is_nested) = outer;
    }

    fn give_up(&mut self) {
        self.resolutions = None;
    }

    fn mention(&mut self, name: &Ident) {
        match (&self.shadow, &mut self.resolutions) {
            _ if !alike(name, self.state) => {}
            (Some(binding), Some(resolutions)) => {
                resolutions.push(Resolution { binding: binding.clone(), mention: name.clone() });
            }
            _ => self.give_up(),
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_expr(&mut self, expr: &Expr) {
        if let Some(name) = variable(expr) {
            return self.mention(name);
        }
        match expr {
            Expr::Return(_) | Expr::Try(_) if !self.is_nested => self.give_up(),
            Expr::Async(block) => self.scoped(|reader| {
                reader.is_nested = true;
                reader.visit_block(&block.block);
            }),
            Expr::Let(test) => {
                self.visit_expr(&test.expr);
                self.visit_pat(&test.pat);
            }
            Expr::If(choice) => {
                self.scoped(|reader| {
                    reader.visit_expr(&choice.cond);
                    reader.visit_block(&choice.then_branch);
                });
                choice.else_branch.iter().for_each(|(_, otherwise)| self.visit_expr(otherwise));
            }
            Expr::While(repeat) => self.scoped(|reader| reader.visit_expr_while(repeat)),
            Expr::ForLoop(repeat) => self.scoped(|reader| {
                reader.visit_expr(&repeat.expr);
                reader.visit_pat(&repeat.pat);
                reader.visit_block(&repeat.body);
            }),
            _ => visit::visit_expr(self, expr),
        }
    }

    fn visit_expr_closure(&mut self, closure: &ExprClosure) {
        self.scoped(|reader| {
            reader.is_nested = true;
            visit::visit_expr_closure(reader, closure);
        });
    }

    fn visit_block(&mut self, block: &Block) {
        self.scoped(|reader| visit::visit_block(reader, block));
    }

    fn visit_arm(&mut self, arm: &Arm) {
        self.scoped(|reader| visit::visit_arm(reader, arm));
    }

    fn visit_local(&mut self, local: &Local) {
        local.init.iter().for_each(|init| self.visit_local_init(init));
        let before = self.shadow.clone();
        self.visit_pat(&local.pat);
        // A `cfg` may remove the binding.
        if !local.attrs.is_empty() {
            self.shadow = before;
        }
    }

    fn visit_pat_ident(&mut self, pattern: &PatIdent) {
        if alike(&pattern.ident, self.state) {
            self.shadow = Some(pattern.ident.clone());
        }
        visit::visit_pat_ident(self, pattern);
    }

    /// No item but a macro can see a local variable.
    fn visit_item(&mut self, item: &Item) {
        if let Item::Macro(_) = item {
            self.give_up();
        }
    }

    fn visit_macro(&mut self, call: &Macro) {
        let Some(arguments) = std_macros::arguments(call) else { return self.give_up() };
        self.scoped(|reader| {
            for argument in &arguments {
                match argument {
                    Argument::Value(expr) => reader.visit_expr(expr),
                    Argument::Pattern(pattern) => reader.visit_pat(pattern),
                    Argument::Captured(name, span) if reader.state.unraw() == name => {
                        let mut mention = reader.state.clone();
                        mention.set_span(*span);
                        reader.mention(&mention);
                    }
                    Argument::Captured(..) => {}
                }
            }
        });
    }

    /// Syntax that `syn` leaves unparsed.
    fn visit_token_stream(&mut self, _: &TokenStream) {
        self.give_up();
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}
}
