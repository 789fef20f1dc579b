//! Prints a generated program in one of the many spellings of While.

use fastrand::Rng;

use super::generate::{Expr, Statement};
use super::procedures::{Call, Procedure, Receiver};

#[derive(Clone, Copy, PartialEq)]
pub enum Grouping {
    Brackets(&'static str, &'static str),
    /// Closing words for `if` and for `while`.
    Closers(&'static str, &'static str),
    Indentation,
}

#[derive(Clone)]
pub struct Spelling {
    /// `B` stands for the block and `L` for its label; `L:` goes before the whole statement.
    pub label: &'static str,
    pub grouping: Grouping,
    pub indent: &'static str,
    pub line_break: &'static str,
    pub one_line: bool,
    pub semicolons: Semicolons,
    pub assign: &'static str,
    /// Which column of [`OPERATORS`].
    pub operators: usize,
    pub omits_keywords: bool,
    pub upper_case: bool,
    /// A body of one simple statement stands bare on its keyword's line.
    pub short_bodies: bool,
    pub comments: bool,
    pub wrapper: (&'static str, &'static str),
    pub seed: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Semicolons {
    Between,
    After,
    None,
}

const OPERATORS: [[&str; 4]; 9] = [
    ["=", "==", "=", "=="],
    ["!=", "!=", "≠", "<>"],
    ["<=", "<=", "≤", "<="],
    [">=", ">=", "≥", ">="],
    ["and", "&&", "∧", "&"],
    ["or", "||", "∨", "|"],
    ["not ", "!", "¬", "!"],
    ["-", "-", "−", "-"],
    ["*", "*", "∗", "×"],
];

impl Spelling {
    /// Fully bracketed, so that it can be read in one way only.
    pub const PLAIN: Spelling = Spelling {
        label: "B",
        grouping: Grouping::Brackets("(", ")"),
        indent: "  ",
        line_break: "\n",
        one_line: false,
        semicolons: Semicolons::Between,
        assign: ":=",
        operators: 0,
        omits_keywords: false,
        upper_case: false,
        short_bodies: false,
        comments: false,
        wrapper: ("", ""),
        seed: 0,
    };

    pub fn random(seed: u64) -> Spelling {
        use Grouping::*;
        let mut random = Rng::with_seed(!seed);
        let groupings = [
            Brackets("(", ")"),
            Brackets("{", "}"),
            Brackets("begin", "end"),
            Closers("fi", "od"),
            Closers("end", "end"),
        ];
        let grouping = pick(
            &mut random,
            &[&groupings[..], &[Closers("endif", "done"), Closers("ﬁ", "endwhile"), Indentation, Indentation]].concat(),
        );
        let one_line = grouping != Indentation && random.u8(..6) == 0;
        let label =
            pick(&mut random, &["B", "B", "B", "[B]", "[B]L", "[B]L", "[B]^L", "[B]^{L}", "[B]⁰", "[B] [L]", "L:"]);
        Spelling {
            label,
            grouping,
            indent: pick(
                &mut random,
                if grouping == Indentation { &["  ", "\t", "\u{a0}"] } else { &["  ", "    ", "\t", ""] },
            ),
            line_break: pick(&mut random, &["\n", "\n", "\r\n", "\r"]),
            one_line,
            semicolons: pick(
                &mut random,
                &[
                    Semicolons::Between,
                    Semicolons::After,
                    if one_line { Semicolons::Between } else { Semicolons::None },
                ],
            ),
            assign: pick(&mut random, &[":=", ":=", "≔", "="]),
            operators: random.usize(..4),
            omits_keywords: !label.contains('[') && random.u8(..4) == 0,
            upper_case: random.u8(..8) == 0,
            short_bodies: !one_line && random.bool(),
            comments: random.bool(),
            wrapper: pick(
                &mut random,
                &[
                    ("", ""),
                    ("", ""),
                    ("", ""),
                    ("begin", "end"),
                    ("program", "end"),
                    ("program Demo(a, b);", ""),
                    ("int a, b;", ""),
                ],
            ),
            seed,
        }
    }

