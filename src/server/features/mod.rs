//! Each feature's translation between LSP and the plain data of `ide` and `report`.

pub mod diagnostics;
