//! The names of the global variables, and what each is before a program sets it.

use std::f64::consts;
use std::rc::Rc;

use dialects_core::kit::Entry;
use indexmap::IndexMap;

use crate::functions::LIBRARY;
use crate::value::{Data, Datum, Function, Record};
use crate::{Engine, Glish};

/// The original's functions for agents, clients, the shell and files.
static UNSUPPORTED: [&str; 25] = [
    "birelay_all",
    "birelay_event",
    "client",
    "create_agent",
    "create_task",
    "current_whenever",
    "dl_client",
    "fprintf",
    "is_asciifile",
    "last_whenever_executed",
    "open",
    "read",
    "read_value",
    "readline",
    "relay",
    "relay_all",
    "relay_event",
    "shell",
    "stat",
    "sync",
    "whenever_active",
    "whenever_stmts",
    "which_include",
    "write",
    "write_value",
];

/// A name's position is its slot among the globals.
#[derive(Clone, Default)]
pub struct Symbols(IndexMap<Box<str>, Option<Predefined>, foldhash::fast::RandomState>);

#[derive(Clone)]
pub enum Predefined {
    Library(&'static Entry<Glish>),
    Host(Entry<Glish>),
    Unsupported(&'static &'static str),
    Number(f64),
    System,
}

impl Symbols {
    pub fn slot(&self, name: &str) -> Option<usize> {
        self.0.get_index_of(name)
    }

    pub fn intern(&mut self, name: &str, engine: &Engine) -> usize {
        self.slot(name).unwrap_or_else(|| self.0.insert_full(name.into(), Predefined::named(name, engine)).0)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn name(&self, slot: usize) -> &str {
        self.0.get_index(slot).map_or("", |(name, _)| name)
    }

    pub fn is_predefined(&self, slot: usize) -> bool {
        self.0[slot].is_some()
    }

    pub fn first_value(&self, slot: usize) -> Datum {
        self.0[slot].as_ref().map_or(Datum::UNSET, Predefined::value)
    }
}

impl Predefined {
    pub fn named(name: &str, engine: &Engine) -> Option<Self> {
        match (engine.function(name), LIBRARY.get(name), name) {
            (Some(entry), Some(own), _) if std::ptr::eq(entry, own) => Some(Self::Library(own)),
            (Some(entry), ..) => Some(Self::Host(entry.clone())),
            (.., "pi") => Some(Self::Number(consts::PI)),
            (.., "e") => Some(Self::Number(consts::E)),
            (.., "system") => Some(Self::System),
            _ => UNSUPPORTED.iter().find(|&&known| known == name).map(Self::Unsupported),
        }
    }

    pub fn value(&self) -> Datum {
        let function = |function| Datum(Data::Function(function));
        match self {
            Self::Library(entry) => function(Function::Library(entry)),
            Self::Host(entry) => function(Function::Host(Rc::new(entry.clone()))),
            Self::Unsupported(name) => function(Function::Unsupported(name)),
            Self::Number(number) => (*number).into(),
            Self::System => system(),
        }
    }
}

fn system() -> Datum {
    let bounds =
        |values: [Datum; 5]| Datum::from_iter(["integer", "byte", "short", "float", "double"].into_iter().zip(values));
    let max = bounds([i32::MAX.into(), u8::MAX.into(), i16::MAX.into(), f32::MAX.into(), f64::MAX.into()]);
    let min =
        bounds([i32::MIN.into(), u8::MIN.into(), i16::MIN.into(), f32::MIN_POSITIVE.into(), f64::MIN_POSITIVE.into()]);
    Datum::from_iter([("limits", Datum::from_iter([("max", max), ("min", min)])), ("print", Record::default().into())])
}
