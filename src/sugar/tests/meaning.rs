//! Random programs with sugar, and what they do. It owes nothing to the parser or the rewriting.

use std::collections::BTreeMap;

use fastrand::Rng;

const VARIABLES: [&str; 5] = ["a", "b", "n", "i", "j"];
pub const ARRAY_SIZE: i64 = 6;

pub enum Expr {
    Number(i64),
    Place(Place),
    Input,
    Binary(Box<Expr>, char, Box<Expr>),
}

pub enum Place {
    Variable(&'static str),
    Element(Box<Expr>),
}

/// `left < right`.
pub struct Test(pub Expr, pub Expr);

pub type Body = Vec<Statement>;

pub enum Statement {
    Assign(Place, Expr),
    /// Without a value it is `++` or `--`.
    Update(Place, char, Option<Expr>),
    Write(Expr),
    /// With its `elif`s and its `else`.
    If(Vec<(Test, Body)>, Option<Body>),
    While(Test, Body),
    DoWhile(Body, Test),
    CFor {
        counter: &'static str,
        is_declared: bool,
        from: i64,
        test: Test,
        step: Body,
        body: Body,
    },
    PascalFor {
        counter: &'static str,
        from: Expr,
        to: Expr,
        stride: i64,
        body: Body,
    },
    Break,
    Continue,
    /// `call p(d-1)`.
    Call,
}

pub struct Sugared {
    /// The body of `p(val d)`, which runs if `d` is positive.
    pub procedure: Option<Body>,
    pub main: Body,
}

pub fn random(seed: u64) -> Sugared {
    let mut generator = Generator { random: Rng::with_seed(seed), has_procedure: seed.is_multiple_of(3) };
    let procedure = generator.has_procedure.then(|| generator.body(2, false));
    let mut main = generator.body(3, false);
    main.extend(generator.has_procedure.then_some(Statement::Call));
    main.extend(["a", "b", "n"].map(|name| Statement::Write(variable(name))));
    Sugared { procedure, main }
}

fn variable(name: &'static str) -> Expr {
    Expr::Place(Place::Variable(name))
}

struct Generator {
    random: Rng,
    has_procedure: bool,
}

impl Generator {
    fn body(&mut self, depth: usize, is_in_loop: bool) -> Body {
        (0..self.random.usize(1..=3)).map(|_| self.statement(depth, is_in_loop)).collect()
    }

    fn statement(&mut self, depth: usize, is_in_loop: bool) -> Statement {
        let counter = self.pick(&["i", "j"]);
        match self.random.u8(..if depth == 0 { 8 } else { 16 }) {
            0 => Statement::Assign(self.place(), self.expression(1)),
            1 if is_in_loop => {
                let jump = if self.random.u8(..3) == 0 { Statement::Break } else { Statement::Continue };
                Statement::If(vec![(self.test(), vec![jump])], None)
            }
            2 if self.has_procedure => Statement::Call,
            1..=4 => self.update(),
            5..=7 => Statement::Write(self.expression(1)),
            8 | 9 => {
                let arms =
                    (0..self.random.usize(1..=3)).map(|_| (self.test(), self.body(depth - 1, is_in_loop))).collect();
                Statement::If(arms, self.random.bool().then(|| self.body(depth - 1, is_in_loop)))
            }
            10 => Statement::While(Test(Expr::Number(1), Expr::Input), self.body(depth - 1, true)),
            11 => Statement::DoWhile(self.body(depth - 1, true), Test(self.expression(0), Expr::Input)),
            12 | 13 => {
                let mut step = vec![Statement::Update(Place::Variable(counter), '+', None)];
                step.extend(self.random.bool().then(|| self.update()));
                let (is_declared, from) = (self.random.bool(), self.random.i64(0..2));
                let test = Test(variable(counter), self.expression(0));
                Statement::CFor { counter, is_declared, from, test, step, body: self.body(depth - 1, true) }
            }
            _ => {
                let (from, to, stride) = (self.expression(1), self.expression(1), self.pick(&[1, 1, 1, -1, 2, -2]));
                Statement::PascalFor { counter, from, to, stride, body: self.body(depth - 1, true) }
            }
        }
    }

    fn update(&mut self) -> Statement {
        match self.random.bool() {
            true => Statement::Update(self.place(), self.pick(&['+', '-']), None),
            false => Statement::Update(self.place(), self.operator(), Some(self.expression(2))),
        }
    }

    fn test(&mut self) -> Test {
        Test(self.expression(1), self.expression(0))
    }

    fn place(&mut self) -> Place {
        match self.random.u8(..12) {
            0 => Place::Element(Box::new(Expr::Input)),
            1 => Place::Element(Box::new(self.expression(0))),
            _ => Place::Variable(self.pick(&VARIABLES)),
        }
    }

    fn expression(&mut self, depth: usize) -> Expr {
        match self.random.u8(..if depth == 0 { 6 } else { 10 }) {
            0 => Expr::Input,
            1 | 2 => Expr::Number(self.random.i64(1..5)),
            3..=5 => Expr::Place(self.place()),
            _ => Expr::Binary(
                Box::new(self.expression(depth - 1)),
                self.operator(),
                Box::new(self.expression(depth - 1)),
            ),
        }
    }

