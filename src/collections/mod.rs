//! Sets and maps for dataflow states.
//!
//! Neighbouring states differ in a few entries, so these share whatever they have in common. A copy
//! is free, and joining or comparing two states costs only what differs between them.

mod id_map;
mod id_set;
mod lists;

pub use id_map::{IdMap, Unmatched};
pub use id_set::IdSet;
pub use lists::Lists;

/// A small number that stands for something.
pub trait Id: Copy {
    fn from_number(number: u32) -> Self;
    fn number(self) -> u32;
}

impl Id for u32 {
    fn from_number(number: u32) -> u32 {
        number
    }

    fn number(self) -> u32 {
        self
    }
}

macro_rules! define_id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u32);

        impl $crate::collections::Id for $name {
            fn from_number(number: u32) -> Self {
                Self(number)
            }

            fn number(self) -> u32 {
                self.0
            }
        }
    };
}
pub(crate) use define_id;
