//! Says each piece of sugar in While, in its own place.

use super::Additions;
use super::scan::{Form, Header, Store, Sugar};
use super::tokens::{Stretch, Tokens};
use crate::flow::{Statement, StatementKind};
use crate::parse::token::TokenKind;
use crate::program::Program;
use crate::rewrite::editing::Style;
use crate::rewrite::{Assignment, Fresh};
use crate::text::{Span, TextEdit, line_break_of, line_start};

/// How the sugar of one file is said.
pub struct Wording<'a> {
    pub tokens: &'a Tokens<'a>,
    pub all: &'a [Sugar],
    /// The file's assignment sign, with the spaces around it.
    assign: String,
    /// For each piece of sugar, the code of its block once that is known: an assignment, or the test of a `for`.
    pub blocks: Vec<Option<String>>,
    /// The closing words that each `elif` adds, since its `if` has one.
    closers: Vec<(usize, TextEdit)>,
}

pub struct Draft<'a> {
    pub program: Program,
    original: &'a str,
    /// In text order.
    replaced: Vec<Replaced>,
    /// For each piece of sugar, where it starts in the draft.
    starts: Vec<u32>,
}

struct Replaced {
    sugar: usize,
    old: Span,
    new: Span,
}

impl<'a> Wording<'a> {
    pub fn new(tokens: &'a Tokens<'a>, all: &'a [Sugar]) -> Self {
        let is_sign = |index: &usize, kind| tokens.kind(*index) == kind && tokens.kind(index - 1).is_name();
        let sign = [TokenKind::Assign, TokenKind::Equals]
            .into_iter()
            .find_map(|kind| tokens.indexes().skip(1).find(|index| is_sign(index, kind)));
        let assign = match sign {
            Some(sign) if tokens.touches_next(sign - 1) => tokens.text(sign).to_owned(),
            Some(sign) => format!(" {} ", tokens.text(sign)),
            None if tokens.indexes().any(|index| tokens.text(index) == "{") => " = ".into(),
            None => " := ".into(),
        };
        let mut wording = Wording { tokens, all, assign, blocks: vec![None; all.len()], closers: Vec::new() };
        wording.closers = wording.missing_closers();
        wording
    }

    /// Settles the code of the chosen updates, and returns what those need that have a temporary.
    pub(super) fn updates(&mut self, chosen: &[bool], fresh: &mut Fresh) -> Vec<Additions> {
        let mut all = Vec::new();
        for (sugar, piece) in self.all.iter().enumerate().filter(|(sugar, _)| chosen[*sugar]) {
            let Sugar::Update(store) = piece else { continue };
            let mut additions = Additions { sugar, ..Additions::default() };
            additions.before = self.assignments(store, fresh, &mut additions.locals);
            self.blocks[sugar] = additions.before.pop().map(|last| self.update(store, &last));
            all.extend((!additions.before.is_empty()).then_some(additions));
        }
        all
    }

    /// A call cannot stand in an expression, and `A[?]++` must evaluate its index once. So each goes into a temporary.
    pub fn assignments(&self, store: &Store, fresh: &mut Fresh, temporaries: &mut Vec<String>) -> Vec<Assignment> {
        let (tokens, mut all) = (self.tokens, Vec::new());
        let mut keep = |code: &Stretch| {
            let name = fresh.take_name();
            all.push(Assignment::new(&name, tokens.code(code)));
            temporaries.push(name.clone());
            name
        };
        let result = self.call_in(store).map(&mut keep);
        let index = store.place.start + 2..store.place.end - 1;
        let place = match store.operator.is_some() && tokens.may_vary(&index) {
            true => format!("{}[{}]", tokens.text(store.place.start), keep(&index)),
            false => tokens.code(&store.place),
        };
        all.push(self.assignment(store, &place, result));
        all
    }

