//! Maximal basic blocks: runs of blocks that are entered only at the first and left only at the last.
//!
//! One stays within its procedure, so a call ends it.

use super::Graph;

/// Each lists its blocks in the order in which they run, which a `goto` can make differ from that of the text. They are
/// in the text order of their first blocks, the *leaders*.
pub fn basic_blocks(graph: &Graph) -> Vec<Vec<usize>> {
    let count = graph.blocks.len();
    let mut follower = vec![None; count];
    let mut is_leader = vec![true; count];
    for edge in graph.edges() {
        let is_only_way_out = edge.outcome.is_none() && !graph.is_interprocedural(edge.from);
        let is_only_way_in = graph.edges_to(edge.to).len() == 1 && graph.init() != Some(edge.to);
        if is_only_way_out && is_only_way_in {
            follower[edge.from] = Some(edge.to);
            is_leader[edge.to] = false;
        }
    }

    // What is left after the leaders are cycles that nothing enters. Each starts at its first block in the text.
    let leaders = (0..count).filter(|block| is_leader[*block]);
    let mut is_taken = vec![false; count];
    let mut runs = Vec::new();
    for first in leaders.chain(0..count) {
        let (mut run, mut next) = (Vec::new(), Some(first));
        while let Some(block) = next.filter(|block| !is_taken[*block]) {
            is_taken[block] = true;
            run.push(block);
            next = follower[block];
        }
        if !run.is_empty() {
            runs.push(run);
        }
    }
    runs.sort_by_key(|run| run[0]);
    runs
}

#[cfg(test)]
mod tests {
    use crate::testing::parse;

    fn runs(text: &str) -> String {
        format!("{:?}", super::basic_blocks(parse(text).graph()))
    }

    #[test]
    fn a_test_ends_a_basic_block_and_a_join_starts_one() {
        assert_eq!(runs("a := 1; if a > b then (b := 1; c := 2); write c"), "[[0, 1], [2, 3], [4]]");
        assert_eq!(runs("a := 1; while a > b do (b := 1; c := 2); write c"), "[[0], [1], [2, 3], [4]]");
        assert_eq!(runs("while a > b do b := 1"), "[[0], [1]]");
        assert_eq!(runs(""), "[]");
    }

    #[test]
    fn a_call_ends_a_basic_block() {
        assert_eq!(runs("proc p() is x := 1 end; x := 0; call p(); write x"), "[[0, 1, 2], [3, 4], [5, 6]]");
    }

    #[test]
    fn a_basic_block_follows_a_goto() {
        assert_eq!(runs("goto B; A: x := 1; halt; B: y := 1; goto A"), "[[0, 3, 4, 1, 2]]");
        assert_eq!(runs("L: x := 1; goto L"), "[[0, 1]]");
        assert_eq!(runs("halt; A: x := 1; goto A; y := 1"), "[[0], [1, 2], [3]]");
        assert_eq!(runs("if a > b goto L; L: x := 1"), "[[0], [1]]");
    }
}
