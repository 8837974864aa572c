//! Glish's values, and all the ways to reach a part of one.

mod assign;
mod combine;
mod heap;

mod extent;
mod function;
mod identity;
mod index;
mod masked;
mod record;
mod reference;
mod signal;
mod subscripts;

use std::rc::Rc;
use std::sync::Arc;
use std::{mem, slice};

pub use assign::Assignment;
pub use combine::Concatenation;
use dialects_core::kit::Meter;
use dialects_core::{Error, Result};
pub use function::{Closure, Function};
pub use heap::Heap;
pub use identity::Identity;
pub use index::Step;
pub use record::Record;
pub use reference::{Shared, take_unpaid_steps};
pub use signal::{Failure, Signal};

use crate::vector::chain::{Chain, Root};
use crate::vector::{Complex32, Complex64, Element, Number, Regex, Slice, Stored, Text, Type, Vector, with_numbers};

/// A Glish value: a vector of numbers or strings, a record, a function, a regular expression or a
/// fail, with its attributes. Clones share the elements until one of them is changed.
///
/// A `Vec` of any [`Element`] goes in and out without a copy, and a slice goes in with one.
///
/// ```
/// use dialects_glish::{Datum, Session};
///
/// let mut session = Session::new();
/// session.set_datum("x", Datum::from(vec![1.0, 4.0, 9.0]))?;
/// let roots = session.eval_datum("sqrt(x)")?.unwrap();
/// assert_eq!(roots.as_slice(), Some(&[1.0, 2.0, 3.0][..]));
/// let roots: Vec<f64> = roots.into_vec()?;
/// # Ok::<(), dialects_glish::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Datum(pub(crate) Data);

/// The variants up to `DComplex` own nothing.
#[derive(Clone, Debug)]
pub(crate) enum Data {
    /// A variable that is not set, or a subscript or argument that is left out.
    Unset,
    Boolean(bool),
    Integer(i32),
    Double(f64),
    Byte(u8),
    Short(i16),
    Float(f32),
    Complex(Complex32),
    DComplex(Complex64),
    String(Text),
    Vector(Arc<Vector>),
    Record(Rc<Record>),
    Function(Function),
    Regex(Arc<[Arc<Regex>]>),
    Fail(Rc<Failure>),
    Attributed(Rc<Attributed>),
    /// Only on its way from one element-wise operation to the next.
    Deferred(Box<Deferred>),
    Reference(Rc<Shared>),
    /// Only in a variable or field, which it guards.
    Constant(Rc<Datum>),
    /// Only in a register: a variable that closures share.
    Captured(Rc<Shared>),
}

/// A value without attributes, and a record of them that is not empty.
#[derive(Clone, Debug)]
pub(crate) struct Attributed {
    pub value: Datum,
    pub attributes: Rc<Record>,
}

#[derive(Clone, Debug)]
pub(crate) struct Deferred {
    pub chain: Chain,
    pub attributes: Option<Rc<Record>>,
}

/// What a host reads.
impl Datum {
    /// The elements, if they are of exactly the type `T`.
    pub fn as_slice<T: Element>(&self) -> Option<&[T]> {
        T::within(self.slice()?)
    }

    /// The elements as `T`, converted as `as_double` and its kin convert numbers. They are moved
    /// and not copied if they have that type and no other value shares them.
    pub fn into_vec<T: Element>(self) -> Result<Vec<T>> {
        let mut value = self.into_bare();
        if let Data::Vector(vector) = &mut value.0
            && let Some(items) = Arc::get_mut(vector).and_then(T::within_mut)
        {
            return Ok(mem::take(items));
        }
        let items = value.slice().filter(|items| items.element_type().is_numeric() == T::TYPE.is_numeric());
        Ok(T::converted(items.ok_or_else(|| value.mismatch(T::TYPE.name()))?).into_owned())
    }

    /// The number of elements or fields. A function or a fail counts as one.
    pub fn len(&self) -> usize {
        match &self.bare().0 {
            Data::Vector(vector) => vector.slice().len(),
            Data::Record(record) => record.len(),
            Data::Regex(regexes) => regexes.len(),
            Data::Deferred(deferred) => deferred.chain.length,
            _ => 1,
        }
    }

