//! An expression may go on in the next line, so `--i` there subtracts `-i`.
//!
//! ```text
//! s = s + i          →  s = s + i
//! --i                   i = i - 1
//!
//! x := 5 --init      →  x := 5 //init
//! ```

use super::{Ambiguity, each_window};
use crate::parse::token::{Token, is_double_minus};
use crate::program::Program;
use crate::syntax::Feature;
use crate::text::{TextEdit, shortened};

pub fn find(program: &Program) -> Vec<Ambiguity<'_>> {
    each_window(program, Feature::DoubleMinus, |tokens| check(program, tokens))
}

fn check(program: &Program, tokens: [Token; 4]) -> Option<Ambiguity<'_>> {
    let [_, first, second, name] = Some(tokens).filter(|tokens| is_double_minus(*tokens))?;
    let (span, name) = (first.span.to(name.span), name.span.of(program.text()));
    let sign = if program.has(Feature::ColonEquals) { ":=" } else { "=" };
    let message = format!(
        "this is read as part of the expression before it, and subtracts `-{0}`. To count down, write `{0} {sign} {0} - 1`; \
         for a comment, write `//`",
        shortened(name)
    );
    Some(Ambiguity::new(span, message, move || {
        let decrement = (
            "It counts down: write an assignment".into(),
            vec![TextEdit::replace(span, format!("{name} {sign} {name} - 1"))],
        );
        let comment = ("It is a comment: write //".into(), vec![TextEdit::replace(first.span.to(second.span), "//")]);
        first.starts_line.then_some(decrement).into_iter().chain([comment]).collect()
    }))
}
