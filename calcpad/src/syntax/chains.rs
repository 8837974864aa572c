//! Decides which names are units, and tightens the operators between units.

use dialects_core::Span;

use super::lexer::{Lexeme, Token};
use super::tree::Level;
use crate::functions::operators::Operator;
use crate::units::Unit;

/// What the lines before a formula have defined.
pub(crate) trait Names {
    /// Whether an assignment to the name has been read.
    fn is_variable(&self, name: &str) -> bool;

    /// The built-in or custom unit of that name.
    fn unit(&self, name: &str) -> Option<Unit>;
}

/// Puts a product between each number and its unit, and makes units of the plain names that `is_unit`.
/// Inside a `$` command, plain names are left to be looked up when they are evaluated.
pub(super) fn mark_units<'a>(tokens: &[Token<'a>], is_unit: impl Fn(&str) -> bool) -> Vec<Token<'a>> {
    let mut marked: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut braces = 0_usize;
    for (position, &Token { kind, span }) in tokens.iter().enumerate() {
        let is_call = tokens.get(position + 1).is_some_and(|next| next.kind == Lexeme::Mark('('));
        let follows_number = matches!(
            marked.last().map(|last| last.kind),
            Some(Lexeme::Number(_) | Lexeme::Imaginary(_) | Lexeme::Input(_))
        );
        let kind = match kind {
            Lexeme::Name(name) if !is_call && (follows_number || braces == 0 && is_unit(name)) => Lexeme::Unit(name),
            _ => kind,
        };
        match kind {
            Lexeme::Mark('{') => braces += 1,
            Lexeme::Mark('}') => braces = braces.saturating_sub(1),
            Lexeme::Unit(_) if follows_number => {
                let product = Lexeme::Binary(Operator::Multiply, Level::Quantity, false);
                marked.push(Token { kind: product, span: Span::new(span.start(), 0) });
            }
            _ => {}
        }
        marked.push(Token { kind, span });
    }
    tighten(&mut marked);
    marked
}

/// A chain starts at a unit and lasts over `* / ^`, exponents and further units.
fn tighten(tokens: &mut [Token]) {
    let mut is_in_chain = false;
    for position in 0..tokens.len() {
        let (before, rest) = tokens.split_at_mut(position);
        let previous = before.last_mut().map(|token| &mut token.kind);
        is_in_chain = match (rest[0].kind, previous) {
            (Lexeme::Unit(_), Some(Lexeme::Binary(Operator::Multiply | Operator::Divide, level, _))) if is_in_chain => {
                *level = Level::UnitChain;
                true
            }
            (Lexeme::Unit(_), _) => true,
            (Lexeme::Binary(Operator::Multiply | Operator::Divide, ..) | Lexeme::Mark('^'), _)
            | (Lexeme::Number(_), Some(Lexeme::Mark('^'))) => is_in_chain,
            _ => false,
        };
    }
}
