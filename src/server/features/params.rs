//! The parameters that several requests share. The document is not among them, since a feature gets its view.

use ls_types::{Position, Range};
use serde::Deserialize;

#[derive(Deserialize)]
pub struct At {
    pub position: Position,
}

#[derive(Deserialize)]
pub struct Within {
    pub range: Range,
}

#[derive(Deserialize)]
pub struct Nothing {}
