//! A sheet for paper, in LaTeX: the program, its plain flow graph, and tables that are empty or filled in.

use rustc_hash::FxHashMap;

use super::sheet::{Sheet, group_of};
use crate::claims::{Column, Question};
use crate::facts::block_text;
use crate::format::{Labels, relabel};
use crate::framework::Refusal;
use crate::picture::{GraphFormat, Style, draw};
use crate::program::Program;
use crate::render::latex::characters::{DEFINITION, Font, MACRO, escape, printed_width};
use crate::text::{apply_edits, column_after};

const PACKAGES: &str = "\\usepackage{longtable,tikz}";
/// The graph stands beside a program of at most so many lines and columns.
const MOST_BESIDE_GRAPH: (usize, usize) = (32, 48);
/// The graph of more blocks cannot be read once it is shrunk to a page.
const MOST_DRAWN: usize = 30;
/// A line to write on.
const BLANK: &str = r"\rule[-2.2ex]{0pt}{6ex}";

pub fn handout(sheet: &Sheet, is_solved: bool, is_standalone: bool) -> Result<String, Refusal> {
    let mut body = format!("\\section*{{{}}}\n", if is_solved { "Solution" } else { "Exercise" });
    let flags = sheet.checker.tables.options.flags();
    if !flags.is_empty() {
        body += &format!("\\noindent Conventions: {}\\par\\medskip\n", code(&flags.join(" ")));
    }
    let gives_flow_away = !is_solved && sheet.questions.iter().any(|question| matches!(question, Question::Graph(_)));
    body += &program_and_graph(sheet, !gives_flow_away && sheet.checker.tables.block_count() <= MOST_DRAWN);

    let mut groups: Vec<(String, Vec<&Question>)> = Vec::new();
    for question in &sheet.questions {
        let title = group_of(question);
        match groups.iter_mut().find(|(known, _)| *known == title) {
            Some((_, questions)) => questions.push(question),
            None => groups.push((title, vec![question])),
        }
    }
    for (title, questions) in groups {
        let mut answers = FxHashMap::default();
        for question in &questions {
            let answer =
                if is_solved { code(&sheet.checker.right_text(question).map_err(Refusal)?) } else { BLANK.to_owned() };
            answers.insert(question.to_string(), answer);
        }
        body += &table(&title, &questions, &answers, sheet.checker.tables.program);
    }

    let definition = if body.contains(MACRO) { format!("{DEFINITION}\n") } else { String::new() };
    Ok(match is_standalone {
        true => format!(
            "\\documentclass{{article}}\n\\usepackage[a4paper, margin=2cm]{{geometry}}\n{PACKAGES}\n\
             \\begin{{document}}\n{definition}{body}\\end{{document}}\n"
        ),
        false => format!("% Needs {PACKAGES}.\n{definition}{body}"),
    })
}

fn program_and_graph(sheet: &Sheet, has_graph: bool) -> String {
    // On paper, no hint shows the labels that are not written.
    let labels = relabel(&Program::new(sheet.source.clone()), Labels::Add).unwrap_or_default();
    let text = apply_edits(&sheet.source, &labels).replace("\r\n", "\n").replace('\r', "\n");
    let listing = format!("{{\\raggedright\\parskip=0pt\n{}}}\n", text.lines().map(listed_line).collect::<String>());
    if !has_graph {
        return listing;
    }
    let style = Style { format: GraphFormat::Tikz, is_plain: true, ..Style::default() };
    let picture = draw(&sheet.checker.tables, &[], style).text;
    let (most_lines, most_columns) = MOST_BESIDE_GRAPH;
    if text.lines().count() > most_lines || text.lines().any(|line| printed_width(line) > most_columns) {
        return format!("{listing}\\begin{{center}}\n{}\\end{{center}}\n", shrunk(&picture, r".95\textheight"));
    }
    let half = |share: &str, content: &str| {
        format!("\\begin{{minipage}}[t]{{{share}\\linewidth}}\\vspace{{0pt}}\n{content}\\end{{minipage}}")
    };
    let graph = format!("\\centering\n{}", shrunk(&picture, r".8\textheight"));
    format!("\\noindent{}\\hfill\n{}\\par\n", half(".53", &listing), half(".45", &graph))
}

