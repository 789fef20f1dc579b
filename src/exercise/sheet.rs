//! The sheet of an exercise: its options line, its program, and a claim for each question.

use rustc_hash::FxHashSet;

use super::definitions_of;
use super::fingerprint::Fingerprint;
use crate::claims::{Answer, Checker, Column, GraphPart, Question, Vocabulary, claims_among};
use crate::facts::Tables;
use crate::framework::{Instance, Kind, Notation, Refusal, Shape};
use crate::program::Program;
use crate::registry::Registry;
use crate::settings::{OptionsLine, TableOptions};
use crate::text::{LINE_BREAKS, Span, TextEdit, apply_edits, line_break_of, line_end, line_start};

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize)]
#[cfg_attr(feature = "native", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Ask {
    /// init, final and flow
    Flow,
    /// The kill and gen sets of each block
    KillGen,
    /// The facts at each entry and exit
    Facts,
}

pub struct Sheet<'a> {
    pub checker: Checker<'a>,
    pub questions: Vec<Question>,
    /// The program's text, without the claims and the options line that it had, and with the definitions that it
    /// took from other files.
    pub source: String,
}

impl<'a> Sheet<'a> {
    /// By default it asks for the facts. An analysis without kill and gen sets is not asked for them.
    pub fn asking(tables: &Tables<'a>, analyses: &[Instance], ask: &[Ask]) -> Result<Sheet<'a>, Refusal> {
        let ask = if ask.is_empty() { &[Ask::Facts] } else { ask };
        let mut questions = Vec::new();
        if ask.contains(&Ask::Flow) {
            questions.extend(GraphPart::ALL.map(Question::Graph));
        }
        for analysis in analyses {
            let asks_kill_gen = ask.contains(&Ask::KillGen) && matches!(analysis.kind(), Kind::KillGen(_));
            let kill_gen = asks_kill_gen.then_some([Column::Kill, Column::Gen]);
            for columns in
                kill_gen.into_iter().chain(ask.contains(&Ask::Facts).then_some([Column::ENTRY, Column::EXIT]))
            {
                for block in &tables.program.graph().blocks {
                    questions.extend(
                        columns.map(|column| Question::Cell(analysis.descriptor().clone(), column, block.label)),
                    );
                }
            }
        }
        Sheet::new(tables, questions)
    }

    /// For a program that is an exercise already, perhaps with questions chosen by hand. `None` if it has none.
    pub fn own_questions(tables: &Tables<'a>) -> Option<Result<Sheet<'a>, Refusal>> {
        let questions = questions_of(tables.program, tables.options);
        (!questions.is_empty()).then(|| Sheet::new(tables, questions))
    }

    fn new(tables: &Tables<'a>, questions: Vec<Question>) -> Result<Sheet<'a>, Refusal> {
        let (program, options) = (tables.program, tables.options);
        if program.graph().blocks.is_empty() {
            return Err(Refusal("there is nothing to ask, since the program has no block".to_owned()));
        } else if questions.is_empty() {
            return Err(Refusal("there is nothing to ask, since no analysis named has kill and gen sets".to_owned()));
        }
        let own = Registry::of_text(program.syntax());
        let borrowed = definitions_of(tables, |analysis| {
            let is_asked = questions.iter().filter_map(Question::analysis).any(|asked| asked.names == analysis.names);
            is_asked && own.find(&analysis.names.key).is_err()
        });
        let source =
            borrowed.replace('\n', line_break_of(program.text())) + &without_claims_and_options(program, options);
        if Fingerprint::of(program).difference(&Program::new(source.clone())).is_some() {
            return Err(Refusal(
                "this program would read differently on a sheet; write its `%` comments with `//`".to_owned(),
            ));
        }
        Ok(Sheet { checker: Checker::new(program, options), questions, source })
    }

    /// As a file of While, with blanks or else with the right answers.
    pub fn text(&self, is_solved: bool) -> Result<String, Refusal> {
        let mut lines = Vec::new();
        let mut previous_group = None;
        for question in &self.questions {
            let group = group_of(question);
            if previous_group.as_ref() != Some(&group) {
                lines.extend([
                    String::new(),
                    format!("// {group}{}", if is_solved { String::new() } else { advice(question) }),
                ]);
            }
            let answer = if is_solved { self.checker.right_text(question).map_err(Refusal)? } else { "?".to_owned() };
            lines.push(format!("// {question} = {answer}"));
            previous_group = Some(group);
        }
        let start = [OptionsLine::for_exercise(self.checker.tables.options), String::new(), self.source.clone()];
        let line_break = line_break_of(self.checker.tables.program.text());
        Ok(start.iter().chain(&lines).flat_map(|line| [line, line_break]).collect())
    }
}

/// What the claims of a text are about, each once.
pub fn questions_of(program: &Program, options: &TableOptions) -> Vec<Question> {
    let (mut questions, mut seen) = (Vec::new(), FxHashSet::default());
    for claim in claims_among(program.syntax(), &Vocabulary::of(program.syntax(), options)) {
        if let Some(question) = claim.question.filter(|_| !matches!(claim.answer, Answer::Formula))
            && seen.insert(question.to_string())
        {
            questions.push(question);
        }
    }
    questions
}

/// The title of the questions that stand together.
pub fn group_of(question: &Question) -> String {
    match question {
        Question::Graph(_) => "The flow graph".to_owned(),
        Question::Cell(analysis, Column::Facts(_), _) => analysis.names.title.clone(),
        Question::Cell(analysis, Column::Kill | Column::Gen, _) => format!("{}: kill and gen", analysis.names.title),
    }
}

const ADVICE: &str = ". Answer with ";

/// It gives no example, which might happen to be an answer.
fn advice(question: &Question) -> String {
    let notation = match question.analysis().map(|analysis| analysis.notation) {
        None => "a label, a set of labels, and a set of pairs (label,label)",
        Some(Notation::Set(Shape::Expression)) => "sets {expression, ...}",
        Some(Notation::Set(Shape::Variable)) => "sets {variable, ...}",
        Some(Notation::Set(Shape::Label)) => "sets {label, ...}",
        Some(Notation::Set(Shape::Definition)) => "sets {(variable,label), ...}",
        Some(Notation::Set(Shape::Copy)) => "sets {(copy,original), ...}",
        Some(Notation::Set(Shape::Any)) => "sets {fact, ...}",
        Some(Notation::Values { .. }) => "states {variable=value, ...}, and leave out what is unknown",
    };
    format!("{ADVICE}{notation}.")
}

/// A comment with a claim goes as a whole, since its prose may give the answer away too. So do a sheet's own title
/// above it, and the indented lines below it.
fn without_claims_and_options(program: &Program, options: &TableOptions) -> String {
    let (syntax, text) = (program.syntax(), program.text());
    let claims = claims_among(syntax, &Vocabulary { is_exercise: true, ..Vocabulary::of(syntax, options) });
    let titles: FxHashSet<String> = claims.iter().filter_map(|claim| claim.question.as_ref()).map(group_of).collect();
    let mut edits: Vec<TextEdit> = Vec::new();
    let (line_break, mut end_of_answer) = (line_break_of(text), None);
    for comment in syntax.comments() {
        let next_claim = claims.get(claims.partition_point(|claim| claim.span.end <= comment.start));
        let title = comment.of(text).strip_prefix("// ").and_then(|words| words.split(ADVICE).next());
        let is_indented = comment.of(text).trim_start_matches(['/', '#', '%']).starts_with("  ");
        let is_just_below = |end: u32| Span::new(end, comment.start).of(text).trim_matches([' ', '\t']) == line_break;
        let is_answer = next_claim.is_some_and(|claim| claim.span.start < comment.end)
            || is_indented && end_of_answer.is_some_and(is_just_below);
        end_of_answer = is_answer.then_some(comment.end);
        if is_answer
            || title.is_some_and(|title| titles.contains(title))
            || syntax.option_lines().binary_search(comment).is_ok()
        {
            edits.push(removal(*comment, text, edits.last().map_or(0, |edit| edit.span.end)));
        }
    }
    apply_edits(text, &edits).trim_start_matches(LINE_BREAKS).trim_end().to_owned()
}

/// Of a comment, and of its line if that has nothing else. The text up to `taken` has been edited already.
fn removal(comment: Span, text: &str, taken: u32) -> TextEdit {
    let line = Span::new(line_start(text, comment.start).max(taken), line_end(text, comment.end));
    let (before, after) = (Span::new(line.start, comment.start).of(text), Span::new(comment.end, line.end).of(text));
    if !after.trim().is_empty() {
        // What follows keeps its column, which may decide where a body ends.
        let blank = |character: char| if character.is_whitespace() { character } else { ' ' };
        return TextEdit::replace(comment, comment.of(text).chars().map(blank).collect::<String>());
    }
    let start = line.start + before.trim_end().len() as u32;
    let rest = &text[line.end as usize..];
    let line_break = if start == line_start(text, start) && !rest.is_empty() { line_break_of(rest).len() } else { 0 };
    TextEdit::replace(Span::new(start, line.end + line_break as u32), "")
}
