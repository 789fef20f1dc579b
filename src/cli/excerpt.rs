//! Shows a diagnostic with the source around it.
//!
//! The renderer sees only a small window of the text, so a diagnostic costs the same however long
//! its file, its line or its span is.

use std::borrow::Cow;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use ropey::Rope;

use super::outcome::printable;
use super::source::Source;
use crate::ide::diagnostics::Diagnostic;
use crate::settings::Severity;
use crate::text::{LINE_BREAKS, Span};

/// Whole lines are shown if together they have no more bytes than this.
const WINDOW: u32 = 1500;
/// Otherwise this many bytes of a line are shown before the span, and twice as many from its start.
const CONTEXT: u32 = 40;
const CUT: &str = "...";

pub struct Excerpts<'a> {
    name: Cow<'a, str>,
    text: &'a str,
    rope: Rope,
}

impl<'a> Excerpts<'a> {
    pub fn new(source: &'a Source) -> Excerpts<'a> {
        let text = source.program.text();
        Excerpts { name: printable(&source.name), text, rope: Rope::from_str(text) }
    }

    /// Both count from 1, and a column counts characters.
    pub fn line_and_column(&self, offset: u32) -> (usize, usize) {
        let character = self.rope.byte_to_char(offset as usize);
        let line = self.rope.char_to_line(character);
        (line + 1, character - self.rope.line_to_char(line) + 1)
    }

    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        let related = diagnostic.related.iter().map(|related| (related.span, related.message.as_str()));
        self.render_message(
            diagnostic.severity,
            Some(diagnostic.code.name()),
            &diagnostic.message,
            diagnostic.span,
            related,
        )
    }

    /// The result has colours, which the output streams drop where they are not wanted.
    pub fn render_message<'m>(
        &self,
        severity: Severity,
        code: Option<&str>,
        message: &str,
        span: Span,
        related: impl IntoIterator<Item = (Span, &'m str)>,
    ) -> String {
        let level = match severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            _ => Level::INFO,
        };
        let title = code.into_iter().fold(level.primary_title(printable(message)), |title, code| title.id(code));
        let (line, column) = self.line_and_column(span.start);

        let mut window = self.lines_around(span);
        let (mut near, mut far) = (Vec::new(), Vec::new());
        for (other, label) in related {
            let (lines, label) = (self.lines_around(other), printable(label));
            let widened = Span::new(window.start.min(lines.start), window.end.max(lines.end));
            if is_small(widened) {
                window = widened;
                near.push((other, label));
            } else {
                let (line, column) = self.line_and_column(other.start);
                far.push(Level::NOTE.message(format!("{label} (line {line}, column {column})")));
            }
        }

        let group = Group::with_title(title);
        let finish = |group: Group| Renderer::styled().render(&[group.elements(far)]);
        if self.text.is_empty() {
            finish(group.element(Origin::path(self.name.clone()).line(line).char_column(column)))
        } else if is_small(window) {
            finish(group.element(self.whole_lines(window, span, near)))
        } else {
            // The renderer counts the column from the start of what it is shown.
            let (part, column_in_part) = self.part_of_line(span);
            let place = |column| format!(":{line}:{column}\n");
            finish(group.element(part.line_start(line))).replacen(&place(column_in_part), &place(column), 1)
        }
    }

    fn whole_lines<'m>(
        &self,
        window: Span,
        span: Span,
        related: Vec<(Span, Cow<'m, str>)>,
    ) -> Snippet<'m, Annotation<'m>>
    where
        'a: 'm,
    {
        // The renderer takes no lone CR for a line break.
        let lines: Vec<_> = window.of(self.text).split("\r\n").map(|line| line.replace('\r', "\n")).collect();
        let range = |span: Span| Span::new(span.start, span.end.min(window.end)).relative_to(window.start).range();
        let context = related.into_iter().map(|(span, label)| AnnotationKind::Context.span(range(span)).label(label));
        Snippet::source(lines.join("\r\n"))
            .path(self.name.clone())
            .line_start(self.line_and_column(window.start).0)
            .annotation(AnnotationKind::Primary.span(range(span)))
            .annotations(context)
    }

    fn part_of_line(&self, span: Span) -> (Snippet<'a, Annotation<'a>>, usize) {
        let line = self.lines_around(Span::at(span.start));
        let boundary = |offset: u32| self.text.floor_char_boundary(offset as usize) as u32;
        let start = boundary(span.start.saturating_sub(CONTEXT).max(line.start));
        let end = boundary((span.start + 2 * CONTEXT).min(line.end));
        let mark_if = |is_cut| if is_cut { CUT } else { "" };
        let (before, after) = (mark_if(start > line.start), mark_if(end < line.end));
        let marked = Span::new(span.start, span.end.min(end)).relative_to(start).offset_by(before.len() as u32);
        let part = [before, Span::new(start, end).of(self.text), after].concat();
        let column = part[..marked.start as usize].chars().count() + 1;
        (Snippet::source(part).path(self.name.clone()).annotation(AnnotationKind::Primary.span(marked.range())), column)
    }

    /// Without the last line break, unless the span itself reaches into that.
    fn lines_around(&self, span: Span) -> Span {
        let [first, last] = [span.start, span.end].map(|offset| self.rope.byte_to_line(offset as usize));
        let start = self.rope.line_to_byte(first) as u32;
        let last_line = &self.text[self.rope.line_to_byte(last)..self.rope.line_to_byte(last + 1)];
        let end = self.rope.line_to_byte(last) + last_line.trim_end_matches(LINE_BREAKS).len();
        Span::new(start, span.end.max(end as u32))
    }
}

fn is_small(window: Span) -> bool {
    window.end - window.start <= WINDOW
}
