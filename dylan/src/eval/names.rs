//! What a name means outside every local scope.

use std::sync::{Arc, LazyLock};

use dialects_core::kit::Entry;
use dialects_core::{Dialect, Error, Result};
use foldhash::HashMap;

use super::constants::constants;
use crate::classes::Builtin;
use crate::number::{Real, Rules};
use crate::{Dylan, Engine};

/// The positions of the globals. A name gets one when a text first mentions it.
#[derive(Clone, Default)]
pub(super) struct Names {
    positions: HashMap<Arc<str>, usize>,
    names: Vec<Arc<str>>,
}

impl Names {
    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// The position of a name, which copies shared names only to add one.
    pub fn intern(names: &mut Arc<Self>, name: &str) -> usize {
        names.find(name).unwrap_or_else(|| {
            let (names, name) = (Arc::make_mut(names), Arc::<str>::from(name));
            names.positions.insert(name.clone(), names.names.len());
            names.names.push(name);
            names.names.len() - 1
        })
    }

    pub fn all(&self) -> &[Arc<str>] {
        &self.names
    }
}

/// What a name means before any program has run.
pub(super) enum Predefined<'a> {
    Native(usize),
    HostFunction(&'a Entry<Dylan>),
    Class(Builtin),
    Number(Real),
}

impl<'a> Predefined<'a> {
    pub fn find(name: &str, engine: &'a Engine) -> Option<Self> {
        if let Some(entry) = engine.function(name) {
            return Some(position_of(entry).map_or(Self::HostFunction(entry), Self::Native));
        }
        match name.as_bytes().first()? {
            b'<' => Builtin::named(name).filter(|class| !class.yields_its_name()).map(Self::Class),
            b'$' => (constants(Rules::new(engine.follows_original())).into_iter())
                .find_map(|(constant, number)| (constant == name).then_some(Self::Number(number))),
            _ => None,
        }
    }

    /// Refuses to let a program define or assign a predefined name.
    pub fn protect(name: &str, engine: &'a Engine) -> Result<()> {
        match Self::find(name, engine) {
            Some(_) => Err(Error::definition(format!("`{name}` is built in, and cannot be defined or assigned"))),
            None => Ok(()),
        }
    }

    pub fn names(engine: &Engine) -> impl Iterator<Item = &str> {
        let classes = Builtin::ALL.iter().map(|class| class.name());
        let constants = constants(Rules::MANUAL).map(|(name, _)| name);
        engine.function_names().chain(classes.chain(constants).map(|name| -> &str { name }))
    }
}

fn position_of(entry: &Entry<Dylan>) -> Option<usize> {
    Dylan::library().entries().element_offset(entry)
}

pub(super) fn native_position(name: &str) -> Option<usize> {
    Dylan::library().get(name).and_then(position_of)
}

/// The positions of the built-in functions that the evaluator itself uses.
pub(super) struct Known {
    pub add: usize,
    pub less: usize,
    pub equal: usize,
    pub not: usize,
    pub is_negative: usize,
    pub singleton: usize,
    pub make: usize,
    pub initialize: usize,
}

pub(super) static KNOWN: LazyLock<Known> = LazyLock::new(|| {
    let position = |name| native_position(name).expect("the library has the functions that the evaluator uses");
    Known {
        add: position("+"),
        less: position("<"),
        equal: position("="),
        not: position("~"),
        is_negative: position("negative?"),
        singleton: position("singleton"),
        make: position("make"),
        initialize: position("initialize"),
    }
});
