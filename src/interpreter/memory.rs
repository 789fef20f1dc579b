//! The values of variables and of array elements. What has no value is missing.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::RunError;
use crate::arithmetic::Int;
use crate::syntax::Variable;

/// An array without a size has every index, but memory has not.
const MOST_VALUES: usize = 5_000_000;

#[derive(Default)]
pub struct Memory {
    pub numbers: FxHashMap<Variable, Int>,
    arrays: FxHashMap<Variable, BTreeMap<Int, Int>>,
    /// The number of elements, and of values that are set aside.
    size: usize,
}

/// The values of some variables, while those are used by another call.
#[derive(Default)]
pub struct SetAside {
    numbers: Vec<(Variable, Int)>,
    arrays: Vec<(Variable, BTreeMap<Int, Int>)>,
}

impl Memory {
    /// Leaves the variables without a value.
    pub fn set_aside(&mut self, variables: &[Variable]) -> Result<SetAside, RunError> {
        let mut aside = SetAside::default();
        for variable in variables {
            aside.numbers.extend(self.numbers.remove_entry(variable));
            aside.arrays.extend(self.arrays.remove_entry(variable));
        }
        self.grow(aside.numbers.len()).map(|()| aside)
    }

    pub fn bring_back(&mut self, variables: &[Variable], aside: SetAside) {
        for variable in variables {
            self.numbers.remove(variable);
            self.size -= self.arrays.remove(variable).map_or(0, |elements| elements.len());
        }
        self.size -= aside.numbers.len();
        self.numbers.extend(aside.numbers);
        self.arrays.extend(aside.arrays);
    }

    pub fn element(&self, array: Variable, index: &Int) -> Option<&Int> {
        self.arrays.get(&array)?.get(index)
    }

    /// Ordered by index.
    pub fn elements(&self, array: Variable) -> impl Iterator<Item = (&Int, &Int)> {
        self.arrays.get(&array).into_iter().flatten()
    }

    pub fn store(&mut self, array: Variable, index: Int, value: Int) -> Result<(), RunError> {
        let is_new = self.arrays.entry(array).or_default().insert(index, value).is_none();
        self.grow(is_new.into())
    }

    fn grow(&mut self, values: usize) -> Result<(), RunError> {
        self.size += values;
        if self.size > MOST_VALUES { Err(RunError::TooManyValues) } else { Ok(()) }
    }
}
