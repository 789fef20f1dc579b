//! The one list of analyses. The command line, settings, claims, hovers and the editors all learn it from here.

use std::rc::Rc;

use crate::analysis::BUILT_IN;
use crate::definition::{Defined, definitions};
use crate::facts::{Tables, without_repeats};
use crate::framework::{Descriptor, Instance, Refusal};
use crate::parse::Syntax;
use crate::settings::{DefinitionFile, TableOptions};
use crate::syntax::Terms;
use crate::text::shortened;

/// What `analyze` shows unless told otherwise.
pub const DEFAULT_TABLES: [&str; 3] = ["ae", "rd", "cp"];

#[derive(Clone)]
pub struct Registry {
    /// The built-in ones, then the text's own, then those of other files. One with a mistake is listed too.
    pub all: Rc<[Rc<Descriptor>]>,
    own: Rc<[Defined]>,
    from_files: Rc<[Defined]>,
}

struct WithFiles(Vec<DefinitionFile>, Registry);

impl Registry {
    pub fn built_in() -> Registry {
        thread_local! {
            static REGISTRY: Registry = Registry {
                all: BUILT_IN.iter().map(|describe| Rc::new(describe())).collect(),
                own: Rc::new([]),
                from_files: Rc::new([]),
            };
        }
        REGISTRY.with(Registry::clone)
    }

    /// The analyses that can be asked about one text. They are the same values until it is edited.
    pub fn of(syntax: &Syntax, options: &TableOptions) -> Registry {
        let registry = Registry::of_text(syntax);
        if options.define.is_empty() {
            return registry;
        }
        let known = syntax.memo().find(|known: &WithFiles| known.0 == options.define).unwrap_or_else(|| {
            let registry = registry.with_files(&options.define, syntax.text());
            syntax.memo().store(WithFiles(options.define.clone(), registry), |_| true)
        });
        known.1.clone()
    }

    /// Without the definitions of other files.
    pub fn of_text(syntax: &Syntax) -> Registry {
        let built_in = Registry::built_in();
        if syntax.definition_comments().is_empty() {
            return built_in;
        }
        Registry::clone(&syntax.memo().get_or_compute(|| {
            let own: Rc<[Defined]> = definitions(syntax, None, &built_in.all).into();
            let defined = own.iter().filter_map(|defined| defined.descriptor.clone());
            Registry { all: built_in.all.iter().cloned().chain(defined).collect(), own: own.clone(), ..built_in }
        }))
    }

    fn with_files(self, files: &[DefinitionFile], own_text: &str) -> Registry {
        let (mut all, mut from_files) = (self.all.to_vec(), Vec::<Defined>::new());
        for file in files {
            let syntax = Syntax::new(file.text.to_string(), &mut Terms::default());
            for defined in definitions(&syntax, Some(file), &all) {
                // A sheet carries a copy of the definitions that it asks about.
                let is_copy = |earlier: &Defined| earlier.source.text(own_text) == defined.source.text(own_text);
                if !self.own.iter().chain(&from_files).any(is_copy) {
                    all.extend(defined.descriptor.clone());
                    from_files.push(defined);
                }
            }
        }
        Registry { all: all.into(), from_files: from_files.into(), own: self.own }
    }

    /// The text's own, and then those of other files.
    pub fn definitions(&self) -> impl Iterator<Item = &Defined> {
        self.own.iter().chain(&*self.from_files)
    }

    /// `None` for a built-in analysis.
    pub fn definition_of(&self, analysis: &Rc<Descriptor>) -> Option<&Defined> {
        self.definitions().find(|defined| defined.descriptor.as_ref().is_some_and(|its| Rc::ptr_eq(its, analysis)))
    }

    /// The one that has this offset of the text in it, or at its end.
    pub fn definition_at(&self, offset: u32) -> Option<&Defined> {
        let next = self.own.get(self.own.partition_point(|defined| defined.source.span.end < offset));
        next.filter(|defined| defined.source.span.start <= offset)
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

    /// Its definition has a mistake, which has a diagnostic of its own.
    pub fn is_faulty(&self, analysis: &Rc<Descriptor>) -> bool {
        self.registry().definition_of(analysis).is_some_and(|defined| !defined.problems(self).is_empty())
    }

    /// Each only once.
    pub fn analyses(&'a self, names: &[impl AsRef<str>]) -> Result<Vec<Instance<'a>>, Refusal> {
        let names: Vec<&str> = names.iter().map(AsRef::as_ref).collect();
        without_repeats(&names).into_iter().map(|name| self.analysis(name)).collect()
    }
}
