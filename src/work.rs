//! Counts work, so that tests can bound the cost of an edit without a clock.

#[derive(Clone, Copy)]
pub enum Work {
    ItemRead,
    ItemPaired,
    NodeBuilt,
    BlockEvaluated,
}

#[cfg(test)]
thread_local! {
    static DONE: [std::cell::Cell<usize>; 4] = Default::default();
}

impl Work {
    pub fn count(self) {
        #[cfg(test)]
        DONE.with(|done| done[self as usize].update(|count| count + 1));
    }

    /// How much this thread has done since it last asked.
    #[cfg(test)]
    pub fn take(self) -> usize {
        DONE.with(|done| done[self as usize].take())
    }
}
