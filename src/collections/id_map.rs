//! A persistent map: a trie over the digits of the key, with short sorted lists as its leaves.
//!
//! It is our own because the published persistent maps cannot merge two maps while skipping the
//! subtrees that they share, which is what keeps a join cheap.

use std::cmp::Ordering;
use std::rc::Rc;

use super::Id;

const LEAF_CAPACITY: usize = 32;
const DIGIT_BITS: u32 = 4;
/// Keys that differ only in this many last bits share a leaf, since neighbouring blocks tend to change neighbouring ids.
const NEIGHBOUR_BITS: u32 = 3;
const FANOUT: usize = 1 << DIGIT_BITS;

/// Iterates in no useful order: sort before showing anything.
#[derive(Clone, Debug)]
pub struct IdMap<K, V>(Trie<K, V>);

/// What a merge does with a key that only one side has.
#[derive(Clone, Copy, PartialEq)]
pub enum Unmatched {
    Keep,
    Drop,
}

/// The shape follows from the keys alone, so equal maps have equal shapes.
#[derive(Clone, Debug)]
enum Trie<K, V> {
    Empty,
    Leaf(Rc<Vec<(K, V)>>),
    Branch(Rc<Branch<K, V>>),
}

#[derive(Clone, Debug)]
struct Branch<K, V> {
    len: usize,
    children: [Trie<K, V>; FANOUT],
}

impl<K, V> Default for IdMap<K, V> {
    fn default() -> Self {
        IdMap(Trie::Empty)
    }
}

impl<K: Id, V: Clone + PartialEq> PartialEq for IdMap<K, V> {
    fn eq(&self, other: &Self) -> bool {
        self.0.equals(&other.0)
    }
}

impl<K: Id, V: Clone + PartialEq> FromIterator<(K, V)> for IdMap<K, V> {
    fn from_iter<I: IntoIterator<Item = (K, V)>>(entries: I) -> Self {
        let mut map = IdMap::default();
        for (key, value) in entries {
            map.insert(key, value);
        }
        map
    }
}

impl<K: Id, V: Clone + PartialEq> IdMap<K, V> {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn get(&self, key: K) -> Option<&V> {
        let (mut trie, mut shift) = (&self.0, 0);
        loop {
            match trie {
                Trie::Empty => return None,
                Trie::Leaf(entries) => return search(entries, key).ok().map(|at| &entries[at].1),
                Trie::Branch(branch) => trie = &branch.children[digit(key, shift)],
            }
            shift += DIGIT_BITS;
        }
    }

    pub fn insert(&mut self, key: K, value: V) {
        self.set(key, Some(value));
    }

    pub fn remove(&mut self, key: K) {
        self.set(key, None);
    }

    pub fn set(&mut self, key: K, value: Option<V>) {
        // Writing what is already there would copy shared nodes for nothing.
        if self.get(key) != value.as_ref() {
            self.0.set(key, value, 0);
        }
    }

    pub fn for_each<'a>(&'a self, mut visit: impl FnMut(K, &'a V)) {
        self.0.for_each(&mut visit);
    }

    pub fn entries(&self) -> Vec<(K, &V)> {
        let mut entries = Vec::with_capacity(self.len());
        self.for_each(|key, value| entries.push((key, value)));
        entries
    }

    /// Combines two maps key by key. `combine` sees only values that differ; `None` drops the key.
    pub fn merge(&self, other: &Self, unmatched: Unmatched, combine: impl Fn(&V, &V) -> Option<V>) -> Self {
        IdMap(self.0.merge(&other.0, 0, unmatched, &combine))
    }
}

fn digit(key: impl Id, shift: u32) -> usize {
    (key.number() >> NEIGHBOUR_BITS >> shift) as usize % FANOUT
}

fn search<K: Id, V>(entries: &[(K, V)], key: K) -> Result<usize, usize> {
    entries.binary_search_by_key(&key.number(), |entry| entry.0.number())
}

impl<K: Id, V: Clone + PartialEq> Trie<K, V> {
    fn len(&self) -> usize {
        match self {
            Trie::Empty => 0,
            Trie::Leaf(entries) => entries.len(),
            Trie::Branch(branch) => branch.len,
        }
    }

    fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Trie::Empty, Trie::Empty) => true,
            (Trie::Leaf(left), Trie::Leaf(right)) => Rc::ptr_eq(left, right),
            (Trie::Branch(left), Trie::Branch(right)) => Rc::ptr_eq(left, right),
            _ => false,
        }
    }

    fn equals(&self, other: &Self) -> bool {
        match (self, other) {
            _ if self.is_same(other) => true,
            (Trie::Leaf(left), Trie::Leaf(right)) => same_entries(left, right),
            (Trie::Branch(left), Trie::Branch(right)) => {
                left.len == right.len && left.children.iter().zip(&right.children).all(|(l, r)| l.equals(r))
            }
            _ => false,
        }
    }

    fn for_each<'a>(&'a self, visit: &mut impl FnMut(K, &'a V)) {
        match self {
            Trie::Empty => {}
            Trie::Leaf(entries) => entries.iter().for_each(|(key, value)| visit(*key, value)),
            Trie::Branch(branch) => branch.children.iter().for_each(|child| child.for_each(visit)),
        }
    }

    fn from_sorted(entries: Vec<(K, V)>, shift: u32) -> Self {
        match entries.len() {
            0 => Trie::Empty,
            1..=LEAF_CAPACITY => Trie::Leaf(Rc::new(entries)),
            len => Trie::Branch(Rc::new(Branch { len, children: Self::split(&entries, shift) })),
        }
    }

    fn split(entries: &[(K, V)], shift: u32) -> [Self; FANOUT] {
        std::array::from_fn(|index| {
            let part = entries.iter().filter(|entry| digit(entry.0, shift) == index);
            Self::from_sorted(part.cloned().collect(), shift + DIGIT_BITS)
        })
    }

    fn children(&self, shift: u32) -> [Self; FANOUT] {
        match self {
            Trie::Empty => Self::split(&[], shift),
            Trie::Leaf(entries) => Self::split(entries, shift),
            Trie::Branch(branch) => branch.children.clone(),
        }
    }

    fn has_its_shape(&self) -> bool {
        match self {
            Trie::Empty => true,
            Trie::Leaf(entries) => (1..=LEAF_CAPACITY).contains(&entries.len()),
            Trie::Branch(branch) => branch.len > LEAF_CAPACITY,
        }
    }

    /// Turns a leaf that has outgrown its capacity into a branch, and the reverse.
    fn reshaped(self, shift: u32) -> Self {
        if self.has_its_shape() {
            return self;
        }
        let mut entries = Vec::with_capacity(self.len());
        self.for_each(&mut |key, value| entries.push((key, value.clone())));
        entries.sort_by_key(|entry| entry.0.number());
        Self::from_sorted(entries, shift)
    }

    fn set(&mut self, key: K, value: Option<V>, shift: u32) {
        match self {
            Trie::Empty => *self = Self::from_sorted(value.map(|value| (key, value)).into_iter().collect(), shift),
            Trie::Leaf(shared) => {
                let entries = Rc::make_mut(shared);
                match (search(entries, key), value) {
                    (Ok(at), Some(value)) => entries[at].1 = value,
                    (Ok(at), None) => drop(entries.remove(at)),
                    (Err(at), Some(value)) => {
                        // States are kept by the thousand, so spare capacity adds up.
                        entries.reserve_exact(1);
                        entries.insert(at, (key, value));
                    }
                    (Err(_), None) => {}
                }
            }
            Trie::Branch(shared) => {
                let branch = Rc::make_mut(shared);
                let child = &mut branch.children[digit(key, shift)];
                branch.len -= child.len();
                child.set(key, value, shift + DIGIT_BITS);
                branch.len += child.len();
            }
        }
        if !self.has_its_shape() {
            *self = std::mem::replace(self, Trie::Empty).reshaped(shift);
        }
    }

    /// Returns one of the operands where the result equals it, so that sharing lasts.
    fn merge(&self, other: &Self, shift: u32, unmatched: Unmatched, combine: &impl Fn(&V, &V) -> Option<V>) -> Self {
        match (self, other) {
            _ if self.is_same(other) => self.clone(),
            (Trie::Empty, only) | (only, Trie::Empty) => match unmatched {
                Unmatched::Keep => only.clone(),
                Unmatched::Drop => Trie::Empty,
            },
            (Trie::Leaf(left), Trie::Leaf(right)) => match merge_sorted(left, right, unmatched, combine) {
                merged if same_entries(&merged, left) => self.clone(),
                merged if same_entries(&merged, right) => other.clone(),
                merged => Self::from_sorted(merged, shift),
            },
            (Trie::Branch(left), Trie::Branch(right)) => {
                let merged = Self::merge_children(&left.children, &right.children, shift, unmatched, combine);
                let is_made_of =
                    |branch: &Branch<K, V>| merged.children.iter().zip(&branch.children).all(|(l, r)| l.is_same(r));
                if is_made_of(left) {
                    self.clone()
                } else if is_made_of(right) {
                    other.clone()
                } else {
                    Trie::Branch(Rc::new(merged)).reshaped(shift)
                }
            }
            _ => {
                let merged =
                    Self::merge_children(&self.children(shift), &other.children(shift), shift, unmatched, combine);
                Trie::Branch(Rc::new(merged)).reshaped(shift)
            }
        }
    }

    fn merge_children(
        left: &[Self; FANOUT],
        right: &[Self; FANOUT],
        shift: u32,
        unmatched: Unmatched,
        combine: &impl Fn(&V, &V) -> Option<V>,
    ) -> Branch<K, V> {
        let children = std::array::from_fn(|at| left[at].merge(&right[at], shift + DIGIT_BITS, unmatched, combine));
        Branch { len: children.iter().map(Trie::len).sum(), children }
    }
}