    pub fn print(&self, program: &[Statement]) -> String {
        let mut printer =
            Printer { spelling: self, text: String::new(), labels: 0, comments: 0, random: Rng::with_seed(self.seed) };
        printer.text.push_str(self.wrapper.0);
        // A word that is no keyword would be taken for the program's name.
        let starts_safely = matches!(program, [Statement::Assign(..) | Statement::If(..) | Statement::While(..), ..]);
        if self.wrapper.0 == "program" && !starts_safely {
            printer.text.push(';');
        }
        printer.sequence(program, 0);
        printer.line(0, 0);
        printer.text.push_str(self.wrapper.1);
        printer.text.trim_start_matches(['\n', '\r']).to_owned()
    }

    fn element(&self, array: &str, index: &Expr) -> String {
        format!("{array}[{}]", self.expression(index, false))
    }

    fn expression(&self, expr: &Expr, is_operand: bool) -> String {
        let operator = |name: &'static str| {
            OPERATORS.iter().find(|row| row[0].trim() == name).map_or(name, |row| row[self.operators])
        };
        let text = match expr {
            Expr::Atom(text) => return text.clone(),
            Expr::Element(array, index) => return self.element(array, index),
            Expr::Prefix(name, operand) => format!("{}{}", operator(name), self.expression(operand, true)),
            Expr::Infix(left, name, right) => {
                format!("{} {} {}", self.expression(left, true), operator(name), self.expression(right, true))
            }
        };
        if is_operand { format!("({text})") } else { text }
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

struct Printer<'a> {
    spelling: &'a Spelling,
    text: String,
    labels: usize,
    comments: usize,
    random: Rng,
}

impl Printer<'_> {
    fn sequence(&mut self, statements: &[Statement], depth: usize) {
        for (index, statement) in statements.iter().enumerate() {
            self.line(
                depth,
                match statement {
                    Statement::Target(_) | Statement::Repeat(..) | Statement::Procedure(_) => 0,
                    Statement::Declare(_) | Statement::DeclareArray(..) => 0,
                    Statement::Call(_) => 2,
                    _ => 1,
                },
            );
            self.statement(statement, depth);
            if matches!(statement, Statement::Target(_)) {
                continue;
            }
            let is_last = index + 1 == statements.len();
            if self.spelling.semicolons == Semicolons::After
                || self.spelling.semicolons == Semicolons::Between && !is_last
            {
                self.text.push(';');
            }
        }
    }

    /// Starts a line, whose statement starts with that many blocks.
    fn line(&mut self, depth: usize, blocks: usize) {
        if self.spelling.comments && self.random.u8(..4) == 0 {
            self.comments += 1;
            let forms = ["/* N */", "(* N *)", "// N", "# N"];
            let form = pick(&mut self.random, &forms[..if self.spelling.one_line { 2 } else { 4 }]);
            self.text += &format!(" {}", form.replace('N', &format!("note {} é", self.comments)));
        }
        self.text += if self.spelling.one_line { " " } else { self.spelling.line_break };
        if self.spelling.label == "L:" && (blocks > 0 || !self.spelling.one_line) {
            let labels: Vec<_> = (1..=blocks).map(|nth| (self.labels + nth).to_string()).collect();
            self.text += &format!("{:8}", labels.join(",") + if blocks > 0 { ":" } else { "" });
        }
        if !self.spelling.one_line {
            self.text += &self.spelling.indent.repeat(depth);
        }
    }

