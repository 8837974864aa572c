//! Values that several names share.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::{Rc, Weak};

use dialects_core::kit::{Meter, with_stack};

use super::heap::dismantle;
use super::{Data, Datum, Heap, Signal, Step};

/// The one thing that changes in place while it is shared, and so the only way to form a cycle.
pub struct Shared {
    pub(super) content: RefCell<Content>,
    /// The references to parts of this value.
    views: RefCell<Vec<Weak<Shared>>>,
}

#[derive(Clone)]
pub(super) enum Content {
    Value(Datum),
    /// A part of another value. The whole stays an ordinary value, so its copies stay independent.
    Part(Rc<Shared>, Rc<[Step]>),
}

/// References to parts can be made to lead to each other in a ring.
pub(super) const MOST_HOPS: usize = 200;

thread_local! {
    static UNPAID_STEPS: Cell<u64> = const { Cell::new(0) };
}

/// The work of reading references to parts since the last call. A read cannot fail, so it is counted afterwards.
#[inline(always)]
pub fn take_unpaid_steps() -> u64 {
    UNPAID_STEPS.take()
}

fn read_part(whole: &Datum, step: &Step) -> Option<Datum> {
    const ELEMENTS_PER_STEP: usize = 32;
    let elements = match step {
        Step::Index(subscripts) => subscripts.iter().map(Datum::len).sum(),
        Step::Attribute(names) => names.len(),
        Step::Field(_) | Step::Attributes => 0,
    };
    let part = whole.select(step, &Meter::default()).ok();
    let copied = part.as_ref().filter(|_| whole.record().is_none()).map_or(0, Datum::len);
    UNPAID_STEPS.set(UNPAID_STEPS.get().saturating_add(((elements + copied) / ELEMENTS_PER_STEP) as u64 + 1));
    part
}

impl Shared {
    pub(super) fn new(content: Content, heap: &mut Heap) -> Rc<Self> {
        let shared = Rc::new(Self { content: RefCell::new(content), views: RefCell::default() });
        heap.watch(&shared);
        shared
    }

    /// Runs `change` on the variable that closures share.
    pub fn with_variable<R>(&self, change: impl FnOnce(&mut Datum) -> R) -> Option<R> {
        match &mut *self.content.try_borrow_mut().ok()? {
            Content::Value(variable) => Some(change(variable)),
            Content::Part(..) => None,
        }
    }

    fn read(&self, hops: &mut usize) -> Option<Datum> {
        *hops = hops.checked_sub(1)?;
        match &*self.content.try_borrow().ok()? {
            Content::Value(value) => value.read_within(hops),
            Content::Part(whole, path) => with_stack(|| {
                let whole = whole.read(hops)?;
                path.iter().try_fold(whole, |value, step| read_part(&value, step)?.read_within(hops))
            }),
        }
    }

    /// Before a field is bound anew: the references to it keep the value that it has now.
    pub(super) fn detach_views(&self, field: &[Step]) {
        let views: Vec<_> = self.views.borrow().iter().filter_map(Weak::upgrade).collect();
        self.views.borrow_mut().clear();
        for view in views {
            let leads_through = |path: &[Step]| {
                path.len() >= field.len() && path.iter().zip(field).all(|(one, other)| one.is_same_field(other))
            };
            if matches!(view.content.try_borrow().as_deref(), Ok(Content::Part(_, path)) if leads_through(path)) {
                let value = Datum(Data::Reference(view.clone())).read();
                view.content.replace(Content::Value(value));
            } else {
                self.views.borrow_mut().push(Rc::downgrade(&view));
            }
        }
    }

    pub(super) fn view_count(&self) -> usize {
        self.views.borrow().len()
    }

    fn add_view(&self, view: &Rc<Self>) {
        let mut views = self.views.borrow_mut();
        if views.len() == views.capacity() {
            views.retain(|view| view.strong_count() > 0);
        }
        views.push(Rc::downgrade(view));
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Content::Value(value) = self.content.get_mut()
            && !value.is_plain()
        {
            dismantle([value.take()]);
        }
    }
}

impl fmt::Debug for Shared {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Shared")
    }
}

