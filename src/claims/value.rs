//! Reads the value of one variable in a claim, in the ways that people write it. Its domain then says what it means.

use super::tokens::Tokens;
use crate::arithmetic::{Arithmetic, Bound, Comparison, Int, MAX_CONSTANT_BITS};
use crate::framework::Written;
use crate::parse::token::{DOUBLE_EQUALS, MINUS, PLUS, TokenKind};
use crate::syntax::{Operator, Problem};
use crate::text::Span;

const NOT_EQUAL: TokenKind = TokenKind::Operator(Operator::Comparison(Comparison::NotEqual));
const UNKNOWN: [&str; 8] = ["?", "⊤", "T", "top", "NAC", "unknown", "any", "ℤ"];
const INFINITY: [&str; 5] = ["∞", "inf", "infty", "infinity", "oo"];

impl Tokens<'_> {
    /// As the tables write it after a name, `=5`, `={4, 5}`, `=?\{5}`, or as the hints do, `∈ {4, 5}`, `≠ 5`.
    pub(super) fn relation_and_value(&mut self, expected: &str) -> Result<(Written, Span), Problem> {
        let mut start = self.next.span.start;
        let value = if self.eat(NOT_EQUAL).is_some() {
            Written::Except(vec![self.number(expected)?])
        } else if self.eat_any(&["∉"]) {
            self.exclusion(expected)?
        } else {
            if self.eat(MINUS).is_some() {
                self.eat_any(&[">"]).then_some(()).ok_or_else(|| self.expected("`=`"))?;
            } else if self.eat(DOUBLE_EQUALS).is_none() && !self.eat_any(&["=", "↦", "→", "∈", ":", ":=", "in", "is"])
            {
                return Err(self.expected("`=` and a value"));
            }
            start = self.next.span.start;
            self.value(expected)?
        };
        Ok((value, Span::new(start, self.previous_end)))
    }

    fn value(&mut self, expected: &str) -> Result<Written, Problem> {
        match self.next.kind {
            TokenKind::OpenBrace => self.list("`{`", |tokens| tokens.single_value(expected)).map(Written::Set),
            TokenKind::OpenBracket | TokenKind::OpenParen | TokenKind::CloseBracket => self.range(expected),
            _ => match self.single_value(expected)? {
                Written::Unknown if self.eat_any(&["\\", "∖"]) => self.exclusion(expected),
                value => Ok(value),
            },
        }
    }

    fn single_value(&mut self, expected: &str) -> Result<Written, Problem> {
        if self.eat_any(&UNKNOWN) {
            return Ok(Written::Unknown);
        } else if self.eat_any(&["UNDEF", "⊥", "bot", "bottom"]) {
            return Ok(Written::Bottom);
        }
        let mut ahead = self.clone();
        if let Ok(number) = ahead.number(expected)
            && !ahead.at_word()
        {
            *self = ahead;
            return Ok(Written::Number(number));
        }
        // `+`, `0+`, `pos` or `non-zero`.
        let mut word = String::new();
        while self.at_word() && (word.is_empty() || self.next.span.start == self.previous_end) {
            let token = self.bump();
            word += if token.kind == MINUS { "-" } else { token.span.of(self.text) };
        }
        if word.is_empty() { Err(self.expected(expected)) } else { Ok(Written::Word(word.to_lowercase())) }
    }

    fn at_word(&self) -> bool {
        !self.next.starts_line
            && (matches!(self.next.kind, TokenKind::Name(_) | PLUS | MINUS) || matches!(self.next_text(), "0" | "±"))
    }

    /// `[1,9]`, `[1..9]`, `[1, +inf)` or `]0;∞[`. A round or outward bracket leaves its bound out.
    fn range(&mut self, expected: &str) -> Result<Written, Problem> {
        let has_low = self.bump().kind == TokenKind::OpenBracket;
        let low = self.bound(expected)?;
        let mut high = low.clone();
        if self.next.kind != TokenKind::CloseBracket {
            self.eat_any(&[",", ";", ".", "…"]).then_some(()).ok_or_else(|| self.expected("`,`"))?;
            while self.eat(TokenKind::Dot).is_some() {}
            high = self.bound(expected)?;
        }
        let has_high = self.eat(TokenKind::CloseBracket).is_some();
        if !has_high && !self.eat_any(&[")", "["]) {
            return Err(self.expected("`]`"));
        }
        let within = |bound: &Bound, is_included: bool, step: i64| {
            Arithmetic::Add.apply(bound.finite()?, &Int::from(if is_included { 0 } else { step }))
        };
        if low == Bound::Highest || high == Bound::Lowest {
            return Ok(Written::Set(Vec::new()));
        }
        Ok(Written::Range(within(&low, has_low, 1), within(&high, has_high, -1)))
    }

    fn bound(&mut self, expected: &str) -> Result<Bound, Problem> {
        let mut ahead = self.clone();
        let is_negative = ahead.eat(PLUS).is_none() && ahead.eat(MINUS).is_some();
        ahead.eat_any(&["\\"]);
        if !ahead.eat_any(&INFINITY) {
            return self.number(expected).map(Bound::At);
        }
        *self = ahead;
        Ok(if is_negative { Bound::Lowest } else { Bound::Highest })
    }

    fn exclusion(&mut self, expected: &str) -> Result<Written, Problem> {
        let mut numbers = self.list("`{`", |tokens| tokens.number(expected))?;
        numbers.sort_unstable();
        numbers.dedup();
        Ok(if numbers.is_empty() { Written::Unknown } else { Written::Except(numbers) })
    }

    fn number(&mut self, expected: &str) -> Result<Int, Problem> {
        let is_negative = self.eat(PLUS).is_none() && self.eat(MINUS).is_some();
        let may_fit = self.next.kind == TokenKind::Number && self.next_text().len() <= MAX_CONSTANT_BITS / 3;
        let number = may_fit.then(|| self.next_text().parse::<Int>().ok()).flatten();
        let number =
            number.filter(|number| number.bits() <= MAX_CONSTANT_BITS).ok_or_else(|| self.expected(expected))?;
        self.bump();
        Ok(if is_negative { number.negated() } else { number })
    }
}
