//! The analyses, written straight from the textbook's equations with ordinary sets.
//!
//! It works on the generator's tree, and shares no code with the parser, the flow graph, the arithmetic
//! or the analyses. Facts are strings, in which expressions have all their parentheses.

use std::collections::{BTreeMap, BTreeSet};

use dashu_int::IBig;
use dashu_int::ops::{BitTest, UnsignedAbs};

use crate::analysis::LiveAtExit;
use crate::settings::{AnalysisName, TableOptions, Unassigned};
use crate::testing::generate::{Expr, Statement};

pub type Set = BTreeSet<String>;

/// Blocks are numbered in text order from 0, and labelled from 1.
#[derive(Default)]
pub struct Naive<'a> {
    /// What each assigns, and what it evaluates.
    blocks: Vec<(Option<&'a str>, Option<&'a Expr>)>,
    flow: Vec<(usize, usize)>,
    finals: Vec<usize>,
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
        naive.finals = naive.link(program, Vec::new());
        naive
    }

    /// The entry and the exit of each block.
    pub fn table(&self, name: AnalysisName, options: &TableOptions) -> Vec<[Set; 2]> {
        match name {
            AnalysisName::Ae => self.expressions(options, true),
            AnalysisName::Vb => self.expressions(options, false),
            AnalysisName::Rd => self.definitions(),
            AnalysisName::Lv => self.live(&options.live_at_exit),
            AnalysisName::Copies => self.copies(),
            AnalysisName::Cp => self.flat_constants(options.unassigned == Unassigned::Undef),
        }
    }

    fn link(&mut self, statements: &'a [Statement], mut ends: Vec<usize>) -> Vec<usize> {
        for statement in statements {
            let block = self.blocks.len();
            self.flow.extend(ends.iter().map(|end| (*end, block)));
            self.blocks.push(match statement {
                Statement::Assign(variable, value) => (Some(*variable), Some(value)),
                Statement::Read(variable) => (Some(*variable), None),
                Statement::Write(value) | Statement::If(value, ..) | Statement::While(value, _) => (None, Some(value)),
                Statement::Skip => (None, None),
                other => panic!("{other:?} is beyond the textbook"),
            });
            ends = vec![block];
            if let Statement::If(_, then, otherwise) = statement {
                ends = self.link(then, vec![block]);
                ends.extend(self.link(otherwise.as_deref().unwrap_or_default(), vec![block]));
            } else if let Statement::While(_, body) = statement {
                let last = self.link(body, vec![block]);
                self.flow.extend(last.into_iter().map(|end| (end, block)));
            }
        }
        ends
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
                _ if literal(part).is_some() => false,
                Expr::Element(..) => true,
                Expr::Prefix(operator, _) | Expr::Infix(_, operator, _) => {
                    options.conditions || "+-*/%".contains(operator)
                }
                Expr::Atom(_) => false,
            };
            self.blocks[block].1.map(parts).unwrap_or_default().into_iter().filter(is_tracked)
        };
        let mut first_written = BTreeMap::new();
        for part in (0..self.blocks.len()).flat_map(tracked) {
            first_written.entry(print(part, options.commutative)).or_insert((print(part, false), variables(part)));
        }
        let all = first_written.values().map(|(text, _)| text.clone()).collect();
        self.kill_gen(forward, Some(all), Set::new(), |block| {
            let is_killed = |uses: &Set| self.blocks[block].0.is_some_and(|variable| uses.contains(variable));
            let killed = first_written.values().filter(|(_, uses)| is_killed(uses));
            let evaluated = tracked(block).map(|part| &first_written[&print(part, options.commutative)]);
            let generated = evaluated.filter(|(_, uses)| !(forward && is_killed(uses)));
            [killed.map(|(text, _)| text.clone()).collect(), generated.map(|(text, _)| text.clone()).collect()]
        })
    }

    fn definitions(&self) -> Vec<[Set; 2]> {
        let boundary = self.variables().iter().map(|variable| format!("({variable},?)")).collect();
        self.kill_gen(true, None, boundary, |block| {
            let Some(variable) = self.blocks[block].0 else { return Default::default() };
            let sites = (0..self.blocks.len()).filter(|other| self.blocks[*other].0 == Some(variable));
            let killed = sites.map(|site| format!("({variable},{})", site + 1)).chain([format!("({variable},?)")]);
            [killed.collect(), Set::from([format!("({variable},{})", block + 1)])]
        })
    }

    fn live(&self, at_exit: &LiveAtExit) -> Vec<[Set; 2]> {
        let boundary = match at_exit {
            LiveAtExit::All => self.variables(),
            LiveAtExit::Named(names) => &self.variables() & &names.iter().cloned().collect(),
            _ => Set::new(),
        };
        self.kill_gen(false, None, boundary, |block| {
            let (assigned, evaluated) = self.blocks[block];
            [assigned.into_iter().map(String::from).collect(), evaluated.map(variables).unwrap_or_default()]
        })
    }

    fn copies(&self) -> Vec<[Set; 2]> {
        let copy = |block: usize| match self.blocks[block] {
            (Some(copy), Some(value @ Expr::Atom(original))) if literal(value).is_none() && copy != original => {
                Some([copy, original.as_str()])
            }
            _ => None,
        };
        let text = |[copy, original]: [&str; 2]| format!("({copy},{original})");
        let all: Vec<_> = (0..self.blocks.len()).filter_map(copy).collect();
        self.kill_gen(true, Some(all.iter().copied().map(text).collect()), Set::new(), |block| {
            let killed =
                all.iter().filter(|pair| self.blocks[block].0.is_some_and(|variable| pair.contains(&variable)));
            [killed.copied().map(text).collect(), copy(block).into_iter().map(text).collect()]
        })
    }

    fn flat_constants(&self, starts_undefined: bool) -> Vec<[Set; 2]> {
        type State = Option<BTreeMap<String, Flat>>;
        let start = if starts_undefined { Flat::Undefined } else { Flat::Unknown };
        let boundary = self.variables().into_iter().map(|variable| (variable, start.clone())).collect();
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
            if let (Some(variable), value) = self.blocks[block] {
                state.insert(variable.to_owned(), value.map_or(Flat::Unknown, |value| evaluate(value, &state)));
            }
            Some(state)
        };
        let fact = |(variable, value)| match value {
            Flat::Undefined => Some(format!("{variable}=UNDEF")),
            Flat::Constant(number) => Some(format!("{variable}={number}")),
            Flat::Unknown => None,
        };
        let table = self.solve(true, [None, Some(boundary)], join, transfer);
        table.into_iter().map(|row| row.map(|state| state.unwrap().into_iter().filter_map(fact).collect())).collect()
    }

    fn variables(&self) -> Set {
        let read = self.blocks.iter().filter_map(|(_, evaluated)| *evaluated).flat_map(variables);
        read.chain(self.blocks.iter().filter_map(|(assigned, _)| assigned.map(String::from))).collect()
    }
}

fn evaluate(expression: &Expr, state: &BTreeMap<String, Flat>) -> Flat {
    let (left, operator, right) = match (literal(expression), expression) {
        (Some(number), _) => return Flat::Constant(number.into()),
        (_, Expr::Atom(variable)) => return state[variable].clone(),
        (_, Expr::Element(..)) => panic!("arrays are beyond the textbook"),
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
        Expr::Atom(text) if literal(part).is_none() && text != "true" && text != "false" => Some(text.clone()),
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
