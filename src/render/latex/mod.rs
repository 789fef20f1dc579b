//! LaTeX in ASCII that needs no package, so that it can be pasted into any document.
//!
//! A `tabular` neither wraps nor breaks across pages. So cells are wrapped here, and a long table is
//! a `\halign`, which is what `tabular` puts in a box.

pub mod characters;

use self::characters::{DEFINITION, Font, MACRO, escape, printed_width};
use super::grid::{Grid, lines_of, wrap};
use super::{Part, Table};
use crate::syntax::Terms;

/// What `--standalone` puts around the parts.
pub const DOCUMENT_START: &str = "\\documentclass{article}\n\\begin{document}\n";
pub const DOCUMENT_END: &str = "\\end{document}\n";

/// How many typewriter characters fit on a line of `article`, at `\footnotesize`.
const WIDTH: usize = 76;
/// A table with more lines may be broken between pages.
const MOST_UNBROKEN_LINES: usize = 20;

/// Lines of cells that are aligned in columns.
struct Alignment {
    /// The columns, as `tabular` and as `\halign` describe them.
    columns: String,
    template: &'static str,
    head: Vec<String>,
    lines: Vec<String>,
}

pub fn render(part: &Part, terms: &Terms) -> Option<String> {
    let latex = match part {
        Part::Heading { title, .. } => format!("\\subsection*{{{}}}\n", prose(title)),
        Part::Prose(text) => {
            let stretches = text.split('`').zip([prose, code].into_iter().cycle());
            let text: String = stretches.map(|(stretch, render)| render(stretch)).collect();
            format!("\\noindent {text}\\par\\nopagebreak\n")
        }
        Part::Table(table) => render_table(table, terms),
        Part::Equations(equations) => render_equations(equations),
        Part::Field(..) => return None,
    };
    // Each part can be pasted on its own.
    Some(if latex.contains(MACRO) { format!("{DEFINITION}\n{latex}") } else { latex })
}

fn render_table(table: &Table, terms: &Terms) -> String {
    let grid = Grid::new(table, WIDTH, printed_width, terms);
    let bold = |heading: &&str| format!("\\textbf{{{}}}", prose(heading));
    let head = lines_of(&grid.rows[0]).map(|cells| line(cells.iter().map(bold))).collect();
    let mut lines = Vec::new();
    for (row, wrapped) in table.rows.iter().zip(&grid.rows[1..]) {
        lines.extend(lines_of(wrapped).map(|cells| {
            line(cells.iter().zip(row).map(|(text, cell)| match cell.is_marked && !text.is_empty() {
                true => format!("\\underline{{{}}}", code(text)),
                false => code(text),
            }))
        }));
    }
    let legend = if table.has_marks() { format!("\\noindent Underlined: {}.\n", table.mark) } else { String::new() };
    let (columns, template) = ("l".repeat(table.columns.len()), r"\strut#\hfil&&\hskip2\tabcolsep#\hfil");
    Alignment { columns, template, head, lines }.render() + &legend
}

fn render_equations(equations: &[[String; 2]]) -> String {
    let left_width = equations.iter().map(|[left, _]| printed_width(left)).max().unwrap_or(0);
    let mut lines = Vec::new();
    for [left, right] in equations {
        let mut start = [code(left), "$=$".to_owned()];
        for right in wrap(right, WIDTH.saturating_sub(left_width + " = ".len()), " ", printed_width) {
            lines.push(line(std::mem::take(&mut start).into_iter().chain([code(&right)])));
        }
    }
    let (columns, template) = (r"l@{\ }c@{\ }l".to_owned(), r"\strut#\hfil&&\ #\hfil");
    Alignment { columns, template, head: Vec::new(), lines }.render()
}

impl Alignment {
    /// Not in `flushleft`, which invites a page break between a table and its introduction.
    fn render(&self) -> String {
        let Alignment { columns, template, head, lines } = self;
        if lines.is_empty() {
            return String::new();
        }
        let ended = |lines: &[String], end: &str| lines.iter().flat_map(|line| [line, end]).collect::<String>();
        let rule = |rule| if head.is_empty() { "" } else { rule };
        if lines.len() <= MOST_UNBROKEN_LINES {
            let rows = [&ended(head, " \\\\\n"), rule("\\hline\n"), &ended(lines, " \\\\\n")].concat();
            let start = format!("\\smallskip{{\\footnotesize\\noindent\n\\begin{{tabular}}{{@{{}}{columns}@{{}}}}");
            format!("{start}\n{rows}\\end{{tabular}}\\par}}\\medskip\n")
        } else {
            let head = ended(head, " \\cr\\noalign{\\nobreak}\n") + rule("\\noalign{\\hrule\\nobreak}\n");
            let rows = head + &ended(lines, " \\cr\n");
            format!("\\par\\smallskip{{\\footnotesize\\tabskip=0pt\n\\halign{{{template}\\cr\n{rows}}}}}\\medskip\n")
        }
    }
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ")
}

fn prose(text: &str) -> String {
    escape(text, Font::Roman)
}

fn code(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("\\texttt{{{}}}", escape(text, Font::Typewriter)) }
}
