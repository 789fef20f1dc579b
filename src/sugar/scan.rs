//! Finds the sugar. Each piece starts in a statement that could not be read, so a program without errors has none.

use super::tokens::{Stretch, Tokens};
use crate::parse::token::{Foreign, Keyword, MINUS, PLUS, TokenKind, Word, label_value};
use crate::syntax::{Label, Operator};

pub enum Sugar {
    /// `x++`, `--x` or `A[i] += a`.
    Update(Store),
    For(Header),
    /// The `do`, the `while`, and the test after it.
    DoWhile {
        start: usize,
        tail: usize,
        test: Stretch,
    },
    /// `elif`, and the end of its `then`.
    ElseIf {
        word: usize,
        end: usize,
    },
    /// `endfor`, `end do` and the like.
    LoopEnd {
        words: Stretch,
        plain: &'static str,
    },
}

/// An update, or one of the assignments in the header of a `for`.
pub struct Store {
    pub tokens: Stretch,
    /// The `int` of `int i = 0`.
    pub declaration: Option<usize>,
    pub place: Stretch,
    /// The `+` of `++` or `+=`.
    pub operator: Option<usize>,
    /// `None` for the 1 of `++`.
    pub value: Option<Stretch>,
    pub label: Option<Label>,
}

pub struct Header {
    /// Without a `do` at the end.
    pub tokens: Stretch,
    pub start: Vec<Store>,
    pub form: Form,
}

pub enum Form {
    C {
        test: Stretch,
        step: Vec<Store>,
    },
    /// `stride` is the digits of `step 2` or `by -2`.
    Pascal {
        bound: Stretch,
        counts_down: bool,
        stride: Option<usize>,
    },
}

impl Sugar {
    /// Its own tokens, without those of a body.
    pub fn places(&self) -> impl Iterator<Item = Stretch> {
        let (first, second) = match self {
            Sugar::Update(Store { tokens, .. }) | Sugar::For(Header { tokens, .. }) => (tokens.clone(), None),
            Sugar::DoWhile { start, tail, test } => (*start..start + 1, Some(*tail..test.end)),
            Sugar::ElseIf { word, .. } => (*word..word + 1, None),
            Sugar::LoopEnd { words, .. } => (words.clone(), None),
        };
        [first].into_iter().chain(second)
    }

    pub fn first_token(&self) -> usize {
        self.places().next().map_or(0, |place| place.start)
    }

    pub fn stores(&self) -> impl Iterator<Item = &Store> {
        let lists: [&[Store]; 2] = match self {
            Sugar::Update(store) => [std::slice::from_ref(store), &[]],
            Sugar::For(Header { start, form: Form::C { step, .. }, .. }) => [start, step],
            Sugar::For(Header { start, form: Form::Pascal { .. }, .. }) => [start, &[]],
            Sugar::DoWhile { .. } | Sugar::ElseIf { .. } | Sugar::LoopEnd { .. } => [&[], &[]],
        };
        lists.into_iter().flatten()
    }
}

/// In the order of their first tokens.
pub fn scan(tokens: &Tokens) -> Vec<Sugar> {
    let mut scanner = Scanner { tokens, found: Vec::new(), open_dos: Vec::new(), depth: 0 };
    let (mut next, mut may_start_statement, mut follows_operator) = (0, true, false);
    while next < tokens.indexes().end {
        may_start_statement |= tokens.at(next).starts_line && !follows_operator;
        if let Some(end) = scanner.pass(next, may_start_statement, follows_operator) {
            (next, may_start_statement, follows_operator) = (end, true, false);
        } else {
            may_start_statement = statement_may_follow(tokens, next, may_start_statement);
            follows_operator = is_operator(tokens.kind(next));
            next += 1;
        }
    }
    scanner.found.sort_by_key(Sugar::first_token);
    scanner.found
}

fn is_operator(kind: TokenKind) -> bool {
    kind.operator().is_some() || kind.assigns()
}

fn statement_may_follow(tokens: &Tokens, index: usize, may_start_statement: bool) -> bool {
    use TokenKind::*;
    match tokens.kind(index) {
        Semicolon | OpenBrace | CloseBrace | CloseParen | Colon | Then | Else | Do => true,
        Name(Word::Begin | Word::Program) => true,
        OpenParen | OpenBracket => may_start_statement,
        // `is^1`.
        Number | Superscript | Subscript => true,
        _ => Keyword::of(tokens.text(index)) == Some(Keyword::Repeat) || tokens.is_word(index, &["is"]),
    }
}

struct Scanner<'a> {
    tokens: &'a Tokens<'a>,
    found: Vec<Sugar>,
    /// Each `do` that waits for its `while`, with the depth of brackets around it.
    open_dos: Vec<(usize, usize)>,
    depth: usize,
}