/// A line that is too long goes on further to the right.
fn listed_line(line: &str) -> String {
    let words = line.trim_start();
    let indent = f64::from(column_after(0, &line[..line.len() - words.len()]).min(40)) * 0.525;
    format!("\\noindent\\hangindent={:.2}em\\hspace*{{{indent:.2}em}}\\strut{}\\par\n", indent + 2.0, code(words))
}

/// To the width of a line and to this height, if it is larger.
fn shrunk(picture: &str, height: &str) -> String {
    format!(
        "\\sbox0{{%\n{}}}%\n\\ifdim\\wd0>\\linewidth\\sbox0{{\\resizebox{{\\linewidth}}{{!}}{{\\usebox0}}}}\\fi\n\
         \\ifdim\\ht0>{height}\\sbox0{{\\resizebox{{!}}{{{height}}}{{\\usebox0}}}}\\fi\n\\usebox0\n",
        picture.trim_end()
    )
}

/// `answers` has the cell of each question, by its name.
fn table(title: &str, questions: &[&Question], answers: &FxHashMap<String, String>, program: &Program) -> String {
    let (mut columns, mut rows): (Vec<Column>, Vec<Vec<String>>) = Default::default();
    for question in questions {
        match question {
            Question::Graph(part) => rows.push(vec![part.name().to_owned(), answers[part.name()].clone()]),
            Question::Cell(_, column, _) if !columns.contains(column) => columns.push(*column),
            Question::Cell(..) => {}
        }
    }
    let Some(analysis) = questions[0].analysis() else {
        return longtable(title, &[0.08, 0.92], &["part", "answer"].map(str::to_owned), &rows);
    };
    for block in &program.graph().blocks {
        let answer = |column: &Column| answers.get(&Question::Cell(analysis.clone(), *column, block.label).to_string());
        if columns.iter().any(|column| answer(column).is_some()) {
            let cells = columns.iter().map(|column| answer(column).map_or("--", String::as_str).to_owned());
            rows.push([block.label.to_string(), code(&block_text(program, block))].into_iter().chain(cells).collect());
        }
    }
    let headings = columns.iter().map(|column| format!("{}{}", analysis.names.symbol, column.name()));
    let head: Vec<String> = ["label", "block"].map(str::to_owned).into_iter().chain(headings).collect();
    let widths = [vec![0.08, 0.22], vec![0.7 / columns.len() as f64; columns.len()]].concat();
    longtable(title, &widths, &head, &rows)
}

/// The title is part of the table's head, so that no page ends between them. `widths` are shares of the line.
fn longtable(title: &str, widths: &[f64], head: &[String], rows: &[Vec<String>]) -> String {
    let column = |share: &f64| format!("p{{\\dimexpr{share:.3}\\linewidth-2\\tabcolsep-1pt}}|");
    let line = |cells: &[String]| {
        let cells: Vec<String> = cells.iter().map(|cell| format!("\\raggedright {cell}")).collect();
        format!("{}\\tabularnewline\\hline\n", cells.join(" & "))
    };
    let bold = |text: &str| format!("\\textbf{{{}}}", escape(text, Font::Roman));
    let head = line(&Vec::from_iter(head.iter().map(|text| bold(text))));
    format!(
        "{{\\renewcommand{{\\arraystretch}}{{1.3}}\n\\begin{{longtable}}{{|{}}}\n\
         \\multicolumn{{{}}}{{@{{}}p{{.9\\linewidth}}}}{{\\large{}}}\\\\[1ex]\\hline\n{head}\\endhead\n{}\\end{{longtable}}}}\n",
        widths.iter().map(column).collect::<String>(),
        widths.len(),
        bold(title),
        rows.iter().map(|row| line(row)).collect::<String>(),
    )
}

fn code(text: &str) -> String {
    format!("\\texttt{{\\frenchspacing {}}}", escape(&text.replace('\t', " "), Font::Typewriter))
}
