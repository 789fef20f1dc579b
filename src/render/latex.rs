//! LaTeX that needs no package, so that it can be pasted into any document.
//!
//! A plain `tabular` neither wraps nor breaks across pages, so both are done here.

use super::grid::{Grid, lines_of, wrap};
use super::{Part, Table};
use crate::syntax::Terms;

/// How many typewriter characters fit on a line of `article`, at `\footnotesize`.
const WIDTH: usize = 76;
const LINES_IN_ONE_TABULAR: usize = 36;

const GREEK: &str = "αalpha βbeta γgamma δdelta εvarepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho ςvarsigma σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi \
    ΣSigma ΥUpsilon ΦPhi ΨPsi ΩOmega";
const SYMBOLS: &str =
    "∅emptyset ∩cap ∪cup ⊔sqcup ⊤top ⊥bot ↦mapsto ≤leq ≥geq ≠neq ¬neg ∧wedge ∨vee ×times ·cdot ⋅cdot ∗ast …ldots";

pub fn render(part: &Part, terms: &Terms) -> Option<String> {
    Some(match part {
        Part::Heading { title, .. } => format!("\\subsection*{{{}}}\n", escape(title)),
        Part::Prose(prose) => {
            let stretches = prose.split('`').zip([escape, code].into_iter().cycle());
            format!(
                "\\noindent {}\\par\\nopagebreak\n",
                stretches.map(|(stretch, render)| render(stretch)).collect::<String>()
            )
        }
        Part::Table(table) => render_table(table, terms),
        Part::Equations(equations) => render_equations(equations),
        Part::Field(..) => return None,
    })
}

fn render_table(table: &Table, terms: &Terms) -> String {
    let grid = Grid::of_table(table, WIDTH, terms);
    let bold = |heading: &&str| format!("\\textbf{{{}}}", escape(heading));
    let head: String = lines_of(&grid.rows[0]).map(|cells| line(cells.iter().map(bold))).collect();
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
    tabulars(&"l".repeat(table.columns.len()), &(head + "\\hline\n"), &lines) + &legend
}

fn render_equations(equations: &[[String; 2]]) -> String {
    let left_width = equations.iter().map(|[left, _]| left.len()).max().unwrap_or(0);
    let mut lines = Vec::new();
    for [left, right] in equations {
        let mut start = [code(left), "$=$".to_owned()];
        for right in wrap(right, WIDTH - left_width - " = ".len(), " ") {
            lines.push(line(std::mem::take(&mut start).into_iter().chain([code(&right)])));
        }
    }
    tabulars("l@{\\ }c@{\\ }l", "", &lines)
}

/// Not in `flushleft`, which invites a page break between a table and its introduction.
fn tabulars(columns: &str, head: &str, lines: &[String]) -> String {
    let tabular = |lines: &[String]| {
        let start = format!("\\smallskip{{\\footnotesize\\noindent\n\\begin{{tabular}}{{@{{}}{columns}@{{}}}}");
        format!("{start}\n{head}{}\\end{{tabular}}\\par}}\\medskip\n", lines.concat())
    };
    let even_length = lines.len().div_ceil(lines.len().div_ceil(LINES_IN_ONE_TABULAR).max(1)).max(1);
    lines.chunks(even_length).map(tabular).collect()
}

fn line(cells: impl Iterator<Item = String>) -> String {
    cells.collect::<Vec<_>>().join(" & ") + " \\\\\n"
}

fn code(text: &str) -> String {
    if text.is_empty() { String::new() } else { format!("\\texttt{{{}}}", escape(text)) }
}

/// `<`, `>`, `|` and `\symbol` are right only in the typewriter font, which has all of ASCII.
fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '#' | '$' | '%' | '&' | '{' | '}' | '_' => escaped.extend(['\\', character]),
            '\\' => escaped.push_str("\\textbackslash{}"),
            '^' | '~' | '"' | '`' => escaped += &format!("\\symbol{{{}}}", character as u32),
            // `--`, `<<`, `>>` and `,,` are ligatures in some encodings.
            '-' | '<' | '>' | ',' if escaped.ends_with(character) => escaped.extend(['{', '}', character]),
            _ if character.is_ascii() => escaped.push(character),
            '−' | '–' => escaped.push_str("{-}"),
            '≔' => escaped.push_str(":="),
            'ﬁ' => escaped.push_str("fi"),
            '₀'..='₉' => escaped += &format!("$_{}$", character as u32 - '₀' as u32),
            _ => match GREEK.split(' ').chain(SYMBOLS.split(' ')).find_map(|entry| entry.strip_prefix(character)) {
                Some(command) => escaped += &format!("$\\{command}$"),
                None => escaped.push(character),
            },
        }
    }
    escaped
}
