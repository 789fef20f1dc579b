//! Writes a random program in the textbook's style. Few variables and expressions keep coming back, so that facts
//! are killed and generated again.

use super::numbers::Numbers;
use super::skeleton::{Place, Skeleton};
use crate::framework::{Notation, Shape};

const VARIABLES: [&str; 8] = ["a", "b", "x", "y", "c", "z", "d", "w"];
/// Nothing assigns it, so a test on it can go both ways.
const INPUT: &str = "n";

/// What gives the analyses something to find.
#[derive(Default)]
pub struct Taste {
    /// The more often a kind is listed, the likelier it is.
    statements: Vec<Statement>,
    /// Constants at the start, and small numbers in expressions.
    likes_numbers: bool,
    /// A `write` at the end, which makes something live.
    likes_output: bool,
    /// A jump into a loop. Without one, dominators are right after one pass.
    likes_jumps: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Statement {
    Compute,
    Constant,
    Copy,
    Update,
    Read,
    Write,
}

impl Taste {
    pub fn add(&mut self, notation: Notation) {
        use Statement::*;
        self.statements.extend(match notation {
            Notation::Set(Shape::Expression) => &[Compute, Compute, Compute, Compute, Compute, Update][..],
            Notation::Set(Shape::Copy) => &[Copy, Copy, Copy, Copy, Copy, Compute],
            Notation::Set(Shape::Variable | Shape::Definition | Shape::Label) => {
                &[Compute, Compute, Compute, Constant, Copy, Update]
            }
            Notation::Set(Shape::Any) => &[Compute, Compute, Compute, Constant, Copy, Read, Read, Write],
            Notation::Values { .. } => &[Compute, Compute, Compute, Constant, Constant, Update],
        });
        self.likes_numbers |= matches!(notation, Notation::Values { .. });
        self.likes_output |= matches!(notation, Notation::Set(Shape::Variable));
        self.likes_jumps |= matches!(notation, Notation::Set(Shape::Label));
    }
}

pub fn draft(blocks: usize, taste: &Taste, numbers: &mut Numbers) -> String {
    let has_jump = taste.likes_jumps && blocks > 5;
    let has_output = taste.likes_output && blocks - usize::from(has_jump) > 5;
    let skeleton = Skeleton::new(blocks - usize::from(has_jump) - usize::from(has_output), numbers);
    let variables = &VARIABLES[..(3 + blocks / 7).clamp(4, VARIABLES.len())];
    let mut writer = Writer {
        skeleton: &skeleton,
        taste,
        numbers,
        variables,
        expressions: Vec::new(),
        assigned: Vec::new(),
        last_label: usize::from(has_jump),
        end_of_a_loop: None,
    };
    for _ in 1..variables.len() {
        writer.add_expression();
    }
    let mut statements = writer.body(0);
    if has_output {
        statements.push(writer.simple(Statement::Write));
    }
    if let Some(target) = writer.end_of_a_loop.filter(|_| has_jump) {
        statements.insert(0, format!("[if {INPUT} > 0 goto {target}]1"));
    }
    statements.join(";\n") + "\n"
}

struct Writer<'a> {
    skeleton: &'a Skeleton,
    taste: &'a Taste,
    numbers: &'a mut Numbers,
    variables: &'static [&'static str],
    expressions: Vec<String>,
    /// So far in the text.
    assigned: Vec<&'static str>,
    last_label: usize,
    end_of_a_loop: Option<usize>,
}

