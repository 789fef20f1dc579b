//! A list for each index, all in one allocation: the adjacency lists of a graph.

use std::ops::Index;

pub struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and where the last one ends.
    starts: Vec<usize>,
}

impl<T: Copy> Lists<T> {
    /// Each item goes to the list with its index. The items of one list keep their order.
    pub fn new(count: usize, indexed: impl DoubleEndedIterator<Item = (usize, T)> + Clone) -> Lists<T> {
        let (mut starts, mut items) = (vec![0; count + 1], Vec::with_capacity(indexed.size_hint().0));
        for (index, item) in indexed.clone() {
            starts[index] += 1;
            items.push(item);
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }
        // Each list is filled from its end, where its start lies at first.
        for (index, item) in indexed.rev() {
            starts[index] -= 1;
            items[starts[index]] = item;
        }
        Lists { items, starts }
    }

    /// One list after another.
    pub fn all(&self) -> &[T] {
        &self.items
    }
}

impl<T> Index<usize> for Lists<T> {
    type Output = [T];

    fn index(&self, index: usize) -> &[T] {
        &self.items[self.starts[index]..self.starts[index + 1]]
    }
}
