//! Rewrites what other languages have, and While does not, as plain While.
//!
//! ```text
//! for i := 1 to n do s += i    →  i := 1; while i <= n do (s := s + i; i := i + 1)
//! ```
//!
//! Sugar is never read as it stands, so that the user sees the blocks that the tables will have.
//!
//! 1. `scan` finds it among the tokens of the statements that could not be read.
//! 2. A `draft` says each piece in While, and a `for` as a `while` that has only its test. So it is the parser that
//!    decides where bodies end, by the same rules as ever.
//! 3. `loops` lists the assignments that are still missing, and the editing of the rewrites puts them in.
//!
//! `latex` comes before all that, since it works on characters.

mod counters;
mod draft;
mod latex;
mod loops;
mod scan;
#[cfg(test)]
mod tests;
mod tokens;

use self::draft::{Draft, Wording};
use self::scan::{Sugar, scan};
use self::tokens::Tokens;
use crate::parse::ItemKind;
use crate::program::Program;
use crate::rewrite::editing::{self, Style};
use crate::rewrite::{Assignment, Change, Fresh};
use crate::text::{Span, apply_edits, shortened};

/// Each fix costs a few parses.
const MOST_FIXES: usize = 4;

pub struct Fix {
    pub title: String,
    /// The sugar that it is about.
    pub span: Span,
    /// All of the new text.
    pub text: String,
    /// It rewrites the rest of the file's sugar too.
    pub is_for_all: bool,
}

/// The program without its sugar; `None` if it has none, or none that can be rewritten. Other errors stay.
pub fn plain(program: &Program) -> Option<Program> {
    let from_latex = latex::plain(program).map(Program::new);
    let rewritten = match rewrite(from_latex.as_ref().unwrap_or(program), None) {
        Ok(text) => Some(text),
        Err(draft_with_errors) => draft_with_errors,
    };
    rewritten.map(Program::new).or(from_latex)
}

/// The fixes for the sugar that a span touches.
pub fn fixes(program: &Program, span: Span) -> Vec<Fix> {
    if program.is_readable() || !may_touch_sugar(program, span) {
        return Vec::new();
    }
    if let Some(text) = latex::plain(program) {
        let text = rewrite(&Program::new(text.clone()), None).unwrap_or(text);
        return vec![Fix { title: "Rewrite this LaTeX source as plain While".into(), span, text, is_for_all: false }];
    }
    let tokens = Tokens::of(program);
    let all = scan(&tokens);
    let mut fixes = Vec::new();
    for (index, sugar) in all.iter().enumerate() {
        if fixes.len() < MOST_FIXES
            && let Some(touched) = sugar.places().map(|place| tokens.span(place)).find(|place| place.touches(span))
            && let Ok(text) = rewrite(program, Some(index))
        {
            fixes.push(Fix { title: title(sugar, &tokens), span: touched, text, is_for_all: false });
        }
    }
    if let Some(span) = fixes.first().map(|first| first.span).filter(|_| all.len() > 1)
        && let Ok(text) = rewrite(program, None)
        && text != fixes[0].text
    {
        fixes.push(Fix { title: "Rewrite the whole file as plain While".into(), span, text, is_for_all: true });
    }
    fixes
}

/// Spares most requests a pass over the file. Only the `while` of `do … while` is read without an error.
fn may_touch_sugar(program: &Program, span: Span) -> bool {
    let items = &program.items()[program.items().partition_point(|item| item.span.end < span.start)..];
    items.iter().take_while(|item| item.span.start <= span.end).any(|item| {
        item.shape.kind == ItemKind::While || item.block.as_ref().is_some_and(|block| block.problem.is_some())
    })
}

fn title(sugar: &Sugar, tokens: &Tokens) -> String {
    match sugar {
        Sugar::Update(store) => format!("Write {} as an assignment", shortened(&tokens.code(&store.tokens))),
        Sugar::For(_) => "Write this for loop as a while loop".into(),
        Sugar::DoWhile { .. } => "Write this loop with repeat and until".into(),
        Sugar::ElseIf { word, .. } => format!("Write {} as else if", tokens.text(*word)),
        Sugar::LoopEnd { words, plain } => format!("Write {} as {plain}", tokens.code(words)),
    }
}

/// Rewrites all the sugar, or `only` the piece with this index. The error has the draft, if its errors are the reason.
fn rewrite(program: &Program, only: Option<usize>) -> Result<String, Option<String>> {
    let tokens = Tokens::of(program);
    let all = scan(&tokens);
    if all.is_empty() {
        return Err(None);
    }
    let mut chosen: Vec<bool> = (0..all.len()).map(|index| only.is_none_or(|only| only == index)).collect();
    let mut wording = Wording::new(&tokens, &all);
    let mut fresh = Fresh::new(program);
    let mut additions = wording.updates(&chosen, &mut fresh);

    let is_loop = |index: &usize| chosen[*index] && matches!(all[*index], Sugar::For(_));
    let loops: Vec<usize> = (0..all.len()).filter(is_loop).collect();
    if !loops.is_empty() {
        let draft = wording.draft();
        if draft.program.root().summary.has_structure_errors {
            return Err(Some(draft.program.text().to_owned()));
        }
        if let Some(renamed) = counters::with_own_names(&tokens, &all, &chosen, &draft) {
            return rewrite(&Program::new(renamed), only);
        }
        for label in all.iter().flat_map(Sugar::stores).filter_map(|store| store.label) {
            fresh.reserve_label(label);
        }
        fresh.reserve_label(draft.program.root().summary.highest_label);
        let style = Style::of(&draft.program);
        for index in loops {
            additions.push(loops::additions(&mut wording, index, &draft, &style, &mut fresh).ok_or(None)?);
            if let Some(closer) = draft.closer_of(index) {
                chosen[closer] = true;
            }
        }
    }
    finish(&wording, &chosen, &additions, &mut fresh).ok_or(None)
}

/// The assignments that a piece of sugar needs around its statement in the draft.
#[derive(Default)]
struct Additions {
    sugar: usize,
    before: Vec<Assignment>,
    after_each_round: Vec<Assignment>,
    /// The variables that must be local, in a procedure.
    locals: Vec<String>,
}

fn finish(wording: &Wording, chosen: &[bool], additions: &[Additions], fresh: &mut Fresh) -> Option<String> {
    let draft: Draft = wording.draft();
    let program = &draft.program;
    let mut changes = Vec::new();
    for Additions { sugar, before, after_each_round, locals } in additions {
        let block = draft.block_of(*sugar)?;
        let statement = program.outline().statement_of_block[block];
        changes.extend(locals.iter().filter_map(|local| Change::declare(program, block, local)));
        changes.extend(before.iter().cloned().map(|assignment| Change::InsertBefore { statement, assignment }));
        for assignment in after_each_round {
            changes.extend(Change::after_each_round(program, statement, assignment));
        }
    }
    let mut edits = draft.undo(|sugar| !chosen[sugar]);
    if !changes.is_empty() {
        fresh.reserve_label(program.root().summary.highest_label);
        edits.extend(editing::edits_in(&wording.style_of(program), program, &changes, fresh)?);
    }
    edits.sort_by_key(|edit| edit.span);
    let are_apart = edits.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start);
    are_apart.then(|| apply_edits(program.text(), &edits))
}
