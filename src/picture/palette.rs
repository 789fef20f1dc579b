//! The colours of a picture, for SVG and TikZ alike. They are for white paper.

use super::node::{LinkKind, Node};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Colour {
    pub name: &'static str,
    pub hex: &'static str,
}

pub const PAPER: Colour = Colour { name: "paper", hex: "ffffff" };
pub const BLOCK: Colour = Colour { name: "block", hex: "f6f8fa" };
pub const TEST: Colour = Colour { name: "test", hex: "fff8e1" };
pub const INK: Colour = Colour { name: "ink", hex: "1f2328" };
pub const LINE: Colour = Colour { name: "line", hex: "57606a" };
pub const FADED: Colour = Colour { name: "faded", hex: "a4abb3" };
pub const TRUE: Colour = Colour { name: "true", hex: "1a7f37" };
pub const FALSE: Colour = Colour { name: "false", hex: "cf222e" };
pub const FACTS: Colour = Colour { name: "facts", hex: "0550ae" };
pub const CHANGED: Colour = Colour { name: "changed", hex: "bc4c00" };
pub const CALL: Colour = Colour { name: "call", hex: "8250df" };
pub const RETURN: Colour = Colour { name: "return", hex: "1b7c83" };
pub const ALL: [Colour; 12] = [PAPER, BLOCK, TEST, INK, LINE, FADED, TRUE, FALSE, CALL, RETURN, FACTS, CHANGED];

/// The inside of its box, and the border.
pub fn of_node(node: &Node) -> (Colour, Colour) {
    match (node.is_unreachable(), node.ends_in_test()) {
        (true, _) => (PAPER, FADED),
        (false, true) => (TEST, LINE),
        (false, false) => (BLOCK, LINE),
    }
}

pub fn of_link(kind: LinkKind, is_dead: bool) -> Colour {
    match kind {
        _ if is_dead => FADED,
        LinkKind::Plain => LINE,
        LinkKind::True => TRUE,
        LinkKind::False => FALSE,
        LinkKind::Call => CALL,
        LinkKind::Return => RETURN,
    }
}

/// As in CSS.
impl std::fmt::Display for Colour {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "#{}", self.hex)
    }
}
