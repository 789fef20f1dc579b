//! Offers both readings of a body whose end was a guess, each by inserting parentheses.
//!
//! ```text
//! while b do x := 1; y := 2    →  while b do (x := 1); y := 2
//!                              →  while b do (x := 1; y := 2)
//! ```

use super::Action;
use crate::flow::{OutlineBody, Statement};
use crate::ide::diagnostics::Code;
use crate::program::Program;
use crate::syntax::{BodyEnd, Guess, Terms};
use crate::text::{Span, TextEdit, blocks_named};

/// A selection may hold thousands.
const MOST_BODIES: usize = 4;

pub fn actions(program: &Program, span: Span) -> Vec<Action> {
    if !program.root().summary.has_guesses {
        return Vec::new();
    }
    let guessed = program.outline().bodies.iter().filter_map(|body| Guessed::new(program, body));
    let actions = guessed
        .filter(|guessed| guessed.diagnostic.touches(span))
        .take(MOST_BODIES)
        .flat_map(|guessed| guessed.readings());
    actions.filter(|action| !program.syntax().with_edits(&action.edits, &mut Terms::default()).has_errors()).collect()
}

struct Guessed<'a> {
    program: &'a Program,
    body: &'a OutlineBody,
    guess: Guess,
    owner: usize,
    diagnostic: Span,
}

impl<'a> Guessed<'a> {
    fn new(program: &'a Program, body: &'a OutlineBody) -> Option<Guessed<'a>> {
        let guess = body.guess?;
        let item = if guess == Guess::ClosingWord { body.items.end } else { body.items.start - 1 };
        Some(Guessed { program, body, guess, owner: body.owner?, diagnostic: program.items()[item].span })
    }

    fn readings(&self) -> Vec<Action> {
        if self.guess == Guess::ClosingWord {
            return self.readings_of_closing_word();
        }
        let (first, last) = (self.body.statements[0], self.body.statements[self.body.statements.len() - 1]);
        let other_last = match (self.guess, self.body.ending) {
            (Guess::BarelyIndented, _) => self.last_well_indented().unwrap_or(first),
            (_, BodyEnd::Rest) => first,
            _ => self.last_that_could_follow().unwrap_or(last),
        };
        let reading = |last: usize, is_taken: bool| {
            let blocks = self.blocks(self.body.blocks.start, self.statement(last).blocks.end);
            let title = if is_taken {
                format!("Keep this reading: put {blocks} in parentheses")
            } else {
                format!("Make the body {blocks} instead")
            };
            self.action(title, is_taken, self.around_body(self.statement(last).span.end))
        };
        vec![reading(last, true), reading(other_last, false)]
    }

    fn readings_of_closing_word(&self) -> Vec<Action> {
        let owner = self.statement(self.owner);
        let (word, label) =
            (self.diagnostic.of(self.program.text()), self.program.graph().blocks[owner.blocks.start].label);
        let open = TextEdit::insert(owner.span.start, "(");
        let before_word = self.program.items()[self.body.items.end - 1].span.end;
        let mut outer = vec![open.clone()];
        outer.extend(self.around_body(before_word));
        outer.push(TextEdit::insert(before_word, ")"));
        vec![
            self.action(
                format!("Keep this reading: {word} closes the statement at {label}"),
                true,
                vec![open, TextEdit::insert(owner.span.end, ")")],
            ),
            self.action(format!("Let {word} close an outer statement instead"), false, outer),
        ]
    }

    /// The statement before the first of the least indented ones.
    fn last_well_indented(&self) -> Option<usize> {
        let shape = |statement: usize| self.program.items()[self.statement(statement).items.start].shape;
        let neighbours = self.body.statements.windows(2).filter(|pair| shape(pair[1]).starts_line);
        neighbours.min_by_key(|pair| shape(pair[1]).column).map(|pair| pair[0])
    }

    /// The end of the longer reading: all that follows on the line or deeper, or else the rest of the sequence.
    fn last_that_could_follow(&self) -> Option<usize> {
        let outline = self.program.outline();
        let following =
            outline.ancestors(self.owner).map(|outer| outline.siblings(outer).1).find(|later| !later.is_empty())?;
        let indent = self.program.items()[self.body.items.start - 1].shape.indent;
        let could_follow = |statement: &&usize| {
            let shape = self.program.items()[self.statement(**statement).items.start].shape;
            self.guess == Guess::NotIndented || !shape.starts_line || shape.column > indent
        };
        following.iter().take_while(could_follow).last().copied()
    }

    fn around_body(&self, end: u32) -> Vec<TextEdit> {
        let items = self.program.items();
        let open = match items[self.body.items.clone()].first() {
            Some(first) if !first.shape.starts_line => TextEdit::insert(first.span.start, "("),
            _ => TextEdit::insert(items[self.body.items.start - 1].span.end, " ("),
        };
        vec![open, TextEdit::insert(end, ")")]
    }

    fn blocks(&self, start: usize, end: usize) -> String {
        let blocks = &self.program.graph().blocks[start..end];
        blocks
            .first()
            .zip(blocks.last())
            .map_or("the declarations".into(), |(first, last)| blocks_named(blocks.len(), first.label, last.label))
    }

    fn action(&self, title: String, is_preferred: bool, edits: Vec<TextEdit>) -> Action {
        Action { title, fixes: Some((Code::AmbiguousBody, self.diagnostic)), is_preferred, edits }
    }

    fn statement(&self, index: usize) -> &'a Statement {
        &self.program.outline().statements[index]
    }
}
