//! A breadth-first search that remembers how it came to each block.

pub(super) struct Trail<Note> {
    steps: Vec<Step<Note>>,
    taken: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Step<Note> {
    pub block: usize,
    pub note: Note,
    /// The step that led here. Only the first has none.
    pub previous: Option<usize>,
}

impl<Note: Copy> Trail<Note> {
    pub fn starting_at(block: usize, note: Note) -> Self {
        Trail { steps: vec![Step { block, note, previous: None }], taken: 0 }
    }

    /// Moves on to the nearest step not yet taken.
    pub fn advance(&mut self) -> Option<Step<Note>> {
        let step = *self.steps.get(self.taken)?;
        self.taken += 1;
        Some(step)
    }

    /// Plans a step from the current one.
    pub fn branch(&mut self, block: usize, note: Note) {
        self.steps.push(Step { block, note, previous: Some(self.taken - 1) });
    }

    /// The blocks from the current step back to the first.
    pub fn way_back(&self) -> Vec<usize> {
        let steps = std::iter::successors(Some(self.taken - 1), |step| self.steps[*step].previous);
        steps.map(|step| self.steps[step].block).collect()
    }
}