    /// The `f(a)` of `x += f(a)`.
    fn call_in<'s>(&self, store: &'s Store) -> Option<&'s Stretch> {
        let is_call = |value: &&Stretch| {
            self.tokens.has_call(&(value.start..value.start + 1))
                && self.tokens.partner(value.start + 1) == Some(value.end - 1)
        };
        store.operator.and(store.value.as_ref()).filter(is_call)
    }

    /// `result` stands for the value, if that is a call.
    fn assignment(&self, store: &Store, place: &str, result: Option<String>) -> Assignment {
        let tokens = self.tokens;
        let value = result.unwrap_or_else(|| store.value.as_ref().map_or("1".into(), |value| tokens.code(value)));
        let code = match store.operator {
            None => value,
            Some(sign) => {
                // `n *= 2+1` multiplies by 3.
                let loosest = store.value.as_ref().and_then(|value| tokens.end_of_expression(value.start));
                let own = tokens.kind(sign).operator().map(|operator| operator.precedence());
                let needs_parentheses = loosest.zip(own).is_some_and(|((_, loosest), own)| loosest <= own);
                self.operation(place, tokens.text(sign), &if needs_parentheses { format!("({value})") } else { value })
            }
        };
        Assignment { label: store.label, ..Assignment::new(place, code) }
    }

    pub fn operation(&self, left: &str, operator: &str, right: &str) -> String {
        let gap = if self.assign.starts_with(' ') || right.starts_with(['-', '−', '–']) { " " } else { "" };
        [left, gap, operator, gap, right].concat()
    }

    fn update(&self, store: &Store, Assignment { variable, code, .. }: &Assignment) -> String {
        format!("{variable}{}{}{code}", self.assign, self.tokens.comments(&store.tokens))
    }

    /// A draft may have no assignment and no group to show the file's spelling.
    pub fn style_of(&self, draft: &Program) -> Style {
        let mut style = Style::of(draft);
        let has_groups = draft.outline().statements.iter().any(|statement| statement.kind == StatementKind::Group);
        if self.assign.trim() == "=" && !has_groups {
            style.group = ("{", "}");
        }
        style.groups_semicolon = style.group.0 == "{";
        style.assign.clone_from(&self.assign);
        style
    }

    pub fn draft(&self) -> Draft<'a> {
        let edits = self.all.iter().enumerate().flat_map(|(sugar, piece)| self.edits(sugar, piece));
        Draft::new(self.tokens.program.text(), edits.chain(self.closers.iter().cloned()).collect(), self.all.len())
    }

    fn edits(&self, sugar: usize, piece: &Sugar) -> Vec<(usize, TextEdit)> {
        let (tokens, known) = (self.tokens, self.blocks[sugar].clone());
        let replace = |stretch: Stretch, text: String| (sugar, TextEdit::replace(tokens.span(stretch), text));
        let word = |word: &str| self.in_case_of(piece.first_token(), word);
        match piece {
            Sugar::Update(store) => {
                // Only an update that is to stay as it is has no code yet, so any result will do.
                let result = self.call_in(store).map(|_| "0".to_owned());
                let plain = || self.update(store, &self.assignment(store, &tokens.code(&store.place), result));
                vec![replace(store.tokens.clone(), known.unwrap_or_else(plain))]
            }
            Sugar::For(header) => vec![replace(header.tokens.clone(), self.head(header, known))],
            Sugar::DoWhile { start, tail, test } => {
                let gap = if tokens.touches_next(*start) { " " } else { "" };
                let until = format!("{} {}{}", word("until"), tokens.comments(&(*tail..test.end)), self.negated(test));
                vec![replace(*start..start + 1, word("repeat") + gap), replace(*tail..test.end, until)]
            }
            Sugar::ElseIf { word: at, .. } => vec![replace(*at..at + 1, word("else if"))],
            Sugar::LoopEnd { words, plain } => vec![replace(words.clone(), word(plain))],
        }
    }

    fn head(&self, header: &Header, test: Option<String>) -> String {
        let (tokens, word) = (self.tokens, |word: &str| self.in_case_of(header.tokens.start, word));
        let (test, next) = (test.unwrap_or_else(|| word("true")), tokens.kind(header.tokens.end));
        let rest = match header.form {
            Form::C { .. } if next == TokenKind::Semicolon => format!("({test}) {{ }}"),
            Form::C { .. } => format!("({test})"),
            Form::Pascal { .. } if matches!(next, TokenKind::Do | TokenKind::Colon) => test,
            Form::Pascal { .. } => format!("{test} {}", word("do")),
        };
        format!("{} {}{rest}", word("while"), tokens.comments(&header.tokens))
    }

    /// Keeps the brackets and the label of `[b]1` and `([b]1)`.
    fn negated(&self, test: &Stretch) -> String {
        let tokens = self.tokens;
        let opener = test.start + usize::from(tokens.kind(test.start) == TokenKind::OpenParen);
        let closer = tokens.partner(opener).filter(|_| tokens.kind(opener) == TokenKind::OpenBracket);
        let condition = closer.map_or(test.clone(), |closer| opener + 1..closer);
        let is_enclosed = tokens.partner(condition.start) == Some(condition.end - 1) || condition.len() == 1;
        let not = if self.assign.trim() == "=" { "!".into() } else { self.in_case_of(test.start - 1, "not ") };
        let code = if is_enclosed { tokens.code(&condition) } else { format!("({})", tokens.code(&condition)) };
        [tokens.code(&(test.start..condition.start)), not, code, tokens.code(&(condition.end..test.end))].concat()
    }

    fn in_case_of(&self, model: usize, word: &str) -> String {
        if self.tokens.text(model).chars().all(char::is_uppercase) { word.to_uppercase() } else { word.to_owned() }
    }

    /// With a `skip` in the place of each `elif b then`, the parser tells whether the `if` around it has a closing word.
    fn missing_closers(&self) -> Vec<(usize, TextEdit)> {
        let (tokens, text) = (self.tokens, self.tokens.program.text());
        let is_elif = |sugar: &usize| matches!(self.all[*sugar], Sugar::ElseIf { .. });
        let elifs: Vec<usize> = (0..self.all.len()).filter(is_elif).collect();
        if elifs.is_empty() || !tokens.indexes().any(|index| tokens.kind(index).is_closing_word()) {
            return Vec::new();
        }
        let mut edits = Vec::new();
        for (sugar, piece) in self.all.iter().enumerate() {
            match piece {
                Sugar::ElseIf { word, end } => {
                    edits.push((sugar, TextEdit::replace(tokens.span(*word..*end), "; skip;")))
                }
                _ => edits.extend(self.edits(sugar, piece)),
            }
        }
        let draft = Draft::new(text, edits, self.all.len());
        let outline = draft.program.outline();
        let closer_for = |sugar: usize| {
            let skip = draft.program.graph().blocks.partition_point(|block| block.origin < draft.starts[sugar]);
            let owner = outline.bodies[outline.statements[*outline.statement_of_block.get(skip)?].parent].owner?;
            let owner = Some(&outline.statements[owner]).filter(|it| it.kind == StatementKind::If && it.closed)?;
            let item = &draft.program.items()[owner.items.end - 1];
            let closer = Span::new(draft.program.syntax().first_word(item)?.span.start, item.span.end);
            let (words, start) =
                (closer.of(draft.program.text()).trim_end_matches('.'), draft.original_offset(closer.start));
            let indent = Span::new(line_start(text, start), start).of(text);
            let gap = match indent.trim().is_empty() {
                true => [line_break_of(text), indent].concat(),
                false => if words.contains(' ') { "; " } else { " " }.to_owned(),
            };
            Some((sugar, TextEdit::insert(start, words.to_owned() + &gap)))
        };
        elifs.into_iter().filter_map(closer_for).collect()
    }
}

