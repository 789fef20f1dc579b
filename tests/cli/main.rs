//! The command line, tested by running the real program.

mod check;
mod commands;
mod definitions;
mod docs;
mod exercises;
mod files;
mod latex;
mod layers;
mod limits;
mod output;
mod programs;
mod run;
mod support;
mod usage;
