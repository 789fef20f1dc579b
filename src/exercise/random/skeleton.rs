//! The loops and branches of a random program, with places for its simple statements.

use super::numbers::Numbers;

const BLOCKS_PER_LOOP_OR_BRANCH: usize = 4;
const DEEPEST: usize = 2;

/// A body is named by its index. The first is the whole program.
pub struct Skeleton {
    pub bodies: Vec<Vec<Place>>,
    depths: Vec<usize>,
}

#[derive(Clone, Copy)]
pub enum Place {
    Simple,
    /// Besides its test and its body, it has a last block that counts.
    Loop(usize),
    Branch(usize, Option<usize>),
}

impl Skeleton {
    /// With exactly so many blocks, at least five. It starts with a simple statement, and has a loop and a branch.
    pub fn new(blocks: usize, numbers: &mut Numbers) -> Skeleton {
        let mut skeleton = Skeleton { bodies: vec![vec![Place::Simple]], depths: vec![0] };
        let mut blocks_left = blocks - 1;
        for count in 0..(blocks / BLOCKS_PER_LOOP_OR_BRANCH).max(2) {
            let outer: Vec<usize> =
                (0..skeleton.bodies.len()).filter(|body| skeleton.depths[*body] < DEEPEST).collect();
            let outer = *numbers.one_of(&outer);
            let place = if count == 0 || count > 1 && numbers.one_in(3) {
                Place::Loop(skeleton.add_body(outer, Vec::new()))
            } else {
                let has_else = blocks_left > 2 && !numbers.one_in(4);
                let then = skeleton.add_body(outer, vec![Place::Simple]);
                Place::Branch(then, has_else.then(|| skeleton.add_body(outer, vec![Place::Simple])))
            };
            blocks_left -= if matches!(place, Place::Branch(_, Some(_))) { 3 } else { 2 };
            skeleton.insert(outer, place, numbers);
        }
        for _ in 0..blocks_left {
            let body = if numbers.one_in(3) { 0 } else { numbers.below(skeleton.bodies.len()) };
            skeleton.insert(body, Place::Simple, numbers);
        }
        skeleton
    }

    fn add_body(&mut self, outer: usize, places: Vec<Place>) -> usize {
        self.bodies.push(places);
        self.depths.push(self.depths[outer] + 1);
        self.bodies.len() - 1
    }

    fn insert(&mut self, body: usize, place: Place, numbers: &mut Numbers) {
        let first = usize::from(body == 0);
        let index = first + numbers.below(self.bodies[body].len() + 1 - first);
        self.bodies[body].insert(index, place);
    }
}
