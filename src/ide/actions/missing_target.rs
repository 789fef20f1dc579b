//! Gives a jump to nowhere its target, at the end of the program or of its procedure. Slides often show such fragments.
//!
//! ```text
//! if x > 0 goto L; x := 1    →  if x > 0 goto L; x := 1
//!                               L:
//! ```

use super::Action;
use crate::ide::diagnostics::Code;
use crate::parse::{Goto, label_named};
use crate::program::Program;
use crate::syntax::Kind;
use crate::text::{Span, TextEdit, apply_edits, line_break_of, line_end, shortened};

/// A selection may hold thousands, and each fix is tried out.
const MOST_JUMPS: usize = 4;

pub fn actions(program: &Program, span: Span) -> Vec<Action> {
    let is_wanted = |goto: &&Goto| goto.target.is_none() && program.items()[goto.item as usize].span.touches(span);
    let gotos = program.syntax().jumps().gotos.iter().filter(is_wanted);
    gotos.take(MOST_JUMPS).filter_map(|goto| action(program, goto)).collect()
}

fn action(program: &Program, goto: &Goto) -> Option<Action> {
    let name = goto.span.of(program.text());
    let jump = program.items()[goto.item as usize].span.of(program.text());
    let target = match label_named(name) {
        Some(label) if jump.starts_with(|first: char| first.is_ascii_digit()) => format!("{label}: skip"),
        Some(label) => format!("[skip]{label}"),
        None => format!("{name}:"),
    };
    let edits = vec![at_end_of_scope(program, goto, &target)?];

    // A body that is not indented runs to the end, and would take the target in.
    let edited = Program::new(apply_edits(program.text(), &edits));
    let placed = edited.syntax().jumps().goto_at(goto.item as usize)?.target?;
    let is_outermost = edited
        .path_to(placed.item)
        .iter()
        .all(|(_, node)| matches!(node.kind, Kind::Sequence { .. } | Kind::Group { .. } | Kind::Procedure { .. }));
    (is_outermost && !edited.syntax().has_repeated_labels()).then(|| Action {
        title: format!("Add the target {} at the end", shortened(name)),
        fixes: Some((Code::Syntax, goto.span)),
        is_preferred: true,
        edits,
    })
}

fn at_end_of_scope(program: &Program, goto: &Goto, target: &str) -> Option<TextEdit> {
    let (text, items, outline) = (program.text(), program.items(), program.outline());
    let line_break = line_break_of(text);
    let Some(scope) = program.syntax().scope_of_target(goto.item) else {
        let end = text.trim_end().len() as u32;
        return Some(TextEdit::insert(line_end(text, end), format!("{line_break}{target}")));
    };
    let header = program.syntax().procedures().all[scope].items.start;
    let procedure = outline.statements.iter().find(|statement| statement.items.start == header)?;
    let body = &outline.bodies[outline.inside_groups(*procedure.bodies.first()?)].items;
    let (first, last) = (&items[body.start], &items[body.end - 1]);
    Some(match items.get(body.end) {
        Some(next) if !next.shape.starts_line => TextEdit::insert(last.span.end, format!("; {target}")),
        _ => {
            let indent = " ".repeat(first.shape.column as usize);
            TextEdit::insert(line_end(text, last.span.end), format!("{line_break}{indent}{target}"))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{parse, with_cursor};

    #[test]
    fn the_target_goes_to_the_end_of_its_scope() {
        for (text, fixed) in [
            ("if x > 0 goto $0L; x := 1 // done\n", "if x > 0 goto L; x := 1 // done\nL:\n"),
            ("while ? do\n  $0goto Out", "while ? do\n  goto Out\nOut:"),
            ("1: goto $07", "1: goto 7\n7: skip"),
            ("[goto $07]1", "[goto 7]1\n[skip]7"),
            ("proc p() is $0goto L end; p()", "proc p() is goto L; L: end; p()"),
            ("f() {\n  $0goto L;\n}\nf();", "f() {\n  goto L;\n  L:\n}\nf();"),
            ("proc p() is\n  $0goto L\np()", "proc p() is\n  goto L\n  L:\np()"),
        ] {
            let (program, cursor) = with_cursor(text);
            let [action] = &actions(&program, cursor)[..] else { panic!("{text}") };
            assert_eq!(apply_edits(program.text(), &action.edits), fixed);
            assert!(!parse(fixed).has_errors(), "{fixed}");
        }
        let (program, cursor) = with_cursor("while ? do\n$0goto L");
        assert_eq!(actions(&program, cursor), []);
    }
}
