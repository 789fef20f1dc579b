//! The three kinds of analysis. Each is a short trait, and all else is written once for its kind.
//!
//! | kind | trait | says | as in |
//! |---|---|---|---|
//! | kill and gen | [`KillGen`] | which facts a block kills and generates | `ae`, `rd`, `dom` |
//! | general sets | [`SetTransfer`] | what a block makes of a set of facts | `slv` |
//! | values | [`Domain`] | what can be known of a number, and the operators on that | `cp`, `sign`, `interval` |
//!
//! A [`Descriptor`] gives a definition its names. Applied to a program it is an [`Instance`], behind which the type of
//! the analysis is erased. Tables, the working, reasons and claims know nothing else.

mod classes;
mod descriptor;
mod domain;
mod environment;
mod erased;
mod erased_values;
mod instance;
mod set_problem;
mod sets;
mod universe;

pub use classes::{Class, Finite};
pub use descriptor::{Definition, Descriptor, Names, Notation, Refusal, Shape, Wording};
pub use domain::{Domain, Written};
pub use environment::{Environment, ValueAnalysis};
pub use erased::{Fixpoint, Recorded, Schedule, Shown};
pub use erased_values::ValueFacts;
pub use instance::{Effect, Instance, Kind, ValueKind};
pub use set_problem::{KillGenSets, SetProblem};
pub use sets::{Kill, KillGen, Modality, SetTransfer};
pub use universe::{FactSet, Snapshot};
