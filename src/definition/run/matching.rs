//! What the patterns and the literals of a definition stand for in one program.

use rustc_hash::FxHashMap;

use super::evaluate::Binding;
use super::values::{Value, Values};
use crate::definition::read::inside_quotes;
use crate::definition::rules::{BlockPattern, Literal, Rule, Rules};
use crate::facts::{Element, Tables};
use crate::syntax::{Action, Problem, Term, TermId};

/// A block as the patterns see it.
pub struct BlockParts {
    /// The narrowest that matches.
    pattern: BlockPattern,
    /// What that pattern's names stand for, in text order.
    parts: Vec<Value>,
    label: Value,
}

impl BlockParts {
    pub fn of(index: usize, values: &mut Values, tables: &Tables) -> BlockParts {
        let block = tables.block(index);
        let value = |term: TermId| values.of_term(term);
        let evaluated: Vec<Value> =
            block.expressions(tables.program.terms()).filter_map(|node| value(node.term)).collect();
        let defined = block.defs().next().map(|def| values.atom(Element::Variable(def.variable)));
        let pattern = match block.action {
            Action::Assign(_) | Action::ReturnToCaller(Some(_)) if !evaluated.is_empty() => BlockPattern::Assign,
            Action::AssignElement(_) => BlockPattern::AssignElement,
            Action::Read(_) => BlockPattern::Read,
            Action::ReadElement(_) => BlockPattern::ReadElement,
            Action::Write | Action::WriteText | Action::WriteSeveral => BlockPattern::Write,
            Action::Return if block.writes() => BlockPattern::Write,
            Action::Skip => BlockPattern::Skip,
            Action::Test | Action::Branch => BlockPattern::Condition,
            Action::Assert => BlockPattern::Assert,
            Action::Assume => BlockPattern::Assume,
            Action::Assign(_) | Action::Return | Action::ReturnToCaller(_) | Action::Broken => BlockPattern::Any,
            Action::Goto | Action::Break | Action::Continue | Action::Halt => BlockPattern::Any,
            Action::Call | Action::ProcedureEntry | Action::ProcedureExit | Action::AfterCall(_) => BlockPattern::Any,
        };
        let parts = match (pattern, evaluated.len()) {
            (BlockPattern::Write, 0) => {
                let text = tables.program.text();
                let quoted = block.place(block.target);
                let word = if quoted.is_empty() { "" } else { inside_quotes(quoted, text).of(text) };
                vec![values.atom(Element::Word(word.into()))]
            }
            (BlockPattern::Write, 2..) => vec![values.list(&evaluated)],
            _ => defined.into_iter().chain(evaluated).collect(),
        };
        BlockParts { pattern, parts, label: index as Value }
    }

    /// The index of the first rule that matches, and what its names stand for.
    pub fn first_match(&self, rules: &[Rule]) -> Option<(usize, Binding)> {
        let index = rules.iter().position(|rule| match rule.pattern {
            BlockPattern::Any => true,
            BlockPattern::Condition if matches!(self.pattern, BlockPattern::Assert | BlockPattern::Assume) => true,
            pattern => pattern == self.pattern,
        })?;
        let part = |slot: usize| self.parts.get(slot).filter(|_| slot + 1 < rules[index].names);
        Some((index, std::array::from_fn(|slot| part(slot).copied().unwrap_or(self.label))))
    }
}

pub fn literals(rules: &Rules, values: &mut Values, tables: &Tables) -> Result<Vec<Value>, Problem> {
    let (program, mut blocks) = (tables.program, None);
    let mut resolved = Vec::new();
    for literal in &rules.literals {
        resolved.push(match literal {
            Literal::Unknown => values.atom(Element::Unknown),
            Literal::Word(word) => {
                values.atom(program.find_variable(word).map_or_else(|| Element::Word(word.clone()), Element::Variable))
            }
            Literal::Number(number) => {
                let written = program.terms().find(&Term::Number(number.clone())).and_then(|term| values.of_term(term));
                written.unwrap_or_else(|| values.atom(Element::Word(number.to_string().into())))
            }
            Literal::Label(label, span) => {
                let labels = || program.graph().blocks.iter().zip(0..).map(|(block, value)| (block.label, value));
                let blocks: &mut FxHashMap<_, Value> = blocks.get_or_insert_with(|| labels().collect());
                let message = || format!("no block has the label {label}; for a mere mark, write `\"{label}\"`");
                *blocks.get(label).ok_or_else(|| Problem::syntax(*span, message()))?
            }
        });
    }
    Ok(resolved)
}
