//! What a block, or a whole subtree, has in it. A search for something rare passes over the subtrees without it.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// `goto`, `break`, `continue`, `halt`, `return` or `repeat`: flow that the tree solver cannot follow.
    Jump,
    /// A statement that could not be read, and may have been meant to go on anywhere.
    BrokenJump,
    /// The declaration of a procedure, or a call.
    Procedure,
    Array,
    /// `assert` or `assume`.
    Assertion,
    /// `?`.
    Arbitrary,
    /// Also `int x = 1`, which is a block.
    Declaration,
    /// An assignment spelt with `:=` or an arrow.
    ColonEquals,
    /// An assignment spelt with `=`.
    Equation,
    /// A group that holds nothing but such an assignment.
    LoneEquation,
    /// A `%` that is set apart from its left operand, as a comment would be.
    SpacedPercent,
    /// The `--` of `a --b`, which looks like a decrement or a comment.
    DoubleMinus,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features(u16);

impl Features {
    pub fn has(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u16 != 0
    }

    pub fn add(&mut self, feature: Feature) {
        self.0 |= 1 << feature as u16;
    }

    pub fn add_all(&mut self, others: Features) {
        self.0 |= others.0;
    }
}
