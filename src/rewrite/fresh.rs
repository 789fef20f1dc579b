//! Names and labels that a program does not use.

use rustc_hash::FxHashSet;

use crate::parse::continues_name;
use crate::program::Program;
use crate::syntax::Label;

/// It remembers the original program, so that several rewrites in a row never reuse what one of them removed.
#[derive(Clone)]
pub struct Fresh {
    taken: FxHashSet<u32>,
    last_name: u32,
    last_label: Label,
}

impl Fresh {
    /// Looks at the whole text, so that declarations and comments count too.
    pub fn new(program: &Program) -> Fresh {
        let text = program.text();
        let number_after = |(at, _): (usize, &str)| {
            let starts_word = !text[..at].ends_with(continues_name);
            starts_word.then(|| text[at + 1..].split(|character| !continues_name(character)).next()?.parse().ok())?
        };
        let before_digit = |(at, _): &(usize, &str)| text.as_bytes().get(at + 1).is_some_and(u8::is_ascii_digit);
        let taken = text.match_indices('t').filter(before_digit).filter_map(number_after).collect();
        Fresh { taken, last_name: 0, last_label: program.root().summary.highest_label }
    }

    /// The name that [`Fresh::take_name`] gives next.
    pub fn name(&self) -> String {
        format!("t{}", self.next_number())
    }

    pub fn take_name(&mut self) -> String {
        let name = self.name();
        self.last_name = self.next_number();
        name
    }

    /// Keeps clear of a label that is about to be written.
    pub fn reserve_label(&mut self, label: Label) {
        self.last_label = self.last_label.max(label);
    }

    pub fn take_label(&mut self) -> Label {
        self.last_label += 1;
        self.last_label
    }

    /// Whether [`Fresh::take_name`] gave this name.
    pub fn gave(&self, name: &str) -> bool {
        name.strip_prefix('t')
            .and_then(|digits| digits.parse().ok())
            .is_some_and(|number| number <= self.last_name && !self.taken.contains(&number))
    }

    fn next_number(&self) -> u32 {
        (self.last_name + 1..).find(|number| !self.taken.contains(number)).unwrap_or_default()
    }
}
