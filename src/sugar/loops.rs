//! What a `for` does besides testing: its start, and its step after each round.
//!
//! ```text
//! for (i = 0; i < n; i++) S      →  i = 0; while (i < n) { S; i = i + 1 }
//! for i := 1 to n do n := n-1    →  i := 1; t1 := n; while i <= t1 do (n := n-1; i := i + 1)
//! ```
//!
//! Pascal evaluates both bounds once, before the counter has its first value.

use super::Additions;
use super::draft::{Draft, Wording};
use super::scan::{Form, Header, Store, Sugar};
use super::tokens::Stretch;
use crate::parse::token::TokenKind;
use crate::rewrite::editing::Style;
use crate::rewrite::{Assignment, Fresh};
use crate::syntax::Operator;

/// Also tells `wording` the loop's test.
pub(super) fn additions(
    wording: &mut Wording,
    sugar: usize,
    draft: &Draft,
    style: &Style,
    fresh: &mut Fresh,
) -> Option<Additions> {
    let (tokens, all) = (wording.tokens, wording.all);
    let Sugar::For(Header { start, form, .. }) = &all[sugar] else { return None };
    let head = &draft.program.graph().blocks[draft.loop_of(sugar)?.blocks.start];
    let mut additions = Additions { sugar, ..Additions::default() };
    for store in start {
        additions.before.extend(wording.assignments(store, fresh, &mut additions.locals));
        if let Some((keyword, assignment)) = store.declaration.zip(additions.before.last_mut()) {
            // A declaration cannot stand in the brackets of a block.
            match style.writes_brackets() {
                true => additions.locals.push(assignment.variable.clone()),
                false => assignment.variable.insert_str(0, &format!("{} ", tokens.text(keyword))),
            }
        }
    }
    let test = match form {
        Form::C { test, step } => {
            for store in step {
                additions.after_each_round.extend(wording.assignments(store, fresh, &mut additions.locals));
            }
            if test.is_empty() { style.keyword("true") } else { tokens.code(test) }
        }
        Form::Pascal { bound, counts_down, stride } => {
            let counter = tokens.text(start[0].place.start);
            let (comparison, sign) = if *counts_down { (">=", style.minus) } else { ("<=", '+') };
            let step = wording.operation(counter, &sign.to_string(), stride.map_or("1", |digits| tokens.text(digits)));
            additions.after_each_round.push(Assignment::new(counter, step));
            let mut limit = tokens.code(bound);
            if may_change(wording, sugar, bound, draft)? {
                limit = keep_bound(wording, &start[0], bound, &mut additions, fresh);
            }
            wording.operation(counter, comparison, &limit)
        }
    };
    let needs_brackets = style.writes_brackets() && head.written_label.is_none() && !test.starts_with('[');
    let label = (needs_brackets && style.has_labels()).then(|| fresh.take_label());
    wording.blocks[sugar] = Some(if needs_brackets { style.block(&test, label) } else { test });
    Some(additions)
}

/// Whether the bound could have another value at a later test.
fn may_change(wording: &Wording, sugar: usize, bound: &Stretch, draft: &Draft) -> Option<bool> {
    let (tokens, program, statement) = (wording.tokens, &draft.program, draft.loop_of(sugar)?);
    let names: Vec<&str> = bound.clone().filter(|it| tokens.kind(*it).is_name()).map(|it| tokens.text(it)).collect();
    let whole = wording.all[sugar].first_token()..tokens.index_at(draft.original_offset(statement.span.end));
    let blocks = &program.graph().blocks[statement.blocks.clone()];
    let by_blocks = blocks.iter().flat_map(|block| block.defs()).map(|def| program.terms().name(def.variable));
    // The draft lacks what the headers assign, this one's and those inside.
    let inside = wording.all[sugar..].iter().take_while(|piece| whole.contains(&piece.first_token()));
    let by_headers = inside.flat_map(Sugar::stores).map(|store| tokens.text(store.place.start));
    let may_assign_anything = tokens.has_call(&whole) || blocks.iter().any(|block| block.is_broken());
    Some(
        tokens.may_vary(bound)
            || !names.is_empty() && (may_assign_anything || by_blocks.chain(by_headers).any(|it| names.contains(&it))),
    )
}

/// Stores the bound in a temporary, and returns its name.
fn keep_bound(
    wording: &Wording,
    start: &Store,
    bound: &Stretch,
    additions: &mut Additions,
    fresh: &mut Fresh,
) -> String {
    let tokens = wording.tokens;
    let mut temporary = |code: String| {
        let name = fresh.take_name();
        additions.locals.push(name.clone());
        Assignment::new(&name, code)
    };
    let reads_counter =
        tokens.has_call(bound) || bound.clone().any(|it| tokens.text(it) == tokens.text(start.place.start));
    let first_value = start.value.clone().unwrap_or_default();
    let may_fail = first_value.clone().any(|index| match tokens.kind(index) {
        TokenKind::Operator(Operator::Arithmetic(operator)) => operator.divides(),
        kind => kind == TokenKind::OpenBracket,
    });
    let must_come_first = may_fail || tokens.may_vary(&first_value) || tokens.has_call(bound);
    if reads_counter && must_come_first {
        let kept = temporary(tokens.code(&first_value));
        additions.before[0].code.clone_from(&kept.variable);
        additions.before.insert(0, kept);
    }
    let limit = temporary(tokens.code(bound));
    let name = limit.variable.clone();
    additions.before.insert(additions.before.len() - usize::from(reads_counter), limit);
    name
}
