//! Times the release server over standard input and output, beside `ruff server`, `ty server`
//! and `clangd` on the same program, and prints Markdown tables.
//!
//!     cargo bench --bench editing -- --help
//!
//! The peers are found on `PATH` (docs/performance.md). Memory is read from `/proc`, so
//! it is reported on Linux only.

mod check;
mod connection;
mod definitions;
mod editor;
mod growth;
mod jumps;
mod marking;
mod memory;
mod peers;
mod program;
mod realistic;
mod report;
mod shapes;
mod targets;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{Parser, ValueEnum};

use peers::Peer;
use program::Language;
use shapes::Shape;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

#[derive(Parser)]
#[command(bin_name = "cargo bench --bench editing --")]
struct Options {
    /// What to measure [default: everything]
    parts: Vec<Part>,
    /// The servers to compare with. The targets need only ruff; ty and clangd take minutes
    #[arg(long, value_delimiter = ',', num_args = 0.., default_value = "ruff,ty,clangd")]
    peers: Vec<Peer>,
    /// The shapes that `growth` measures [default: all]
    #[arg(long, value_delimiter = ',')]
    shapes: Vec<Shape>,
    /// The blocks of the small programs; the large ones have ten times as many
    #[arg(long, default_value_t = 10_000)]
    blocks: usize,
    /// The samples of each series
    #[arg(long, default_value_t = 300)]
    samples: usize,
    /// End a series after this many seconds, once it has five samples
    #[arg(long, default_value_t = 5)]
    seconds: u64,
    /// The while-analyzer binary to measure
    #[arg(long, default_value = env!("CARGO_BIN_EXE_while-analyzer"))]
    server: PathBuf,
    /// Measure nothing; write the generated programs into this folder
    #[arg(long, value_name = "FOLDER")]
    write: Option<PathBuf>,
    /// Passed by `cargo bench`, and not by `cargo test --all-targets`
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Part {
    /// Opening, keystrokes and memory on the small program, beside the peers
    Small,
    /// The same on the large program
    Large,
    /// An edit with its diagnostics, hints, colours and code actions, in a file with a claim
    Keystroke,
    /// A keystroke in a program with jumps, of a tenth of the small one's size
    Jumps,
    /// Memory over 10,000 edits
    Leak,
    /// Hover, code actions and hints right after an edit
    Requests,
    /// Inserting and deleting whole statements
    Statements,
    /// The edits that change everything
    Worst,
    /// `check` and keystrokes on programs of awkward shapes, small and large
    Growth,
    /// `mark` beside `check`, on the answers of a class
    Marking,
    /// `analyze` for intervals beside constants, small and large
    Intervals,
    /// Available expressions as a definition, beside the built-in analysis
    Definitions,
}

impl Options {
    fn wants(&self, part: Part) -> bool {
        self.parts.is_empty() || self.parts.contains(&part)
    }

    fn sizes(&self) -> [usize; 2] {
        [self.blocks, 10 * self.blocks]
    }

    fn shapes(&self) -> &[Shape] {
        if self.shapes.is_empty() { Shape::value_variants() } else { &self.shapes }
    }
}

fn main() -> ExitCode {
    let options = Options::parse();
    let outcome = match &options.write {
        Some(folder) => write_programs(&options, folder),
        None if options.bench => targets::run(&options)
            .and_then(|()| growth::run(&options))
            .and_then(|()| marking::run(&options))
            .and_then(|()| definitions::run(&options)),
        None => Ok(()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn write_programs(options: &Options, folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    for blocks in options.sizes() {
        let write = |name: &str, source: program::Source| {
            let path = folder.join(format!("{name}-{blocks}.{}", source.language.extension()));
            println!("{}", path.display());
            std::fs::write(path, source.text())
        };
        let program = realistic::generate(blocks);
        for language in [Language::While, Language::Python, Language::C] {
            write("realistic", program.spell(language))?;
        }
        write("unlabelled", program.spell(Language::UnlabelledWhile))?;
        for shape in options.shapes() {
            write(&shape.name(), shape.source(blocks))?;
        }
    }
    Ok(())
}
