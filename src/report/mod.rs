//! What `analyze` prints: the tables of the analyses, or their JSON.

mod analysis_json;
mod analysis_tables;
#[cfg(test)]
mod tests;

pub use analysis_json::analysis_json;
pub use analysis_tables::write_tables;
