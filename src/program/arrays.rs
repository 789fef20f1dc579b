//! Which variables are arrays, and their sizes. A name is an array or a number, never both.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::arithmetic::Int;
use crate::collections::IdSet;
use crate::syntax::{Block, Declared, DeclaredAs, Feature, Node, Offset, Piece, Problem, Stmt, Term, Terms, Variable};
use crate::text::{Span, shortened};

#[derive(Default)]
pub struct Arrays {
    pub all: IdSet<Variable>,
    pub sizes: FxHashMap<Variable, Int>,
    pub problems: Vec<Problem>,
}

/// What a stretch of the program takes its variables for.
#[derive(Clone, Default)]
struct Kinds {
    arrays: IdSet<Variable>,
    numbers: IdSet<Variable>,
}

#[derive(Clone, Copy)]
struct Occurrence {
    variable: Variable,
    span: Span,
    is_array: bool,
}

impl Arrays {
    pub fn of(program: &Program) -> Arrays {
        let mut arrays = Arrays::default();
        if !program.has(Feature::Array) {
            return arrays;
        }
        let mut kinds = Kinds::of(program.root(), program.terms()).as_ref().clone();
        program.root().each_with(Feature::Declaration, Offset::default(), &mut |at, stmt| {
            let Stmt::Declaration(declaration) = stmt else { return };
            for declared in &declaration.names {
                kinds.add(Occurrence::declared(declared));
                arrays.note_size(declared, program.items()[at.item as usize].span.start, program.terms());
            }
        });
        if !kinds.arrays.intersection(&kinds.numbers).to_vec().is_empty() {
            arrays.problems.extend(mix_ups(program));
        }
        Arrays { all: kinds.arrays, ..arrays }
    }

    fn note_size(&mut self, declared: &Declared, origin: u32, terms: &Terms) {
        let DeclaredAs::Array(Some(size)) = &declared.kind else { return };
        let first = self.sizes.entry(declared.variable).or_insert_with(|| size.clone());
        if first != size {
            let name = shortened(terms.name(declared.variable));
            let message = format!("`{name}` is already declared with the size {first}; give this array another name");
            self.problems.push(Problem::syntax(declared.span.offset_by(origin), message));
        }
    }
}

impl Kinds {
    fn of(checkpoint: &Node, terms: &Terms) -> Rc<Kinds> {
        checkpoint.remembered(|| {
            let mut kinds = Kinds::default();
            checkpoint.each_piece(Offset::default(), &mut |_, piece| match piece {
                Piece::Block(block) => kinds.add(Occurrence::in_block(block, terms)),
                Piece::Checkpoint(node) => {
                    let inner = Kinds::of(node, terms);
                    kinds.arrays = kinds.arrays.union(&inner.arrays);
                    kinds.numbers = kinds.numbers.union(&inner.numbers);
                }
            });
            kinds
        })
    }

    fn add(&mut self, occurrences: impl IntoIterator<Item = Occurrence>) {
        for Occurrence { variable, is_array, .. } in occurrences {
            if is_array { &mut self.arrays } else { &mut self.numbers }.insert(variable);
        }
    }
}

impl Occurrence {
    fn declared(declared: &Declared) -> Option<Occurrence> {
        let is_array = matches!(declared.kind, DeclaredAs::Array(_));
        let occurrence = Occurrence { variable: declared.variable, span: declared.span, is_array };
        (declared.kind != DeclaredAs::Anything).then_some(occurrence)
    }

    fn in_block(block: &Block, terms: &Terms) -> Vec<Occurrence> {
        let mut found = Vec::new();
        for (def, span) in block.written_defs() {
            found.push(Occurrence { variable: def.variable, span, is_array: !def.is_strong });
        }
        // An element starts where its array does.
        let elements = block.nodes.iter().filter(|node| matches!(terms[node.term], Term::Element(..)));
        let starts: FxHashSet<u32> = elements.map(|node| node.span.start).collect();
        for (variable, span) in block.uses(terms) {
            found.push(Occurrence { variable, span, is_array: starts.contains(&span.start) });
        }
        found
    }
}

/// For each variable, the first place that disagrees with its first occurrence.
fn mix_ups(program: &Program) -> Vec<Problem> {
    let (mut first_kinds, mut reported, mut problems) = (FxHashMap::default(), FxHashSet::default(), Vec::new());
    for item in program.items() {
        let declared = item.declaration.iter().flat_map(|all| &all.names).filter_map(Occurrence::declared);
        let in_blocks = item.blocks().flat_map(|block| Occurrence::in_block(block, program.terms()));
        for Occurrence { variable, span, is_array } in declared.chain(in_blocks) {
            if *first_kinds.entry(variable).or_insert(is_array) != is_array && reported.insert(variable) {
                let name = shortened(program.terms().name(variable));
                let message = match is_array {
                    true => format!("`{name}` is a number earlier in the program, so it cannot be an array here"),
                    false => format!("`{name}` is an array, so it needs an index here, as in `{name}[0]`"),
                };
                problems.push(Problem::syntax(span.offset_by(item.span.start), message));
            }
        }
    }
    problems
}
