//! The facts at a block's entry and exit, in aligned columns.

use rustc_hash::FxHashSet;
use unicode_width::UnicodeWidthStr;

use super::{Markup, Page};
use crate::evidence::{Fact, Point, code, evidence};
use crate::facts::{BlockFacts, Element, State, block_text};
use crate::settings::AnalysisName;
use crate::syntax::{TermId, Terms};
use crate::text::shortened;

/// With the two columns before it, a set fits a window of 80 columns.
const SET_WIDTH: usize = 46;
const MOST_LINES: usize = 2;
const MOST_LOSSES: usize = 2;
const MOST_EDGES: usize = 8;

impl Page<'_> {
    pub(super) fn block(&self, analyses: &[AnalysisName]) -> String {
        let block = &self.program.graph().blocks[self.index];
        let mut heading = self.heading(&format!("Block {}", block.label), &code(&block_text(self.program, block)));
        if block.is_broken() {
            heading += " has an error, so it may read and assign anything.";
        }
        let shown: Vec<_> = AnalysisName::ALL.into_iter().filter(|name| analyses.contains(name)).collect();
        let Some(width) = shown.iter().map(|name| name.names().title.len()).max() else { return heading };
        let mut rows = String::new();
        for name in shown {
            let mut title = name.names().title;
            for (mut side, state) in distinct_states(self.tables.facts(name, self.index)) {
                for line in wrapped(&state, self.program.terms()) {
                    rows +=
                        &format!("{:width$}  {:5}  {line}\n", std::mem::take(&mut title), std::mem::take(&mut side));
                }
            }
        }
        let table = match self.markup {
            Markup::Plain => format!("{heading}\n{}", rows.trim_end()),
            Markup::Markdown | Markup::Linked(_) => format!("{heading}\n```text\n{rows}```"),
        };
        let losses = if analyses.contains(&AnalysisName::Ae) { self.losses() } else { Vec::new() };
        losses.iter().fold(table, |text, loss| format!("{text}\n- Lost where paths join: {loss}."))
    }

    /// Why the first expressions that some edge brings are not available here. They need not occur in this block.
    fn losses(&self) -> Vec<String> {
        let edges @ [_, _, ..] = self.program.graph().edges_to(self.index) else { return Vec::new() };
        let entry = self.tables.facts(AnalysisName::Ae, self.index).entry;
        let kept: FxHashSet<TermId> = expressions(&entry).collect();
        let mut lost = Vec::new();
        for edge in edges.iter().take(MOST_EDGES) {
            for term in expressions(&self.tables.facts(AnalysisName::Ae, edge.from).exit) {
                if lost.len() < MOST_LOSSES && !kept.contains(&term) && !lost.contains(&term) {
                    lost.push(term);
                }
            }
        }
        let why = |fact| {
            self.narrator.evidence(fact, &evidence(self.program, self.tables.options, fact, Point::entry(self.index)))
        };
        lost.into_iter().map(Fact::Available).map(why).collect()
    }
}

fn expressions(state: &State) -> impl Iterator<Item = TermId> {
    state.elements().iter().filter_map(|element| match element {
        Element::Expression(term) => Some(*term),
        _ => None,
    })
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
