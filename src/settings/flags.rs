//! The table options as flags, to read and to write. A test holds this list to the flags of the command line.

use std::str::FromStr;

use super::{DefinitionsAtStart, LiveAtExit, Precision, SignLattice, TableOptions, Tests, Thresholds, Unassigned};

pub struct Flag {
    /// Without its `--`.
    pub name: &'static str,
    /// One without a value is `true` where it is given.
    pub takes_value: bool,
    pub get: fn(&TableOptions) -> String,
    /// The error says what to write instead.
    pub set: fn(&mut TableOptions, &str) -> Result<(), String>,
}

/// The value of an option, as a flag spells it.
trait Spelt: Sized {
    const TAKES_VALUE: bool = true;

    fn read(text: &str) -> Result<Self, String>;

    fn spelling(&self) -> String;
}

macro_rules! flags {
    ($($name:literal => $field:ident: $type:ty,)*) => {
        &[$(Flag {
            name: $name,
            takes_value: <$type>::TAKES_VALUE,
            get: |options| options.$field.spelling(),
            set: |options, text| <$type>::read(text).map(|value| options.$field = value),
        }),*]
    };
}

pub const FLAGS: &[Flag] = flags![
    "constants" => constants: Precision,
    "unassigned" => unassigned: Unassigned,
    "commutative" => commutative: bool,
    "conditions" => conditions: bool,
    "live-at-exit" => live_at_exit: LiveAtExit,
    "definitions-at-start" => definitions_at_start: DefinitionsAtStart,
    "signs" => signs: SignLattice,
    "tests" => tests: Tests,
    "thresholds" => thresholds: Thresholds,
    "widening-delay" => widening_delay: u16,
    "narrowing" => narrowing: u16,
    "context" => context: u16,
];

impl Flag {
    pub fn copy(&self, from: &TableOptions, to: &mut TableOptions) {
        // What `get` spells can always be read.
        let _ = (self.set)(to, &(self.get)(from));
    }
}

impl TableOptions {
    /// The flags that lead from the defaults to these options, such as `--constants flat`.
    pub fn flags(&self) -> Vec<String> {
        let defaults = TableOptions::default();
        let needed = FLAGS.iter().filter(|flag| (flag.get)(self) != (flag.get)(&defaults));
        let spelling = |flag: &Flag| match flag.takes_value {
            true => format!("--{} {}", flag.name, (flag.get)(self)),
            false => format!("--{}", flag.name),
        };
        needed.map(spelling).collect()
    }

    /// Only flat constants know UNDEF.
    pub fn has_needless_undef(&self) -> bool {
        self.unassigned == Unassigned::Undef && self.constants != Precision::Flat
    }
}

macro_rules! one_word_of {
    ($type:ident: $($word:literal => $variant:ident),*) => {
        impl Spelt for $type {
            fn read(text: &str) -> Result<Self, String> {
                match text {
                    $($word => Ok($type::$variant),)*
                    _ => Err(format!("choose from {}", [$(concat!("`", $word, "`")),*].join(", "))),
                }
            }

            fn spelling(&self) -> String {
                match self {
                    $($type::$variant => $word.to_owned(),)*
                }
            }
        }
    };
}

one_word_of!(Precision: "branch" => Branch, "sets" => Sets, "flat" => Flat);
one_word_of!(Unassigned: "input" => Input, "undef" => Undef);
one_word_of!(DefinitionsAtStart: "all" => All, "none" => None);
one_word_of!(SignLattice: "sets" => Sets, "flat" => Flat);
one_word_of!(Tests: "refine" => Refine, "ignore" => Ignore);

impl Spelt for bool {
    const TAKES_VALUE: bool = false;

    fn read(text: &str) -> Result<bool, String> {
        text.parse().map_err(|_| "expected no value".to_owned())
    }

    fn spelling(&self) -> String {
        self.to_string()
    }
}

impl Spelt for u16 {
    fn read(text: &str) -> Result<u16, String> {
        text.parse().map_err(|_| format!("expected a number from 0 to {}", u16::MAX))
    }

    fn spelling(&self) -> String {
        self.to_string()
    }
}

impl Spelt for LiveAtExit {
    fn read(text: &str) -> Result<LiveAtExit, String> {
        Ok(text.into())
    }

    fn spelling(&self) -> String {
        match self {
            LiveAtExit::None => "none".to_owned(),
            LiveAtExit::All | LiveAtExit::Results => "all".to_owned(),
            LiveAtExit::Named(names) => names.join(","),
        }
    }
}

impl Spelt for Thresholds {
    fn read(text: &str) -> Result<Thresholds, String> {
        Ok(Thresholds::from_str(text)?)
    }

    fn spelling(&self) -> String {
        match self {
            Thresholds::None => "none".to_owned(),
            Thresholds::Constants => "constants".to_owned(),
            Thresholds::Listed(numbers) => numbers.iter().map(i128::to_string).collect::<Vec<_>>().join(","),
        }
    }
}
