//! Worksheets and their notes.

use dialects_calcpad::worksheet::{Drawing, Math, Part, Worksheet};
use dialects_calcpad::{Engine, ErrorKind, Limit, Limits};

#[track_caller]
fn note(text: &str) -> String {
    Worksheet::parse(text).unwrap().note(&Engine::new()).unwrap().to_string()
}

#[track_caller]
fn drawing(text: &str) -> Drawing {
    let note = Worksheet::parse(text).unwrap().note_with_figures(&Engine::new()).unwrap();
    let mut parts = note.lines.into_iter().flat_map(|line| line.parts);
    parts.find_map(|part| if let Part::Figure(figure) = part { Some(figure.drawing) } else { None }).unwrap()
}

#[test]
fn values_are_put_in_before_the_assignment_with_the_brackets_they_need() {
    assert_eq!(note("#hide\nx = -2\n#show\nx = x^2 - x/4"), "x = x^2 - x/4 = (-2)^2 - (-2/4) = 4.5\n");
    assert_eq!(note("#hide\nv = 3m/s\n#show\nv*2s"), "v·2 s = (3 m/s)·2 s = 6 m\n");
}

#[test]
fn keywords_choose_the_steps() {
    let sheet = |keyword: &str| note(&format!("#hide\na = 2\n#show\n{keyword}\nb = a/3"));
    let notes = ["#nosub", "#novar", "#val", "#noc", "#round 4", "#format F1", "#pre"].map(sheet);
    let wanted = [
        "b = a/3 = 0.667",
        "b = 2/3 = 0.667",
        "0.667",
        "b = a/3",
        "b = a/3 = 2/3 = 0.66667",
        "b = a/3 = 2.0/3 = 0.7",
        "",
    ];
    assert_eq!(notes.each_ref().map(|note| note.trim_end()), wanted);
    assert_eq!(note("1000*π:N1"), "1000·π = 3,141.6\n");
}

#[test]
fn round_takes_a_formula() {
    let text = "#val\n#hide\nn = 2\n#show\n#round n + 2\n10/3\n#if 0\n#round later\n#end if\n20/3\n#round -1\n10/3";
    assert_eq!(note(text), "3.3333\n6.6667\n3\n");
}

#[test]
fn comments_lose_their_markup_even_where_it_spans_formulas() {
    assert_eq!(note("'<b>A</b><sub>s</sub> &lt; 5<!--'a = 1'-->, if a<b"), "A_s < 5, if a<b\n");
    assert_eq!(note("#val\n'<svg><rect x=\"'1'\"/><text>'2'</text></svg><script>\n'a < b'3\n'</script>end"), "end\n");
    assert_eq!(
        note("#val\n'<table><tr><th>k</th><th>k!</th></tr>\n'<tr><td>'10'</td><td>'3!'</td></tr></table>"),
        "k   k!\n10  6\n"
    );
}

#[test]
fn a_formula_is_a_tree_without_needless_brackets() {
    let note = Worksheet::parse("f(a) = (a + 1)/sqrt(a)").unwrap().note(&Engine::new()).unwrap();
    let Part::Equation(equation) = &note.lines[0].parts[0] else { panic!("{note:?}") };
    let Some(Math::Fraction(over, under)) = &equation.written else { panic!("{equation:?}") };
    assert!(matches!((&**over, &**under), (Math::Row(..), Math::Root(_, None))));
}

#[test]
fn deep_and_long_formulas_can_be_shown() {
    assert!(note(&format!("{}1{}", "1 + 2/(".repeat(400), ")".repeat(400))).ends_with("= 2\n"));
    assert!(note(&format!("1{}", "/1".repeat(20_000))).ends_with("= 1\n"));
}

#[test]
fn a_note_keeps_to_the_memory_limit() {
    let engine = Engine::new().with_limits(Limits::new().with_memory(1 << 20));
    let error = Worksheet::parse("#repeat\n'again\n#loop").unwrap().note(&engine).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Memory(1 << 20)));
}

#[test]
fn the_digits_of_the_values_count_towards_a_notes_memory() {
    let engine = Engine::new().with_limits(Limits::new().with_memory(1 << 20));
    let text = format!("#format F99\nx = 10^300\nx{}", "+x".repeat(3000));
    let error = Worksheet::parse(text).unwrap().note(&engine).unwrap_err();
    assert_eq!(error.kind(), &ErrorKind::Limit(Limit::Memory(1 << 20)));
}

#[test]
fn an_input_is_replaced_in_every_branch() {
    let mut sheet = Worksheet::parse("#if 0\na = ?\n#else\na = ? {2}m\n#end if\nz = ? + ?\u{b}1\t2\t3\t4").unwrap();
    sheet.set_input("a", 9.0).unwrap();
    assert_eq!(sheet.values(&Engine::new()).unwrap()[0].1.to_string(), "9 m");
    assert!(sheet.set_input("b", 1.0).is_err() && sheet.set_input("z", 1.0).is_err());
}

#[test]
fn a_plot_has_common_units_gaps_and_single_points() {
    let Drawing::Plot(plot) = drawing("$Plot{2kN*sqrt(x*1m) & 50cm|500Nm @ x = -1m : 4m}") else { panic!() };
    assert_eq!((plot.x.unit.as_deref(), plot.x.min, plot.x.max), (Some("m"), -1.0, 4.0));
    assert_eq!((plot.y.unit.as_deref(), plot.y.max), (Some("kNm"), 4.0));
    assert!(plot.curves[0].points[0].1.is_nan());
    assert_eq!(plot.curves[1].points, [(0.5, 0.5)]);
}

#[test]
fn a_map_is_sampled_row_by_row_from_the_least_corner() {
    let text = "PlotWidth = 20','PlotHeight = 10','PlotStep = 10\n$Map{x + 10*y @ x = 2 : 0 & y = 0 : 1}";
    let Drawing::Map(map) = drawing(text) else { panic!() };
    assert_eq!((map.columns, map.rows, map.values), (3, 2, vec![0.0, 1.0, 2.0, 10.0, 11.0, 12.0]));
}

#[test]
fn a_figure_neither_stops_nor_changes_the_worksheet() {
    assert!(matches!(drawing("$Plot{nothing(x) @ x = 0 : 1}"), Drawing::Failed(reason) if reason.contains("nothing")));
    let sheet = Worksheet::parse("n = 0\n$Plot{$Block{n ← 1i; 1} @ x = 0 : 1}\nn").unwrap();
    assert!(sheet.note_with_figures(&Engine::new()).unwrap().to_string().ends_with("\nn = 0\n"));
}
