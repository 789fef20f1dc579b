//! The analyses, written straight from the textbook's equations with ordinary sets.
//!
//! It works on the generator's tree, and shares no code with the parser, the flow graph, the arithmetic
//! or the analyses. Facts are strings, in which expressions have all their parentheses.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::settings::{DefinitionsAtStart, LiveAtExit, TableOptions, Unassigned};
use crate::testing::generate::{Expr, Statement};

pub type Set = BTreeSet<String>;

/// Blocks are numbered in text order from 0, and labelled from 1.
#[derive(Default)]
pub struct Naive<'a> {
    blocks: Vec<Block<'a>>,
    flow: Vec<(usize, usize)>,
    finals: Vec<usize>,
    /// Each jump with its target, and each target with the block after it.
    gotos: Vec<(usize, usize)>,
    targets: BTreeMap<usize, usize>,
    /// The blocks that break out of each loop around the statement, and those that continue it.
    loops: Vec<[Vec<usize>; 2]>,
}

#[derive(Default)]
struct Block<'a> {
    defined: Option<&'a str>,
    /// It defines all of its variable.
    overwrites: bool,
    is_assignment: bool,
    evaluated: Vec<&'a Expr>,
}

/// What leads to whichever block comes next.
#[derive(Clone, Copy)]
enum Loose {
    Edge(usize),
    Target(usize),
}

#[derive(Clone, PartialEq)]
enum Flat {
    Undefined,
    Constant(IBig),
    Unknown,
}

