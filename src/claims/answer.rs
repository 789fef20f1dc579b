//! Reads what follows the `=` of a claim.

use super::read::heading;
use super::tokens::Tokens;
use super::{Answer, Claimed};
use crate::analysis::Values;
use crate::arithmetic::{Comparison, Int, MAX_CONSTANT_BITS};
use crate::parse::lone_expression;
use crate::parse::token::{DOUBLE_EQUALS, MINUS, Token, TokenKind, without_ligatures};
use crate::settings::AnalysisName;
use crate::syntax::{Operator, Problem, Terms};
use crate::text::Span;

pub const EMPTY_SETS: [char; 4] = ['∅', 'Ø', 'ø', '⌀'];
const SET_OPERATORS: [&str; 6] = ["∩", "∪", "⊓", "⊔", "\\", "∖"];
const TYPED_OPERATORS: [&str; 12] = ["u", "n", "union", "intersect", "minus", "meet", "join", "+", "-", "&", "^", "="];
const NOT_EQUAL: TokenKind = TokenKind::Operator(Operator::Comparison(Comparison::NotEqual));

/// The answer and its span. Prose may follow it, and a formula may come first: `AEexit(2) ∩ AEexit(5) = {a+b}`.
pub fn read(tokens: &mut Tokens, analysis: AnalysisName, terms: &mut Terms) -> Result<(Answer, Span), Problem> {
    loop {
        let start = tokens.next.span.start;
        if !tokens.at_formula() {
            let answer = tokens.answer(analysis, terms)?;
            if !tokens.at_set_operator() {
                return Ok((answer, Span::new(start, tokens.previous_end)));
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
    fn answer(&mut self, analysis: AnalysisName, terms: &mut Terms) -> Result<Answer, Problem> {
        if self.eat_any(&["?"]) {
            Ok(Answer::Blank)
        } else if analysis == AnalysisName::Cp && self.eat_any(&["unreachable", "⊥"]) {
            Ok(Answer::Unreachable)
        } else if analysis == AnalysisName::Cp && self.eat_any(&["⊤"]) {
            Ok(Answer::Set(Vec::new()))
        } else if analysis == AnalysisName::Cp && self.eat_any(&["nothing"]) {
            self.eat_any(&["known"]).then_some(Answer::Set(Vec::new())).ok_or_else(|| self.expected("`nothing known`"))
        } else if self.next_text().trim_start_matches(EMPTY_SETS) != self.next_text() {
            self.bump();
            Ok(Answer::Set(Vec::new()))
        } else {
            let expected = format!("a set such as `{{{}}}`, or `∅`, or `?` for no answer yet", example(analysis));
            let elements = self.set(&expected, |tokens| {
                let start = tokens.next.span.start;
                Ok((tokens.element(analysis, terms)?, Span::new(start, tokens.previous_end)))
            });
            elements.map(Answer::Set)
        }
    }

    fn set<T>(
        &mut self,
        expected: &str,
        mut element: impl FnMut(&mut Self) -> Result<T, Problem>,
    ) -> Result<Vec<T>, Problem> {
        self.expect(TokenKind::OpenBrace, expected)?;
        let mut elements = Vec::new();
        while self.eat(TokenKind::CloseBrace).is_none() {
            elements.push(element(self)?);
            if self.next.kind != TokenKind::CloseBrace {
                self.expect(TokenKind::Comma, "`,` or `}`")?;
            }
        }
        Ok(elements)
    }

    fn element(&mut self, analysis: AnalysisName, terms: &mut Terms) -> Result<Claimed, Problem> {
        match analysis {
            AnalysisName::Ae | AnalysisName::Vb => self.expression(terms),
            AnalysisName::Lv => self.name().map(Claimed::Variable),
            AnalysisName::Cp => Ok(Claimed::Values(self.name()?, self.values()?)),
            AnalysisName::Rd | AnalysisName::Copies => {
                self.expect(TokenKind::OpenParen, &format!("a pair such as `{}`", example(analysis)))?;
                let variable = self.name()?;
                self.expect(TokenKind::Comma, "`,`")?;
                let pair = if analysis == AnalysisName::Copies {
                    Claimed::Copy(variable, self.name()?)
                } else if self.eat_any(&["?"]) {
                    Claimed::Definition(variable, None)
                } else {
                    let label = self.next_text().parse().map_err(|_| self.expected("a label or `?`"))?;
                    self.bump();
                    Claimed::Definition(variable, Some(label))
                };
                self.expect(TokenKind::CloseParen, "`)`").map(|()| pair)
            }
        }
    }

    fn expression(&mut self, terms: &mut Terms) -> Result<Claimed, Problem> {
        let belongs = |kind: TokenKind| {
            kind.is_operand()
                || kind.operator().is_some()
                || matches!(kind, TokenKind::Not | TokenKind::OpenParen | TokenKind::CloseParen)
        };
        let tokens: Vec<Token> = std::iter::from_fn(|| belongs(self.next.kind).then(|| self.bump())).collect();
        if tokens.is_empty() {
            return Err(self.expected("an expression"));
        }
        lone_expression(&tokens, self.text, terms).map(Claimed::Expression)
    }

    /// As the tables write them after a name, `=5`, `={4, 5}`, `=?\{5}`, or as the hints do, `∈ {4, 5}`, `≠ 5`.
    fn values(&mut self) -> Result<Values, Problem> {
        if self.eat(NOT_EQUAL).is_some() {
            return Ok(Values::Except([self.number()?].into()));
        } else if self.eat_any(&["∉"]) {
            return self.numbers().map(excluding);
        } else if self.eat(MINUS).is_some() {
            self.eat_any(&[">"]).then_some(()).ok_or_else(|| self.expected("`=`"))?;
        } else if self.eat(DOUBLE_EQUALS).is_none() && !self.eat_any(&["=", "↦", "→", "∈", ":", ":="]) {
            return Err(self.expected("`=` and a value"));
        }
        if self.eat_any(&["?", "⊤"]) {
            if self.eat_any(&["\\", "∖"]) { self.numbers().map(excluding) } else { Ok(Values::Unknown) }
        } else if self.eat_any(&["UNDEF", "⊥"]) {
            Ok(Values::undefined())
        } else if self.next.kind == TokenKind::OpenBrace {
            Ok(Values::one_of(self.numbers()?, usize::MAX))
        } else {
            self.number().map(Values::Exactly)
        }
    }

    fn numbers(&mut self) -> Result<Vec<Int>, Problem> {
        self.set("`{`", Self::number)
    }

    fn number(&mut self) -> Result<Int, Problem> {
        let is_negative = self.eat(MINUS).is_some();
        let may_fit = self.next.kind == TokenKind::Number && self.next_text().len() <= MAX_CONSTANT_BITS / 3;
        let number = may_fit.then(|| self.next_text().parse::<Int>().ok()).flatten();
        let number = number.filter(|number| number.bits() <= MAX_CONSTANT_BITS);
        let number = number.ok_or_else(|| self.expected("a value such as `5`, `{4, 5}` or `?`"))?;
        self.bump();
        Ok(if is_negative { number.negated() } else { number })
    }

    fn name(&mut self) -> Result<String, Problem> {
        match self.next.kind.is_name() {
            true => Ok(without_ligatures(self.bump().span.of(self.text)).into_owned()),
            false => Err(self.expected("a variable")),
        }
    }

    fn at_formula(&self) -> bool {
        let rest = self.text[self.next.span.start as usize..].trim_start_matches(['(', ' ']);
        !self.next.starts_line && (heading(rest).is_some() || rest.starts_with(['∩', '∪', '⊓', '⊔']))
    }

    /// Prose may also start with `-` or `U`, so those need a set after them.
    fn at_set_operator(&self) -> bool {
        let operand = self.text[self.next.span.end as usize..].trim_start_matches(['(', ' ']);
        let has_operand = operand.starts_with('{') || operand.starts_with(EMPTY_SETS) || heading(operand).is_some();
        let is_typed = TYPED_OPERATORS.iter().any(|operator| operator.eq_ignore_ascii_case(self.next_text()));
        !self.next.starts_line && (SET_OPERATORS.contains(&self.next_text()) || is_typed && has_operand)
    }

    /// Passes the next `=` outside brackets, if the line has one.
    fn skip_formula(&mut self) -> bool {
        let mut depth = 0_usize;
        while self.next.kind != TokenKind::EndOfFile && !self.next.starts_line {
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
    ["entry", "exit", "in(", "out(", "true(", "false(", "gen", "kill"].iter().any(|word| formula.contains(word))
}

/// Unlike [`Values::except`], this keeps a list that is too long, so that it is not taken for `?`.
fn excluding(mut values: Vec<Int>) -> Values {
    values.sort_unstable();
    values.dedup();
    if values.is_empty() { Values::Unknown } else { Values::Except(values.into()) }
}

fn example(analysis: AnalysisName) -> &'static str {
    match analysis {
        AnalysisName::Ae | AnalysisName::Vb => "a+b",
        AnalysisName::Rd => "(x,1)",
        AnalysisName::Lv => "x, y",
        AnalysisName::Copies => "(x,y)",
        AnalysisName::Cp => "x=5",
    }
}