    fn statement(&mut self, statement: &Statement, depth: usize) {
        let (spelling, variant) = (self.spelling, self.spelling.operators);
        let value = |expr: &Expr| spelling.expression(expr, false);
        match statement {
            Statement::Assign(variable, value) => {
                self.block(format!("{variable} {} {}", spelling.assign, spelling.expression(value, false)))
            }
            Statement::Read(variable) if variant == 1 => self.block(format!("{variable} {} read", spelling.assign)),
            Statement::Read(variable) => self.block(format!("{} {variable}", self.word("read"))),
            Statement::Write(value) if variant == 1 => {
                self.block(format!("print({})", spelling.expression(value, false)))
            }
            Statement::Write(value) => self.block(format!(
                "{} {}",
                self.word(if variant == 3 { "output" } else { "write" }),
                spelling.expression(value, false)
            )),
            Statement::Skip => self.block(self.word("skip")),
            Statement::If(test, then, otherwise) => {
                self.head("if", test, "then");
                let is_open = self.body(then, depth);
                if let Some(otherwise) = otherwise {
                    if is_open {
                        self.line(depth, 0)
                    } else {
                        self.text.push(' ')
                    }
                    self.text += &self.word("else");
                    self.body(otherwise, depth);
                }
                self.closer(depth, |if_closer, _| if_closer);
            }
            Statement::While(test, body) => {
                self.head("while", test, "do");
                self.body(body, depth);
                self.closer(depth, |_, while_closer| while_closer);
            }
            Statement::Repeat(body, test) => {
                self.text += &self.word("repeat");
                self.sequence(body, depth + 1);
                self.line(depth, 1);
                self.text += &self.word("until ");
                self.block(value(test));
            }
            Statement::DeclareArray(array, size) if variant == 1 => self.text += &format!("int[{size}] {array}"),
            Statement::DeclareArray(array, size) => self.text += &format!("int {array}[{size}]"),
            Statement::AssignElement(array, index, new) => {
                self.block(format!("{} {} {}", spelling.element(array, index), spelling.assign, value(new)))
            }
            Statement::ReadElement(array, index) => self.keyword_with("read", &spelling.element(array, index)),
            Statement::WriteSeveral(values) => {
                self.keyword_with("print", &values.iter().map(value).collect::<Vec<_>>().join(", "))
            }
            Statement::Assert(test) => self.keyword_with("assert", &value(test)),
            Statement::Assume(test) => self.keyword_with("assume", &value(test)),
            Statement::Target(target) => self.text += &format!("T{target}:"),
            Statement::Goto(target) => self.keyword_with("goto", &format!("T{target}")),
            Statement::Branch(test, target) => {
                self.keyword_with("if", &format!("{} {} T{target}", value(test), self.word("goto")))
            }
            Statement::Declare(names) => self.text += &format!("{} {}", self.word("var"), names.join(", ")),
            Statement::Procedure(procedure) => self.procedure(procedure, depth),
            Statement::Call(call) => self.call(call),
            Statement::Break => self.block(self.word("break")),
            Statement::Continue => self.block(self.word("continue")),
            Statement::Halt => self.block(self.word(if variant == 1 { "stop" } else { "halt" })),
            Statement::Return(result) => self.keyword_with("return", &value(result)),
        }
    }

    fn procedure(&mut self, Procedure { name, values, results, is_function, body }: &Procedure, depth: usize) {
        let has_types = self.spelling.operators == 1;
        let list = |word: &str, names: &[&str]| (!names.is_empty()).then(|| format!("{word} {}", names.join(", ")));
        self.text += &match is_function {
            true if has_types => {
                format!("int {name}({})", Vec::from_iter(values.iter().map(|x| format!("int {x}"))).join(", "))
            }
            true => format!("{name}({})", values.join(", ")),
            false => {
                let parameters: Vec<_> = list("val", values).into_iter().chain(list("res", results)).collect();
                format!("{} {name}({}) {}", self.word("proc"), parameters.join(", "), self.word("is"))
            }
        };
        self.label_of_word();
        let (open, close) = match self.spelling.grouping {
            _ if *is_function => (" {".into(), "}"),
            Grouping::Brackets(open, close) => (format!(" {}", self.word(open)), close),
            Grouping::Closers(..) | Grouping::Indentation => (String::new(), "end"),
        };
        self.text += &open;
        self.sequence(body, depth + 1);
        self.line(depth, 0);
        self.text += &self.word(close);
        self.label_of_word();
    }

