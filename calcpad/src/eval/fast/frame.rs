//! The state of one run of specialised code.

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::closures::Closure;
use super::code::Site;
use super::tape::Lanes;
use crate::Engine;
use crate::functions::adapter::{Context, Mode};

/// What only loops and `random` need.
pub(in crate::eval) struct Services {
    pub meter: Meter,
    pub context: Context,
    pub(super) lanes: Lanes,
    /// The values of costly bodies, by the body's number and the bits of its keys.
    pub(super) remembered: HashMap<(usize, SmallVec<[u64; 4]>), f64>,
}

impl Services {
    pub fn new(engine: &Engine) -> Self {
        let mode = Mode { angle: engine.settings().angle(), original: engine.follows_original(), ..Mode::default() };
        let (lanes, remembered) = Default::default();
        Self { meter: engine.meter(), context: Context::new(mode, engine.seed()), lanes, remembered }
    }

    /// Readies them for another routine.
    pub fn forget(&mut self) {
        if !self.remembered.is_empty() {
            self.remembered.clear();
        }
    }
}

pub(in crate::eval) trait Provider {
    fn services(&mut self) -> &mut Services;
}

impl Provider for Services {
    fn services(&mut self) -> &mut Services {
        self
    }
}

/// Makes the services when they are first asked for, so that plain arithmetic pays nothing for them.
pub(super) struct OnDemand<'a> {
    engine: &'a Engine,
    services: Option<Box<Services>>,
}

impl<'a> OnDemand<'a> {
    #[inline]
    pub fn new(engine: &'a Engine) -> Self {
        Self { engine, services: None }
    }
}

impl Provider for OnDemand<'_> {
    fn services(&mut self) -> &mut Services {
        self.services.get_or_insert_with(|| Box::new(Services::new(self.engine)))
    }
}

/// Code returns a bare `f64`. A step that fails leaves its error here and gives NaN, and no loop
/// takes another turn and nothing is assigned after that.
pub(super) struct Frame<'a> {
    pub arguments: &'a [f64],
    pub registers: &'a mut [f64],
    pub provider: &'a mut dyn Provider,
    pub fault: Option<Error>,
}

impl Frame<'_> {
    #[inline]
    pub fn run(
        closure: &Closure,
        arguments: &[f64],
        registers: &mut [f64],
        provider: &mut dyn Provider,
    ) -> Result<f64> {
        let mut frame = Frame { arguments, registers, provider, fault: None };
        let value = closure(&mut frame);
        frame.fault.map_or(Ok(value), Err)
    }

    /// The value, or else NaN, with the error kept if it is the first.
    #[inline]
    pub fn absorb(&mut self, result: Result<f64>, site: &Site) -> f64 {
        result.unwrap_or_else(|error| self.fail(error, site))
    }

    #[cold]
    fn fail(&mut self, error: Error, site: &Site) -> f64 {
        self.fault.get_or_insert_with(|| site.blame(error));
        f64::NAN
    }

    /// Runs code, and takes out the error that it, or code before it, has left.
    #[inline]
    pub fn checked(&mut self, closure: &Closure) -> Result<f64> {
        let value = closure(self);
        self.fault.take().map_or(Ok(value), Err)
    }

    #[inline]
    pub fn steps(&mut self, count: u64) -> Result<()> {
        self.provider.services().meter.steps(count)
    }
}
