//! Inlay hints: `then ‹x = 5› [w := x(=5)+1 → 6]4`.
//!
//! They always come from branch-sensitive constants, as diagnostics do, so they are true of every run.

use crate::analysis::{ConstantPropagation, Environment, Values};
use crate::dataflow::Solution;
use crate::findings::{Bounds, constant_outcome};
use crate::flow::PlacedBlock;
use crate::parse::ItemKind;
use crate::parse::token::superscript;
use crate::program::Program;
use crate::settings::HintSettings;
use crate::syntax::{Action, Kind, Term, Terms, Variable};
use crate::text::{Span, shortened};

const CONSTANTS: ConstantPropagation = ConstantPropagation::BRANCH_SENSITIVE;
const MOST_LEARNT: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: u32,
    pub text: String,
    /// The editor should leave a space before it.
    pub padded: bool,
}

/// The hints within a span, in text order. Those at one offset must be shown in this order.
pub fn hints(program: &Program, settings: &HintSettings, span: Span) -> Vec<Hint> {
    let without_facts = settings.without_facts();
    let settings = if program.is_exercise() { &without_facts } else { settings };
    let blocks = program.blocks_touching(span);
    let constants = Solution::new(program, CONSTANTS);
    let mut hints = Hints { program, settings, found: Vec::new() };
    constants.for_each(blocks, |at, _, facts| hints.block(at.block as usize, facts.entry.as_ref()));
    if settings.branches {
        hints.branches(&constants, span);
    }
    let mut found = hints.found;
    found.retain(|hint| span.contains(Span::at(hint.offset)));
    found.sort_by_key(|hint| hint.offset);
    found
}

struct Hints<'a> {
    program: &'a Program,
    settings: &'a HintSettings,
    found: Vec<Hint>,
}

impl Hints<'_> {
    /// A half-typed block gets none: they would jump about under the cursor.
    fn block(&mut self, index: usize, entry: Option<&Environment>) {
        let block = &self.program.placed(index);
        let whole = block.whole_span();
        let shows_label = self.settings.labels && block.written_label.is_none() && !block.is_broken();
        // The second label of a call follows the first, and `is` and `end` take theirs as the textbook's do.
        if block.action.is_linkage() && block.action != Action::Call {
            let label = if matches!(block.action, Action::AfterCall(_)) {
                format!(",{}", block.label)
            } else {
                superscript(block.label)
            };
            self.found.extend(shows_label.then_some(Hint { offset: whole.end, text: label, padded: false }));
            return;
        }
        let has_brackets = whole.of(self.program.text()).starts_with('[');
        if shows_label && !has_brackets {
            self.add(whole.start, "[".into(), false);
        }
        if let Some(entry) = entry {
            self.values(block, entry);
        }
        if self.settings.conditions && block.action == Action::Assert && Bounds::new(self.program).proves(index) {
            self.add(block.code_span().end, "✓".into(), true);
        }
        if shows_label {
            self.add(whole.end, format!("{}{}", if has_brackets { "" } else { "]" }, block.label), false);
        }
    }

    fn values(&mut self, block: &PlacedBlock, entry: &Environment) {
        let terms = self.program.terms();
        let stored = block
            .assignment()
            .filter(|(_, value)| self.settings.assignments && !matches!(terms[*value], Term::Number(_)))
            .and_then(|(_, value)| CONSTANTS.evaluate(value, entry, terms).constant().map(ToString::to_string));
        // `x := y(=5) → 5` would say it twice.
        let is_said_by_the_result = stored.is_some() && block.nodes.len() == 1;
        if self.settings.constants && !is_said_by_the_result {
            for (variable, span) in block.uses(terms) {
                if let Some(value) = entry.get(variable).constant() {
                    self.add(block.place(span).end, format!("(={})", shortened(&value.to_string())), false);
                }
            }
        }
        let outcome = self.settings.conditions.then(|| constant_outcome(block, entry, terms)).flatten();
        if let Some(result) = stored.or(outcome.map(|outcome| format!("always {outcome}"))) {
            self.add(block.code_span().end, format!("→ {}", shortened(&result)), true);
        }
    }

    /// After each `then`, `do` and `else`. The test of an `else` may lie far outside the span.
    fn branches(&mut self, constants: &Solution<ConstantPropagation>, span: Span) {
        let items = self.program.items();
        let first = items.partition_point(|item| item.span.end < span.start);
        for (index, item) in items.iter().enumerate().skip(first).take_while(|(_, item)| item.span.end <= span.end) {
            let outcome = match item.shape.kind {
                ItemKind::If | ItemKind::While => true,
                ItemKind::Else if item.pairing.paired => false,
                _ => continue,
            };
            let Some((at, node)) = self.program.path_to(index as u32).pop() else { continue };
            let (Kind::If { test, .. } | Kind::While { test, .. }) = &node.kind else { continue };
            let terms = self.program.terms();
            let facts = constants.facts(at.block as usize);
            if let (Some(before), Some(after)) = (&facts.exit, constants.on_edge(test, &facts, outcome)) {
                let learnt = learnt(test.uses(terms).map(|(variable, _)| variable), before, &after, terms);
                if !learnt.is_empty() {
                    self.add(item.span.end, format!("‹{}›", learnt.join(", ")), true);
                }
            }
        }
    }

    fn add(&mut self, offset: u32, text: String, padded: bool) {
        self.found.push(Hint { offset, text, padded });
    }
}

