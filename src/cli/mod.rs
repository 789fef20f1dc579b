//! The command line: one file for each command, and a few for what they share.
//!
//! Results go to standard output and messages to standard error. A command ends with an [`Outcome`],
//! which alone decides the exit status.

mod analysis_name;
mod analyze;
mod answer_file;
mod atomic;
mod check;
mod definitions;
mod diff;
mod encoding;
mod excerpt;
mod exercise;
mod explain;
mod flow;
mod fmt;
mod format_flags;
mod mark;
mod marks;
mod optimize;
mod outcome;
mod output;
mod progress;
mod replace;
mod run;
mod source;
mod table_flags;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use self::outcome::{Failure, Outcome};

const AFTER_HELP: &str = "A FILE of `-` is standard input.
Exit status: 0; 1 for an error in the program or its run; 2 for wrong usage or an unreadable file.";

/// Dataflow analysis for the While language
#[derive(Parser)]
#[command(name = "while-analyzer", version, after_help = AFTER_HELP, args_conflicts_with_subcommands = true)]
struct Arguments {
    #[command(subcommand)]
    command: Option<Command>,
    /// The same as `lsp`
    #[arg(long)]
    stdio: bool,
    #[arg(long = "clientProcessId", hide = true, requires = "stdio")]
    client_process_id: Option<u32>,
}

#[derive(Subcommand)]
enum Command {
    /// Report errors, and what the analyses find
    Check(check::Arguments),
    /// Print the entry and exit tables
    Analyze(analyze::Arguments),
    /// Show the working of an analysis
    Explain(explain::Arguments),
    /// Print the flow graph
    Flow(flow::Arguments),
    /// Rewrite a program without changing what it does
    Optimize(optimize::Arguments),
    /// Run a program
    Run(run::Arguments),
    /// Format programs, and add, renumber or remove labels
    Fmt(fmt::Arguments),
    /// Make an exercise sheet, or its solution
    Exercise(exercise::Arguments),
    /// Mark the answers to an exercise
    Mark(mark::Arguments),
    /// Serve an editor on standard input and output
    Lsp {
        /// Changes nothing; some editors always pass it
        #[arg(long)]
        stdio: bool,
        /// End when this process, the editor, is gone
        #[arg(long = "clientProcessId", value_name = "ID")]
        client_process_id: Option<u32>,
    },
}

/// Does what the arguments of this process ask, and gives its exit status.
///
/// This is all of the program `while-analyzer`. It uses the standard streams, and ends the process
/// itself after `--help`, `--version` or a wrong argument.
pub fn run_command_line() -> ExitCode {
    let Arguments { command, stdio, client_process_id } = Arguments::parse();
    let Some(command) = command.or(stdio.then_some(Command::Lsp { stdio, client_process_id })) else {
        outcome::tell_styled(&Arguments::command().render_help().ansi().to_string());
        return ExitCode::from(outcome::WRONG_USAGE);
    };
    match std::thread::Builder::new().stack_size(crate::STACK_BYTES).spawn(|| run(command)) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => outcome::exit_status(Err(Failure::Usage(format!("cannot start: {error}")))),
    }
}

fn run(command: Command) -> ExitCode {
    let outcome: Outcome = match command {
        Command::Check(arguments) => check::run(arguments),
        Command::Analyze(arguments) => analyze::run(arguments),
        Command::Explain(arguments) => explain::run(arguments),
        Command::Flow(arguments) => flow::run(arguments),
        Command::Optimize(arguments) => optimize::run(arguments),
        Command::Run(arguments) => run::run(arguments),
        Command::Fmt(arguments) => fmt::run(arguments),
        Command::Exercise(arguments) => exercise::run(arguments),
        Command::Mark(arguments) => mark::run(arguments),
        Command::Lsp { client_process_id, .. } => return crate::server::run(client_process_id),
    };
    outcome::exit_status(outcome)
}
