//! The values of variables and of array elements. What has no value is missing.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::RunError;
use crate::arithmetic::Int;
use crate::syntax::Variable;

/// An array without a size has every index, but memory has not.
const MOST_ELEMENTS: usize = 5_000_000;

#[derive(Default)]
pub struct Memory {
    pub numbers: FxHashMap<Variable, Int>,
    arrays: FxHashMap<Variable, BTreeMap<Int, Int>>,
    element_count: usize,
}

impl Memory {
    pub fn element(&self, array: Variable, index: &Int) -> Option<&Int> {
        self.arrays.get(&array)?.get(index)
    }

    /// Ordered by index.
    pub fn elements(&self, array: Variable) -> impl Iterator<Item = (&Int, &Int)> {
        self.arrays.get(&array).into_iter().flatten()
    }

    pub fn store(&mut self, array: Variable, index: Int, value: Int) -> Result<(), RunError> {
        if self.arrays.entry(array).or_default().insert(index, value).is_none() {
            self.element_count += 1;
        }
        if self.element_count > MOST_ELEMENTS { Err(RunError::TooManyElements) } else { Ok(()) }
    }
}
