//! Finds what the names, labels and expressions of a claim stand for in the program.

use rustc_hash::FxHashMap;

use super::{Claim, Claimed};
use crate::evidence::code;
use crate::facts::{Element, Site, Tables};
use crate::program::Program;
use crate::syntax::{Label, Term, TermId, Terms};

/// The element as a table would have it, or why no table of this program can.
pub fn resolve(
    tables: &Tables,
    blocks: &FxHashMap<Label, usize>,
    claim: &Claim,
    claimed: &Claimed,
) -> Result<Element, String> {
    let program = tables.program;
    let variable =
        |name: &str| program.find_variable(name).ok_or_else(|| format!("the program has no variable {}", code(name)));
    Ok(match claimed {
        Claimed::Expression(term) => Element::Expression(expression(tables, &claim.terms, *term)?),
        Claimed::Variable(name) => Element::Variable(variable(name)?),
        Claimed::Copy(copy, original) if copy == original => return Err("a variable is no copy of itself".into()),
        Claimed::Copy(copy, original) => Element::Copy(variable(copy)?, variable(original)?),
        Claimed::Values(name, values) => Element::Value(variable(name)?, values.clone()),
        Claimed::Definition(name, None) => Element::Definition(variable(name)?, None),
        Claimed::Definition(name, Some(label)) => {
            let block = *blocks.get(label).ok_or_else(|| format!("no block has the label {label}"))?;
            if program.graph().blocks[block].assigned() != Some(variable(name)?) {
                return Err(format!("block {label} does not assign {}", code(name)));
            }
            Element::Definition(variable(name)?, Some(Site { label: *label, block }))
        }
    })
}

fn expression(tables: &Tables, own: &Terms, term: TermId) -> Result<TermId, String> {
    let (program, tracked) = (tables.program, tables.options.tracked());
    if tracked.key(term, own).is_none() {
        return Err(match own[term].is_condition() {
            true => "tests count only with the table option `conditions`".into(),
            false => "only expressions with an operator count".into(),
        });
    }
    // The terms also remember expressions that edits have removed, so the blocks have the last word.
    let in_another_order = || {
        let key = find(program, true, own, term)?;
        let mut nodes = program.graph().blocks.iter().flat_map(|block| &block.nodes);
        nodes.find(|node| program.terms().commuted(node.term) == key).map(|node| node.term)
    };
    let written = find(program, tracked.commutative, own, term).and_then(|key| tables.as_written(key));
    written.ok_or_else(|| match in_another_order() {
        Some(other) => format!(
            "the program computes {}, which is the same only with the table option `commutative`",
            code(&program.terms().print(other))
        ),
        None => "the program never computes it".into(),
    })
}

/// The program's id for a term of the claim; with `commutative`, the id that stands for every order.
fn find(program: &Program, commutative: bool, own: &Terms, term: TermId) -> Option<TermId> {
    let operand = |operand| find(program, commutative, own, operand);
    let term = match own[term] {
        Term::Variable(variable) => Term::Variable(program.find_variable(own.name(variable))?),
        Term::Negate(inner) => Term::Negate(operand(inner)?),
        Term::Not(inner) => Term::Not(operand(inner)?),
        Term::Binary(operator, left, right) => Term::Binary(operator, operand(left)?, operand(right)?),
        ref literal => literal.clone(),
    };
    program.terms().find(&if commutative { program.terms().with_sorted_operands(&term) } else { term })
}
