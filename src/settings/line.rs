//! The options line, with which a file carries its course's conventions: `// while-analyzer: --constants flat`.
//!
//! Files keep such lines for years, so whatever is read here must stay readable. A file may come from anyone, so no
//! option names another file.

use super::{FLAGS, Flag, LiveAtExit, TableOptions};
use crate::parse::{OPTIONS_MARK, Syntax, is_line_comment};
use crate::text::{Span, shortened};

const EXERCISE: &str = "exercise";
pub const UNDEF_NEEDS_FLAT: &str = "`--unassigned undef` needs `--constants flat`";

/// What all such lines of a file say. Of two values for one option, the later counts.
#[derive(Default)]
pub struct OptionsLine {
    pub is_exercise: bool,
    /// Each spoils only its own option.
    pub problems: Vec<(Span, String)>,
    /// The names after `--live-at-exit`.
    pub variables: Vec<Span>,
    values: TableOptions,
    given: Vec<(&'static Flag, Span)>,
}

impl OptionsLine {
    /// The parser knows which comments these are, so the rest of the file costs nothing.
    pub fn of(syntax: &Syntax) -> OptionsLine {
        let (mut line, text) = (OptionsLine::default(), syntax.text());
        for comment in syntax.option_lines() {
            let before_flags = comment.of(text).split("--").next().unwrap_or_default();
            if !before_flags.to_ascii_lowercase().contains(OPTIONS_MARK) {
                line.problems.push((*comment, format!("these options are ignored: start them with `{OPTIONS_MARK}`")));
                continue;
            }
            let words = words(*comment, text);
            for option in words.chunk_by(|_, next| !is_flag(next.of(text))) {
                if let Err(problem) = line.read(option, text) {
                    line.problems.push(problem);
                }
            }
        }
        if line.values.has_needless_undef() {
            let unassigned = line.given.iter().rfind(|(flag, _)| flag.name == "unassigned");
            line.problems.extend(unassigned.map(|(_, span)| (*span, UNDEF_NEEDS_FLAT.to_owned())));
        }
        line
    }

    /// The line for an exercise with these options.
    pub fn for_exercise(options: &TableOptions) -> String {
        [vec![format!("// {OPTIONS_MARK} --{EXERCISE}")], options.flags()].concat().join(" ")
    }

    /// An exercise takes no option from elsewhere, so that each student's editor agrees with `mark`.
    pub fn over(&self, others: &TableOptions) -> TableOptions {
        let mut options = others.clone();
        for flag in FLAGS {
            if self.is_exercise || self.given.iter().any(|(given, _)| given.name == flag.name) {
                flag.copy(&self.values, &mut options);
            }
        }
        options
    }

    /// A flag, and the words up to the next one.
    fn read(&mut self, option: &[Span], text: &str) -> Result<(), (Span, String)> {
        let (first, whole) = (option[0], option[0].to(option[option.len() - 1]));
        let (written, value) = match first.of(text).find('=') {
            Some(at) => (&first.of(text)[..at], Some(Span::new(first.start + at as u32 + 1, whole.end))),
            None => (first.of(text), option.get(1).map(|second| second.to(whole))),
        };
        let Some(name) = written.strip_prefix("--") else {
            let message =
                format!("`{}` is no option: one starts with two hyphens, as in `--constants flat`", shortened(written));
            return Err((whole, message));
        };
        let takes_none = |value| Err((value, format!("`{written}` takes no value")));
        if name == EXERCISE {
            self.is_exercise = true;
            return value.map_or(Ok(()), takes_none);
        }
        let flag = FLAGS.iter().find(|flag| flag.name == name).ok_or_else(|| (first, unknown(name)))?;
        match (flag.takes_value, value.filter(|value| !value.is_empty())) {
            (true, Some(value)) => self.set(flag, value, text)?,
            (true, None) => return Err((first, format!("`{written}` needs a value"))),
            (false, Some(value)) => return takes_none(value),
            (false, None) => (flag.set)(&mut self.values, "true").map_err(|expected| (first, expected))?,
        }
        self.given.push((flag, whole));
        Ok(())
    }

