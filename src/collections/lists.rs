//! A list for each index, all in one allocation: the adjacency lists of a graph.

use std::ops::Index;

pub struct Lists<T> {
    items: Vec<T>,
    /// Where each list starts, and where the last one ends.
    starts: Vec<usize>,
}

impl<T> Lists<T> {
    /// Each item goes to the list with its index. The items of one list keep their order.
    pub fn new(count: usize, mut items: Vec<(usize, T)>) -> Lists<T> {
        items.sort_by_key(|(index, _)| *index);
        let mut starts = vec![0; count + 1];
        for (index, _) in &items {
            starts[index + 1] += 1;
        }
        for index in 0..count {
            starts[index + 1] += starts[index];
        }
        Lists { items: items.into_iter().map(|(_, item)| item).collect(), starts }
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