    /// Whether there are no elements or fields.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of the type, as `type_name` gives it.
    pub fn type_name(&self) -> &'static str {
        match &self.bare().0 {
            Data::Record(_) => "record",
            Data::Function(_) => "function",
            Data::Regex(_) => "regex",
            Data::Fail(_) => "fail",
            _ => self.element_type().unwrap_or(Type::Boolean).name(),
        }
    }

    /// A record's field.
    pub fn field(&self, name: &str) -> Option<Self> {
        self.record()?.get(name.as_bytes()).map(Self::read)
    }

    /// An attribute, such as an array's `shape`.
    pub fn attribute(&self, name: &str) -> Option<Self> {
        self.attributes()?.get(name.as_bytes()).map(Self::read)
    }

    /// The same elements as an array with these dimensions, of which the first varies fastest.
    pub fn with_shape(self, dimensions: &[usize]) -> Result<Self> {
        let size = dimensions.iter().try_fold(1usize, |size, &dimension| size.checked_mul(dimension));
        if self.slice().is_none() || size != Some(self.len()) {
            let (length, kind) = (self.len(), self.type_name());
            return Err(Error::wrong_type(format!("a {kind} of length {length} cannot have the shape {dimensions:?}")));
        }
        Ok(self.shaped(dimensions))
    }
}

impl Datum {
    pub(crate) const UNSET: Self = Self(Data::Unset);
    pub(crate) const FALSE: Self = Self(Data::Boolean(false));
    pub(crate) const TRUE: Self = Self(Data::Boolean(true));

    #[inline]
    pub(crate) fn scalar<T: Stored>(item: T) -> Self {
        Self::element_of(T::slice(slice::from_ref(&item)), 0).unwrap_or(Self::FALSE)
    }

    /// The element at a position from 0.
    #[inline]
    pub(crate) fn element_of(items: Slice, position: usize) -> Option<Self> {
        Some(Self(match items {
            Slice::Boolean(items) => Data::Boolean(*items.get(position)?),
            Slice::Byte(items) => Data::Byte(*items.get(position)?),
            Slice::Short(items) => Data::Short(*items.get(position)?),
            Slice::Integer(items) => Data::Integer(*items.get(position)?),
            Slice::Float(items) => Data::Float(*items.get(position)?),
            Slice::Double(items) => Data::Double(*items.get(position)?),
            Slice::Complex(items) => Data::Complex(*items.get(position)?),
            Slice::DComplex(items) => Data::DComplex(*items.get(position)?),
            Slice::String(items) => Data::String(items.get(position)?.clone()),
        }))
    }

    /// A length or position as Glish's integer.
    pub(crate) fn count(count: usize) -> Self {
        i32::try_from(count).map_or(Self(Data::Double(count as f64)), Self::from)
    }

