//! Reads what follows the `=` of a claim.

use super::heading::heading;
use super::tokens::Tokens;
use super::{Answer, Claimed};
use crate::framework::{Notation, Shape, Written};
use crate::parse::lone_expression;
use crate::parse::token::{Token, TokenKind, without_ligatures};
use crate::registry::Registry;
use crate::syntax::{Label, Problem, Terms};
use crate::text::{Span, shortened};

pub const EMPTY_SETS: [char; 4] = ['∅', 'Ø', 'ø', '⌀'];
const SET_OPERATORS: [&str; 12] = ["∩", "∪", "⊓", "⊔", "\\", "∖", "∇", "▽", "▿", "Δ", "∆", "△"];
const TYPED_OPERATORS: [&str; 12] = ["u", "n", "union", "intersect", "minus", "meet", "join", "+", "-", "&", "^", "="];
const DEEPEST_TUPLE: usize = 16;

/// The answer and its span. Prose may follow it, and a formula may come first: `AEexit(2) ∩ AEexit(5) = {a+b}`.
pub fn read(
    tokens: &mut Tokens,
    notation: Notation,
    registry: &Registry,
    terms: &mut Terms,
) -> Result<(Answer, Span), Problem> {
    loop {
        let start = tokens.next.span.start;
        if !tokens.at_formula(registry) {
            let answer = tokens.one_answer(|tokens| tokens.answer(notation, terms))?;
            if !tokens.at_set_operator(registry) {
                return Ok(answer);
            }
        }
        if !tokens.skip_formula() {
            let formula = Span::new(start, tokens.previous_end);
            return match names_other_facts(formula.of(tokens.text)) {
                true => Ok((Answer::Formula, formula)),
                false => Err(Problem::syntax(formula, "work this out, and end with `=` and one set")),
            };
        }
    }
}