    fn set(&mut self, flag: &Flag, span: Span, text: &str) -> Result<(), (Span, String)> {
        let value = span.of(text).trim_matches(['"', '\'']);
        (flag.set)(&mut self.values, value)
            .map_err(|expected| (span, format!("`--{}` cannot be `{}`: {expected}", flag.name, shortened(value))))?;
        if flag.name == "live-at-exit" && matches!(self.values.live_at_exit, LiveAtExit::Named(_)) {
            let names = value.split(',').map(str::trim).filter(|name| !name.is_empty());
            self.variables.extend(names.map(|name| place(name, text)));
        }
        Ok(())
    }
}

fn unknown(name: &str) -> String {
    if name == "define" {
        return "a file cannot have another one read; copy the definitions into it".to_owned();
    }
    let known: Vec<String> = FLAGS.iter().map(|flag| format!("`--{}`", flag.name)).collect();
    format!("there is no option `--{}`; choose from `--{EXERCISE}`, {}", shortened(name), known.join(", "))
}

/// Also a mistyped one, with a single hyphen or a word processor's dash.
fn is_flag(word: &str) -> bool {
    let name = word.trim_start_matches(['-', '–', '—']);
    word.starts_with("--") || name.len() < word.len() && name.starts_with(char::is_alphabetic)
}

/// From the colon to the end of the comment, or to a remark after `//` or `#`.
fn words(comment: Span, text: &str) -> Vec<Span> {
    let whole = comment.of(text);
    let options = whole.split_once(':').map_or("", |(_, options)| options);
    let closer = if is_line_comment(whole) { "" } else { whole.get(whole.len() - 2..).unwrap_or_default() };
    let options = options.strip_suffix(closer).filter(|_| closer.starts_with('*')).unwrap_or(options);
    let words = options.split_whitespace().filter(|word| *word != "*").take_while(|word| !is_line_comment(word));
    words.map(|word| place(word, text)).collect()
}

/// `part` is a slice of `text`.
fn place(part: &str, text: &str) -> Span {
    let start = (part.as_ptr().addr() - text.as_ptr().addr()) as u32;
    Span::new(start, start + part.len() as u32)
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use super::*;
    use crate::testing::{parse, random_table_options};

    fn flags_of(text: &str, others: &str) -> String {
        let options = |text: &str, others| OptionsLine::of(parse(text).syntax()).over(others);
        let defaults = TableOptions::default();
        let others = options(&format!("// while-analyzer: {others}"), &defaults);
        options(text, &others).flags().join(" ")
    }

    #[test]
    fn any_comment_can_hold_it() {
        for text in [
            "// while-analyzer: --constants flat --live-at-exit x,y --thresholds -1,9\nskip",
            "skip #While-Analyzer:--constants=flat --live-at-exit x, y --thresholds=-1,9 # as in the lecture",
            "/* while-analyzer: --constants flat\r\n * --live-at-exit \"x,y\" --thresholds -1,9*/ skip",
            "% while-analyzer: --constants sets --thresholds -1,9\nskip (* while-analyzer: --constants flat --live-at-exit x,y *)",
        ] {
            assert_eq!(flags_of(text, ""), "--constants flat --live-at-exit x,y --thresholds -1,9", "{text}");
            assert_eq!(OptionsLine::of(parse(text).syntax()).problems, []);
        }
        assert_eq!(flags_of("write \"// while-analyzer: --conditions\" // run while-analyzer: --conditions", ""), "");
    }

    #[test]
    fn it_changes_what_it_names_and_an_exercise_all() {
        let others = "--constants sets --commutative --narrowing 0";
        assert_eq!(
            flags_of("// while-analyzer: --constants flat --narrowing 3", others),
            "--constants flat --commutative"
        );
        assert_eq!(flags_of("// while-analyzer: --exercise --conditions", others), "--conditions");
    }

    #[test]
    fn a_bad_option_spoils_no_other() {
        let text = "// while-analyzer: flat --constant flat --signs round --conditions --tests --context -1 –commutative \
                    --commutative yes --define /etc/passwd --unassigned undef --thresholds 1;2 --narrowing= --";
        assert_eq!(flags_of(text, ""), "--unassigned undef --conditions");
        let problems = OptionsLine::of(parse(text).syntax()).problems;
        let show =
            |(span, message): &(Span, String)| format!("«{}» {}\n", span.of(text), &message.split(';').next().unwrap());
        expect![[r#"
            «flat» `flat` is no option: one starts with two hyphens, as in `--constants flat`
            «--constant» there is no option `--constant`
            «round» `--signs` cannot be `round`: choose from `sets`, `flat`
            «--tests» `--tests` needs a value
            «-1» `--context` cannot be `-1`: expected a number from 0 to 65535
            «–commutative» `–commutative` is no option: one starts with two hyphens, as in `--constants flat`
            «yes» `--commutative` takes no value
            «--define» a file cannot have another one read
            «1;2» `--thresholds` cannot be `1
            «--narrowing=» `--narrowing` needs a value
            «--» there is no option `--`
            «--unassigned undef» `--unassigned undef` needs `--constants flat`
        "#]]
        .assert_eq(&problems.iter().map(show).collect::<String>());
    }

    #[test]
    fn a_misspelt_mark_is_told() {
        let problems = |comment: &str| OptionsLine::of(parse(comment).syntax()).problems.len();
        assert_eq!(["// while-analyzer --exercise", "# While-analyser: --exercise"].map(problems), [1, 1]);
        assert_eq!(problems("// while-analyzer check --strict this.while"), 0);
    }

    #[test]
    fn what_is_written_is_read_back() {
        for seed in 0..100 {
            let options = random_table_options(&mut fastrand::Rng::with_seed(seed));
            let line = OptionsLine::of(parse(&OptionsLine::for_exercise(&options)).syntax());
            assert!(line.is_exercise);
            assert_eq!(line.over(&TableOptions::default()), options);
        }
    }
}
