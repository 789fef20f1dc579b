//! Random definitions, whole and damaged.

use fastrand::Rng;

use crate::definition::invariants::fuzz_definitions;
use crate::testing::seeds;

fn set(random: &mut Rng, has_incoming: bool, depth: u32) -> String {
    const FIXED: [&str; 7] = ["{x}", "FV(a)", "AExp(a)", "Var", "{}", "{(x, l), ?}", "{\"y\"}"];
    let choice = if depth == 0 { 0 } else { random.usize(..7) };
    if choice == 0 {
        return if has_incoming && random.bool() { "S" } else { FIXED[random.usize(..FIXED.len())] }.to_owned();
    }
    let [first, second, third] = [(); 3].map(|()| set(random, has_incoming, depth - 1));
    match choice {
        1 => format!("({first} ∪ {second})"),
        2 => format!("({first} ∩ {second})"),
        3 => format!("({first} \\ {second})"),
        4 => format!("(if x in {first} then {second} else {third})"),
        5 => format!("{{e{depth} in {first} | x not in FV(e{depth})}}"),
        _ => format!("{{p{depth} | (p{depth}, _) in {first}, {second} subset {third}}}"),
    }
}

#[test]
fn a_definition_has_a_solution_or_a_mistake() {
    for seed in seeds(200) {
        let random = &mut Rng::with_seed(seed);
        let facts = "facts = Var ∪ AExp ∪ {?} ∪ {(y, k) | y in Var, k in Lab}";
        let mut text = format!(
            "{} {} {facts} start = Var f([x := a]l) = {} gen([x[_] := a]l) = {} kill([read x]) = {{x}}",
            ["forward", "backward"][random.usize(..2)],
            ["may", "must"][random.usize(..2)],
            set(random, true, 3),
            set(random, false, 2),
        );
        fuzz_definitions(&text);
        text.remove(text.floor_char_boundary(random.usize(..text.len())));
        fuzz_definitions(&text);
    }
}
