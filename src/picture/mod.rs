//! The flow graph as text, as Graphviz or Mermaid source, or as a finished picture in SVG or TikZ.
//!
//! A [`scene`] says what is shown, and each format has one renderer. The renderers know no analysis:
//! facts reach them as [`Notes`], which are plain strings.

mod dot;
mod figure;
mod json;
mod layout;
mod listing;
mod mermaid;
mod node;
mod palette;
mod reach;
mod route;
mod scene;
mod svg;
#[cfg(test)]
mod tests;
mod tikz;
mod window;
mod wrap;

use std::ops::Range;

pub use self::json::basic_blocks_json;
use self::reach::Reach;
use self::scene::Scene;
use crate::facts::{BlockFacts, State, Tables};
use crate::framework::Instance;
use crate::program::Program;
use crate::syntax::{Label, Terms};

/// Longer sets are cut with a count. The tables have them in full.
const MOST_ELEMENTS: usize = 40;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GraphFormat {
    #[default]
    Svg,
    Dot,
    Mermaid,
    Tikz,
    Text,
}

/// How to draw. The default is an SVG of the whole program.
#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub format: GraphFormat,
    pub coverage: Coverage,
    /// Nothing is greyed or dashed.
    pub is_plain: bool,
    /// A node is a maximal basic block.
    pub has_basic_blocks: bool,
    /// TikZ is a whole document.
    pub is_standalone: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub enum Coverage {
    #[default]
    Whole,
    /// Of a large program, only the blocks near this offset and the tests around them.
    Around(u32),
}

/// What is written beside one block.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub above: Vec<Note>,
    pub below: Vec<Note>,
    /// The solver is at this block.
    pub is_visited: bool,
    /// What the analyses in these notes agree cannot run. `None` if there is none.
    pub reach: Option<Reach>,
}

#[derive(Clone, Debug)]
pub struct Note {
    pub text: String,
    pub is_changed: bool,
}

pub struct Picture {
    pub text: String,
    /// Some blocks were left out.
    pub is_partial: bool,
    /// The indexes of those that were not, in text order, each with the label by which the SVG knows its box.
    pub blocks: Vec<(usize, Label)>,
}

/// The graph, with the facts of some analyses on it.
pub fn draw(tables: &Tables, analyses: &[Instance], style: Style) -> Picture {
    let terms = tables.program.terms();
    draw_with_notes(tables.program, style, |blocks| {
        let mut all = vec![Notes::default(); blocks.len()];
        for analysis in analyses {
            for (notes, facts) in all.iter_mut().zip(analysis.facts_in(blocks.clone())) {
                notes.add_facts(&analysis.names().symbol, &facts, terms);
            }
        }
        all
    })
}

/// `notes` is asked about the blocks that are shown, a stretch at a time, and answers for each of them.
pub fn draw_with_notes(program: &Program, style: Style, notes: impl FnMut(Range<usize>) -> Vec<Notes>) -> Picture {
    let scene = Scene::new(program, style, notes);
    let text = match style.format {
        GraphFormat::Svg => svg::render(&scene),
        GraphFormat::Dot => dot::render(&scene),
        GraphFormat::Mermaid => mermaid::render(&scene),
        GraphFormat::Tikz => tikz::render(&scene, style.is_standalone),
        GraphFormat::Text => listing::render(&scene),
    };
    let mut blocks = Vec::new();
    for node in &scene.nodes {
        blocks.extend(node.members.iter().map(|member| (member.block, node.first().label)));
    }
    blocks.sort_unstable();
    Picture { text, is_partial: scene.is_partial(), blocks }
}

impl Notes {
    pub fn add_facts(&mut self, symbol: &str, facts: &BlockFacts, terms: &Terms) {
        let note = |point: &str, state: &State| Note::of_state(&format!("{symbol}{point}"), state, terms);
        let reach = Reach::of_facts(facts);
        self.reach = Some(self.reach.map_or(reach, |earlier| earlier.or(reach)));
        self.above.push(note("entry", &facts.entry));
        // A test changes nothing, so its exit is worth showing only if its edges do not say more.
        match &facts.branches {
            Some([on_true, on_false]) if [on_true, on_false] != [&facts.exit; 2] => {
                self.below.extend([note("true", on_true), note("false", on_false)]);
            }
            _ => self.below.push(note("exit", &facts.exit)),
        }
    }
}

impl Note {
    /// `AEentry = {a+b}`.
    pub fn of_state(name: &str, state: &State, terms: &Terms) -> Note {
        Note { text: format!("{name} = {}", state.text_cut_at(MOST_ELEMENTS, terms)), is_changed: false }
    }
}
