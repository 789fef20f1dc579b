//! Dominators: which blocks lie on every path from the start to here?
//!
//! ```text
//! DOMentry(l) = ∩ { DOMexit(l') | (l',l) ∈ flow }, and ∅ at init
//! DOMexit(l)  = DOMentry(l) ∪ {l}
//! ```

use crate::dataflow::Direction;
use crate::facts::{Element, Tables};
use crate::framework::{Definition, Descriptor, Kill, KillGen, Modality, Names, Shape, Wording};

struct Dominators;

pub fn descriptor() -> Descriptor {
    let names = Names::new("DOM", "Dominators");
    Descriptor {
        wording: Wording { generated: "passed", ..Wording::NEUTRAL },
        ..Descriptor::sets(names, Direction::Forward, Shape::Label, |_| Definition::kill_gen(Dominators))
    }
}

impl KillGen for Dominators {
    fn modality(&self) -> Modality {
        Modality::Must
    }

    fn kill(&self, _: usize, _: &Tables) -> Kill {
        Kill::NOTHING
    }

    fn generate(&self, block: usize, tables: &Tables) -> Vec<Element> {
        vec![tables.label(block)]
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::examples::entries;

    #[test]
    fn examples() {
        assert_eq!(entries("dom", "(if p > 0 then skip else skip); skip"), "∅ | {1} | {1} | {1}");
        assert_eq!(entries("dom", "skip; while p > 0 do (skip; skip)"), "∅ | {1} | {1, 2} | {1, 2, 3}");
    }
}
