//! The structure of a program, without its groups, declarations and expressions.

use std::mem::{Discriminant, discriminant};

use crate::program::Program;
use crate::syntax::{Action, Block, Kind, Label, Node, Offset, Stmt, Terms};
use crate::text::TextEdit;

/// An `if` or `while` is its test, and then each body followed by `EndOfBody`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Bone {
    Block(Discriminant<Action>, Option<Label>),
    Loop,
    EndOfBody,
}

impl Bone {
    pub fn of(block: &Block) -> Bone {
        Bone::Block(discriminant(&block.action), block.written_label)
    }
}

/// Whether the edited text parses to this structure, with no more guesses than the original.
pub fn reads_as(program: &Program, edits: &[TextEdit], intended: &[Bone]) -> bool {
    let edited = program.syntax().with_edits(edits, &mut Terms::default());
    let mut bones = Vec::with_capacity(intended.len());
    collect(edited.root(), &mut bones);
    !edited.has_errors() && bones == intended && guesses(edited.root()) <= guesses(program.root())
}

fn collect(node: &Node, bones: &mut Vec<Bone>) {
    let test = node.kind.test();
    bones.extend(matches!(node.kind, Kind::While { .. }).then_some(Bone::Loop));
    bones.extend(test.map(|test| Bone::of(test)));
    node.each_part(Offset::default(), |_, part| {
        match part {
            Stmt::Block(block) => bones.push(Bone::of(block)),
            Stmt::Node(inner) => collect(inner, bones),
            Stmt::Empty | Stmt::Declaration(_) | Stmt::Target | Stmt::Stray => {}
        }
        bones.extend(test.map(|_| Bone::EndOfBody));
    });
    // So that a missing `else` and an empty one are alike.
    bones.extend(matches!(node.kind, Kind::If { otherwise: None, .. }).then_some(Bone::EndOfBody));
}

fn guesses(node: &Node) -> usize {
    let mut count = node.kind.bodies().filter(|body| body.guess.is_some()).count();
    node.each_part(Offset::default(), |_, part| match part {
        Stmt::Node(inner) if inner.summary.has_guesses => count += guesses(inner),
        _ => {}
    });
    count
}
