//! Source actions that add, renumber and remove labels.
//!
//! ```text
//! [x := 1]7; y := x   // LVexit(7) = {x}      renumber →      [x := 1]1; [y := x]2   // LVexit(1) = {x}
//! ```

use super::source::SourceAction;
use crate::format::{Labels, relabel};
use crate::program::Program;
use crate::text::TextEdit;

const ACTIONS: [(Labels, &str, &str); 3] = [
    (Labels::Add, "source.labels.add", "Add a label to every block"),
    (Labels::Renumber, "source.labels.renumber", "Renumber the labels 1, 2, 3, … in text order"),
    (Labels::Remove, "source.labels.remove", "Remove all labels"),
];

/// Those that would change something.
pub fn source_actions(program: &Program) -> Vec<SourceAction> {
    let blocks = program.root().summary.length;
    let has_labels = blocks.unlabelled < blocks.block;
    let is_in_order = || {
        let mut labels = Vec::new();
        program.root().each_block(&mut |block| labels.push(block.written_label));
        labels.into_iter().zip(1..).all(|(label, place)| label == Some(place))
    };
    let is_useful = |labels| match labels {
        Labels::Add => blocks.unlabelled > 0,
        Labels::Renumber => has_labels && !is_in_order(),
        Labels::Remove | Labels::Keep => has_labels,
    };
    let useful = ACTIONS.iter().filter(|(labels, ..)| is_useful(*labels) && labels.accept(program).is_ok());
    useful.map(|(_, kind, title)| SourceAction { kind: (*kind).into(), title: (*title).into() }).collect()
}

/// `None` if the kind is none of these.
pub fn source_edits(program: &Program, kind: &str) -> Option<Vec<TextEdit>> {
    let (labels, ..) = ACTIONS.iter().find(|(_, known, _)| *known == kind)?;
    Some(relabel(program, *labels).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::parse;
    use crate::text::apply_edits;

    fn offered(text: &str) -> Vec<(String, String)> {
        let program = parse(text);
        let result = |kind: &str| apply_edits(text, &source_edits(&program, kind).unwrap());
        source_actions(&program)
            .iter()
            .map(|action| (action.kind.replace("source.labels.", ""), result(&action.kind)))
            .collect()
    }

    #[test]
    fn only_actions_that_change_something_are_offered() {
        let pairs = |all: &[(&str, &str)]| Vec::from_iter(all.iter().map(|(a, b)| (a.to_string(), b.to_string())));
        assert_eq!(offered("x:=1; skip"), pairs(&[("add", "[x:=1]1; [skip]2")]));
        assert_eq!(offered("[x:=]2"), []);
        assert_eq!(offered("[x:=1]1; [skip]1"), pairs(&[("renumber", "[x:=1]1; [skip]2"), ("remove", "x:=1; skip")]));
        assert_eq!(offered("[x:=1]1; [skip]2"), pairs(&[("remove", "x:=1; skip")]));
        assert_eq!(
            offered("[x:=1]7; skip"),
            pairs(&[("add", "[x:=1]7; [skip]8"), ("renumber", "[x:=1]1; [skip]2"), ("remove", "x:=1; skip")])
        );
    }
}
