//! The names of the global variables, and what each is before a program sets it.

use std::f64::consts;
use std::rc::Rc;

use dialects_core::kit::Entry;
use indexmap::IndexMap;

use crate::functions::LIBRARY;
use crate::value::{Data, Datum, Function, Record};
use crate::{Engine, Glish};

pub const PREDEFINED_VARIABLES: [&str; 3] = ["e", "pi", "system"];

/// The original's functions for agents, clients, the shell, files and its own memory.
static UNSUPPORTED: &[&str] = &[
    "active_agents",
    "alloc_info",
    "birelay_all",
    "birelay_event",
    "bundle_events",
    "client",
    "create_agent",
    "create_task",
    "current_whenever",
    "dl_client",
    "flush_events",
    "fprintf",
    "is_asciifile",
    "is_modifiable",
    "last_whenever_executed",
    "open",
    "preserve_events",
    "read",
    "read_value",
    "readline",
    "relay",
    "relay_all",
    "relay_event",
    "shell",
    "sizeof",
    "stat",
    "sync",
    "whenever_active",
    "whenever_stmts",
    "which_client",
    "which_include",
    "write",
    "write_value",
];

/// A session that evaluates ever new texts keeps no more numbers than this.
const MOST_NUMBERS: usize = 4096;

/// A name's position is its slot among the globals. The numbers in texts have names that are not UTF-8.
#[derive(Clone, Default)]
pub struct Symbols {
    slots: IndexMap<Box<[u8]>, Option<Predefined>, foldhash::fast::RandomState>,
    numbers: usize,
}

#[derive(Clone)]
pub enum Predefined {
    Library(&'static Entry<Glish>),
    Host(Entry<Glish>),
    Unsupported(&'static &'static str),
    Integer(i32),
    Double(f64),
    System,
}

impl Symbols {
    pub fn slot(&self, name: &str) -> Option<usize> {
        self.slots.get_index_of(name.as_bytes())
    }

    pub fn intern(&mut self, name: &str, engine: &Engine) -> usize {
        self.slot(name)
            .unwrap_or_else(|| self.slots.insert_full(name.as_bytes().into(), Predefined::named(name, engine)).0)
    }

    /// The slot that holds a number, while there is room for one.
    pub fn intern_number(&mut self, number: Predefined) -> Option<usize> {
        let name = match number {
            Predefined::Integer(integer) => [&[0xff][..], &integer.to_le_bytes()].concat(),
            Predefined::Double(real) => [&[0xff][..], &real.to_le_bytes()].concat(),
            _ => return None,
        };
        self.slots.get_index_of(name.as_slice()).or_else(|| {
            self.numbers = self.numbers.saturating_add(1);
            (self.numbers <= MOST_NUMBERS).then(|| self.slots.insert_full(name.into(), Some(number)).0)
        })
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn name(&self, slot: usize) -> &str {
        self.slots.get_index(slot).and_then(|(name, _)| str::from_utf8(name).ok()).unwrap_or_default()
    }

    pub fn is_predefined(&self, slot: usize) -> bool {
        self.slots[slot].is_some()
    }

    pub fn first_value(&self, slot: usize) -> Datum {
        self.slots[slot].as_ref().map_or(Datum::UNSET, Predefined::value)
    }
}

impl Predefined {
    pub fn named(name: &str, engine: &Engine) -> Option<Self> {
        match (engine.function(name), LIBRARY.get(name), name) {
            (Some(entry), Some(own), _) if std::ptr::eq(entry, own) => Some(Self::Library(own)),
            (Some(entry), ..) => Some(Self::Host(entry.clone())),
            (.., "pi") => Some(Self::Double(consts::PI)),
            (.., "e") => Some(Self::Double(consts::E)),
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
            Self::Integer(integer) => (*integer).into(),
            Self::Double(real) => (*real).into(),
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
