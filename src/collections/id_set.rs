//! A persistent set: the non-zero words of a bit set.

use std::marker::PhantomData;

use super::{Id, IdMap, Unmatched};

/// Iterates in no useful order: sort before showing anything.
#[derive(Clone, Debug, PartialEq)]
pub struct IdSet<T> {
    words: IdMap<u32, u64>,
    element: PhantomData<T>,
}

impl<T> Default for IdSet<T> {
    fn default() -> Self {
        IdSet { words: IdMap::default(), element: PhantomData }
    }
}

impl<T: Id> FromIterator<T> for IdSet<T> {
    fn from_iter<I: IntoIterator<Item = T>>(elements: I) -> Self {
        let mut words: Vec<(u32, u64)> = elements.into_iter().map(locate).collect();
        words.sort_unstable_by_key(|(index, _)| *index);
        let united = words.chunk_by(|left, right| left.0 == right.0);
        let words = united.map(|same| (same[0].0, same.iter().fold(0, |word, (_, bit)| word | bit))).collect();
        IdSet { words, element: PhantomData }
    }
}

impl<T: Id> IdSet<T> {
    /// Roughly what a walk over the set costs, found without walking it.
    pub fn size_hint(&self) -> usize {
        self.words.len()
    }

    pub fn is_empty(&self) -> bool {
        self.words.len() == 0
    }

    /// Walks the set.
    pub fn len(&self) -> usize {
        let mut count = 0;
        self.words.for_each(|_, word| count += word.count_ones() as usize);
        count
    }

    pub fn contains(&self, element: T) -> bool {
        let (index, bit) = locate(element);
        self.word(index) & bit != 0
    }

    pub fn insert(&mut self, element: T) {
        let (index, bit) = locate(element);
        let word = self.word(index);
        if word & bit == 0 {
            self.words.insert(index, word | bit);
        }
    }

    pub fn remove(&mut self, element: T) {
        let (index, bit) = locate(element);
        self.clear_bits(index, bit);
    }

    pub fn for_each(&self, visit: impl FnMut(T)) {
        self.for_each_among(|_| u64::MAX, visit);
    }

    /// `candidates` gives the bits to look at in the word with an index.
    fn for_each_among(&self, candidates: impl Fn(u32) -> u64, mut visit: impl FnMut(T)) {
        self.words.for_each(|index, word| {
            let mut rest = *word & candidates(index);
            while rest != 0 {
                visit(T::from_number(index * u64::BITS + rest.trailing_zeros()));
                rest &= rest - 1;
            }
        });
    }

    pub fn to_vec(&self) -> Vec<T> {
        let mut elements = Vec::new();
        self.for_each(|element| elements.push(element));
        elements
    }

    pub fn retain(&mut self, keep: impl FnMut(T) -> bool) {
        self.retain_among(|_| u64::MAX, keep);
    }

    /// Also keeps whatever is not among the `candidates` of its word.
    pub fn retain_among(&mut self, candidates: impl Fn(u32) -> u64, mut keep: impl FnMut(T) -> bool) {
        let mut unwanted = Vec::new();
        self.for_each_among(candidates, |element| {
            if !keep(element) {
                unwanted.push(element);
            }
        });
        for element in unwanted {
            self.remove(element);
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        let words = self.words.merge(&other.words, Unmatched::Keep, |left, right| Some(left | right));
        IdSet { words, element: PhantomData }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        let words = self.words.merge(&other.words, Unmatched::Drop, |left, right| non_zero(left & right));
        IdSet { words, element: PhantomData }
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut rest = self.clone();
        let smaller = if other.size_hint() < self.size_hint() { other } else { self };
        smaller.words.for_each(|index, _| rest.clear_bits(index, other.word(index)));
        rest
    }

    fn word(&self, index: u32) -> u64 {
        self.words.get(index).copied().unwrap_or(0)
    }

    fn clear_bits(&mut self, index: u32, bits: u64) {
        let word = self.word(index);
        if word & bits != 0 {
            self.words.set(index, non_zero(word & !bits));
        }
    }
}

fn locate(element: impl Id) -> (u32, u64) {
    (element.number() / u64::BITS, 1 << (element.number() % u64::BITS))
}

fn non_zero(word: u64) -> Option<u64> {
    (word != 0).then_some(word)
}
