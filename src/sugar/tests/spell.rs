//! Prints a program with sugar as the users of several languages would.

use fastrand::Rng;

use super::meaning::{ARRAY_SIZE, Body, Expr, Place, Statement, Sugared, Test};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    C,
    Pascal,
    ClosingWords,
    Indented,
    /// With closing words, and labels on the simple statements.
    Labelled,
    Latex,
}

pub const DIALECTS: [Dialect; 6] =
    [Dialect::C, Dialect::Pascal, Dialect::ClosingWords, Dialect::Indented, Dialect::Labelled, Dialect::Latex];

pub fn print(program: &Sugared, dialect: Dialect, seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    let is_flat = matches!(dialect, Dialect::C | Dialect::ClosingWords) && random.u8(..3) == 0;
    let mut printer = Printer { dialect, is_flat, random, text: format!("int A[{ARRAY_SIZE}];"), labels: 0 };
    if let Some(body) = &program.procedure {
        printer.line(0, "proc p(val d) is {");
        printer.line(1, "if d < 0 then return;");
        printer.statements(body, 1);
        printer.line(0, "}");
    }
    printer.statements(&program.main, 0);
    if dialect == Dialect::Latex { in_latex(&printer.text) } else { printer.text }
}

fn in_latex(text: &str) -> String {
    let mut text = text.replace('{', "\\{").replace('}', "\\}").replace('%', "\\%").replace('*', "\\cdot ");
    for word in ["while", "write", "then", "for", "elif"] {
        text = text.replace(&format!("{word} "), &format!("\\mathtt{{{word}}}\\ "));
    }
    let lines = text.replace(":=", "\\gets").replace("  ", "\\quad ").replace('\n', " \\\\\n");
    format!("\\[\\begin{{array}}{{l}}\n{lines}\n\\end{{array}}\\]")
}

struct Printer {
    dialect: Dialect,
    /// No line is indented.
    is_flat: bool,
    random: Rng,
    text: String,
    labels: usize,
}

impl Printer {
    fn line(&mut self, depth: usize, code: &str) {
        if self.dialect != Dialect::Latex && self.random.u8(..8) == 0 {
            self.text += " // note";
        }
        self.text += &format!("\n{}{code}", "  ".repeat(if self.is_flat { 0 } else { depth }));
    }

    fn statements(&mut self, body: &Body, depth: usize) {
        for statement in body {
            self.statement(statement, depth);
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        match statement {
            Statement::If(arms, otherwise) => {
                for (index, (test, body)) in arms.iter().enumerate() {
                    let head = format!("{} {}", if index == 0 { "if" } else { "elif" }, self.test(test));
                    self.compound(&head, "then", body, depth, false);
                }
                if let Some(body) = otherwise {
                    self.compound("else", "", body, depth, false);
                }
                self.closer("fi", depth);
            }
            Statement::While(test, body) => {
                self.compound(&format!("while {}", self.test(test)), "do", body, depth, true);
                self.closer("od", depth);
            }
            Statement::DoWhile(body, test) => {
                self.line(depth, if self.dialect == Dialect::C { "do {" } else { "do" });
                self.statements(body, depth + 1);
                self.line(
                    depth,
                    &format!("{}while {};", if self.dialect == Dialect::C { "} " } else { "" }, self.test(test)),
                );
            }
            Statement::CFor { counter, is_declared, from, test, step, body } => {
                let step: Vec<_> = step.iter().map(|step| self.simple(step)).collect();
                let start = format!("{}{counter} {} {from}", if *is_declared { "int " } else { "" }, self.assign());
                self.compound(
                    &format!("for ({start}; {}; {})", self.test(test), step.join(", ")),
                    "do",
                    body,
                    depth,
                    true,
                );
                self.closer("od", depth);
            }
            Statement::PascalFor { counter, from, to, stride, body } => {
                let (word, step) = match stride {
                    1 => ("to", String::new()),
                    -1 => ("downto", String::new()),
                    _ => ("to", format!(" step {stride}")),
                };
                let head = format!("for {counter} {} {} {word} {}{step}", self.assign(), code(from), code(to));
                self.compound(&head, "do", body, depth, true);
                self.closer("endfor", depth);
            }
            _ => {
                let code = self.simple(statement);
                self.labels += 2;
                let block = if self.dialect == Dialect::Labelled { format!("[{code}]{}", self.labels) } else { code };
                self.line(depth, &(block + if self.dialect == Dialect::Indented { "" } else { ";" }));
            }
        }
    }

    fn compound(&mut self, head: &str, keyword: &str, body: &Body, depth: usize, is_loop: bool) {
        let is_simple = |statement: &Statement| matches!(statement, Statement::Update(..) | Statement::Write(_));
        let (opener, closer) = match self.dialect {
            Dialect::C | Dialect::Pascal if is_loop && matches!(&body[..], [only] if is_simple(only)) => {
                let keyword = if self.dialect == Dialect::C && head.contains("for (") { "" } else { keyword };
                let code = self.simple(&body[0]);
                return self.line(depth, &format!("{head} {keyword} {code};"));
            }
            Dialect::C => (" {".into(), "}"),
            Dialect::Pascal => (format!(" {keyword} begin"), "end"),
            Dialect::Indented => (":".into(), ""),
            Dialect::ClosingWords | Dialect::Labelled | Dialect::Latex => (format!(" {keyword}"), ""),
        };
        self.line(depth, &format!("{head}{opener}"));
        self.statements(body, depth + 1);
        if !closer.is_empty() {
            self.line(depth, closer);
        }
    }

    fn closer(&mut self, word: &str, depth: usize) {
        if matches!(self.dialect, Dialect::ClosingWords | Dialect::Labelled) {
            self.line(depth, &format!("{word};"));
        }
    }

    fn simple(&mut self, statement: &Statement) -> String {
        match statement {
            Statement::Assign(target, value) => format!("{} {} {}", place(target), self.assign(), code(value)),
            Statement::Update(target, sign, None) if self.dialect == Dialect::C && self.random.bool() => {
                format!("{sign}{sign}{}", place(target))
            }
            Statement::Update(target, sign, None) => format!("{}{sign}{sign}", place(target)),
            Statement::Update(target, operator, Some(value)) => {
                format!("{} {operator}= {}", place(target), code(value))
            }
            Statement::Write(value) => format!("write {}", code(value)),
            Statement::Break => "break".into(),
            Statement::Continue => "continue".into(),
            _ => "call p(d-1)".into(),
        }
    }

    fn test(&self, Test(left, right): &Test) -> String {
        let test = format!("{} < {}", code(left), code(right));
        if self.dialect == Dialect::C { format!("({test})") } else { test }
    }

    fn assign(&self) -> &'static str {
        if self.dialect == Dialect::C { "=" } else { ":=" }
    }
}

fn place(place: &Place) -> String {
    match place {
        Place::Variable(name) => name.to_string(),
        Place::Element(index) => format!("A[{}]", code(index)),
    }
}

fn code(expr: &Expr) -> String {
    let operand = |expr: &Expr| if matches!(expr, Expr::Binary(..)) { format!("({})", code(expr)) } else { code(expr) };
    match expr {
        Expr::Number(number) => number.to_string(),
        Expr::Place(target) => place(target),
        Expr::Input => "?".into(),
        Expr::Binary(left, operator, right) => format!("{} {operator} {}", operand(left), operand(right)),
    }
}
