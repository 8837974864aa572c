//! Samples `$Plot` and `$Map` into data.

use dialects_core::{Result, Source};

use super::note::{Axis, Curve, Drawing, Figure, Map, Plot};
use super::typeset::Typesetter;
use crate::eval::{Machine, Samples};
use crate::syntax::{self, Expression, Reader, Sweep};
use crate::units::{Unit, conversion};
use crate::value::Datum;

/// A map's grid is made coarser than `PlotStep` asks until it has no more points than this.
const MOST_GRID_POINTS: f64 = 100_000.0;
/// Complex mode has only the general evaluator, which is many times slower.
const MOST_COMPLEX_GRID_POINTS: f64 = 15_000.0;

type Formulas = [(Option<Expression>, Expression)];

/// The figure of a segment. Only a limit or a cancellation is an error: any other fault is the figure's own.
pub(super) fn read(machine: &mut Machine, reader: Reader, is_sampled: bool) -> Result<Figure> {
    let (width, height) =
        (setting(machine, "PlotWidth").unwrap_or(500.0), setting(machine, "PlotHeight").unwrap_or(300.0));
    let (source, parsed) = (&reader.sheet.source, reader.figure(&machine.memory, machine.engine.limits()));
    let caption = parsed.as_ref().map_or_else(|_| reader.passage().text.to_owned(), |figure| caption(figure, source));
    let drawn = parsed.and_then(|figure| {
        if !is_sampled {
            return Ok(Drawing::NotSampled);
        }
        machine.without_effects(|machine| {
            let mut sampler = Sampler { machine, source, width, height };
            match &figure {
                syntax::Figure::Plot(curves, sweep) => sampler.plot(curves, sweep).map(Drawing::Plot),
                syntax::Figure::Map(value, across, up) => sampler.map(value, across, up).map(Drawing::Map),
            }
        })
    });
    let drawing = drawn
        .or_else(|error| if error.is_fatal() { Err(error) } else { Ok(Drawing::Failed(error.kind().to_string())) })?;
    Ok(Figure { caption, width, height, drawing })
}

/// A size in pixels that the worksheet has set.
fn setting(machine: &Machine, name: &str) -> Option<f64> {
    machine.memory.get(name).map(Datum::re).filter(|&pixels| pixels >= 1.0).map(|pixels| pixels.min(4000.0))
}

fn text(expression: &Expression, source: &Source) -> String {
    Typesetter::new(source).set(expression).to_string()
}

fn label((x, y): &(Option<Expression>, Expression), source: &Source) -> String {
    x.as_ref().map_or_else(|| text(y, source), |x| format!("{} | {}", text(x, source), text(y, source)))
}

fn caption(figure: &syntax::Figure, source: &Source) -> String {
    let range = |Sweep { variable, from, to }: &Sweep| {
        format!("{} from {} to {}", variable.text, text(from, source), text(to, source))
    };
    match figure {
        syntax::Figure::Plot(curves, sweep) => {
            let name = |(x, y): &(Option<Expression>, Expression)| match x {
                Some(x) => format!("({}; {})", text(x, source), text(y, source)),
                None => text(y, source),
            };
            format!("Plot of {} for {}", curves.iter().map(name).collect::<Vec<_>>().join(", "), range(sweep))
        }
        syntax::Figure::Map(value, across, up) => {
            format!("Map of {} for {} and {}", text(value, source), range(across), range(up))
        }
    }
}

struct Sampler<'a> {
    machine: &'a mut Machine,
    source: &'a Source,
    width: f64,
    height: f64,
}

