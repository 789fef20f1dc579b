//! The words of LSP. Most of its types come from `ls_types`.

pub mod capabilities;
pub mod capped;
pub mod errors;
pub mod message;
pub mod outbox;
pub mod positions;
pub mod progress;
pub mod uri;