impl Writer<'_> {
    fn body(&mut self, body: usize) -> Vec<String> {
        let (skeleton, mut statements) = (self.skeleton, Vec::new());
        for place in &skeleton.bodies[body] {
            statements.push(match *place {
                Place::Simple if self.taste.likes_numbers && self.assigned.len() < 2 => {
                    self.simple(Statement::Constant)
                }
                Place::Simple => {
                    let kind = *self.numbers.one_of(&self.taste.statements);
                    self.simple(kind)
                }
                Place::Loop(body) => self.counting_loop(body),
                Place::Branch(then, otherwise) => {
                    let (tested, comparison) =
                        (self.known_variable(), *self.numbers.one_of(&["<", ">", "<", ">", "="]));
                    let test = self.test(tested, comparison);
                    let then = group(&self.body(then));
                    let otherwise = otherwise.map(|body| format!(" else {}", group(&self.body(body))));
                    format!("if {test} then {then}{}", otherwise.unwrap_or_default())
                }
            });
        }
        statements
    }

    fn counting_loop(&mut self, body: usize) -> String {
        let (counter, (comparison, operator)) =
            (self.known_variable(), *self.numbers.one_of(&[("<", '+'), (">", '-')]));
        let test = self.test(counter, comparison);
        let mut statements = self.body(body);
        let step = self.numbers.one_of(&[1, 1, 2]);
        statements.push(self.block(format!("{counter} := {counter}{operator}{step}")));
        self.end_of_a_loop.get_or_insert(self.last_label);
        format!("while {test} do {}", group(&statements))
    }

    fn test(&mut self, tested: &str, comparison: &str) -> String {
        let expression = self.numbers.one_of(&self.expressions).clone();
        let other = match self.numbers.below(3) {
            0 => self.numbers.one_of(&[0, 0, 3, 5, 10]).to_string(),
            _ if self.taste.likes_numbers => INPUT.to_owned(),
            1 if !expression.contains(tested) => expression,
            _ => self.variable_other_than(tested).to_owned(),
        };
        self.block(format!("{tested} {comparison} {other}"))
    }

    fn simple(&mut self, kind: Statement) -> String {
        let target = match (kind, self.assigned.last()) {
            (Statement::Write, _) => self.known_variable(),
            (_, Some(latest)) => self.variable_other_than(latest),
            (_, None) => *self.numbers.one_of(self.variables),
        };
        let code = match kind {
            Statement::Compute => format!("{target} := {}", self.numbers.one_of(&self.expressions)),
            Statement::Constant => format!("{target} := {}", self.numbers.one_of(&[0, 0, 1, 1, 2, 3, 4, 5, -1, -2])),
            Statement::Copy => format!("{target} := {}", self.variable_other_than(target)),
            Statement::Update => format!("{target} := {target}{}", self.numbers.one_of(&["+1", "-1", "*2", "+2"])),
            Statement::Read => format!("read {target}"),
            Statement::Write => format!("write {target}"),
        };
        self.assigned.push(target);
        self.block(code)
    }

    fn add_expression(&mut self) {
        let left = *self.numbers.one_of(self.variables);
        let expression = match self.taste.likes_numbers && self.numbers.one_in(2) {
            true => format!("{left}{}", self.numbers.one_of(&["+1", "-1", "*2", "+3", "*3"])),
            false => {
                // In one order only, since courses differ on whether `a+b` is `b+a`.
                let right = self.variable_other_than(left);
                format!("{}{}{}", left.min(right), self.numbers.one_of(&['+', '+', '*', '-']), left.max(right))
            }
        };
        self.expressions.push(expression);
    }

    /// Mostly one that has been assigned.
    fn known_variable(&mut self) -> &'static str {
        let any = *self.numbers.one_of(self.variables);
        if self.assigned.is_empty() || self.numbers.one_in(3) {
            any
        } else {
            self.numbers.one_of::<&'static str>(&self.assigned)
        }
    }

    fn variable_other_than(&mut self, unwanted: &str) -> &'static str {
        let others: Vec<&'static str> = self.variables.iter().copied().filter(|name| *name != unwanted).collect();
        others[self.numbers.below(others.len())]
    }

    fn block(&mut self, code: String) -> String {
        self.last_label += 1;
        format!("[{code}]{}", self.last_label)
    }
}

fn group(statements: &[String]) -> String {
    format!("(\n  {}\n)", statements.join(";\n").replace('\n', "\n  "))
}