fn same_entries<K: Id, V: PartialEq>(left: &[(K, V)], right: &[(K, V)]) -> bool {
    left.len() == right.len() && left.iter().zip(right).all(|(l, r)| l.0.number() == r.0.number() && l.1 == r.1)
}

fn merge_sorted<K: Id, V: Clone + PartialEq>(
    mut left: &[(K, V)],
    mut right: &[(K, V)],
    unmatched: Unmatched,
    combine: &impl Fn(&V, &V) -> Option<V>,
) -> Vec<(K, V)> {
    let keep = unmatched == Unmatched::Keep;
    let mut merged = Vec::with_capacity(left.len().min(right.len()));
    while let (Some(l), Some(r)) = (left.first(), right.first()) {
        let order = l.0.number().cmp(&r.0.number());
        match order {
            Ordering::Less if keep => merged.push(l.clone()),
            Ordering::Greater if keep => merged.push(r.clone()),
            Ordering::Equal if l.1 == r.1 => merged.push(l.clone()),
            Ordering::Equal => merged.extend(combine(&l.1, &r.1).map(|value| (l.0, value))),
            _ => {}
        }
        left = &left[usize::from(order.is_le())..];
        right = &right[usize::from(order.is_ge())..];
    }
    if keep {
        merged.extend(left.iter().chain(right).cloned());
    }
    merged
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    fn sorted(map: &IdMap<u32, u8>) -> BTreeMap<u32, u8> {
        map.entries().into_iter().map(|(key, value)| (key, *value)).collect()
    }

    #[test]
    fn behaves_like_an_ordinary_map() {
        let mut random = fastrand::Rng::with_seed(1);
        for keys in [20, 70, 1500] {
            let mut maps = [IdMap::default(), IdMap::default()];
            let mut models = [BTreeMap::new(), BTreeMap::new()];
            for _ in 0..3000 {
                let (side, key) = (random.usize(..2), random.u32(..keys) * random.u32(1..3));
                let value = random.bool().then(|| random.u8(..3));
                maps[side].set(key, value);
                match value {
                    Some(value) => models[side].insert(key, value),
                    None => models[side].remove(&key),
                };
                if random.u8(..30) > 0 {
                    continue;
                }
                let common = maps[0].merge(&maps[1], Unmatched::Drop, |_, _| None);
                let agreed = models[0].clone().into_iter().filter(|(key, value)| models[1].get(key) == Some(value));
                assert_eq!(common, agreed.collect());

                let all = maps[0].merge(&maps[1], Unmatched::Keep, |_, right| Some(*right));
                assert_eq!(sorted(&all), models.iter().flatten().map(|(k, v)| (*k, *v)).collect());
                assert_eq!(all, sorted(&all).into_iter().collect());
                assert_eq!(maps[0] == maps[1], models[0] == models[1]);
            }
        }
    }
}
