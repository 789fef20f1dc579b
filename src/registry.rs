//! The one list of analyses. The command line, settings, claims, hovers and the editors all learn it from here.

use std::rc::Rc;

use crate::analysis::BUILT_IN;
use crate::facts::{Tables, without_repeats};
use crate::framework::{Descriptor, Instance, Refusal};
use crate::parse::Syntax;
use crate::settings::TableOptions;
use crate::text::shortened;

/// What `analyze` shows unless told otherwise.
pub const DEFAULT_TABLES: [&str; 3] = ["ae", "rd", "cp"];

#[derive(Clone)]
pub struct Registry {
    pub all: Rc<[Rc<Descriptor>]>,
}

impl Registry {
    pub fn built_in() -> Registry {
        thread_local! {
            static REGISTRY: Registry = Registry { all: BUILT_IN.iter().map(|describe| Rc::new(describe())).collect() };
        }
        REGISTRY.with(Registry::clone)
    }

    /// The analyses that can be asked about one text.
    pub fn of(_syntax: &Syntax, _options: &TableOptions) -> Registry {
        Registry::built_in()
    }

    pub fn find(&self, name: &str) -> Result<&Rc<Descriptor>, Refusal> {
        self.all.iter().find(|descriptor| descriptor.names.key == name).ok_or_else(|| {
            let names: Vec<&str> = self.all.iter().map(|descriptor| descriptor.names.key.as_str()).collect();
            Refusal(format!("there is no analysis `{}`; choose from {}", shortened(name), names.join(", ")))
        })
    }
}

impl<'a> Tables<'a> {
    pub fn registry(&self) -> Registry {
        Registry::of(self.program.syntax(), self.options)
    }

    /// The analysis with this name, applied to the program.
    pub fn analysis(&'a self, name: &str) -> Result<Instance<'a>, Refusal> {
        Instance::new(self.registry().find(name)?, self)
    }

    /// Each only once.
    pub fn analyses(&'a self, names: &[impl AsRef<str>]) -> Result<Vec<Instance<'a>>, Refusal> {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        without_repeats(&names).into_iter().map(|name| self.analysis(name)).collect()
    }
}
