//! The facts at a block's entry and exit, in aligned columns.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::{Markup, Page};
use crate::evidence::{code, evidence};
use crate::facts::{BlockFacts, Element, Point, State, block_text};
use crate::framework::Instance;
use crate::syntax::Terms;
use crate::text::shortened;

/// With the two columns before it, a set fits a window of 80 columns.
const SET_WIDTH: usize = 46;
const MOST_LINES: usize = 2;
const MOST_LOSSES: usize = 2;
const MOST_EDGES: usize = 8;
const MOST_CONTEXTS: usize = 4;
const AVAILABLE: &str = "ae";

impl Page<'_> {
    /// On one line, for the top of a longer hover.
    pub(super) fn available_expressions(&self, analyses: &[Instance]) -> Option<String> {
        let BlockFacts { entry, exit, .. } = available(analyses)?.facts(self.index);
        let set = |state: &State| format!("`{}`", wrapped(state, self.program.terms()).concat());
        let label = self.program.graph().blocks[self.index].label;
        let states = match entry == exit {
            true => format!("{} before and after {label}", set(&entry)),
            false => format!("{} before {label}, {} after", set(&entry), set(&exit)),
        };
        Some(self.heading("Available expressions", &states))
    }

    pub(super) fn block(&self, analyses: &[Instance]) -> String {
        let block = &self.program.graph().blocks[self.index];
        let mut heading = self.heading(&format!("Block {}", block.label), &code(&block_text(self.program, block)));
        if block.is_broken() {
            heading += " has an error, so it may read and assign anything.";
        }
        let Some(width) = analyses.iter().map(|analysis| shortened(&analysis.names().title).width()).max() else {
            return heading;
        };
        let mut rows = String::new();
        let mut add_rows = |mut title: String, facts| {
            for (mut side, state) in distinct_states(facts) {
                for line in wrapped(&state, self.program.terms()) {
                    rows +=
                        &format!("{:width$}  {:5}  {line}\n", std::mem::take(&mut title), std::mem::take(&mut side));
                }
            }
        };
        for analysis in analyses {
            let (facts, contexts) = (analysis.facts(self.index), analysis.contexts(self.index));
            let differ = contexts.iter().any(|context| context.facts != facts);
            add_rows(shortened(&analysis.names().title).replace('`', "'"), facts);
            let more = contexts.len().saturating_sub(MOST_CONTEXTS);
            for (shown, context) in (1..=MOST_CONTEXTS).zip(contexts).filter(|_| differ) {
                let rest = if shown == MOST_CONTEXTS && more > 0 { format!(" (+{more})") } else { String::new() };
                add_rows(format!("  called at {}{rest}", self.tables.call_string(&context.calls)), context.facts);
            }
        }
        let table = match self.markup {
            Markup::Plain => format!("{heading}\n{}", rows.trim_end()),
            Markup::Markdown | Markup::Linked(_) => format!("{heading}\n```text\n{rows}```"),
        };
        let losses = available(analyses).map(|available| self.losses(available)).unwrap_or_default();
        losses.iter().fold(table, |text, loss| format!("{text}\n- Lost where paths join: {loss}."))
    }

    /// Why the first expressions that some edge brings are not available here. They need not occur in this block.
    fn losses(&self, available: &Instance) -> Vec<String> {
        let edges @ [_, _, ..] = self.program.graph().edges_to(self.index) else { return Vec::new() };
        let entry = available.facts(self.index).entry;
        let kept: FxHashSet<&Element> = entry.elements().iter().collect();
        let mut lost = Vec::new();
        for edge in edges.iter().take(MOST_EDGES) {
            for expression in self.tables.in_scope(available.facts(edge.from).exit, self.index).elements() {
                if lost.len() < MOST_LOSSES && !kept.contains(expression) && !lost.contains(expression) {
                    lost.push(expression.clone());
                }
            }
        }
        let why = |fact| {
            let why = evidence(available, &fact, Point::entry(self.index));
            (!why.holds()).then(|| self.narrator.evidence(available.descriptor(), &fact, &why))
        };
        lost.into_iter().filter_map(why).collect()
    }
}

fn available<'a, 'b>(analyses: &'a [Instance<'b>]) -> Option<&'a Instance<'b>> {
    analyses.iter().find(|analysis| analysis.names().key == AVAILABLE)
}

/// Says nothing twice, so that six analyses fit the small window of a hover.
fn distinct_states(facts: BlockFacts) -> Vec<(&'static str, State)> {
    let branches = facts.refined_branches();
    let BlockFacts { entry, exit, .. } = facts;
    let mut states = if entry == exit { vec![("both", entry)] } else { vec![("entry", entry), ("exit", exit)] };
    states.extend(["true", "false"].into_iter().zip(branches.into_iter().flatten()));
    states
}

/// A set on a few lines. A longer one is cut with a count.
fn wrapped(state: &State, terms: &Terms) -> Vec<String> {
    let elements = state.elements();
    if elements.is_empty() {
        return vec![state.text(terms)];
    }
    let (mut lines, mut line) = (Vec::new(), "{".to_owned());
    for (index, element) in elements.iter().enumerate() {
        let (text, is_last) = (shortened(&element.text(terms)), index + 1 == elements.len());
        let rest = format!("… {} more}}", elements.len() - index);
        let is_last_line = lines.len() + 1 == MOST_LINES;
        let reserved = if is_last_line && !is_last { rest.width() + 2 } else { 1 };
        if index > 0 && line.width() + text.width() + reserved > SET_WIDTH {
            if is_last_line {
                line += &rest;
                break;
            }
            lines.push(std::mem::replace(&mut line, " ".to_owned()).trim_end().to_owned());
        }
        line += &text;
        line += if is_last { "}" } else { ", " };
    }
    lines.push(line);
    lines
}