impl Scanner<'_> {
    /// Passes over the sugar or the head of a loop that starts here, if any, and says where it ends.
    fn pass(&mut self, at: usize, may_start_statement: bool, follows_operator: bool) -> Option<usize> {
        let tokens = self.tokens;
        match tokens.kind(at) {
            TokenKind::OpenParen | TokenKind::OpenBrace => self.depth += 1,
            TokenKind::CloseParen | TokenKind::CloseBrace => {
                self.depth = self.depth.saturating_sub(1);
                while self.open_dos.pop_if(|(_, depth)| *depth > self.depth).is_some() {}
            }
            TokenKind::While => return self.pass_while(at),
            TokenKind::Do if may_start_statement && tokens.is_in_broken_item(at) => {
                self.open_dos.push((at, self.depth))
            }
            _ => {}
        }
        let sugar = match tokens.kind(at) {
            _ if follows_operator || tokens.kind(at + 1).assigns() => return None,
            TokenKind::Name(Word::Unsupported(Foreign::For)) => {
                Sugar::For(self.c_header(at).or_else(|| self.pascal_header(at))?)
            }
            TokenKind::Name(Word::Unsupported(Foreign::ElseIf)) => {
                let end = tokens.end_of_test(at + 1)?;
                let has_keyword = matches!(tokens.kind(end), TokenKind::Then | TokenKind::Colon);
                Sugar::ElseIf { word: at, end: end + usize::from(has_keyword) }
            }
            _ => self.loop_end(at).or_else(|| {
                let store = self.store(at).filter(|store| may_start_statement && store.operator.is_some())?;
                tokens.ends_statement(store.tokens.end).then_some(Sugar::Update(store))
            })?,
        };
        let is_unread = |place: &Stretch| place.clone().take(2).any(|index| tokens.is_in_broken_item(index));
        let mut end = sugar.places().next().filter(is_unread)?.end;
        if matches!(sugar, Sugar::For(_)) && tokens.kind(end) == TokenKind::Do && !self.is_do_while_after_header(&sugar)
        {
            end += 1;
        }
        self.found.push(sugar);
        Some(end)
    }

    /// After the header of a C `for`, which needs no `do`, one that starts a line starts a loop of its own.
    fn is_do_while_after_header(&self, sugar: &Sugar) -> bool {
        matches!(sugar, Sugar::For(Header { tokens, form: Form::C { .. }, .. }) if self.tokens.at(tokens.end).starts_line)
    }

    /// A `while` ends a `do` if it has no body of its own.
    fn pass_while(&mut self, at: usize) -> Option<usize> {
        let tokens = self.tokens;
        let end = tokens.end_of_test(at + 1).filter(|_| !tokens.at(at + 1).starts_line)?;
        if tokens.kind(end) == TokenKind::Do && !(tokens.at(end).starts_line && self.is_tail(at, end)) {
            return Some(end + 1);
        }
        if self.is_tail(at, end) {
            let (start, _) = self.open_dos.pop()?;
            self.found.push(Sugar::DoWhile { start, tail: at, test: at + 1..end });
        }
        Some(end)
    }

    fn is_tail(&self, at: usize, end: usize) -> bool {
        let Some(&(start, depth)) = self.open_dos.last() else { return false };
        let (tokens, next) = (self.tokens, self.tokens.at(end));
        let is_in_line_with_do = || {
            let first_of_line = (0..=at).rev().find(|index| tokens.at(*index).starts_line).unwrap_or(0);
            tokens.at(first_of_line).column <= tokens.at(start).column
        };
        let has_no_body = match next.kind {
            _ if tokens.partner(start + 1) == Some(at - 1) && tokens.kind(start + 1) != TokenKind::OpenBracket => true,
            TokenKind::Semicolon | TokenKind::EndOfFile => true,
            _ if next.starts_line => is_in_line_with_do() && next.column <= tokens.at(start).column,
            TokenKind::While => is_in_line_with_do() && self.open_dos.len() > 1,
            _ => tokens.ends_statement(end) && tokens.kind(end) != TokenKind::Name(Word::Unsupported(Foreign::For)),
        };
        depth == self.depth && has_no_body
    }

    fn loop_end(&self, at: usize) -> Option<Sugar> {
        let tokens = self.tokens;
        let is_split = tokens.kind(at) == TokenKind::Name(Word::End)
            && tokens.is_word(at + 1, &["for", "do"])
            && !tokens.at(at + 1).starts_line;
        let (words, plain) = match is_split {
            true => (at..at + 2, "end while"),
            false if tokens.is_word(at, &["endfor", "enddo", "wend"]) => (at..at + 1, "endwhile"),
            false if tokens.is_word(at, &["rof"]) => (at..at + 1, "od"),
            false => return None,
        };
        tokens.ends_statement(words.end).then_some(Sugar::LoopEnd { words, plain })
    }

    /// `for (i = 0; i < n; i++)`, in which each part may be missing.
    fn c_header(&self, at: usize) -> Option<Header> {
        let tokens = self.tokens;
        let closer = tokens.partner(at + 1).filter(|_| tokens.kind(at + 1) == TokenKind::OpenParen)?;
        let (start, first_end) = self.stores(at + 2, TokenKind::Semicolon)?;
        let has_test = tokens.kind(first_end + 1) != TokenKind::Semicolon;
        let test = first_end + 1..if has_test { tokens.end_of_test(first_end + 1)? } else { first_end + 1 };
        let (step, end) = self.stores(test.end + 1, TokenKind::CloseParen)?;
        let is_whole = tokens.kind(test.end) == TokenKind::Semicolon && end == closer;
        is_whole.then_some(Header { tokens: at..closer + 1, start, form: Form::C { test, step } })
    }

    /// `for i := 1 to n`, or `downto`, and perhaps `step 2`.
    fn pascal_header(&self, at: usize) -> Option<Header> {
        let tokens = self.tokens;
        let start = self.store(at + 1).filter(|store| store.operator.is_none() && store.place.len() == 1)?;
        let word = Some(start.tokens.end).filter(|word| tokens.is_word(*word, &["to", "downto"]))?;
        let bound = word + 1..tokens.end_of_expression(word + 1)?.0;
        let (mut counts_down, mut stride) = (tokens.is_word(word, &["downto"]), None);
        if tokens.is_word(bound.end, &["step", "by"]) && !tokens.at(bound.end).starts_line {
            let is_negative = tokens.kind(bound.end + 1) == MINUS;
            let digits = bound.end + 1 + usize::from(is_negative);
            if tokens.kind(digits) != TokenKind::Number || is_operator(tokens.kind(digits + 1)) {
                return None;
            }
            (counts_down, stride) = (counts_down || is_negative, Some(digits));
        }
        let end = stride.map_or(bound.end, |digits| digits + 1);
        Some(Header { tokens: at..end, start: vec![start], form: Form::Pascal { bound, counts_down, stride } })
    }

    /// Stores with commas between them, and the index of the token that closes the list.
    fn stores(&self, mut next: usize, closer: TokenKind) -> Option<(Vec<Store>, usize)> {
        let (tokens, mut stores) = (self.tokens, Vec::<Store>::new());
        while tokens.kind(next) != closer {
            if !stores.is_empty() {
                next = Some(next + 1).filter(|_| tokens.kind(next) == TokenKind::Comma)?;
            }
            let mut store = match tokens.partner(next).filter(|_| tokens.kind(next) == TokenKind::OpenBracket) {
                Some(bracket) => {
                    let (digits, end) = tokens.label_after(bracket);
                    let inside = self.store(next + 1).filter(|store| store.tokens.end == bracket)?;
                    Store { tokens: next..end, label: digits.and_then(label_value), ..inside }
                }
                None => self.store(next)?,
            };
            // `int i = 0, j = n` declares both.
            store.declaration = store.declaration.or(stores.last().and_then(|previous| previous.declaration));
            next = store.tokens.end;
            stores.push(store);
        }
        Some((stores, next))
    }

    fn store(&self, at: usize) -> Option<Store> {
        let tokens = self.tokens;
        let is_doubled = |sign: usize| {
            matches!(tokens.kind(sign), PLUS | MINUS)
                && tokens.kind(sign + 1) == tokens.kind(sign)
                && tokens.touches_next(sign)
        };
        let store = |end, declaration, place, operator, value| {
            Some(Store { tokens: at..end, declaration, place, operator, value, label: None })
        };
        if is_doubled(at) {
            let end = tokens.end_of_place(at + 2)?;
            return store(end, None, at + 2..end, Some(at), None);
        }
        let is_declared = tokens.kind(at) == TokenKind::Name(Word::Declare) && tokens.kind(at + 1).is_name();
        let start = at + usize::from(is_declared);
        let sign = tokens.end_of_place(start).filter(|sign| !tokens.at(*sign).starts_line)?;
        let operator = match (tokens.kind(sign), tokens.kind(sign + 1)) {
            _ if is_doubled(sign) && !is_declared => return store(sign + 2, None, at..sign, Some(sign), None),
            (TokenKind::Operator(Operator::Arithmetic(_)), TokenKind::Equals) if !is_declared => Some(sign),
            (TokenKind::Assign | TokenKind::Equals, _) => None,
            _ => return None,
        };
        let from = sign + 1 + usize::from(operator.is_some());
        let (end, _) = tokens.end_of_expression(from)?;
        store(end, is_declared.then_some(at), start..sign, operator, Some(from..end))
    }
}
