//! `$Plot` as SVG.

use super::canvas::{self, Canvas, SPACING_ACROSS, SPACING_UP};
use super::mathml;
use super::scale::{self, Scale};
use crate::worksheet::{Curve, Figure, Plot};

/// Colours that stay apart for readers who cannot tell red from green.
const COLOURS: [&str; 8] = ["#1565a8", "#d55e00", "#00875f", "#b0508f", "#c99400", "#3fa3dc", "#6b4c9a", "#555555"];

pub(super) fn draw(figure: &Figure, plot: &Plot) -> String {
    let x = Scale::tight(&plot.x, figure.width, SPACING_ACROSS);
    let x = if plot.curves.iter().all(|curve| curve.is_parametric) { x.widened() } else { x };
    let canvas = Canvas { x, y: Scale::tight(&plot.y, figure.height, SPACING_UP).widened() };
    let is_shaded = plot.curves.iter().filter(|curve| !curve.is_parametric).count() == 1;
    let curves = plot.curves.iter().zip(COLOURS.iter().cycle());
    let curves: String =
        curves.map(|(curve, colour)| trace(&canvas, curve, colour, is_shaded && !curve.is_parametric)).collect();
    canvas.finish(figure, (&plot.x, &plot.y), &(canvas.grid() + &curves), 0.0)
}

/// The colour of each curve, or the extremes of the only one.
pub(super) fn legend(plot: &Plot) -> String {
    if let [curve] = plot.curves.as_slice() {
        if curve.is_parametric || !curve.points.iter().any(is_defined) {
            return String::new();
        }
        let resolution = plot.y.min.abs().max(plot.y.max.abs()) / 1000.0;
        let (min, max) = (scale::label(plot.y.min, resolution), scale::label(plot.y.max, resolution));
        let unit = plot.y.unit.as_deref().map(|unit| format!(" {}", mathml::unit_in_text(unit))).unwrap_or_default();
        return format!(". The drawn values run from {min} to {max}{unit}.");
    }
    let entry = |(curve, colour): (&Curve, &&str)| {
        let (label, sign) =
            (canvas::with_subscripts(&curve.label, "<sub>", "</sub>"), if curve.points.len() == 1 { '●' } else { '━' });
        format!("<span class=\"key\"><span style=\"color:{colour}\">{sign}</span>&nbsp;{label}</span> ")
    };
    "<br>".to_owned() + &plot.curves.iter().zip(COLOURS.iter().cycle()).map(entry).collect::<String>()
}

fn is_defined((x, y): &(f64, f64)) -> bool {
    x.is_finite() && y.is_finite()
}

/// Each stretch between undefined points as a line, perhaps shaded down to zero, or as a dot.
fn trace(canvas: &Canvas, curve: &Curve, colour: &str, is_shaded: bool) -> String {
    let (_, zero) = canvas.place((0.0, 0.0));
    let stretch = |points: &[(f64, f64)]| {
        let places: Vec<_> = points.iter().map(|&point| canvas.place(point)).collect();
        let (start, end) = match places[..] {
            [] => return String::new(),
            [(x, y)] => return format!("<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"3.5\" fill=\"{colour}\"/>"),
            [(start, _), .., (end, _)] => (start, end),
        };
        let path = places.iter().map(|(x, y)| format!("{x:.1} {y:.1}")).collect::<Vec<_>>().join(" ");
        let line = format!("<path class=\"curve\" stroke=\"{colour}\" d=\"M{path}\"/>");
        if !is_shaded {
            return line;
        }
        format!("<path class=\"shade\" fill=\"{colour}\" d=\"M{path}L{end:.1} {zero:.1}H{start:.1}Z\"/>{line}")
    };
    curve.points.split(|point| !is_defined(point)).map(stretch).collect()
}
