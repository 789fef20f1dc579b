//! Says what is wrong, in a student's words.

use super::Reader;
use super::call::call_in_expression;
use crate::parse::grammar::StuckAt;
use crate::parse::token::{DOUBLE_EQUALS, Foreign, GREATER, LESS, MINUS, PERCENT, PLUS, Token, TokenKind, Word};
use crate::syntax::{Operator, Problem, ProblemKind};
use crate::text::{Span, shortened};

const PERCENT_COMMENT: &str =
    "this `%` is read as the remainder, since no `%` in the file stands where only a comment can: write `//` or `#`";
const DO_WHILE: &str =
    "this `do` follows no `while` test, and `do … while b` is not supported: write `repeat … until not b`";

impl Reader<'_> {
    /// The problem of finding the next token where `wanted` should be.
    pub fn expected(&self, wanted: &str) -> Problem {
        self.expected_at(self.position(), wanted)
    }

    /// Explains where the grammar stopped in the tokens that start at `from`.
    pub fn stuck(&self, from: usize, StuckAt(offset): StuckAt) -> Problem {
        let index = from + offset;
        let is_read = self.tokens[from].kind == TokenKind::Name(Word::Read) && !self.tokens[from + 1].kind.assigns();
        let passed = &self.tokens[from..index];
        let count = |kind| passed.iter().filter(|token| token.kind == kind).count();
        let follows_operand = passed.len() > 1
            || passed.first().is_some_and(|only| !matches!(only.kind, TokenKind::Name(Word::Read | Word::Write)));
        let follows_operand = follows_operand
            && passed.last().is_some_and(|last| {
                last.kind.is_operand() || matches!(last.kind, TokenKind::CloseParen | TokenKind::CloseBracket)
            });
        let last_opener =
            passed.iter().rfind(|token| matches!(token.kind, TokenKind::OpenParen | TokenKind::OpenBracket));
        let is_in_parens = count(TokenKind::OpenParen) > count(TokenKind::CloseParen)
            && last_opener.is_some_and(|opener| opener.kind == TokenKind::OpenParen);
        let wanted = match follows_operand {
            true if count(TokenKind::OpenBracket) > count(TokenKind::CloseBracket) && !is_in_parens => "`]`",
            true if count(TokenKind::OpenParen) > count(TokenKind::CloseParen) => "`)`",
            true => "`;` or a new line",
            false if is_read && count(TokenKind::OpenBracket) == 0 => "the variable to read into",
            false => "a number, a variable or `(`",
        };
        self.expected_at(index, wanted)
    }

    /// Some tokens after an expression show that it was meant to go on, so its type means nothing yet.
    pub fn fail_if_cut_short(&self) -> Result<(), Problem> {
        let next = self.peek(0);
        match self.telling_mistake(self.previous, next, self.peek(1)) {
            Some(problem) if !next.starts_line => Err(problem),
            _ => Ok(()),
        }
    }

    /// Whether what was read is whole, and what follows is plainly the next item.
    pub fn only_a_word_is_missing(&self, problem: &Problem) -> bool {
        let next = self.peek(0);
        problem.kind == ProblemKind::Syntax
            && match next.kind {
                TokenKind::Then | TokenKind::Do => false,
                _ if next.starts_line => true,
                TokenKind::CloseParen | TokenKind::Name(Word::Program | Word::Declare) => false,
                _ => self.statement_starts(0),
            }
    }

    /// The problem of a statement that starts with the next token.
    pub fn not_a_statement(&self) -> Problem {
        let [first, second, third] = [0, 1, 2].map(|ahead| self.peek(ahead));
        let name = self.code(first.span);
        let is_in_brackets = self.position() > 0 && self.previous.kind == TokenKind::OpenBracket;
        let is_in_braces = !first.starts_line && self.previous.kind == TokenKind::OpenBrace;
        let is_condition = second.kind == TokenKind::CloseBrace && name.eq_ignore_ascii_case("true")
            || matches!(second.kind.operator(), Some(Operator::Comparison(_)))
                && ![DOUBLE_EQUALS, LESS].contains(&second.kind)
            || second.kind == LESS && third.kind != MINUS;
        let following = if second.starts_line { TokenKind::EndOfFile } else { second.kind };
        match (first.kind, following, third.kind) {
            _ if is_in_brackets && (first.starts_line || first.kind == TokenKind::EndOfFile) => {
                self.expected("a statement")
            }
            (TokenKind::Name(Word::Unsupported(construct)), ..) => {
                Problem::unsupported(first.span, advice(construct, &name))
            }
            (TokenKind::Name(_), TokenKind::Name(_), _)
                if name.eq_ignore_ascii_case("input")
                    && (third.starts_line || matches!(third.kind, TokenKind::Semicolon | TokenKind::EndOfFile)) =>
            {
                Problem::unsupported(first.span, format!("`{name}` is not supported: write `read`"))
            }
            (TokenKind::Name(_), TokenKind::Name(_), _) if self.code(first.span.to(second.span)) == "go to" => {
                Problem::syntax(first.span.to(second.span), "write `goto` as one word")
            }
            (TokenKind::Name(_), ..) if ["iffalse", "ifnot"].contains(&name.to_ascii_lowercase().as_str()) => {
                Problem::unsupported(first.span, format!("`{name}` is not supported: write `if not (b) goto L`"))
            }
            _ if is_in_braces && is_condition => Problem::syntax(
                first.span,
                "a condition in braces is no statement: make it a comment, or write `assert` before it and no braces",
            ),
            (TokenKind::Number, ..) if self.at_numbered_line() => {
                Problem::syntax(first.span, format!("a label before a statement needs a colon: write `{name}:`"))
            }
            (TokenKind::Assign | TokenKind::Equals, ..) if !is_in_brackets => {
                Problem::syntax(first.span, format!("expected a variable before `{name}`"))
            }
            (TokenKind::Do, TokenKind::EndOfFile | TokenKind::Semicolon, _)
                if !first.starts_line && self.previous.kind == TokenKind::Name(Word::End) =>
            {
                Problem::syntax(first.span, "`end do` is not a closing word: write `end` or `od`")
            }
            (TokenKind::Do, ..) if !is_in_brackets => Problem::unsupported(first.span, DO_WHILE),
            (TokenKind::Then, ..) => Problem::syntax(first.span, "this `then` follows no `if` test"),
            (PERCENT, ..) => stray_percent(first),
            (TokenKind::Number, TokenKind::Colon, _) if self.label.is_none() && !is_in_brackets => {
                Problem::syntax(first.span, format!("a label needs a statement after it: write `{name}: skip`"))
            }
            (TokenKind::Name(_), sign @ (PLUS | MINUS), again) if sign == again => {
                increment(&name, second, first.span.to(third.span))
            }
            (sign @ (PLUS | MINUS), again, TokenKind::Name(_)) if sign == again => {
                increment(&self.code(third.span), first, first.span.to(third.span))
            }
            (TokenKind::Name(_), TokenKind::Operator(operator), TokenKind::Equals) => {
                compound(&name, operator, second.span.to(third.span))
            }
            (TokenKind::Name(_), DOUBLE_EQUALS, _) => {
                Problem::syntax(second.span, format!("`==` compares; to assign, write `{name} := …`"))
            }
            (TokenKind::Name(_), LESS, MINUS) => {
                Problem::syntax(second.span.to(third.span), format!("to assign, write `{name} := …`"))
            }
            (TokenKind::Name(_), TokenKind::Colon | TokenKind::Unknown, _) if !self.looks_like_prose(third) => {
                Problem::syntax(
                    second.span,
                    format!("expected `:=` after `{name}`, but found `{}`", self.code(second.span)),
                )
            }
            (TokenKind::Name(_), TokenKind::OpenBracket, TokenKind::Name(_) | TokenKind::Number)
                if self.peek(3).kind == TokenKind::CloseBracket && misspelt_keyword(&name).is_none() =>
            {
                Problem::syntax(second.span, format!("an index follows its array without a space: write `{name}[…]`"))
            }
            (TokenKind::UnclosedComment | TokenKind::UnclosedText | TokenKind::Unknown, ..) => self.bad_token(first),
            (TokenKind::Name(_), ..) if misspelt_keyword(&name).is_some() => Problem::syntax(
                first.span,
                format!(
                    "expected a statement, but found `{name}`; did you mean `{}`?",
                    misspelt_keyword(&name).unwrap_or_default()
                ),
            ),
            (
                TokenKind::Name(_),
                TokenKind::EndOfFile | TokenKind::Semicolon | TokenKind::CloseBracket | TokenKind::Number,
                _,
            ) => Problem::syntax(
                first.span,
                format!("expected `:=` after `{name}`; if this line is not code, start it with `//`"),
            ),
            _ if is_in_brackets => self.expected("a statement such as `x := 1`"),
            _ if first.starts_line => self.not_code(),
            _ => Problem::syntax(first.span, format!("expected a statement, but found `{name}`")),
        }
    }

    /// The problem of what follows the `A[i]` that a statement starts with.
    pub fn not_an_assignment_sign(&self) -> Problem {
        let (sign, after) = (self.peek(0), self.peek(1));
        let first = self.tokens[..self.position()].iter().find(|token| token.kind.is_name()).unwrap_or(&self.previous);
        let place = self.code(first.span.to(self.previous.span));
        match (sign.kind, after.kind) {
            _ if sign.starts_line => self.expected("`:=`"),
            (PLUS | MINUS, again) if again == sign.kind => increment(&place, sign, first.span.to(after.span)),
            (TokenKind::Operator(operator), TokenKind::Equals) => compound(&place, operator, sign.span.to(after.span)),
            _ => self.expected("`:=`"),
        }
    }

    /// The problem of a line that starts with the next token and is nothing like a statement.
    pub fn not_code(&self) -> Problem {
        let first = self.peek(0).span;
        let advice = "if this line is a title or a page number, delete it or start it with `//`";
        Problem::syntax(first, format!("expected a statement, but found `{}`; {advice}", self.code(first)))
    }

    /// `1 x := 0` or `1. x := 0`.
    fn at_numbered_line(&self) -> bool {
        let start = 1 + usize::from(self.peek(1).kind == TokenKind::Dot);
        !self.peek(start).starts_line && self.peek(start).kind != TokenKind::EndOfFile && self.statement_starts(start)
    }

    fn looks_like_prose(&self, token: Token) -> bool {
        token.starts_line || token.kind.is_name() && self.peek(3).kind.is_name()
    }

    fn expected_at(&self, index: usize, wanted: &str) -> Problem {
        let (previous, found) = (self.tokens[index.saturating_sub(1)], self.tokens[index]);
        // What is missing at the end of a line is that line's fault.
        if found.starts_line && found.kind != TokenKind::Text || found.kind == TokenKind::EndOfFile {
            return Problem::syntax(previous.span, format!("expected {wanted} after `{}`", self.code(previous.span)));
        }
        let is_percent_comment = index >= 2
            && self.tokens[index - 2].kind == PERCENT
            && previous.kind.is_name()
            && found.kind.is_name()
            && !self.tokens[index + 1].kind.assigns();
        if found.kind == PERCENT {
            return stray_percent(found);
        }
        if is_percent_comment {
            return Problem::unsupported(self.tokens[index - 2].span, PERCENT_COMMENT);
        }
        self.telling_mistake(previous, found, self.tokens[index + 1]).unwrap_or_else(|| match found.kind {
            TokenKind::Text => Problem::syntax(
                found.span,
                "a quoted text can only be written, with a comma before and after it: `write \"x is\", x`",
            ),
            TokenKind::CloseBracket
                if !self.tokens[..index].iter().any(|token| token.kind == TokenKind::OpenBracket) =>
            {
                Problem::syntax(found.span, "this `]` has no `[` before it")
            }
            TokenKind::CloseParen if matches!(wanted, "`then`" | "`do`") && !self.tokens[index + 1].starts_line => {
                Problem::syntax(found.span, "this `)` has no `(` before it")
            }
            _ => {
                let found_text = self.code(found.span);
                let advice = self.advice_on(previous, found).map(|advice| format!("; {advice}")).unwrap_or_default();
                Problem::syntax(found.span, format!("expected {wanted}, but found `{found_text}`{advice}"))
            }
        })
    }

    /// What other languages write where `found` stands.
    fn advice_on(&self, previous: Token, found: Token) -> Option<&'static str> {
        let is_word = |word: &str| found.span.of(self.text).eq_ignore_ascii_case(word);
        Some(match (previous.kind, found.kind) {
            (TokenKind::Equals, LESS) => "write `<=`",
            (TokenKind::Equals, GREATER) => "write `>=`",
            (TokenKind::Name(_) | TokenKind::Number | TokenKind::CloseParen, TokenKind::Caret) => "While has no powers",
            (_, TokenKind::Comma) if self.tokens[0].kind == TokenKind::Name(Word::Read) => {
                "write one statement for each"
            }
            (TokenKind::Name(_), TokenKind::OpenParen) if previous.span.of(self.text).eq_ignore_ascii_case("goto") => {
                "leave out the parentheses"
            }
            (_, TokenKind::Question) => "While has no `b ? x : y`, so use an `if`",
            _ if is_word("mod") => "the remainder is `%`",
            _ if is_word("div") => "division is `/`",
            _ => return None,
        })
    }

    /// A mistake that `found` gives away, whatever was expected there.
    fn telling_mistake(&self, previous: Token, found: Token, after: Token) -> Option<Problem> {
        let touches_name = previous.kind.is_name() && previous.span.end == found.span.start;
        let is_in_test = self.is_in_test;
        Some(match found.kind {
            TokenKind::UnclosedComment | TokenKind::UnclosedText | TokenKind::Unknown => self.bad_token(found),
            TokenKind::OpenBracket
                if previous.kind == TokenKind::CloseBracket
                    && previous.span.end == found.span.start
                    && self.is_after_index() =>
            {
                Problem::unsupported(found.span, "an array has one index: write `A[i*width + j]` for `A[i][j]`")
            }
            TokenKind::OpenParen if touches_name => call_in_expression(previous.span, self.text),
            TokenKind::OpenParen | TokenKind::Name(Word::Plain)
                if matches!(previous.kind, TokenKind::Number | TokenKind::CloseParen)
                    && previous.span.end == found.span.start
                    && !is_in_test
                    && !after.kind.assigns() =>
            {
                Problem::syntax(found.span, format!("to multiply, write `*` before `{}`", self.code(found.span)))
            }
            TokenKind::Assign if is_in_test => {
                Problem::syntax(found.span, "`:=` assigns, but a test compares: write `=`")
            }
            TokenKind::Dot if previous.kind == TokenKind::Number && after.kind == TokenKind::Number => {
                Problem::unsupported(
                    previous.span.to(after.span),
                    "fractions are not supported: every number is an integer",
                )
            }
            _ => return None,
        })
    }

    /// Whether the last `[` was that of an index.
    fn is_after_index(&self) -> bool {
        let read = &self.tokens[..self.position()];
        let opener = read.iter().rposition(|token| token.kind == TokenKind::OpenBracket);
        opener.is_some_and(|at| at > 0 && read[at - 1].kind.is_name() && read[at - 1].span.end == read[at].span.start)
    }

    fn bad_token(&self, token: Token) -> Problem {
        let text = token.span.of(self.text);
        let first = text.chars().next().unwrap_or_default();
        match token.kind {
            TokenKind::UnclosedComment => {
                let closer = if first == '(' { "*)" } else { "*/" };
                Problem::syntax(
                    Span::new(token.span.start, token.span.start + 2),
                    format!("this comment never ends: expected `{closer}`"),
                )
            }
            TokenKind::UnclosedText => Problem::syntax(token.span, "this text has no closing quote on its line"),
            _ if is_dash_comment(text) => {
                Problem::unsupported(token.span, "`--` as a comment mark is not supported: write `//` or `#`")
            }
            _ if first.is_ascii_graphic() => Problem::syntax(token.span, format!("`{first}` has no meaning in While")),
            _ => Problem::syntax(
                token.span,
                format!(
                    "the character `{}` (U+{:04X}) has no meaning in While",
                    first.escape_debug(),
                    u32::from(first)
                ),
            ),
        }
    }

    fn code(&self, span: Span) -> String {
        shortened(span.of(self.text))
    }
}