impl Tokens<'_> {
    /// An answer may stand after the sheet's `?`, but not beside another. Prose that starts with a set is no other.
    pub(super) fn one_answer(
        &mut self,
        mut read: impl FnMut(&mut Self) -> Result<Answer, Problem>,
    ) -> Result<(Answer, Span), Problem> {
        let start = self.next.span.start;
        let (first, mut ahead) = (read(self)?, self.clone());
        let is_alternative = !ahead.at_line_end() && ahead.eat_any(&["or"]);
        if !ahead.at_line_end() {
            ahead.eat_any(&[",", "/", "|"]);
        }
        let second = (!ahead.at_line_end()).then(|| read(&mut ahead).ok()).flatten();
        let second =
            second.filter(|second| !matches!(second, Answer::Blank) && (is_alternative || ahead.at_line_end()));
        let Some(second) = second else { return Ok((first, Span::new(start, self.previous_end))) };
        *self = ahead;
        let both = Span::new(start, self.previous_end);
        match first {
            Answer::Blank => Ok((second, both)),
            _ => Err(Problem::syntax(both, "these are two answers; give one")),
        }
    }

    fn answer(&mut self, notation: Notation, terms: &mut Terms) -> Result<Answer, Problem> {
        let is_about_values = matches!(notation, Notation::Values { .. });
        if self.eat_any(&["?"]) {
            return Ok(Answer::Blank);
        } else if is_about_values && self.eat_any(&["unreachable", "⊥", "bot", "bottom"]) {
            return Ok(Answer::Unreachable);
        } else if is_about_values && self.eat_any(&["⊤", "T", "top"]) {
            return Ok(Answer::Set(Vec::new()));
        } else if is_about_values && self.eat_any(&["nothing"]) {
            return self
                .eat_any(&["known"])
                .then_some(Answer::Set(Vec::new()))
                .ok_or_else(|| self.expected("`nothing known`"));
        } else if self.next_text().starts_with(EMPTY_SETS) {
            self.bump();
            return Ok(Answer::Set(Vec::new()));
        }
        let expected = format!("a set such as `{{{}}}`, or `∅`, or `?` for no answer yet", example(notation));
        let elements = self.list(&expected, |tokens| {
            let start = tokens.next.span.start;
            Ok(tokens.element(notation, terms)?.map(|element| (element, Span::new(start, tokens.previous_end))))
        })?;
        // No run can be where a variable has no value.
        Ok(elements.into_iter().collect::<Option<_>>().map_or(Answer::Unreachable, Answer::Set))
    }

    /// In `{ }` or `[ ]`.
    pub(super) fn list<T>(
        &mut self,
        expected: &str,
        mut element: impl FnMut(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        let (closer, separators) = match self.eat(TokenKind::OpenBracket) {
            Some(_) => (TokenKind::CloseBracket, "`,` or `]`"),
            None => self.expect(TokenKind::OpenBrace, expected).map(|()| (TokenKind::CloseBrace, "`,` or `}`"))?,
        };
        let mut elements = Vec::new();
        while self.eat(closer).is_none() {
            if self.next.starts_line && self.at_heading_with_label() {
                return Err(self.expected(separators));
            }
            elements.push(element(self)?);
            if self.next.kind != closer {
                self.expect(TokenKind::Comma, separators)?;
            }
        }
        Ok(elements)
    }

    /// `AEexit(1)`, which is no element of anything.
    fn at_heading_with_label(&self) -> bool {
        let mut ahead = self.clone();
        ahead.bump().kind.is_name()
            && [TokenKind::OpenParen, TokenKind::Number, TokenKind::CloseParen].map(|kind| ahead.eat(kind).is_some())
                == [true; 3]
    }

    /// `None` for `x=⊥`, unless that is a value of the domain.
    fn element(&mut self, notation: Notation, terms: &mut Terms) -> Result<Option<Claimed>, Problem> {
        Ok(Some(match notation {
            Notation::Set(Shape::Variable) => Claimed::Name(self.name()?),
            Notation::Set(Shape::Expression) => self.expression(terms)?,
            Notation::Set(Shape::Label) => self.label("a label")?,
            Notation::Set(Shape::Any) => self.anything(terms, DEEPEST_TUPLE)?,
            Notation::Set(shape @ (Shape::Definition | Shape::Copy)) => {
                self.expect(TokenKind::OpenParen, &format!("a pair such as `{}`", example(notation)))?;
                let first = Claimed::Name(self.name()?);
                self.expect(TokenKind::Comma, "`,`")?;
                let second = if shape == Shape::Copy {
                    Claimed::Name(self.name()?)
                } else if self.eat_any(&["?"]) {
                    Claimed::Unknown
                } else {
                    self.label("a label or `?`")?
                };
                self.expect(TokenKind::CloseParen, "`)`")?;
                Claimed::Tuple(vec![first, second])
            }
            Notation::Values { read, examples, .. } => {
                let (name, expected) = (self.name()?, format!("a value such as {examples}"));
                let (written, span) = self.relation_and_value(&expected)?;
                match read(&written) {
                    Some(value) => Claimed::Value(name, value),
                    None if written == Written::Bottom => return Ok(None),
                    None => {
                        return Err(Problem::syntax(
                            span,
                            format!("expected {expected}, but found `{}`", shortened(span.of(self.text))),
                        ));
                    }
                }
            }
        }))
    }

    /// An element of an analysis that the user has defined.
    fn anything(&mut self, terms: &mut Terms, depth_left: usize) -> Result<Claimed, Problem> {
        if depth_left > 0 && self.at_tuple() {
            self.bump();
            let mut parts = vec![self.anything(terms, depth_left - 1)?];
            while self.eat(TokenKind::Comma).is_some() {
                parts.push(self.anything(terms, depth_left - 1)?);
            }
            return self.expect(TokenKind::CloseParen, "`,` or `)`").map(|()| Claimed::Tuple(parts));
        }
        let mut ahead = self.clone();
        ahead.bump();
        let is_alone = matches!(
            ahead.next.kind,
            TokenKind::Comma | TokenKind::CloseParen | TokenKind::CloseBrace | TokenKind::CloseBracket
        );
        match self.next.kind {
            TokenKind::Number if is_alone && self.next_text().parse::<Label>().is_ok() => self.label("a label"),
            TokenKind::Text => {
                Ok(Claimed::Name(self.bump().span.of(self.text).trim_matches(['"', '“', '”']).to_owned()))
            }
            _ if is_alone && self.next_text() == "?" => {
                self.bump();
                Ok(Claimed::Unknown)
            }
            _ if is_alone
                && !self.next_text().starts_with(|first: char| first.is_ascii_digit() || ",(){}[]".contains(first)) =>
            {
                Ok(Claimed::Name(without_ligatures(self.bump().span.of(self.text)).into_owned()))
            }
            _ => self.expression(terms),
        }
    }

    /// The next bracket has a comma directly inside.
    fn at_tuple(&self) -> bool {
        let (mut ahead, mut depth) = (self.clone(), 0_usize);
        loop {
            match ahead.bump().kind {
                TokenKind::OpenParen => depth += 1,
                TokenKind::CloseParen if depth > 1 => depth -= 1,
                TokenKind::Comma if depth == 1 => return true,
                TokenKind::CloseParen | TokenKind::EndOfFile => return false,
                _ if depth == 0 => return false,
                _ => {}
            }
        }
    }

    fn expression(&mut self, terms: &mut Terms) -> Result<Claimed, Problem> {
        let (mut tokens, mut depth): (Vec<Token>, usize) = (Vec::new(), 0);
        loop {
            match self.next.kind {
                TokenKind::OpenParen | TokenKind::OpenBracket => depth += 1,
                TokenKind::CloseParen | TokenKind::CloseBracket if depth > 0 => depth -= 1,
                kind if kind.is_operand()
                    || kind.operator().is_some()
                    || kind == TokenKind::Not
                    || self.next_text() == "?" => {}
                _ => break,
            }
            tokens.push(self.bump());
        }
        if tokens.is_empty() {
            return Err(self.expected("an expression"));
        }
        lone_expression(&tokens, self.text, terms).map(Claimed::Expression)
    }

    pub(super) fn label(&mut self, expected: &str) -> Result<Claimed, Problem> {
        let label = self.next_text().parse().map_err(|_| self.expected(expected))?;
        self.bump();
        Ok(Claimed::Label(label))
    }

    fn name(&mut self) -> Result<String, Problem> {
        match self.next.kind.is_name() {
            true => Ok(without_ligatures(self.bump().span.of(self.text)).into_owned()),
            false => Err(self.expected("a variable")),
        }
    }

    fn at_formula(&self, registry: &Registry) -> bool {
        let rest = self.text[self.next.span.start as usize..].trim_start_matches(['(', ' ']);
        !self.next.starts_line && (heading(rest, registry).is_some() || rest.starts_with(['∩', '∪', '⊓', '⊔']))
    }

    /// Prose may also start with `-` or `U`, so those need a set after them.
    fn at_set_operator(&self, registry: &Registry) -> bool {
        let operand = self.text[self.next.span.end as usize..].trim_start_matches(['(', ' ']);
        let has_operand =
            operand.starts_with('{') || operand.starts_with(EMPTY_SETS) || heading(operand, registry).is_some();
        let is_typed = TYPED_OPERATORS.iter().any(|operator| operator.eq_ignore_ascii_case(self.next_text()));
        // `{x=1}[x ↦ 2]`.
        let is_update = self.next.kind == TokenKind::OpenBracket && self.next.span.start == self.previous_end;
        !self.next.starts_line && (SET_OPERATORS.contains(&self.next_text()) || is_typed && has_operand || is_update)
    }

    /// Passes the next `=` outside brackets, if the line has one.
    fn skip_formula(&mut self) -> bool {
        let mut depth = 0_usize;
        while !self.at_line_end() {
            match self.next.kind {
                TokenKind::OpenParen | TokenKind::OpenBrace | TokenKind::OpenBracket => depth += 1,
                TokenKind::CloseParen | TokenKind::CloseBrace | TokenKind::CloseBracket => {
                    depth = depth.saturating_sub(1)
                }
                TokenKind::Comma | TokenKind::Semicolon if depth == 0 => return false,
                _ => {}
            }
            if self.bump().kind == TokenKind::Equals && depth == 0 {
                return true;
            }
        }
        false
    }
}

/// `AEexit(2)` or `gen(2)`: a formula with one of these is an equation, and not an answer left half done.
fn names_other_facts(formula: &str) -> bool {
    let formula = formula.to_ascii_lowercase();
    ["entry", "exit", "in(", "out(", "true(", "false(", "gen", "kill", "•", "◦"]
        .iter()
        .any(|word| formula.contains(word))
}

fn example(notation: Notation) -> String {
    match notation {
        Notation::Set(Shape::Expression) => "a+b".to_owned(),
        Notation::Set(Shape::Definition) => "(x,1)".to_owned(),
        Notation::Set(Shape::Variable | Shape::Any) => "x, y".to_owned(),
        Notation::Set(Shape::Label) => "1, 2".to_owned(),
        Notation::Set(Shape::Copy) => "(x,y)".to_owned(),
        Notation::Values { examples, .. } => format!("x={}", examples.split('`').nth(1).unwrap_or("?")),
    }
}