/// What variables and fields hold.
impl Datum {
    /// A copy of the value that a variable or field stands for. One that is not set is `F`.
    #[inline]
    pub(crate) fn read(&self) -> Self {
        match self.0 {
            Data::Unset | Data::Reference(_) | Data::Constant(_) | Data::Captured(_) => {
                self.read_within(&mut { MOST_HOPS }).unwrap_or(Self::FALSE)
            }
            _ => self.clone(),
        }
    }

    /// As [`read`](Self::read), for a value that nothing else holds.
    #[inline]
    pub(crate) fn into_value(self) -> Self {
        match self.0 {
            Data::Unset | Data::Reference(_) | Data::Constant(_) | Data::Captured(_) => self.read(),
            _ => self,
        }
    }

    fn read_within(&self, hops: &mut usize) -> Option<Self> {
        match &self.0 {
            Data::Unset => Some(Self::FALSE),
            Data::Reference(shared) | Data::Captured(shared) => shared.read(hops),
            Data::Constant(value) => value.read_within(hops),
            _ => Some(self.clone()),
        }
    }

    pub(crate) fn into_constant(self) -> Self {
        if matches!(self.0, Data::Constant(_)) { self } else { Self(Data::Constant(Rc::new(self))) }
    }

    /// Whether a variable or field refuses assignment.
    pub(crate) fn is_constant(&self) -> bool {
        match &self.0 {
            Data::Reference(shared) | Data::Captured(shared) => {
                matches!(shared.content.try_borrow().as_deref(), Ok(Content::Value(value)) if value.is_constant())
            }
            other => matches!(other, Data::Constant(_)),
        }
    }

    /// Makes a variable one that closures can share.
    pub(crate) fn capture(&mut self, heap: &mut Heap) -> Rc<Shared> {
        if let Data::Captured(shared) = &self.0 {
            return shared.clone();
        }
        let shared = Shared::new(Content::Value(self.take()), heap);
        self.0 = Data::Captured(shared.clone());
        shared
    }

    /// Makes a variable's value one that references can share.
    fn share(&mut self, heap: &mut Heap) -> Rc<Shared> {
        match &self.0 {
            Data::Reference(shared) => return shared.clone(),
            Data::Constant(_) => return Shared::new(Content::Value(self.read().into_constant()), heap),
            Data::Captured(variable) => {
                if let Some(shared) = variable.with_variable(|variable| variable.share(heap)) {
                    return shared;
                }
            }
            _ => {}
        }
        let shared = Shared::new(Content::Value(self.take()), heap);
        self.0 = Data::Reference(shared.clone());
        shared
    }

    /// `ref` of a variable, or of the part of it that `path` leads to.
    pub(crate) fn refer(&mut self, path: Vec<Step>, heap: &mut Heap, meter: &Meter) -> Result<Self, Signal> {
        let shared = self.share(heap);
        if path.is_empty() {
            return Ok(Self(Data::Reference(shared)));
        }
        let (mut whole, mut steps) = shared.origin();
        let mut value = Self(Data::Reference(shared));
        for step in path {
            let container = value.into_value().unless_fail()?;
            // An absent field can be referred to, and comes into being when it is assigned.
            let may_be_absent = step.field_name().is_some() && container.can_take_fields();
            value =
                container.select(&step, meter).or_else(|error| may_be_absent.then_some(Self::UNSET).ok_or(error))?;
            steps.push(step);
            if let Data::Reference(shared) = &value.0 {
                (whole, steps) = shared.origin();
            }
        }
        if steps.is_empty() {
            return Ok(Self(Data::Reference(whole)));
        }
        meter.reserve(steps.len(), Self::STEP_BYTES)?;
        let view = Shared::new(Content::Part(whole.clone(), steps.into()), heap);
        whole.add_view(&view);
        Ok(Self(Data::Reference(view)))
    }

    const STEP_BYTES: usize = 256;

    fn can_take_fields(&self) -> bool {
        self.record().is_some() || matches!(self.0, Data::Boolean(false))
    }
}

impl Shared {
    /// The whole value that this is a part of, and the way from there.
    pub(super) fn origin(self: &Rc<Self>) -> (Rc<Self>, Vec<Step>) {
        match self.content.try_borrow().as_deref() {
            Ok(Content::Part(whole, path)) => (whole.clone(), path.to_vec()),
            _ => (self.clone(), Vec::new()),
        }
    }
}
