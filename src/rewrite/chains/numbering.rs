//! Value numbering: two expressions get the same number only if they have the same value, whatever their names.
//!
//! One walk is enough, since a loop gives a new number to every variable that it assigns. A number
//! that comes from a block stands for the value of that block's latest run.
//!
//! With jumps or calls, each extended basic block is numbered on its own: all starts anew where paths meet.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use crate::collections::{Id, IdMap, Unmatched, define_id};
use crate::flow::{Statement, StatementKind};
use crate::program::Program;
use crate::rewrite::{Occurrence, flow};
use crate::syntax::{Action, Operator, Term, TermId, Variable};

define_id!(Value);

/// What makes a value. Equal origins get one number.
#[derive(PartialEq, Eq, Hash)]
enum Origin {
    Literal(TermId),
    /// What a variable has before this block, at which the numbering starts.
    Start(usize, Variable),
    /// What this block gives a variable from the input, or what the variable has at this loop's test.
    Unknown(usize, Variable),
    /// A `?`.
    Input(usize, usize),
    /// One of two, as the test in this block decides.
    Either(usize, Value, Value),
    Negation(Value),
    Element(Value, Value),
    Operation(Operator, Value, Value),
}

/// A variable that is not listed still has the value that it had before the block `start`.
#[derive(Clone, Default)]
struct Variables {
    start: usize,
    values: IdMap<Variable, Value>,
}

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
        if program.is_structured() {
            let mut variables = Variables::default();
            for variable in program.variables() {
                numbering.assign(&mut variables, variable, numbering.number(Origin::Start(0, variable)));
            }
            numbering.body(0, &mut variables);
        } else {
            numbering.extended_basic_blocks();
        }
        numbering
    }

    pub fn value(&self, at: Occurrence) -> Value {
        self.blocks[at.block].1[at.node]
    }

    /// A variable that has a value before a block. It misses one that got the value at the end of an `if`.
    pub fn holder(&self, value: Value, block: usize) -> Option<Variable> {
        let mut holders = self.holders.get(&value)?.iter().copied();
        holders.find(|holder| {
            self.value_of(*holder, &self.blocks[block].0) == value && flow::can_name(self.program, *holder, block)
        })
    }

    fn extended_basic_blocks(&mut self) {
        let graph = self.program.graph();
        let mut after: Vec<Variables> = Vec::with_capacity(graph.blocks.len());
        for block in 0..graph.blocks.len() {
            let mut variables = match graph.edges_to(block) {
                [only] if only.from < block && !graph.is_interprocedural(only.from) && graph.init() != Some(block) => {
                    after[only.from].clone()
                }
                _ => Variables { start: block, values: IdMap::default() },
            };
            self.block(block, &mut variables);
            after.push(variables);
        }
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
                for (body, branch) in statement.bodies.iter().zip(&mut branches) {
                    self.body(*body, branch);
                }
                let either =
                    |then: &Value, otherwise: &Value| Some(self.number(Origin::Either(first, *then, *otherwise)));
                variables.values = branches[0].values.merge(&branches[1].values, Unmatched::Keep, either);
            }
            StatementKind::While => {
                for def in self.program.graph().blocks[statement.blocks.clone()].iter().flat_map(|block| block.defs()) {
                    self.assign(variables, def.variable, self.number(Origin::Unknown(first, def.variable)));
                }
                self.block(first, variables);
                self.body(statement.bodies[0], &mut variables.clone());
            }
            StatementKind::Repeat | StatementKind::Procedure => unreachable!("the program is structured"),
        }
    }

    fn block(&mut self, index: usize, variables: &mut Variables) {
        let (block, terms) = (&self.program.graph().blocks[index], self.program.terms());
        let mut values: Vec<Value> = Vec::with_capacity(block.nodes.len());
        for (node, term) in block.nodes.iter().map(|node| node.term).enumerate() {
            let operands = |right: TermId| [values[node - 1 - terms.size(right)], values[node - 1]];
            let value = match terms[term] {
                Term::Variable(variable) => self.read(variable, variables),
                Term::Number(_) | Term::Truth(_) => self.number(Origin::Literal(term)),
                Term::Arbitrary => self.number(Origin::Input(index, node)),
                Term::Negate(_) | Term::Not(_) => self.number(Origin::Negation(values[node - 1])),
                Term::Element(_, position) => {
                    let [array, position] = operands(position);
                    self.number(Origin::Element(array, position))
                }
                Term::Binary(operator, _, right) => {
                    let mut operands = operands(right);
                    if matches!(operator, Operator::Arithmetic(operator) if operator.commutes()) {
                        operands.sort();
                    }
                    self.number(Origin::Operation(operator, operands[0], operands[1]))
                }
            };
            values.push(value);
        }
        let assigned = values.last().copied().filter(|_| matches!(block.action, Action::Assign(_)));
        self.blocks.push((variables.clone(), values));
        for def in block.defs() {
            let value = assigned.unwrap_or_else(|| self.number(Origin::Unknown(index, def.variable)));
            self.assign(variables, def.variable, value);
        }
    }

    fn read(&mut self, variable: Variable, variables: &Variables) -> Value {
        let value = self.value_of(variable, variables);
        if variables.values.get(variable).is_none() {
            self.holders.entry(value).or_insert_with(|| vec![variable]);
        }
        value
    }

    fn value_of(&self, variable: Variable, variables: &Variables) -> Value {
        variables.values.get(variable).copied().unwrap_or_else(|| self.number(Origin::Start(variables.start, variable)))
    }

    fn assign(&mut self, variables: &mut Variables, variable: Variable, value: Value) {
        variables.values.insert(variable, value);
        self.holders.entry(value).or_default().push(variable);
    }

    fn number(&self, origin: Origin) -> Value {
        let mut numbers = self.numbers.borrow_mut();
        let next = Value::from_number(numbers.len() as u32);
        *numbers.entry(origin).or_insert(next)
    }
}
