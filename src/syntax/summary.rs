//! What the tree knows about each subtree without a walk: its length, and what it has in it.

use std::ops::Add;

use super::{Block, Body, BodyEnd, Declaration, DeclaredAs, Feature, Features, Kind, Label, Stmt};

/// How much comes before a point of the program, or how much a subtree holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Offset {
    pub item: u32,
    pub block: u32,
    pub unlabelled: u32,
}

#[derive(Clone, Copy, Default)]
pub struct Summary {
    pub length: Offset,
    pub highest_label: Label,
    /// The work of a walk over the subtree that stops at checkpoints.
    pub(super) weight: u32,
    pub statement_depth: u16,
    pub group_depth: u16,
    pub loop_depth: u16,
    pub writes: bool,
    pub has_errors: bool,
    /// An error leaves the flow unclear.
    pub has_structure_errors: bool,
    pub has_guesses: bool,
    pub features: Features,
}

pub(super) const ONE_ITEM: Offset = Offset { item: 1, block: 0, unlabelled: 0 };

impl Add for Offset {
    type Output = Offset;

    fn add(self, other: Offset) -> Offset {
        Offset {
            item: self.item + other.item,
            block: self.block + other.block,
            unlabelled: self.unlabelled + other.unlabelled,
        }
    }
}

impl Offset {
    pub(super) fn after(self, block: &Block) -> Offset {
        self + Offset { item: 1, block: 1, unlabelled: block.written_label.is_none().into() }
    }
}

impl Summary {
    pub(super) fn of_block(block: &Block) -> Summary {
        Summary {
            length: Offset::default().after(block),
            highest_label: block.written_label.unwrap_or(0),
            weight: 1,
            writes: block.writes(),
            features: block.features,
            has_errors: block.problem.is_some(),
            has_structure_errors: block.may_jump(),
            ..Summary::default()
        }
    }

    pub(super) fn of_declaration(declaration: &Declaration) -> Summary {
        let mut features = Features::default();
        for declared in &declaration.names {
            features.add(Feature::Declaration);
            if matches!(declared.kind, DeclaredAs::Array(_)) {
                features.add(Feature::Array);
            }
        }
        Summary { length: ONE_ITEM, weight: 1, features, ..Summary::default() }
    }

    fn include(&mut self, part: Summary) {
        self.length = self.length + part.length;
        self.highest_label = self.highest_label.max(part.highest_label);
        self.weight += part.weight;
        self.statement_depth = self.statement_depth.max(part.statement_depth);
        self.group_depth = self.group_depth.max(part.group_depth);
        self.loop_depth = self.loop_depth.max(part.loop_depth);
        self.writes |= part.writes;
        self.has_errors |= part.has_errors;
        self.has_structure_errors |= part.has_structure_errors;
        self.has_guesses |= part.has_guesses;
        self.features.add_all(part.features);
    }

    fn include_body(&mut self, body: &Body) {
        self.include(body.stmt.summary());
        self.has_guesses |= body.guess.is_some();
        self.has_structure_errors |= body.ending == BodyEnd::Missing;
    }

    pub(super) fn of_kind(kind: &Kind) -> Summary {
        let mut summary = kind.test().map_or_else(Summary::default, |test| Summary::of_block(test));
        kind.bodies().for_each(|body| summary.include_body(body));
        match kind {
            Kind::Sequence { parts, .. } => parts.iter().for_each(|part| summary.include(part.summary())),
            Kind::If { otherwise, closed, .. } => {
                summary.length.item += u32::from(otherwise.is_some()) + u32::from(*closed);
                summary.statement_depth += 1;
            }
            Kind::While { closed, .. } => {
                summary.length.item += u32::from(*closed);
                summary.statement_depth += 1;
                summary.loop_depth += 1;
            }
            Kind::Repeat { body, test, opened } => {
                summary.include(body.summary());
                summary.include(test.summary());
                summary.length.item += u32::from(*opened);
                summary.group_depth += u16::from(*opened);
                summary.loop_depth += 1;
                summary.features.add(Feature::Jump);
                summary.has_structure_errors |= !opened;
            }
            Kind::Group { inside, closed } => {
                if matches!(inside, Stmt::Block(only) if only.features.has(Feature::Equation)) {
                    summary.features.add(Feature::LoneEquation);
                }
                summary.include(inside.summary());
                summary.length.item += 1 + u32::from(*closed);
                summary.group_depth += 1;
                summary.has_structure_errors |= !closed;
            }
            Kind::Call { call, after } => {
                summary.include(call.summary());
                summary.include(after.summary());
                summary.length.item = 1;
            }
            Kind::Procedure { entry, body, exit, ending } => {
                [entry, body, exit].into_iter().for_each(|part| summary.include(part.summary()));
                summary.length.item = 1 + body.length().item + u32::from(*ending == BodyEnd::Delimited);
                summary.statement_depth += 1;
                summary.features.add(Feature::Procedure);
                summary.has_structure_errors |= *ending == BodyEnd::Missing;
            }
        }
        summary.has_errors |= summary.has_structure_errors;
        summary
    }
}
