//! Results that a subtree remembers about itself.
//!
//! A subtree never changes, and an edit keeps those that it does not touch. So whatever is stored
//! here stays true, and is freed together with the subtree.

use std::any::Any;
use std::cell::RefCell;
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Memo(RefCell<Vec<Rc<dyn Any>>>);

impl Memo {
    pub fn find<T: Any>(&self, is_wanted: impl Fn(&T) -> bool) -> Option<Rc<T>> {
        let entries = self.0.borrow();
        let found = entries.iter().find(|entry| entry.downcast_ref().is_some_and(&is_wanted))?;
        found.clone().downcast().ok()
    }

    /// Like `find`, but the entry is then gone.
    pub fn take<T: Any>(&self, is_wanted: impl Fn(&T) -> bool) -> Option<Rc<T>> {
        let mut entries = self.0.borrow_mut();
        let index = entries.iter().position(|entry| entry.downcast_ref().is_some_and(&is_wanted))?;
        entries.swap_remove(index).downcast().ok()
    }

    pub fn keep<T: Any>(&self, value: Rc<T>) -> Rc<T> {
        self.0.borrow_mut().push(value.clone());
        value
    }

    /// Stores `value` in place of the entries of its type that are `outdated`.
    pub fn store<T: Any>(&self, value: T, outdated: impl Fn(&T) -> bool) -> Rc<T> {
        self.0.borrow_mut().retain(|entry| !entry.downcast_ref().is_some_and(&outdated));
        self.keep(Rc::new(value))
    }

    /// For a result that depends on the subtree alone.
    pub fn get_or_compute<T: Any>(&self, compute: impl FnOnce() -> T) -> Rc<T> {
        self.find(|_| true).unwrap_or_else(|| self.store(compute(), |_| true))
    }
}