impl<'a> Draft<'a> {
    fn new(original: &'a str, mut edits: Vec<(usize, TextEdit)>, pieces: usize) -> Self {
        edits.sort_by_key(|(_, edit)| edit.span);
        let (mut text, mut copied) = (String::new(), 0);
        let (mut replaced, mut starts) = (Vec::new(), vec![u32::MAX; pieces]);
        for (sugar, edit) in edits {
            if edit.span.start < copied {
                continue;
            }
            text += Span::new(copied, edit.span.start).of(original);
            let new = Span::new(text.len() as u32, (text.len() + edit.text.len()) as u32);
            text += &edit.text;
            copied = edit.span.end;
            starts[sugar] = starts[sugar].min(new.start);
            replaced.push(Replaced { sugar, old: edit.span, new });
        }
        Draft { program: Program::new(text + &original[copied as usize..]), original, replaced, starts }
    }

    /// The block that a piece of sugar has become.
    pub fn block_of(&self, sugar: usize) -> Option<usize> {
        let item = self.program.items().partition_point(|item| item.span.end <= self.starts[sugar]);
        let graph = self.program.graph();
        Some(graph.block_from_item(item)).filter(|block| graph.blocks.get(*block).is_some_and(|it| it.item == item))
    }

    /// The `while` that a `for` has become.
    pub fn loop_of(&self, sugar: usize) -> Option<&Statement> {
        let outline = self.program.outline();
        Some(&outline.statements[outline.statement_of_block[self.block_of(sugar)?]])
            .filter(|statement| statement.kind == StatementKind::While)
    }

    /// The piece of sugar that is the closing word of a `for`.
    pub fn closer_of(&self, sugar: usize) -> Option<usize> {
        let end = self.loop_of(sugar).filter(|statement| statement.closed)?.span.end;
        let last = self.replaced[..self.replaced.partition_point(|replaced| replaced.new.end <= end)].last()?;
        (last.new.end == end).then_some(last.sugar)
    }

    /// The offset must lie in no replacement.
    pub fn original_offset(&self, offset: u32) -> u32 {
        let before = self.replaced[..self.replaced.partition_point(|replaced| replaced.new.end <= offset)].last();
        before.map_or(offset, |before| before.old.end + (offset - before.new.end))
    }

    /// The edits that bring some of the sugar back.
    pub fn undo(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<TextEdit> {
        let wanted = self.replaced.iter().filter(|replaced| is_wanted(replaced.sugar));
        wanted.map(|replaced| TextEdit::replace(replaced.new, replaced.old.of(self.original))).collect()
    }
}
