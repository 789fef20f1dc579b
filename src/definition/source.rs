//! One definition as it is written: its parts for the editor, and its rules or its mistakes.

use std::rc::Rc;

use super::read::{Candidate, Kind, Token, inside_quotes, read};
use super::rules::{Literal, Meaning, Rules};
use super::run::{Applied, apply};
use crate::dataflow::Direction;
use crate::facts::Tables;
use crate::framework::{Descriptor, Names, Refusal};
use crate::parse::continues_name;
use crate::settings::{DefinitionFile, TableOptions};
use crate::syntax::{Label, Problem, ProblemKind};
use crate::text::{Span, shortened};

const LONGEST_NAME: usize = 48;
/// In JSON, the facts of an analysis stand beside these.
const FIELDS_OF_A_BLOCK: [&str; 3] = ["label", "text", "line"];
const LONGEST_TITLE: usize = 200;

pub struct Source {
    /// `None` for the program's own file.
    pub file: Option<DefinitionFile>,
    /// From `analysis` to the end of its last line.
    pub span: Span,
    pub keyword: Span,
    pub name: Span,
    pub title: Span,
    /// From the direction on.
    pub tokens: Vec<Token>,
    /// The user's own names, wherever they occur.
    pub bound_names: Vec<(Span, Meaning)>,
    pub names: Names,
    pub direction: Direction,
    rules: Result<Rc<Rules>, Vec<Problem>>,
}

/// The program remembers failures too, since those past a limit take the longest.
struct Remembered {
    rules: Rc<Rules>,
    options: TableOptions,
    outcome: Result<Applied, Problem>,
}

impl Source {
    pub(super) fn new(candidate: Candidate, text: &str, file: Option<&DefinitionFile>) -> Source {
        let (reading, keyword) = (read(&candidate, text), candidate.keyword());
        let Candidate { span, name, title, tokens } = candidate;
        let shown_title = if title.is_empty() { name } else { title };
        let shown_title: String = shown_title.of(text).chars().take(LONGEST_TITLE).collect();
        Source {
            file: file.cloned(),
            span,
            keyword,
            name,
            title,
            tokens,
            bound_names: reading.names,
            names: Names::new(name.of(text), &shown_title),
            direction: reading.direction,
            rules: reading.rules.map(Rc::new),
        }
    }

    /// From `analysis` on, with the comment marks of its later lines.
    pub fn text<'a>(&'a self, own_text: &'a str) -> &'a str {
        self.span.of(self.file.as_ref().map_or(own_text, |file| &file.text)).trim_end()
    }

    /// The text between the quotes of each `"word"`. `text` is that of its file.
    pub fn words(&self, text: &str) -> impl Iterator<Item = Span> {
        self.tokens.iter().filter(|token| token.kind == Kind::Word).map(|word| inside_quotes(word.span, text))
    }

    /// The labels that it names by number. They are not known while it has a mistake.
    pub fn labels(&self) -> impl Iterator<Item = (Label, Span)> {
        self.rules.iter().flat_map(|rules| &rules.literals).filter_map(|literal| match literal {
            Literal::Label(label, span) => Some((*label, *span)),
            Literal::Unknown | Literal::Word(_) | Literal::Number(_) => None,
        })
    }

    pub(super) fn objection_to_name(&self, taken: &[Rc<Descriptor>]) -> Option<Problem> {
        let name = &self.names.symbol;
        let message = if !name.starts_with(char::is_alphabetic) || !name.chars().all(continues_name) {
            "the name of an analysis starts with a letter, and goes on with letters, digits or `_`".to_owned()
        } else if name.chars().count() > LONGEST_NAME {
            format!("the name of an analysis has at most {LONGEST_NAME} letters; more can go after a `:`, as its title")
        } else if FIELDS_OF_A_BLOCK.contains(&self.names.key.as_str()) {
            format!("the name `{name}` is already taken by a column of the tables; choose another, such as `My{name}`")
        } else {
            let Names { symbol, title, .. } = &taken.iter().find(|other| other.names.key == self.names.key)?.names;
            let owner = if title == symbol {
                "an earlier definition".to_owned()
            } else {
                format!("“{}”", shortened(title))
            };
            format!("the name `{name}` is already taken by {owner}; choose another, such as `My{name}`")
        };
        Some(Problem::syntax(self.name, message))
    }

    pub(super) fn reject(&mut self, problem: Problem) {
        let others = self.rules.as_ref().err().into_iter().flatten().cloned();
        self.rules = Err(std::iter::once(problem).chain(others).collect());
    }

    /// There is at least one problem if it fails.
    pub(super) fn applied(&self, tables: &Tables) -> Result<Applied, Vec<Problem>> {
        let (rules, memo) = (self.rules.clone()?, tables.program.memo());
        if !tables.program.graph().calls.is_empty() {
            let message = "this program has calls, and an analysis that is defined in a comment cannot follow them";
            return Err(vec![Problem::unsupported(self.name, message)]);
        }
        let is_ours = |known: &Remembered| Rc::ptr_eq(&known.rules, &rules) && known.options == *tables.options;
        let remembered = memo.find(is_ours).unwrap_or_else(|| {
            let outcome = apply(&rules, tables);
            memo.store(Remembered { rules: rules.clone(), options: tables.options.clone(), outcome }, is_ours)
        });
        remembered.outcome.clone().map_err(|problem| vec![problem])
    }

    /// `line 3 of taint.while`.
    pub fn place(&self, span: Span, own_text: &str) -> String {
        let before = &self.file.as_ref().map_or(own_text, |file| &file.text)[..span.start as usize];
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        self.file.as_ref().map_or_else(|| format!("line {line}"), |file| format!("line {line} of {}", file.name))
    }

    pub(super) fn refusal(&self, problem: &Problem, tables: &Tables) -> Refusal {
        let (name, place) = (&self.names.symbol, self.place(problem.span, tables.program.text()));
        let code = if problem.kind == ProblemKind::Limit { "limit" } else { "definition" };
        Refusal(format!("{code}: `{name}` has no table because of {place}: {}", problem.message))
    }
}