impl<'a> Naive<'a> {
    pub fn new(program: &'a [Statement]) -> Naive<'a> {
        let mut naive = Naive::default();
        let ends = naive.link(program, Vec::new());
        naive
            .finals
            .extend(ends.into_iter().filter_map(|end| if let Loose::Edge(block) = end { Some(block) } else { None }));
        for (jump, target) in naive.gotos.clone() {
            match naive.targets.get(&target) {
                Some(block) => naive.flow.push((jump, *block)),
                None => naive.finals.push(jump),
            }
        }
        naive
    }

    /// The entry and the exit of each block.
    pub fn table(&self, name: &str, options: &TableOptions) -> Vec<[Set; 2]> {
        match name {
            "ae" => self.expressions(options, true),
            "vb" => self.expressions(options, false),
            "rd" => self.definitions(options.definitions_at_start),
            "lv" => self.live(&options.live_at_exit, false),
            "slv" => self.live(&options.live_at_exit, true),
            "copies" => self.copies(),
            "dom" => self.dominators(),
            _ => self.flat_constants(options.unassigned == Unassigned::Undef),
        }
    }

    fn link(&mut self, statements: &'a [Statement], mut ends: Vec<Loose>) -> Vec<Loose> {
        for statement in statements {
            ends = self.link_one(statement, ends);
        }
        ends
    }

    fn link_one(&mut self, statement: &'a Statement, mut ends: Vec<Loose>) -> Vec<Loose> {
        use Statement::*;
        let defining = |variable, overwrites, is_assignment, evaluated| Block {
            defined: Some(variable),
            overwrites,
            is_assignment,
            evaluated,
        };
        let evaluating = |evaluated| Block { evaluated, ..Block::default() };
        let block = self.blocks.len();
        let own = match statement {
            DeclareArray(..) | Declare(_) => return ends,
            Target(target) => return [ends, vec![Loose::Target(*target)]].concat(),
            Repeat(body, test) => {
                let start = usize::MAX - self.gotos.len();
                self.gotos.push((0, start));
                let (back_edge, [breaks, continues]) =
                    (self.gotos.len() - 1, self.loop_body(body, &mut ends, Loose::Target(start)));
                self.gotos[back_edge].0 = self.blocks.len();
                self.connect([ends, continues].concat(), self.blocks.len());
                self.blocks.push(evaluating(vec![test]));
                return [vec![Loose::Edge(self.blocks.len() - 1)], breaks].concat();
            }
            Assign(variable, value) => defining(*variable, true, true, vec![value]),
            AssignElement(array, index, value) => defining(*array, false, true, vec![index, value]),
            Read(variable) => defining(*variable, true, false, vec![]),
            ReadElement(array, index) => defining(*array, false, false, vec![index]),
            Write(value)
            | If(value, ..)
            | While(value, _)
            | Assert(value)
            | Assume(value)
            | Branch(value, _)
            | Return(value) => evaluating(vec![value]),
            WriteSeveral(values) => evaluating(values.iter().collect()),
            Skip | Goto(_) | Break | Continue | Halt => Block::default(),
            Procedure(_) | Call(_) => panic!("procedures are compared with the inlined program"),
        };
        self.connect(ends, block);
        self.blocks.push(own);
        let onwards = vec![Loose::Edge(block)];
        match statement {
            If(_, then, otherwise) => {
                return [
                    self.link(then, onwards.clone()),
                    self.link(otherwise.as_deref().unwrap_or_default(), onwards),
                ]
                .concat();
            }
            While(_, body) => {
                let mut ends = Vec::new();
                let [breaks, continues] = self.loop_body(body, &mut ends, Loose::Edge(block));
                self.connect([ends, continues].concat(), block);
                return [onwards, breaks].concat();
            }
            Branch(_, target) => {
                self.gotos.push((block, *target));
                return onwards;
            }
            Goto(target) => self.gotos.push((block, *target)),
            Break | Continue => self.loops.last_mut().unwrap()[usize::from(matches!(statement, Continue))].push(block),
            Halt | Return(_) => self.finals.push(block),
            _ => return onwards,
        }
        Vec::new()
    }

    fn loop_body(&mut self, body: &'a [Statement], ends: &mut Vec<Loose>, first: Loose) -> [Vec<Loose>; 2] {
        self.loops.push(Default::default());
        *ends = self.link(body, [ends.clone(), vec![first]].concat());
        self.loops.pop().unwrap().map(|blocks| blocks.into_iter().map(Loose::Edge).collect())
    }

    fn connect(&mut self, ends: Vec<Loose>, block: usize) {
        for end in ends {
            match end {
                Loose::Edge(from) => self.flow.push((from, block)),
                Loose::Target(target) => drop(self.targets.insert(target, block)),
            }
        }
    }

    fn solve<T: Clone + PartialEq>(
        &self,
        forward: bool,
        [start, boundary]: [T; 2],
        join: impl Fn(&T, &T) -> T,
        transfer: impl Fn(usize, &T) -> T,
    ) -> Vec<[T; 2]> {
        let (incoming, outgoing) = if forward { (0, 1) } else { (1, 0) };
        let mut table = vec![[start.clone(), start.clone()]; self.blocks.len()];
        loop {
            let before = table.clone();
            for count in 0..table.len() {
                let block = if forward { count } else { table.len() - 1 - count };
                let is_extremal = if forward { block == 0 } else { self.finals.contains(&block) };
                let mut state = if is_extremal { boundary.clone() } else { start.clone() };
                for (from, to) in self.flow.iter().map(|&(from, to)| if forward { (from, to) } else { (to, from) }) {
                    if to == block {
                        state = join(&state, &table[from][outgoing]);
                    }
                }
                table[block][outgoing] = transfer(block, &state);
                table[block][incoming] = state;
            }
            if table == before {
                return table;
            }
        }
    }

    /// A must analysis starts from `all`, a may analysis from nothing.
    fn kill_gen(
        &self,
        forward: bool,
        all: Option<Set>,
        boundary: Set,
        effect: impl Fn(usize) -> [Set; 2],
    ) -> Vec<[Set; 2]> {
        let effects: Vec<_> = (0..self.blocks.len()).map(effect).collect();
        let must = all.is_some();
        let join = |left: &Set, right: &Set| if must { left & right } else { left | right };
        let transfer = |block: usize, facts: &Set| &(facts - &effects[block][0]) | &effects[block][1];
        self.solve(forward, [all.unwrap_or_default(), boundary], join, transfer)
    }

    fn expressions(&self, options: &TableOptions, forward: bool) -> Vec<[Set; 2]> {
        let tracked = |block: usize| {
            let is_tracked = |part: &&Expr| match part {
                _ if literal(part).is_some() || print(part, false).contains('?') => false,
                Expr::Element(..) => true,
                Expr::Prefix(operator, _) | Expr::Infix(_, operator, _) => {
                    options.conditions || "+-*/%".contains(operator)
                }
                Expr::Atom(_) => false,
            };
            self.blocks[block].evaluated.iter().copied().flat_map(parts).filter(is_tracked)
        };
        let mut first_written = BTreeMap::new();
        for part in (0..self.blocks.len()).flat_map(tracked) {
            first_written.entry(print(part, options.commutative)).or_insert((print(part, false), variables(part)));
        }
        let all = first_written.values().map(|(text, _)| text.clone()).collect();
        self.kill_gen(forward, Some(all), Set::new(), |block| {
            let is_killed = |uses: &Set| self.blocks[block].defined.is_some_and(|variable| uses.contains(variable));
            let killed = first_written.values().filter(|(_, uses)| is_killed(uses));
            let evaluated = tracked(block).map(|part| &first_written[&print(part, options.commutative)]);
            let generated = evaluated.filter(|(_, uses)| !(forward && is_killed(uses)));
            [killed.map(|(text, _)| text.clone()).collect(), generated.map(|(text, _)| text.clone()).collect()]
        })
    }

    fn definitions(&self, at_start: DefinitionsAtStart) -> Vec<[Set; 2]> {
        let unassigned = self.variables().into_iter().filter(|_| at_start == DefinitionsAtStart::All);
        self.kill_gen(true, None, unassigned.map(|variable| format!("({variable},?)")).collect(), |block| {
            let Some(variable) = self.blocks[block].defined else { return Default::default() };
            let sites = (0..self.blocks.len()).filter(|other| self.blocks[*other].defined == Some(variable));
            let killed = sites.map(|site| format!("({variable},{})", site + 1)).chain([format!("({variable},?)")]);
            [
                killed.filter(|_| self.blocks[block].overwrites).collect(),
                Set::from([format!("({variable},{})", block + 1)]),
            ]
        })
    }

    fn live(&self, at_exit: &LiveAtExit, strongly: bool) -> Vec<[Set; 2]> {
        let boundary = match at_exit {
            LiveAtExit::All => self.variables(),
            LiveAtExit::Named(names) => &self.variables() & &names.iter().cloned().collect(),
            _ => Set::new(),
        };
        let transfer = |block: usize, live: &Set| {
            let (Block { defined, overwrites, is_assignment, evaluated }, mut live) =
                (&self.blocks[block], live.clone());
            if !(strongly && *is_assignment) || live.contains(defined.unwrap()) {
                live.retain(|variable| !overwrites || Some(variable.as_str()) != *defined);
                live.extend(evaluated.iter().copied().flat_map(variables));
            }
            live
        };
        self.solve(false, [Set::new(), boundary], |left, right| left | right, transfer)
    }

    fn dominators(&self) -> Vec<[Set; 2]> {
        let all = (1..=self.blocks.len()).map(|label| label.to_string()).collect();
        self.kill_gen(true, Some(all), Set::new(), |block| [Set::new(), Set::from([(block + 1).to_string()])])
    }

    fn copies(&self) -> Vec<[Set; 2]> {
        let copy = |block: usize| match (
            self.blocks[block].defined.filter(|_| self.blocks[block].overwrites),
            &self.blocks[block].evaluated[..],
        ) {
            (Some(copy), [value @ Expr::Atom(original)]) if !variables(value).is_empty() && copy != original => {
                Some([copy, original.as_str()])
            }
            _ => None,
        };
        let text = |[copy, original]: [&str; 2]| format!("({copy},{original})");
        let all: Vec<_> = (0..self.blocks.len()).filter_map(copy).collect();
        self.kill_gen(true, Some(all.iter().copied().map(text).collect()), Set::new(), |block| {
            let killed =
                all.iter().filter(|pair| self.blocks[block].defined.is_some_and(|variable| pair.contains(&variable)));
            [killed.copied().map(text).collect(), copy(block).into_iter().map(text).collect()]
        })
    }

    fn flat_constants(&self, starts_undefined: bool) -> Vec<[Set; 2]> {
        type State = Option<BTreeMap<String, Flat>>;
        let start =
            |name: &str| if starts_undefined && !["A", "B"].contains(&name) { Flat::Undefined } else { Flat::Unknown };
        let boundary = self.variables().into_iter().map(|variable| (variable.clone(), start(&variable))).collect();
        let meet = |left: &Flat, right: &Flat| match (left, right) {
            (Flat::Undefined, other) | (other, Flat::Undefined) => other.clone(),
            _ if left == right => left.clone(),
            _ => Flat::Unknown,
        };
        let join = |left: &State, right: &State| match (left, right) {
            (Some(left), Some(right)) => {
                Some(left.iter().map(|(x, value)| (x.clone(), meet(value, &right[x]))).collect())
            }
            (None, other) | (other, None) => other.clone(),
        };
        let transfer = |block: usize, state: &State| {
            let mut state = state.clone()?;
            if let Block { defined: Some(variable), overwrites: true, evaluated, .. } = &self.blocks[block] {
                state.insert(
                    variable.to_string(),
                    evaluated.first().map_or(Flat::Unknown, |value| evaluate(value, &state)),
                );
            }
            Some(state)
        };
        let fact = |(variable, value)| match value {
            Flat::Undefined => Some(format!("{variable}=UNDEF")),
            Flat::Constant(number) => Some(format!("{variable}={number}")),
            Flat::Unknown => None,
        };
        let table = self.solve(true, [None, Some(boundary)], join, transfer);
        table
            .into_iter()
            .map(|row| row.map(|state| state.unwrap_or_default().into_iter().filter_map(fact).collect()))
            .collect()
    }

    fn variables(&self) -> Set {
        let read = self.blocks.iter().flat_map(|block| &block.evaluated).copied().flat_map(variables);
        read.chain(self.blocks.iter().filter_map(|block| block.defined.map(String::from))).collect()
    }
}

fn evaluate(expression: &Expr, state: &BTreeMap<String, Flat>) -> Flat {
    let (left, operator, right) = match (literal(expression), expression) {
        (Some(number), _) => return Flat::Constant(number.into()),
        (_, Expr::Atom(variable)) => return state.get(variable).cloned().unwrap_or(Flat::Unknown),
        (_, Expr::Element(..)) => return Flat::Unknown,
        (_, Expr::Prefix(_, operand)) => (Flat::Constant(IBig::ZERO), "-", evaluate(operand, state)),
        (_, Expr::Infix(left, operator, right)) => (evaluate(left, state), *operator, evaluate(right, state)),
    };
    let result = match (left, right) {
        (Flat::Unknown, _) | (_, Flat::Unknown) => return Flat::Unknown,
        (Flat::Undefined, _) | (_, Flat::Undefined) => return Flat::Undefined,
        (Flat::Constant(left), Flat::Constant(right)) => match operator {
            "+" => left + right,
            "-" => left - right,
            "*" => left * right,
            _ if right == IBig::ZERO => return Flat::Unknown,
            "/" => left / right,
            _ => left % right,
        },
    };
    if (&result).unsigned_abs().bit_len() > 4096 { Flat::Unknown } else { Flat::Constant(result) }
}

/// A minus sign before digits belongs to the number.
fn literal(expression: &Expr) -> Option<i64> {
    match expression {
        Expr::Atom(text) => text.parse().ok(),
        Expr::Prefix("-", operand) if matches!(**operand, Expr::Atom(_)) => {
            literal(operand).filter(|n| *n >= 0).map(|n| -n)
        }
        _ => None,
    }
}

/// In the order of evaluation.
fn parts(expression: &Expr) -> Vec<&Expr> {
    match expression {
        Expr::Atom(_) => vec![expression],
        Expr::Prefix(_, operand) | Expr::Element(_, operand) => [parts(operand), vec![expression]].concat(),
        Expr::Infix(left, _, right) => [parts(left), parts(right), vec![expression]].concat(),
    }
}

fn variables(expression: &Expr) -> Set {
    let name = |part: &Expr| match part {
        Expr::Atom(text) if literal(part).is_none() && !["true", "false", "?"].contains(&text.as_str()) => {
            Some(text.clone())
        }
        Expr::Element(array, _) => Some(array.to_string()),
        _ => None,
    };
    parts(expression).into_iter().filter_map(name).collect()
}

fn print(expression: &Expr, sorts_operands: bool) -> String {
    match (literal(expression), expression) {
        (Some(number), _) => number.to_string(),
        (_, Expr::Atom(text)) => text.clone(),
        (_, Expr::Element(array, index)) => format!("{array}[{}]", print(index, sorts_operands)),
        (_, Expr::Prefix(operator, operand)) => format!("({operator} {})", print(operand, sorts_operands)),
        (_, Expr::Infix(left, operator, right)) => {
            let mut operands = [left, right].map(|operand| print(operand, sorts_operands));
            if sorts_operands && ["+", "*"].contains(operator) {
                operands.sort();
            }
            format!("({} {operator} {})", operands[0], operands[1])
        }
    }
}
