//! A map that is not built for the few questions of one claim, but is for the many of a table.

use std::cell::{OnceCell, RefCell};
use std::hash::Hash;

use rustc_hash::FxHashMap;

const MOST_SEARCHES: usize = 200;

pub struct Lookup<K, V> {
    searched: RefCell<FxHashMap<K, Option<V>>>,
    all: OnceCell<FxHashMap<K, V>>,
}

impl<K, V> Default for Lookup<K, V> {
    fn default() -> Self {
        Lookup { searched: RefCell::default(), all: OnceCell::new() }
    }
}

impl<K: Copy + Eq + Hash, V: Copy> Lookup<K, V> {
    /// `search` must find what `entries` lists first for the key.
    pub fn get<I: Iterator<Item = (K, V)>>(
        &self,
        key: K,
        search: impl FnOnce() -> Option<V>,
        entries: impl FnOnce() -> I,
    ) -> Option<V> {
        let mut searched = self.searched.borrow_mut();
        if self.all.get().is_none() && searched.len() < MOST_SEARCHES {
            return *searched.entry(key).or_insert_with(search);
        }
        self.all(entries).get(&key).copied()
    }

    pub fn all<I: Iterator<Item = (K, V)>>(&self, entries: impl FnOnce() -> I) -> &FxHashMap<K, V> {
        self.all.get_or_init(|| {
            let mut all = FxHashMap::default();
            for (key, value) in entries() {
                all.entry(key).or_insert(value);
            }
            all
        })
    }
}
