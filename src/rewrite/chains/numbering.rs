//! Value numbering: two expressions get the same number only if they have the same value, whatever their names.
//!
//! One walk is enough, since a loop gives a new number to every variable that it assigns. A number
//! that comes from a block stands for the value of that block's latest run.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::collections::{Id, IdMap, Unmatched, define_id};
use crate::flow::{Statement, StatementKind};
use crate::program::Program;
use crate::rewrite::Occurrence;
use crate::syntax::{Action, Operator, Term, TermId, Variable};

define_id!(Value);

/// What makes a value. Equal origins get one number.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    /// A literal, or a variable at the start of the program.
    Start(TermId),
    /// What a `read` stores, or what a variable has at a loop's test.
    Unknown(usize, Variable),
    /// One of two, as the test in this block decides.
    Either(usize, Value, Value),
    Negation(Value),
    Operation(Operator, Value, Value),
}

type Variables = IdMap<Variable, Value>;

pub struct Numbering<'a> {
    program: &'a Program,
    numbers: RefCell<FxHashMap<Origin, Value>>,
    /// For each block, the variables before it and the value of each of its nodes.
    blocks: Vec<(Variables, Vec<Value>)>,
    /// The variables that have a value at some time, the earliest first.
    holders: FxHashMap<Value, Vec<Variable>>,
}

impl<'a> Numbering<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut numbering =
            Numbering { program, numbers: RefCell::default(), blocks: Vec::new(), holders: FxHashMap::default() };
        let mut variables = Variables::default();
        for variable in program.variables() {
            numbering.assign(
                &mut variables,
                variable,
                numbering.number(Origin::Start(program.terms().term_of(variable))),
            );
        }
        numbering.body(0, &mut variables);
        numbering
    }

    pub fn value(&self, at: Occurrence) -> Value {
        self.blocks[at.block].1[at.node]
    }

    /// A variable that has a value before a block. It misses one that got the value at the end of an `if`.
    pub fn holder(&self, value: Value, block: usize) -> Option<Variable> {
        let variables = &self.blocks[block].0;
        self.holders.get(&value)?.iter().copied().find(|holder| variables.get(*holder) == Some(&value))
    }

    fn body(&mut self, body: usize, variables: &mut Variables) {
        let outline = self.program.outline();
        for statement in &outline.bodies[body].statements {
            self.statement(&outline.statements[*statement], variables);
        }
    }

    fn statement(&mut self, statement: &Statement, variables: &mut Variables) {
        let first = statement.blocks.start;
        match statement.kind {
            StatementKind::Blockless => {}
            StatementKind::Simple => self.block(first, variables),
            StatementKind::Group => self.body(statement.bodies[0], variables),
            StatementKind::If => {
                self.block(first, variables);
                let mut branches = [variables.clone(), variables.clone()];
                statement.bodies.iter().zip(&mut branches).for_each(|(body, branch)| self.body(*body, branch));
                let either =
                    |then: &Value, otherwise: &Value| Some(self.number(Origin::Either(first, *then, *otherwise)));
                *variables = branches[0].merge(&branches[1], Unmatched::Keep, either);
            }
            StatementKind::While | StatementKind::Repeat | StatementKind::Procedure => {
                let blocks = &self.program.graph().blocks[statement.blocks.clone()];
                for assigned in blocks.iter().filter_map(|block| block.assigned()) {
                    self.assign(variables, assigned, self.number(Origin::Unknown(first, assigned)));
                }
                self.block(first, variables);
                self.body(statement.bodies[0], &mut variables.clone());
            }
        }
    }

    fn block(&mut self, index: usize, variables: &mut Variables) {
        let (block, terms) = (&self.program.graph().blocks[index], self.program.terms());
        let mut values: Vec<Value> = Vec::with_capacity(block.nodes.len());
        for (node, term) in block.nodes.iter().map(|node| node.term).enumerate() {
            let value = match terms[term] {
                Term::Variable(variable) => {
                    variables.get(variable).copied().unwrap_or_else(|| self.number(Origin::Start(term)))
                }
                Term::Number(_) | Term::Truth(_) | Term::Arbitrary | Term::Element(..) => {
                    self.number(Origin::Start(term))
                }
                Term::Negate(_) | Term::Not(_) => self.number(Origin::Negation(values[node - 1])),
                Term::Binary(operator, _, right) => {
                    let mut operands = [values[node - 1 - terms.size(right)], values[node - 1]];
                    if matches!(operator, Operator::Arithmetic(operator) if operator.commutes()) {
                        operands.sort();
                    }
                    self.number(Origin::Operation(operator, operands[0], operands[1]))
                }
            };
            values.push(value);
        }
        let whole = values.last().copied();
        self.blocks.push((variables.clone(), values));
        match (block.action, whole) {
            (Action::Assign(variable), Some(value)) => self.assign(variables, variable, value),
            (Action::Read(variable), _) => {
                self.assign(variables, variable, self.number(Origin::Unknown(index, variable)))
            }
            _ => {}
        }
    }

    fn assign(&mut self, variables: &mut Variables, variable: Variable, value: Value) {
        variables.insert(variable, value);
        self.holders.entry(value).or_default().push(variable);
    }

    fn number(&self, origin: Origin) -> Value {
        let mut numbers = self.numbers.borrow_mut();
        let next = Value::from_number(numbers.len() as u32);
        *numbers.entry(origin).or_insert(next)
    }
}