    fn label_of_word(&mut self) {
        self.labels += 1;
        if self.spelling.label.contains(['L', '⁰']) {
            self.text += &format!("^{}", self.labels);
        }
    }

    fn call(&mut self, call: &Call) {
        let spelling = self.spelling;
        let start = match &call.receiver {
            Receiver::Nothing if spelling.operators == 1 => String::new(),
            Receiver::Nothing => self.word("call "),
            Receiver::Variable(variable) => format!("{variable} {} ", spelling.assign),
            Receiver::Element(array, index) => format!("{} {} ", spelling.element(array, index), spelling.assign),
            Receiver::Return => self.word("return "),
        };
        let values = call.values.iter().map(|value| spelling.expression(value, false));
        let arguments: Vec<_> = values.chain(call.results.iter().map(ToString::to_string)).collect();
        let code = format!("{start}{}({})", call.name, arguments.join(", "));
        let (first, second) = (self.labels + 1, self.labels + 2);
        self.labels = second;
        self.text += &match spelling.label {
            "B" | "L:" => code,
            "[B]" => format!("[{code}]"),
            "[B]L" => format!("[{code}]{first},{second}"),
            "[B]^{L}" => format!("[{code}]^{{{first}}}_{{{second}}}"),
            "[B] [L]" => format!("[{code}] [{first},{second}]"),
            _ => format!("[{code}]^{first}_{second}"),
        };
    }

    fn keyword_with(&mut self, keyword: &str, operand: &str) {
        self.block(format!("{} {operand}", self.word(keyword)));
    }

    fn head(&mut self, first: &str, test: &Expr, last: &str) {
        self.text += &format!("{} ", self.word(first));
        let test = self.spelling.expression(test, false);
        if self.spelling.omits_keywords {
            return self.block(format!("({test})"));
        }
        self.block(test);
        self.text += &format!(" {}", self.word(last));
    }

    /// Says whether an `else` after it should start a line.
    fn body(&mut self, statements: &[Statement], depth: usize) -> bool {
        let is_short = self.spelling.short_bodies && self.spelling.label != "L:";
        match (statements, self.spelling.grouping) {
            // A bare `then` body would leave the count of closing words, or an outer `else`, in doubt.
            ([only], Grouping::Brackets(..) | Grouping::Indentation)
                if is_short
                    && !matches!(
                        only,
                        Statement::If(..) | Statement::While(..) | Statement::Repeat(..) | Statement::Goto(_)
                    ) =>
            {
                self.text.push(' ');
                self.statement(only, depth);
                self.random.bool()
            }
            (_, Grouping::Brackets(open, close)) => {
                self.text += &format!(" {}", self.word(open));
                self.sequence(statements, depth + 1);
                self.line(depth, 0);
                self.text += &self.word(close);
                false
            }
            _ => {
                self.sequence(statements, depth + 1);
                true
            }
        }
    }

    fn closer(&mut self, depth: usize, choose: impl Fn(&'static str, &'static str) -> &'static str) {
        if let Grouping::Closers(if_closer, while_closer) = self.spelling.grouping {
            self.line(depth, 0);
            self.text += &self.word(choose(if_closer, while_closer));
        }
    }

    fn block(&mut self, code: String) {
        self.labels += 1;
        let label = self.labels.to_string();
        let raised = crate::parse::token::superscript(self.labels as u32);
        let form = if self.spelling.label == "L:" { "B" } else { self.spelling.label };
        self.text += &form.replace('L', &label).replace('⁰', &raised).replace('B', &code);
    }

    fn word(&self, word: &str) -> String {
        if self.spelling.upper_case { word.to_ascii_uppercase() } else { word.to_owned() }
    }
}
