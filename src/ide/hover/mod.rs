//! Hovers: the variable under the cursor, the expression around it, and the facts of its block.
//!
//! They use only what every editor draws well: bold text, code, lists, and one aligned code block.

mod block;
mod expression;
#[cfg(test)]
mod tests;
mod variable;

use super::mentions::{Mention, mention_at};
use crate::evidence::Narrator;
use crate::facts::Tables;
use crate::framework::Instance;
use crate::program::Program;
use crate::settings::Settings;
use crate::text::Span;

const HIDDEN: &str = "This file is an exercise, so its facts are hidden.";
const FLOW_IN_DOUBT: &str = "An error leaves the flow unclear, so these facts rest on a guess.";

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hover {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Copy)]
pub enum Markup<'a> {
    Plain,
    Markdown,
    /// Markdown in which labels are links. The function gives the URL for the span of a block.
    Linked(&'a dyn Fn(Span) -> String),
}

pub fn hover(program: &Program, settings: &Settings, offset: u32, markup: Markup) -> Option<Hover> {
    let graph = program.graph();
    let Some(index) = block_at(program, offset) else { return super::definitions::hover(program, offset) };
    let item = program.items()[graph.blocks[index].item].span;
    let label = |block: usize| match (markup, &graph.blocks[block]) {
        (Markup::Linked(url), block) => format!("[{}](<{}>)", block.label, escaped(&url(block.code_span()))),
        (_, block) => block.label.to_string(),
    };
    let tables = Tables::new(program, &settings.tables);
    let page = Page { program, index, markup, tables: &tables, narrator: Narrator { program, label: &label } };
    if program.is_exercise() {
        return Some(Hover { span: item, text: format!("{}\n\n{HIDDEN}", page.block(&[])) });
    }
    // In `a+b`, the offset just behind `a` is the only way to point at the operator.
    let is_on_operator = |mention: &Mention| {
        let mut nodes = (0..graph.blocks[index].nodes.len()).map(|node| graph.blocks[index].node_span(node));
        mention.span.end == offset && nodes.any(|node| node.start < offset && offset < node.end)
    };
    let mention =
        mention_at(program, offset).filter(|mention| mention.block == Some(index) && !is_on_operator(mention));
    let variable = mention.and_then(|mention| Some((mention.span, page.variable(&mention)?)));
    let expression = page.expression(variable.as_ref().map_or(Span::at(offset), |(span, _)| *span));
    let analyses = page.analyses(settings.hover.analyses.as_deref());
    let blocks = graph.call_at(index).map_or_else(|| vec![index], |call| vec![call.call, call.after]);
    let facts: Vec<String> = blocks.into_iter().map(|index| Page { index, ..page }.block(&analyses)).collect();
    let sections: Vec<(Span, String)> =
        [variable, expression, Some((item, facts.join("\n\n")))].into_iter().flatten().collect();
    let caveat =
        (program.root().summary.has_structure_errors || program.has_unresolved_flow()).then_some(FLOW_IN_DOUBT);
    // Most people hover for these, and the block's table may be below the fold.
    let available = (sections.len() > 1).then(|| page.available_expressions(&analyses)).flatten();
    let texts: Vec<&str> =
        caveat.into_iter().chain(available.as_deref()).chain(sections.iter().map(|(_, text)| text.as_str())).collect();
    Some(Hover { span: sections[0].0, text: texts.join("\n\n") })
}

/// What the sections of one hover share.
#[derive(Clone, Copy)]
struct Page<'a> {
    program: &'a Program,
    /// The block under the cursor.
    index: usize,
    markup: Markup<'a>,
    tables: &'a Tables<'a>,
    narrator: Narrator<'a>,
}

impl<'a> Page<'a> {
    /// Those that the settings name, or else those that ask to be shown. One that has no table just now is left out.
    fn analyses(&self, names: Option<&[String]>) -> Vec<Instance<'a>> {
        let registry = self.tables.registry();
        let wanted = registry
            .all
            .iter()
            .filter(|analysis| names.map_or(analysis.is_in_hover, |names| names.contains(&analysis.names.key)));
        wanted.filter_map(|analysis| Instance::new(analysis, self.tables).ok()).collect()
    }

    fn heading(&self, kind: &str, code: &str) -> String {
        match self.markup {
            Markup::Plain => format!("{kind} {code}"),
            Markup::Markdown | Markup::Linked(_) => format!("**{kind}** {code}"),
        }
    }

    fn list(&self, kind: &str, code: &str, points: impl IntoIterator<Item = String>) -> String {
        points.into_iter().fold(self.heading(kind, code), |text, point| format!("{text}\n- {point}."))
    }
}

/// The `if`, `while`, `then` and `do` around a test count as part of its block. A comment inside it does not.
fn block_at(program: &Program, offset: u32) -> Option<usize> {
    let comments = program.syntax().comments();
    let comment = comments.get(comments.partition_point(|comment| comment.end <= offset));
    let blocks = &program.graph().blocks;
    let mut index = blocks.partition_point(|block| block.origin <= offset).checked_sub(1)?;
    // Of the two blocks of a call, only what receives a result belongs to the second.
    if let Some(call) = program.graph().call_at(index) {
        index = mention_at(program, offset).and_then(|mention| mention.block).unwrap_or(call.call);
    }
    let is_on_item = offset <= program.items()[blocks[index].item].span.end;
    (is_on_item && comment.is_none_or(|comment| offset <= comment.start)).then_some(index)
}

/// For the inside of `<…>` in a Markdown link.
fn escaped(url: &str) -> String {
    url.replace('<', "%3C").replace('>', "%3E").replace('\\', "%5C")
}