    /// Whether the value owns nothing, and so can be overwritten without a look.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        use Data::*;
        matches!(
            self.0,
            Unset | Boolean(_) | Integer(_) | Double(_) | Byte(_) | Short(_) | Float(_) | Complex(_) | DComplex(_)
        )
    }

    #[inline]
    pub(crate) fn is_unset(&self) -> bool {
        matches!(self.0, Data::Unset)
    }

    #[inline]
    pub(crate) fn take(&mut self) -> Self {
        mem::replace(self, Self::UNSET)
    }

    /// The value without its attributes.
    #[inline]
    pub(crate) fn bare(&self) -> &Self {
        if let Data::Attributed(attributed) = &self.0 { &attributed.value } else { self }
    }

    pub(crate) fn bare_mut(&mut self) -> &mut Self {
        match self {
            Self(Data::Attributed(attributed)) => &mut Rc::make_mut(attributed).value,
            bare => bare,
        }
    }

    pub(crate) fn into_bare(self) -> Self {
        if let Data::Attributed(attributed) = self.0 { Rc::unwrap_or_clone(attributed).value } else { self }
    }

    #[inline]
    pub(crate) fn slice(&self) -> Option<Slice<'_>> {
        Some(match &self.bare().0 {
            Data::Boolean(item) => Slice::Boolean(slice::from_ref(item)),
            Data::Byte(item) => Slice::Byte(slice::from_ref(item)),
            Data::Short(item) => Slice::Short(slice::from_ref(item)),
            Data::Integer(item) => Slice::Integer(slice::from_ref(item)),
            Data::Float(item) => Slice::Float(slice::from_ref(item)),
            Data::Double(item) => Slice::Double(slice::from_ref(item)),
            Data::Complex(item) => Slice::Complex(slice::from_ref(item)),
            Data::DComplex(item) => Slice::DComplex(slice::from_ref(item)),
            Data::String(item) => Slice::String(slice::from_ref(item)),
            Data::Vector(vector) => vector.slice(),
            _ => return None,
        })
    }

    pub(crate) fn element_type(&self) -> Option<Type> {
        match &self.0 {
            Data::Deferred(deferred) if matches!(deferred.chain.root, Root::Reals(_)) => Some(Type::Double),
            Data::Deferred(_) => Some(Type::Boolean),
            _ => self.slice().map(Slice::element_type),
        }
    }

    pub(crate) fn elements(&self) -> Result<Slice<'_>> {
        self.slice().ok_or_else(|| self.mismatch("numbers or strings"))
    }

    #[inline]
    pub(crate) fn numbers(&self) -> Result<Slice<'_>> {
        self.slice().filter(|items| items.element_type().is_numeric()).ok_or_else(|| self.mismatch("numbers"))
    }

    pub(crate) fn strings(&self) -> Result<&[Text]> {
        self.as_slice().ok_or_else(|| self.mismatch("strings"))
    }

    /// The only element, as a double.
    pub(crate) fn one_real(&self) -> Result<f64> {
        let numbers = self.numbers()?;
        numbers.real_at(0).filter(|_| numbers.len() == 1).ok_or_else(|| self.mismatch("one number"))
    }

    pub(crate) fn one_string(&self) -> Result<&Text> {
        if let Some([text]) = self.as_slice() { Ok(text) } else { Err(self.mismatch("one string")) }
    }

    /// Counts the work of reading every string, of which many may be one long one.
    #[inline]
    pub(crate) fn meter_strings(&self, meter: &Meter) -> Result<()> {
        let Some(strings) = self.as_slice::<Text>() else { return Ok(()) };
        meter.scan(strings.iter().fold(0, |bytes, text| bytes.saturating_add(text.len())))
    }

    pub(crate) fn record(&self) -> Option<&Rc<Record>> {
        if let Data::Record(record) = &self.bare().0 { Some(record) } else { None }
    }

    pub(crate) fn failure(&self) -> Option<&Rc<Failure>> {
        if let Data::Fail(failure) = &self.0 { Some(failure) } else { None }
    }

    /// That of the first element. A fail is false.
    pub(crate) fn truth(&self) -> Result<bool> {
        let first = self.slice().and_then(|items| {
            with_numbers!(Slice, items,
                numbers => numbers.first().map(|number| number.is_nonzero()),
                strings => strings.first().map(|text| !text.is_empty()))
        });
        first.or(self.failure().map(|_| false)).ok_or_else(|| self.mismatch("a value that is true or false"))
    }

    pub(crate) fn attributes(&self) -> Option<&Rc<Record>> {
        match &self.0 {
            Data::Attributed(attributed) => Some(&attributed.attributes),
            Data::Deferred(deferred) => deferred.attributes.as_ref(),
            Data::Fail(failure) => Some(&failure.attributes),
            _ => None,
        }
    }

    /// The value with these attributes in place of its own. A fail keeps its own.
    #[inline]
    pub(crate) fn with_attributes(self, attributes: Option<Rc<Record>>) -> Self {
        match (self.into_bare(), attributes.filter(|attributes| attributes.len() > 0)) {
            (Self(Data::Deferred(mut deferred)), attributes) => {
                deferred.attributes = attributes;
                Self(Data::Deferred(deferred))
            }
            (value @ Self(Data::Fail(_)), _) | (value, None) => value,
            (value, Some(attributes)) => Self(Data::Attributed(Rc::new(Attributed { value, attributes }))),
        }
    }

    /// The value with the attributes of the one that it was computed from.
    #[inline]
    pub(crate) fn like(self, model: &Self) -> Self {
        match model.attributes() {
            Some(attributes) => self.with_attributes(Some(attributes.clone())),
            None => self,
        }
    }

    pub(crate) fn shaped(self, dimensions: &[usize]) -> Self {
        let mut attributes = self.attributes().map_or_else(Record::default, |own| Record::clone(own));
        let shape: Vec<i32> = dimensions.iter().map(|&length| length.try_into().unwrap_or(i32::MAX)).collect();
        attributes.insert("shape".into(), shape.into());
        self.with_attributes(Some(Rc::new(attributes)))
    }

    /// Runs a chain that was put off.
    #[inline]
    pub(crate) fn forced(self) -> Self {
        match self.0 {
            Data::Deferred(deferred) => {
                Self(Data::Vector(Arc::new(deferred.chain.evaluate()))).with_attributes(deferred.attributes)
            }
            _ => self,
        }
    }

    #[cold]
    pub(crate) fn mismatch(&self, wanted: &str) -> Error {
        let kind = self.type_name();
        Error::wrong_type(match (self.element_type(), self.len()) {
            (None, _) | (_, 1) => format!("expected {wanted}, found a value of type {kind}"),
            (_, length) => format!("expected {wanted}, found {length} elements of type {kind}"),
        })
    }
}
