//! The action that inserts a working definition to start from.

use crate::program::Program;
use crate::registry::Registry;
use crate::text::{LINE_BREAKS, TextEdit, line_break_of};

pub const KIND: &str = "source.define";
pub const TITLE: &str = "Define an analysis of your own";

const RULES: &str = "   forward may
   start = {}
   kill([x := a]l) = {x}
   gen([x := a]l)  = {x | FV(a) != {}}
   gen([read x]l)  = {x}
*/
";

/// It goes after the program, where it disturbs no layout, under a name that is still free.
pub fn edit(program: &Program) -> TextEdit {
    let (text, registry) = (program.text(), Registry::of_text(program.syntax()));
    let mut names = std::iter::once("Mine".to_owned()).chain((2..).map(|number| format!("Mine{number}")));
    let name = names.find(|name| registry.find(&name.to_lowercase()).is_err()).unwrap_or_default();
    let gap = if text.ends_with(LINE_BREAKS) { "\n" } else { "\n\n" };
    let definition =
        format!("{gap}/* analysis {name}: Variables that may come from an input or another variable\n{RULES}");
    TextEdit::insert(text.len() as u32, definition.replace('\n', line_break_of(text)))
}
