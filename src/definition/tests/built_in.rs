//! The built-in analyses, written in the notation, are the built-in analyses.

use crate::facts::Tables;
use crate::framework::{Instance, Kind, Shown};
use crate::settings::TableOptions;
use crate::testing::generate::{Constructs, text_with};
use crate::testing::{parse, seeds};

const TEXTBOOK: &str = include_str!("../../../examples/textbook-definitions.while");

/// The same rules as functions, and in forms that no index answers.
const AS_FUNCTIONS: &str = r"
/* analysis FunctionAE forward must
   facts = AExp
   f([x := a]) = {e in S ∪ AExp(a) | {x} ∩ FV(e) = {}}
   f([A[i] := a]) = {e in S ∪ AExp(i, a) | A ∉ FV(e)}
   f([read x]) = {e | e in S, not (x in FV(e) or false)}
   kill([read A[i]]) = {e in AExp | A in FV(e)}
   gen([read A[i]]) = {e in AExp(i) | A not in FV(e)}
   gen([b]) = AExp(b)
   gen([write a]) = AExp(a)

   analysis FunctionRD forward may
   start = {(y, ?) | y in Var}
   f([x := a]l) = {(y, _) in S | y != x} ∪ {(x, l)}
   f([read x]l) = S \ {(x, k) in S | true} ∪ {(x, l)}
   gen([A[i] := a]l) = {(A, l)}
   gen([read A[i]]l) = {(A, l)}
*/";

fn kill_and_gen(analysis: &Instance) -> Option<Vec<[crate::facts::State; 2]>> {
    let Kind::KillGen(problem) = analysis.kind() else { return None };
    let sets = analysis.tables.program.graph().blocks.iter().filter_map(|block| problem.kill_gen_sets(block));
    Some(sets.map(|sets| [&sets.killed, &sets.generated].map(|set| problem.show(set, analysis.tables))).collect())
}

#[test]
fn they_agree_on_random_programs() {
    let definitions = &TEXTBOOK[TEXTBOOK.find("/*").unwrap()..TEXTBOOK.rfind("*/").unwrap() + 2];
    for seed in seeds(150) {
        let code = text_with(seed, 5 + seed as usize % 30, Constructs::random(seed));
        let program = parse(&format!("{code}\n{definitions}{AS_FUNCTIONS}"));
        let options = TableOptions { commutative: seed % 3 == 0, conditions: seed % 5 == 0, ..TableOptions::default() };
        let tables = Tables::new(&program, &options);
        let names = ["ae", "rd", "lv", "vb", "slv", "dom"].map(|name| (format!("my{name}"), name));
        for (defined, built_in) in names.into_iter().chain([("functionae".into(), "ae"), ("functionrd".into(), "rd")]) {
            let [ours, theirs] = [&defined, built_in].map(|name| tables.analysis(name).unwrap());
            assert_eq!(ours.facts_in(0..usize::MAX), theirs.facts_in(0..usize::MAX), "{defined}:\n{code}");
            if defined.starts_with("my") {
                assert_eq!(kill_and_gen(&ours), kill_and_gen(&theirs), "{defined}:\n{code}");
            }
        }
    }
}