fn increment(place: &str, sign: Token, span: Span) -> Problem {
    let sign = if sign.kind == PLUS { '+' } else { '-' };
    Problem::unsupported(span, format!("`{place}{sign}{sign}` is not supported: write `{place} := {place} {sign} 1`"))
}

fn compound(place: &str, operator: Operator, span: Span) -> Problem {
    let symbol = operator.symbol();
    Problem::unsupported(span, format!("`{symbol}=` is not supported: write `{place} := {place} {symbol} …`"))
}

fn stray_percent(token: Token) -> Problem {
    Problem { kind: ProblemKind::StrayPercent, span: token.span, message: String::new() }
}

pub fn is_dash_comment(token: &str) -> bool {
    token.starts_with("--")
}

fn advice(construct: Foreign, word: &str) -> String {
    match construct {
        Foreign::Function => {
            format!("`{word}` is not supported: write `proc p(val x, res y) is … end`, or `f(x) {{ … }}`")
        }
        Foreign::For => "`for` loops are not supported: write `i := 1; while i <= n do (…; i := i + 1)`".into(),
        Foreign::ElseIf => format!("`{word}` is not supported: write `else if`"),
        Foreign::EndLoop => format!("`{word}` is not supported: write `od` or `end`"),
    }
}

/// The keyword that a word would be with one letter added, dropped or changed, or two swapped.
pub fn misspelt_keyword(word: &str) -> Option<&'static str> {
    if word.eq_ignore_ascii_case("iff") {
        return Some("if");
    }
    ["while", "else", "skip", "write", "print", "read", "begin"].into_iter().find(|keyword| {
        let (typed, wanted) = (word.to_ascii_lowercase().into_bytes(), keyword.as_bytes());
        let same = typed.iter().zip(wanted).take_while(|(left, right)| left == right).count();
        let rest_matches = |typed_skips, wanted_skips| {
            typed.get(same + typed_skips..).is_some_and(|rest| Some(rest) == wanted.get(same + wanted_skips..))
        };
        let is_swap = rest_matches(2, 2) && typed[same] == wanted[same + 1] && typed[same + 1] == wanted[same];
        rest_matches(1, 0) || rest_matches(0, 1) || rest_matches(1, 1) || is_swap
    })
}