impl Sampler<'_> {
    fn plot(&mut self, formulas: &Formulas, sweep: &Sweep) -> Result<Plot> {
        let has_parametric = formulas.iter().any(|(x, _)| x.is_some());
        let count = if has_parametric { 1000 } else { (self.width as usize).next_multiple_of(100).clamp(300, 1000) };
        self.machine.meter().reserve(formulas.len() * count, 4 * size_of::<f64>())?;
        let variable = self.machine.spread(sweep, count + 1, self.source)?;
        let (mut xs, mut ys) = (Vec::new(), Vec::new());
        for (x, y) in formulas {
            let mut sample = |formula| self.machine.sample(formula, &[(&sweep.variable, &variable)], self.source);
            xs.push(x.as_ref().map_or_else(|| Ok(variable.clone()), &mut sample)?);
            ys.push(sample(y)?);
        }
        let (x_unit, y_unit) = (to_common_unit(&mut xs)?, to_common_unit(&mut ys)?);
        let curves: Vec<_> = (formulas.iter().zip(xs.iter().zip(&ys)))
            .map(|(formula, (x, y))| curve(label(formula, self.source), formula.0.is_some(), x, y))
            .collect();
        let (x_label, y_label) = match formulas {
            [(Some(x), y)] => (text(x, self.source), text(y, self.source)),
            [(None, y)] => (sweep.variable.text.clone(), text(y, self.source)),
            _ if formulas.iter().any(|(x, _)| x.is_none()) => (sweep.variable.text.clone(), String::new()),
            _ => (String::new(), String::new()),
        };
        let x = axis(x_label, x_unit.as_ref(), xs.iter().flat_map(|x| &x.numbers));
        Ok(Plot { x, y: axis(y_label, y_unit.as_ref(), ys.iter().flat_map(|y| &y.numbers)), curves })
    }

    fn map(&mut self, value: &Expression, across: &Sweep, up: &Sweep) -> Result<Map> {
        let most = if self.machine.mode().complex { MOST_COMPLEX_GRID_POINTS } else { MOST_GRID_POINTS };
        let step = setting(self.machine, "PlotStep").unwrap_or(4.0).max((self.width * self.height / most).sqrt());
        let mut spread = |sweep, pixels: f64| {
            let mut samples = self.machine.spread(sweep, (pixels / step) as usize + 1, self.source)?;
            samples.numbers.sort_by(f64::total_cmp);
            Ok::<_, dialects_core::Error>(samples)
        };
        let (x, y) = (spread(across, self.width)?, spread(up, self.height)?);
        let (columns, rows) = (x.numbers.len(), y.numbers.len());
        self.machine.meter().reserve(columns * rows, 3 * size_of::<f64>())?;
        let xs = Samples { numbers: x.numbers.repeat(rows), unit: x.unit.clone() };
        let ys = y.numbers.iter().flat_map(|&y| std::iter::repeat_n(y, columns)).collect();
        let ys = Samples { numbers: ys, unit: y.unit.clone() };
        let z = self.machine.sample(value, &[(&across.variable, &xs), (&up.variable, &ys)], self.source)?;
        Ok(Map {
            x: axis(across.variable.text.clone(), x.unit.as_ref(), &x.numbers),
            y: axis(up.variable.text.clone(), y.unit.as_ref(), &y.numbers),
            z: axis(text(value, self.source), z.unit.as_ref(), &z.numbers),
            columns,
            rows,
            values: z.numbers,
        })
    }
}

/// Converts to the first unit that any has. Plain numbers are taken as numbers of that unit.
fn to_common_unit(all: &mut [Samples]) -> Result<Option<Unit>> {
    let unit = all.iter().find_map(|samples| samples.unit.clone());
    for samples in all.iter_mut().filter(|samples| samples.unit.is_some()) {
        let factor = conversion(samples.unit.as_ref(), unit.as_ref())?;
        samples.numbers.iter_mut().for_each(|number| *number *= factor);
    }
    Ok(unit)
}

fn curve(label: String, is_parametric: bool, x: &Samples, y: &Samples) -> Curve {
    let mut points: Vec<_> = x.numbers.iter().copied().zip(y.numbers.iter().copied()).collect();
    points.dedup();
    Curve { label, is_parametric, points }
}

fn axis<'a>(label: String, unit: Option<&Unit>, numbers: impl IntoIterator<Item = &'a f64>) -> Axis {
    let finite = numbers.into_iter().filter(|number| number.is_finite()).map(|&number| (number, number));
    let (min, max) = finite.reduce(|(min, max), (number, _)| (min.min(number), max.max(number))).unwrap_or_default();
    Axis { label, unit: unit.map(Unit::to_string), min, max }
}
