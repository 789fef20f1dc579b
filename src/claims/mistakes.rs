//! How a claimed set differs from the table's.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Claimed;
use super::resolve::Resolver;
use crate::facts::Element;
use crate::text::Span;

pub enum Mistake {
    Missing(Element),
    TooMany(Element, Span),
    /// It is in no table of this program, for this reason.
    Foreign(String, Span),
}

/// Those that are too many, as written, and then the missing ones in the table's order.
pub fn mistakes(resolver: &Resolver, claimed: &[(Claimed, Span)], right: &[Element]) -> Vec<Mistake> {
    let right_elements: FxHashSet<&Element> = right.iter().collect();
    let known: FxHashSet<_> = right.iter().filter_map(Element::valued).map(|(variable, _)| variable).collect();
    let (mut mistakes, mut listed, mut valued) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
    let by_spelling = resolver.by_spelling(right);
    for (written, span) in claimed {
        if let Some(alike) = (!by_spelling.is_empty()).then(|| by_spelling.get(&resolver.spelling(written))).flatten() {
            listed.extend(alike.iter().copied().cloned());
            continue;
        }
        match resolver.element(written) {
            Err(reason) => mistakes.push(Mistake::Foreign(reason, *span)),
            Ok(element) => {
                valued.extend(element.valued().map(|(variable, _)| variable));
                // The tables leave out a variable of which nothing is known, but a claim may list it.
                let is_rightly_unknown =
                    element.valued().is_some_and(|(variable, value)| value.is_unknown() && !known.contains(&variable));
                if listed.insert(element.clone()) && !right_elements.contains(&element) && !is_rightly_unknown {
                    mistakes.push(Mistake::TooMany(element, *span));
                }
            }
        }
    }
    let is_mentioned = |element: &&Element| {
        listed.contains(*element) || element.valued().is_some_and(|(variable, _)| valued.contains(&variable))
    };
    mistakes.extend(right.iter().filter(|element| !is_mentioned(element)).cloned().map(Mistake::Missing));
    mistakes
}

/// Whether the claimed values cover the table's, so that no run contradicts them.
pub fn are_only_imprecise(mistakes: &[Mistake], right: &[Element]) -> bool {
    let right: FxHashMap<_, _> = right.iter().filter_map(Element::valued).collect();
    mistakes.iter().all(|mistake| match mistake {
        Mistake::Missing(element) => element.valued().is_some(),
        Mistake::TooMany(element, _) => element
            .valued()
            .is_some_and(|(variable, value)| right.get(&variable).is_some_and(|right| value.includes(right))),
        Mistake::Foreign(..) => false,
    })
}
