//! `run`: the interpreter.

use std::io::{self, BufRead, BufReader, IsTerminal, Stdin, Write};
use std::path::PathBuf;

use super::excerpt::Excerpts;
use super::outcome::{Failure, Outcome, printable, reason, tell_styled};
use super::output::{Content, Output, OutputFlag};
use super::source::{Source, is_standard_input};
use crate::facts::block_text;
use crate::flow::PlacedBlock;
use crate::interpreter::{Effect, Execution, MAX_NUMBER_BITS, RunError, RunOptions, Stop, input_variables};
use crate::program::Program;
use crate::settings::Severity;
use crate::syntax::Action;

/// Output waits in its buffer for at most this many steps.
const STEPS_BETWEEN_FLUSHES: u64 = 1024;
/// JSON comes at the end, so its output is held in memory, and an endless loop must not fill that.
const MOST_HELD_BYTES: usize = 256 << 20;
/// A digit is more than three bits, so a longer word is no number that the interpreter takes.
const LONGEST_WORD: usize = MAX_NUMBER_BITS / 3;

#[derive(clap::Args)]
pub struct Arguments {
    /// The program. Its `read` and `?` take integers from standard input
    file: PathBuf,
    /// Give a variable its start value, or an array its first elements, as in A=1,2,3; may be repeated
    #[arg(long, value_name = "x=5", value_parser = start_value)]
    set: Vec<(String, String)>,
    /// Give this value to whatever is read before it has one
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    default: Option<String>,
    /// Stop with an error after this many blocks
    #[arg(long, value_name = "N")]
    max_steps: Option<u64>,
    /// Show each block that runs, on standard error
    #[arg(long)]
    trace: bool,
    /// How to print the results
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    output: OutputFlag,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    /// What the program writes; if it has no `write`, its variables at the end
    #[default]
    Text,
    /// Both, and the error if there is one
    Json,
}

fn start_value(argument: &str) -> Result<(String, String), &'static str> {
    let (name, value) = argument.split_once('=').ok_or("expected a variable and an integer, like x=5")?;
    Ok((name.to_owned(), value.to_owned()))
}

pub fn run(arguments: Arguments) -> Outcome {
    let source = Source::read_valid(&arguments.file)?;
    let start_values = arguments.set.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
    let options = RunOptions { start_values, default: arguments.default.as_deref(), max_steps: arguments.max_steps };
    let mut execution = Execution::new(&source.program, options).map_err(Failure::Usage)?;
    arguments.output.refuse_overwriting(&arguments.file)?;
    let mut console = Console::new(arguments.format, &arguments.output)?;
    let error = console.drive(&mut execution, &source.program, arguments.trace)?;
    let error = error.map(|stop| with_advice(&stop, &execution, &source.program, &arguments));

    let printed = console.finish(&execution, error.clone());
    let Some((message, block)) = error.zip(execution.next_block()) else { return printed };
    if let Err(failure @ Failure::Usage(_)) = printed {
        return Err(failure);
    }
    tell_styled(&Excerpts::new(&source).render_message(Severity::Error, None, &message, block.code_span(), []));
    Err(Failure::IN_PROGRAM)
}

fn with_advice(stop: &Stop, execution: &Execution, program: &Program, arguments: &Arguments) -> String {
    match stop {
        Stop::Failed(_, RunError::NoValue(name)) if !execution.can_be_set(name) => {
            format!("{stop}; it is local to this call, so assign it first, or use `--default 0`")
        }
        Stop::Failed(_, RunError::NoValue(name)) if !input_variables(program).contains(&name.as_str()) => {
            format!("{stop}; a call has ended without assigning the `res` parameter that it was passed for")
        }
        Stop::Failed(_, RunError::NoValue(name)) => {
            let state = execution.state();
            let has_no_value = |input: &&str| state.iter().all(|(name, _)| name != input);
            let others = input_variables(program).into_iter().filter(has_no_value).filter(|input| input != name);
            let flags: Vec<_> =
                [name.as_str()].into_iter().chain(others.take(5)).map(|x| format!("--set {x}=5")).collect();
            format!("{stop}; give inputs their start values, like `{}`", flags.join(" "))
        }
        Stop::Failed(_, RunError::NoElement { array, .. }) => {
            format!("{stop}; give start values, like `--set {array}=1,2,3` or `--default 0`")
        }
        Stop::Failed(_, RunError::EndOfInput(_)) if is_standard_input(&arguments.file) => {
            format!("{stop}; the program itself used up standard input, so put it in a file")
        }
        _ => stop.to_string(),
    }
}

