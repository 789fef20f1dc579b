//! The blocks and the flow of a program, without its layout, its comments and its choice of spellings.

use std::mem::{Discriminant, discriminant};

use crate::flow::{Edge, PlacedBlock};
use crate::parse::token::TokenKind;
use crate::program::Program;
use crate::syntax::{Action, Label, Variable};
use crate::text::counted;

pub struct Fingerprint {
    blocks: Vec<BlockPrint>,
    flow: Flow,
}

/// `init`, the edges, and the ways in which the program ends.
type Flow = (Option<usize>, Vec<Edge>, Vec<(usize, Option<bool>)>);

#[derive(PartialEq)]
struct BlockPrint {
    label: Label,
    action: Discriminant<Action>,
    /// Each with the procedure that it is local to.
    assigned: Vec<(String, Option<usize>)>,
    /// Its expressions and quoted texts.
    operands: Vec<String>,
}

impl Fingerprint {
    pub fn of(program: &Program) -> Fingerprint {
        let graph = program.graph();
        Fingerprint {
            blocks: graph.blocks.iter().map(|block| BlockPrint::of(block, program)).collect(),
            flow: (graph.init(), graph.edges().to_vec(), graph.exits.clone()),
        }
    }

    /// The first thing that is different in another program, in words.
    pub fn difference(&self, other: &Program) -> Option<String> {
        let graph = other.graph();
        let mut pairs = self.blocks.iter().zip(&graph.blocks);
        if let Some((ours, _)) = pairs.find(|(ours, theirs)| **ours != BlockPrint::of(theirs, other)) {
            return Some(format!("block {} differs", ours.label));
        }
        if graph.blocks.len() != self.blocks.len() {
            return Some(format!("it has {}, not {}", counted(graph.blocks.len(), "block"), self.blocks.len()));
        }
        let (init, edges, exits) = &self.flow;
        (graph.init() != *init || graph.edges() != edges || graph.exits != *exits)
            .then(|| "the flow differs".to_owned())
    }
}

impl BlockPrint {
    fn of(block: &PlacedBlock, program: &Program) -> BlockPrint {
        let terms = program.terms();
        let named = |variable: Variable| (terms.name(variable).to_owned(), terms.owner(variable));
        let mut operands: Vec<String> = block.expressions(terms).map(|node| terms.print(node.term)).collect();
        if matches!(block.action, Action::WriteText | Action::WriteSeveral) {
            // A word processor changes the quotes, and another code page whatever is not ASCII.
            let plain = |text: &str| text.chars().filter(char::is_ascii_alphanumeric).collect();
            let texts = program.syntax().tokens(block.code_span()).filter(|token| token.kind == TokenKind::Text);
            operands.extend(texts.map(|token| plain(token.span.of(program.text()))));
        }
        let assigned = block.defs().map(|def| named(def.variable)).collect();
        BlockPrint { label: block.label, action: discriminant(&block.action), assigned, operands }
    }
}