    fn operator(&mut self) -> char {
        self.pick(&['+', '+', '+', '-', '-', '-', '*', '*', '/', '%'])
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }
}

/// Why a statement does not go on to the next.
#[derive(Debug, PartialEq)]
pub enum Exit {
    Break,
    Continue,
    DivisionByZero,
    OutOfBounds,
    /// Too many steps, or too large a number.
    CutOff,
}

/// What a run writes, with a `?` for each input that it takes, and how it ends. All variables start at 2.
pub fn run(program: &Sugared, input: Rng) -> (Vec<String>, Result<(), Exit>) {
    let (globals, array) = Default::default();
    let mut run = Run { program, input, events: Vec::new(), globals, array, locals: vec![("d", 2)], steps: 0 };
    let ending = run.body(&program.main);
    (run.events, ending)
}

struct Run<'a> {
    program: &'a Sugared,
    input: Rng,
    events: Vec<String>,
    globals: BTreeMap<&'static str, i64>,
    array: BTreeMap<i64, i64>,
    /// `d`, and then the counters that the loops around declare.
    locals: Vec<(&'static str, i64)>,
    steps: usize,
}

enum Address {
    Variable(&'static str),
    Element(i64),
}

impl Run<'_> {
    fn body(&mut self, body: &Body) -> Result<(), Exit> {
        body.iter().try_for_each(|statement| self.statement(statement))
    }

    /// Says whether the loop goes on.
    fn round(&mut self, body: &Body) -> Result<bool, Exit> {
        match self.body(body) {
            Ok(()) | Err(Exit::Continue) => Ok(true),
            Err(Exit::Break) => Ok(false),
            Err(exit) => Err(exit),
        }
    }

    fn statement(&mut self, statement: &Statement) -> Result<(), Exit> {
        self.steps += 1;
        match statement {
            _ if self.steps > 300 => return Err(Exit::CutOff),
            Statement::Assign(place, value) => {
                let address = self.address(place)?;
                *self.cell(&address) = self.value(value)?;
            }
            Statement::Update(place, operator, value) => {
                let address = self.address(place)?;
                let (old, value) = (*self.cell(&address), value.as_ref().map_or(Ok(1), |value| self.value(value))?);
                *self.cell(&address) = apply(old, *operator, value)?;
            }
            Statement::Write(value) => {
                let value = self.value(value)?;
                self.events.push(value.to_string());
            }
            Statement::If(arms, otherwise) => {
                for (test, body) in arms {
                    if self.holds(test)? {
                        return self.body(body);
                    }
                }
                return otherwise.as_ref().map_or(Ok(()), |body| self.body(body));
            }
            Statement::While(test, body) => while self.holds(test)? && self.round(body)? {},
            Statement::DoWhile(body, test) => while self.round(body)? && self.holds(test)? {},
            Statement::CFor { counter, is_declared, from, test, step, body } => {
                let outside = self.locals.len();
                self.locals.extend(is_declared.then_some((*counter, 0)));
                *self.cell(&Address::Variable(counter)) = *from;
                while self.holds(test)? && self.round(body)? {
                    self.body(step)?;
                }
                self.locals.truncate(outside);
            }
            Statement::PascalFor { counter, from, to, stride, body } => {
                let (counter, from, to) = (Address::Variable(counter), self.value(from)?, self.value(to)?);
                *self.cell(&counter) = from;
                while (to - *self.cell(&counter)) * stride >= 0 && self.round(body)? {
                    *self.cell(&counter) += stride;
                }
            }
            Statement::Break => return Err(Exit::Break),
            Statement::Continue => return Err(Exit::Continue),
            Statement::Call => {
                let depth = self.locals[0].1 - 1;
                let caller = std::mem::replace(&mut self.locals, vec![("d", depth)]);
                if let Some(body) = self.program.procedure.as_ref().filter(|_| depth >= 0) {
                    self.body(body)?;
                }
                self.locals = caller;
            }
        }
        Ok(())
    }

    fn holds(&mut self, Test(left, right): &Test) -> Result<bool, Exit> {
        Ok(self.value(left)? < self.value(right)?)
    }

    fn value(&mut self, expr: &Expr) -> Result<i64, Exit> {
        match expr {
            Expr::Number(number) => Ok(*number),
            Expr::Place(place) => self.address(place).map(|address| *self.cell(&address)),
            Expr::Input => {
                self.events.push("?".into());
                Ok(self.input.i64(0..5))
            }
            Expr::Binary(left, operator, right) => apply(self.value(left)?, *operator, self.value(right)?),
        }
    }

    fn address(&mut self, place: &Place) -> Result<Address, Exit> {
        match place {
            Place::Variable(name) => Ok(Address::Variable(name)),
            Place::Element(index) => match self.value(index)? {
                index @ 0..ARRAY_SIZE => Ok(Address::Element(index)),
                _ => Err(Exit::OutOfBounds),
            },
        }
    }

    fn cell(&mut self, address: &Address) -> &mut i64 {
        match address {
            Address::Element(index) => self.array.entry(*index).or_insert(2),
            Address::Variable(name) => match self.locals.iter_mut().rfind(|(local, _)| local == name) {
                Some((_, value)) => value,
                None => self.globals.entry(name).or_insert(2),
            },
        }
    }
}

fn apply(left: i64, operator: char, right: i64) -> Result<i64, Exit> {
    let result = match operator {
        '+' => left + right,
        '-' => left - right,
        '*' => left * right,
        '/' => left.checked_div(right).ok_or(Exit::DivisionByZero)?,
        _ => left.checked_rem(right).ok_or(Exit::DivisionByZero)?,
    };
    if result.abs() < 1 << 30 { Ok(result) } else { Err(Exit::CutOff) }
}
