//! The `i` of `for (int i = 0; …)` belongs to its loop. While has no such scope, so it may need another name.

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::Draft;
use super::scan::Sugar;
use super::tokens::Tokens;
use crate::text::{TextEdit, apply_edits};

struct Counter<'a> {
    name: &'a str,
    sugar: usize,
    /// The token after its loop.
    end: usize,
    mentions: Vec<usize>,
    hides_another: bool,
}

/// The text in which no counter of a chosen loop hides a variable; `None` if none does.
pub fn with_own_names(tokens: &Tokens, all: &[Sugar], chosen: &[bool], draft: &Draft) -> Option<String> {
    let procedures = draft.program.syntax().procedures();
    let end_of_item = |item: usize| tokens.index_at(draft.original_offset(draft.program.items()[item - 1].span.end));
    let extents: Vec<_> = procedures.all.iter().map(|procedure| end_of_item(procedure.items.end)).collect();
    // What stands between two procedures counts with the later one, which errs towards renaming.
    let scope_of = |token: usize| extents.partition_point(|end| *end <= token);

    let mut pieces = all.iter().enumerate().peekable();
    let (mut open, mut closed) = (Vec::<Counter>::new(), Vec::new());
    let mut elsewhere: FxHashMap<&str, FxHashSet<usize>> = FxHashMap::default();
    for token in tokens.indexes() {
        while let Some(counter) = open.pop_if(|counter| counter.end <= token) {
            closed.push(counter);
        }
        if let Some((sugar, piece)) = pieces.next_if(|(_, piece)| piece.first_token() == token) {
            for store in piece.stores().filter(|store| store.declaration.is_some()) {
                let (name, end) = (tokens.text(store.place.start), end_of_item(draft.loop_of(sugar)?.items.end));
                let hides_another = open.iter().any(|outer| outer.name == name);
                open.push(Counter { name, sugar, end, mentions: Vec::new(), hides_another });
            }
        }
        match open.iter_mut().rfind(|counter| counter.name == tokens.text(token)) {
            Some(counter) => counter.mentions.push(token),
            None => drop(elsewhere.entry(tokens.text(token)).or_default().insert(scope_of(token))),
        }
    }

    closed.extend(open);
    closed.sort_by_key(|counter| counter.sugar);
    let mut taken: FxHashSet<String> = tokens.indexes().map(|token| tokens.text(token).to_owned()).collect();
    let mut edits = Vec::new();
    for counter in closed.iter().filter(|counter| chosen[counter.sugar]) {
        let is_global = draft.block_of(counter.sugar).and_then(|block| draft.program.scope_of(block)).is_none();
        let is_in_use = |scopes: &FxHashSet<usize>| is_global || scopes.contains(&scope_of(counter.end - 1));
        if counter.hides_another || elsewhere.get(counter.name).is_some_and(is_in_use) {
            let stem = counter.name.trim_end_matches(['\'', '′']);
            let name = (1..).map(|number| format!("{stem}{number}")).find(|name| !taken.contains(name))?;
            edits.extend(counter.mentions.iter().map(|token| TextEdit::replace(tokens.at(*token).span, &name)));
            taken.insert(name);
        }
    }
    edits.sort_by_key(|edit| edit.span);
    (!edits.is_empty()).then(|| apply_edits(tokens.program.text(), &edits))
}