fn learnt(
    tested: impl Iterator<Item = Variable>,
    before: &Environment,
    after: &Environment,
    terms: &Terms,
) -> Vec<String> {
    let mut changed: Vec<Variable> = tested.filter(|variable| before.get(*variable) != after.get(*variable)).collect();
    changed.sort_by_key(|variable| terms.name(*variable));
    changed.dedup();
    let mut learnt: Vec<String> =
        changed.into_iter().filter_map(|variable| as_formula(terms.name(variable), &after.get(variable))).collect();
    if learnt.len() > MOST_LEARNT {
        learnt.splice(MOST_LEARNT.., ["…".to_owned()]);
    }
    learnt
}

fn as_formula(name: &str, values: &Values) -> Option<String> {
    let relation = match values {
        Values::Unknown => return None,
        Values::Exactly(value) => format!("= {value}"),
        Values::OneOf(_) => format!("∈ {values}"),
        Values::Except(excluded) if excluded.len() == 1 => format!("≠ {}", excluded[0]),
        Values::Except(excluded) => format!("∉ {}", Values::OneOf(excluded.clone())),
    };
    Some(format!("{} {}", shortened(name), shortened(&relation)))
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::testing::{with_cursor, worked};
    use crate::text::{TextEdit, apply_edits};

    const NONE: HintSettings = HintSettings {
        constants: false,
        assignments: false,
        conditions: false,
        branches: false,
        labels: false,
        claims: false,
    };
    const VALUES: HintSettings =
        HintSettings { constants: true, assignments: true, conditions: true, branches: true, ..NONE };

    /// Shows the text as an editor would, with the hints between two `$0` or else with all.
    fn check(settings: HintSettings, text: &str, expected: Expect) {
        let (program, span) = with_cursor(&if text.contains("$0") { text.into() } else { format!("$0{text}$0") });
        let inserted = |hint: Hint| TextEdit::insert(hint.offset, " ".repeat(hint.padded.into()) + &hint.text);
        let edits: Vec<_> = hints(&program, &settings, span).into_iter().map(inserted).collect();
        expected.assert_eq(&apply_edits(program.text(), &edits));
    }

    #[test]
    fn a_proved_assertion_gets_a_tick() {
        check(
            VALUES,
            "i := 0; while i < 99 do i := i+1 od; assert i = 99; assert n > 0",
            expect!["i := 0; while i < 99 do i := i+1 od; assert i = 99 ✓; assert n > 0"],
        );
    }

    #[test]
    fn procedures_and_calls_show_all_their_labels() {
        check(
            HintSettings::default(),
            "proc p(val x) is write x end; call p(2); goto L; L:",
            expect!["proc p(val x) is¹ [write x(=2)]2 end³; [call p(2)]4,5; [goto L]6; L:"],
        );
    }

    #[test]
    fn both_branches_store_six() {
        check(
            HintSettings::default(),
            worked::BRANCH_CONSTANTS,
            expect![[r#"
            [y := 5]1;
            [z := 1+y(=5) → 6]2;
            if [x = 5]3

            then ‹x = 5› [w := x(=5)+1 → 6]4;
            else ‹x ≠ 5› [w := y(=5)+1 → 6]5

            [skip]6
        "#]],
        );
    }

    #[test]
    fn each_kind_has_its_setting() {
        let text = "a := 1; b := a; if a < 2 then c := a+1; if p = 0 then skip";
        let text = &text.replace("; ", "\n");
        check(
            NONE,
            text,
            expect![[r#"
            a := 1
            b := a
            if a < 2 then c := a+1
            if p = 0 then skip"#]],
        );
        check(
            HintSettings { constants: true, ..NONE },
            text,
            expect![[r#"
            a := 1
            b := a(=1)
            if a(=1) < 2 then c := a(=1)+1
            if p = 0 then skip"#]],
        );
        check(
            HintSettings { assignments: true, ..NONE },
            text,
            expect![[r#"
            a := 1
            b := a → 1
            if a < 2 then c := a+1 → 2
            if p = 0 then skip"#]],
        );
        check(
            HintSettings { conditions: true, ..NONE },
            text,
            expect![[r#"
            a := 1
            b := a
            if a < 2 → always true then c := a+1
            if p = 0 then skip"#]],
        );
        check(
            HintSettings { branches: true, ..NONE },
            text,
            expect![[r#"
            a := 1
            b := a
            if a < 2 then c := a+1
            if p = 0 then ‹p = 0› skip"#]],
        );
        check(
            HintSettings { labels: true, ..NONE },
            text,
            expect![[r#"
            [a := 1]1
            [b := a]2
            if [a < 2]3 then [c := a+1]4
            if [p = 0]5 then [skip]6"#]],
        );
    }

    #[test]
    fn nothing_is_said_twice_or_about_literals() {
        check(
            VALUES,
            "a := -5; b := a; while true do write a",
            expect!["a := -5; b := a → -5; while true do write a(=-5)"],
        );
    }

    #[test]
    fn unreachable_code_and_a_zero_divisor_have_no_value() {
        check(
            VALUES,
            "a := 0; if a > 0 then b := a+1 else b := 1/a",
            expect!["a := 0; if a(=0) > 0 → always false then b := a+1 else b := 1/a(=0)"],
        );
    }

    #[test]
    fn branches_learn_sets() {
        check(
            VALUES,
            "if x = 1 or x = 2 then skip else skip",
            expect!["if x = 1 or x = 2 then ‹x ∈ {1, 2}› skip else ‹x ∉ {1, 2}› skip"],
        );
        check(
            VALUES,
            "while a = 1 and b = 2 and c != 3 and d = 4 do read a",
            expect!["while a = 1 and b = 2 and c != 3 and d = 4 do ‹a = 1, b = 2, c ≠ 3, …› read a"],
        );
    }

    #[test]
    fn labels_follow_the_written_ones() {
        check(
            HintSettings::default(),
            "[a := 1]7; [b := a]; int c = b+1; 9: skip",
            expect!["[a := 1]7; [b := a → 1]10; [int c = b(=1)+1 → 2]11; 9: skip"],
        );
    }

    #[test]
    fn a_span_gets_only_its_own() {
        check(
            VALUES,
            "a := 1; if x = a then b := a $0else b := a$0; c := a",
            expect!["a := 1; if x = a then b := a else ‹x ≠ 1› b := a → 1; c := a"],
        );
    }

    #[test]
    fn a_half_typed_line_spoils_only_what_it_may_change() {
        check(
            HintSettings::default(),
            "a := 1\nb := a+1\nc := a +\nd := a\na := 2\nd := a",
            expect![[r#"
            [a := 1]1
            [b := a(=1)+1 → 2]2
            c := a +
            [d := a]4
            [a := 2]5
            [d := a → 2]6"#]],
        );
    }
}