/// The running program's view of the standard streams.
struct Console {
    input: BufReader<Stdin>,
    output: Output,
    /// For JSON: what has been written, and how much memory that takes.
    held: Option<(Vec<String>, usize)>,
}

impl Console {
    fn new(format: Format, flag: &OutputFlag) -> Outcome<Console> {
        let output = flag.open(if format == Format::Json { Content::Report } else { Content::Program })?;
        let held = (format == Format::Json).then(Default::default);
        Ok(Console { input: BufReader::new(io::stdin()), output, held })
    }

    fn drive(&mut self, execution: &mut Execution, program: &Program, traces: bool) -> Outcome<Option<Stop>> {
        let mut steps: u64 = 0;
        while let Some(block) = execution.next_block() {
            let mut word = Ok(None);
            let stepped = execution.step(|| {
                word = self.read(block, program);
                word.as_mut().ok()?.take()
            });
            word?;
            let effect = match stepped {
                Ok(effect) => effect,
                Err(stop) => return Ok(Some(stop)),
            };
            if traces {
                io::stderr().write_all(trace_line(block, &effect, program).as_bytes())?;
            }
            if let Effect::Wrote(text) = effect {
                self.write(&text)?;
            }
            steps += 1;
            if traces || steps.is_multiple_of(STEPS_BETWEEN_FLUSHES) {
                self.output.flush()?;
            }
        }
        Ok(None)
    }

    fn finish(mut self, execution: &Execution, error: Option<String>) -> Outcome {
        if let Some((written, _)) = self.held {
            writeln!(self.output, "{}", execution.to_json(written, error))?;
        } else if error.is_none() {
            execution.results().iter().try_for_each(|(name, value)| writeln!(self.output, "{name} = {value}"))?;
        }
        self.output.finish()
    }

    fn write(&mut self, text: &str) -> Outcome {
        let Some((written, bytes)) = &mut self.held else { return Ok(writeln!(self.output, "{text}")?) };
        written.push(text.to_owned());
        *bytes += text.len() + size_of::<serde_json::Value>() + size_of::<String>();
        if *bytes > MOST_HELD_BYTES {
            let advice = "use `--max-steps`, or `--format text`, which has no limit";
            return Err(Failure::Program(format!("the program writes too much to hold for JSON; {advice}")));
        }
        Ok(())
    }

    fn read(&mut self, block: &PlacedBlock, program: &Program) -> Outcome<Option<String>> {
        if self.input.buffer().trim_ascii().is_empty() {
            // Whoever types the answer must see the question first.
            self.output.flush()?;
            if io::stdin().is_terminal() {
                let asker = match block.action {
                    Action::Read(variable) => program.terms().name(variable).to_owned(),
                    _ => printable(&block_text(program, block)).to_string(),
                };
                write!(io::stderr(), "{asker}? ")?;
            }
        }
        next_word(&mut self.input)
    }
}

/// Reads no further than the blank after the word.
fn next_word(input: &mut impl BufRead) -> Outcome<Option<String>> {
    let mut word = Vec::new();
    for byte in io::Read::bytes(input) {
        let byte = byte.map_err(|error| Failure::Usage(format!("cannot read standard input: {}", reason(&error))))?;
        match byte.is_ascii_whitespace() {
            true if word.is_empty() => {}
            true => break,
            false if word.len() < LONGEST_WORD => word.push(byte),
            false => return Err(Failure::Program("`read` found a word of more than five million characters".into())),
        }
        // Windows starts some text with a byte-order mark.
        if word == "\u{feff}".as_bytes() {
            word.clear();
        }
    }
    Ok((!word.is_empty()).then(|| String::from_utf8_lossy(&word).into_owned()))
}

fn trace_line(block: &PlacedBlock, effect: &Effect, program: &Program) -> String {
    let result = match effect {
        Effect::Assigned(variable, value) => format!("{} = {value}", program.terms().name(*variable)),
        Effect::Stored { array, index, value } => format!("{}[{index}] = {value}", program.terms().name(*array)),
        Effect::Passed(values) => {
            let pairs = values.iter().map(|(variable, value)| format!("{} = {value}", program.terms().name(*variable)));
            pairs.collect::<Vec<_>>().join(", ")
        }
        Effect::Wrote(text) => format!("writes {text}"),
        Effect::Tested(outcome) => outcome.to_string(),
        Effect::Nothing => String::new(),
    };
    let line = format!("{:>3}  {:<24}  {result}", block.label, block_text(program, block));
    format!("{}\n", printable(line.trim_end()))
}
