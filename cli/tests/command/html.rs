//! `dialects calcpad --html`.

use crate::harness::{Folder, Ran, run};

const EXAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/calcpad/floor-joist.cpd");

fn render(sheet: &str, options: &[&str]) -> Ran {
    Folder::new().with("sheet.cpd", sheet).run(&[&["calcpad", "--html", "sheet.cpd"], options].concat())
}

/// The body of a worksheet's page.
#[track_caller]
fn body(sheet: &str) -> String {
    render(sheet, &[]).output().split_once("<body>").unwrap().1.to_owned()
}

#[track_caller]
fn assert_has(html: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(html.contains(part), "no {part} in {html}"));
}

#[track_caller]
fn assert_lacks(html: &str, parts: &[&str]) {
    parts.iter().for_each(|part| assert!(!html.contains(part), "{part} in {html}"));
}

#[test]
fn the_example_is_a_page_that_needs_nothing_else() {
    let page = run(&["calcpad", "--html", EXAMPLE]).output();
    assert!(page.starts_with("<!DOCTYPE html>") && page.ends_with("</html>\n"));
    assert_has(&page, &["<title>Timber floor joist</title>", "default-src 'none'", "@media print", "is sufficient"]);
    assert_lacks(&page, &["<script", "<link", "http:", "https:", "url("]);
}

#[test]
fn inputs_can_be_set_and_the_page_can_be_json() {
    let json = run(&["calcpad", "--html", "--json", "--set", "h=100", EXAMPLE]).json();
    assert_has(json["output"].as_str().unwrap(), &["<!DOCTYPE html>", "must be deeper"]);
}

#[test]
fn formulas_are_typeset_with_values_and_units() {
    let html = body("a_1 = 3m\nA = a_1^2/2\nsqrt(2) + root(8; 3)\n$Sum{k @ k = 1 : 4}\n$Area{x @ x = 0 : 1}");
    assert_has(&html, &["<msub><mi>a</mi>", "<mfrac><msup>", "<msqrt>", "<mroot>", "<mo>∑</mo>", "<mo>∫</mo>"]);
    assert_has(&html, &["<mn>4.5</mn>", "<msup><mtext>m</mtext><mn>2</mn></msup>", "<mn>10</mn>"]);
}

#[test]
fn a_fraction_that_is_wider_than_the_page_can_break() {
    let html = body(&format!("x = ({}1)/2", "1000 + ".repeat(30)));
    assert!(html.matches("<wbr>").count() > 30 && !html.contains("<mfrac>"), "{html}");
}

#[test]
fn a_plot_has_ticks_titles_and_a_gap_where_it_is_undefined() {
    let html = body("$Plot{sqrt(x^2/1m^2 - 1)*1kN @ x = -3m : 3m}");
    assert_eq!(html.matches("class=\"curve\"").count(), 2);
    assert_has(&html, &["<svg", "viewBox", ">−3</text>", ">0</text>", "x [m]", "[kN]"]);
    assert_lacks(&html, &["NaN"]);
}

#[test]
fn a_map_has_an_image_and_a_legend() {
    let html = body("$Map{x*y @ x = 0 : 3 & y = 0 : 40}");
    assert_has(&html, &["href=\"data:image/png;base64,iVBOR", "class=\"band\"", ">120</text>"]);
}

#[test]
fn flat_huge_and_empty_figures_are_drawn() {
    for value in ["0", "7", "0/0", "x*10^308", "x*10^-320"] {
        let html =
            body(&format!("$Plot{{{value} @ x = -1 : 1}}\nPlotWidth = 1\n$Map{{{value} @ x = -1 : 1 & y = 0 : 1}}"));
        assert_eq!(html.matches("<svg").count() + html.matches("cannot be drawn").count(), 2, "{html}");
        assert_lacks(&html, &["NaN", "inf\"", "inf ", "inf<"]);
    }
}

#[test]
fn elements_span_lines_and_take_computed_attributes() {
    let html = body(
        "r = 4\n#val\n'<svg viewbox=\"0 0 9 9\">\n'<circle r=\"'r/2'\"\n'style=\"fill:red\"/>\n#equ\n'<text>'r'</text>\n'</svg>",
    );
    assert_has(&html, &["<svg viewBox=\"0 0 9 9\">\n<circle r=\"2\" style=\"fill:red\">", "<text>r = 4</text>"]);
    let html = body("'<table class=\"bordered\">\n'<tr><td>\n'Cell\n'</td></tr>\n'</table>\n'<img src=\"a.png\">");
    assert_has(&html, &["<table class=\"bordered\">", "<td>\n<p>Cell</p>\n</td>", "<img src=\"a.png\">"]);
}

#[test]
fn markdown_is_read_only_while_it_is_on() {
    let html = body("#md on\n'## Loads\n'**a'2*3'b**\n'- one\n'- two\n'|x|\n'|-|\n'|1|\n#md off\n'**plain**");
    assert_has(&html, &["<h2>Loads</h2>", "<strong>a <math>", "</li>\n<li>two", "<th>x</th>", "**plain**"]);
}

const ACTIVE: &str = "'<script>run()</script><b onclick=\"run()\">bold</b><a href=\"javascript:run()\">link</a>\n\
    '<svg onload=\"run()\"><use href=\"data:image/svg+xml,run()\"/><set attributeName=\"href\" to=\"run()\"/></svg>\n\
    '<a href=\" DATA:text/html,run()\">data</a><iframe srcdoc=\"run()\"></iframe><style>a{x:run()}</style>\n\
    '<img src=\"a.png\" on'\n'error=\"run()\">\n#md on\n'[link](javascript:run())";

#[test]
fn scripts_and_handlers_go_unless_they_are_trusted() {
    let html = body(ACTIVE);
    assert_has(&html, &["<b>bold</b>", ">link</a>"]);
    assert_lacks(&html, &["run()"]);
    let page = render(ACTIVE, &["--trust-html"]).output();
    assert_has(&page, &["<script>run()</script>", "onclick=\"run()\""]);
    assert_lacks(&page, &["Content-Security-Policy"]);
}

#[test]
fn formulas_and_error_text_are_escaped_even_when_comments_are_trusted() {
    let sheet = "\"&lt;/title&gt;&lt;u&gt;\n1 < 2\n$Plot{<u> @ x = 0 : 1}\n#noc\n<u>]";
    let page = render(sheet, &["--trust-html"]).output();
    assert_has(&page, &["<title>&lt;/title&gt;&lt;u&gt;</title>", "&lt;</mo>", "cannot be drawn", "&lt;u&gt;]"]);
    assert_lacks(&page, &["<u>"]);
}

#[test]
fn comments_are_held_to_the_limits() {
    assert_eq!(body(&"'<div>\n".repeat(200)).matches("</div>").count(), 200);
    for deep in
        ["'<div>\n".repeat(100_000), format!("'{}", "<b><i>".repeat(50_000)), format!("#md\n'{}", ">".repeat(100_000))]
    {
        render(&deep, &[]).assert_fails(1, "nest");
    }
    let attributes: String = (0..100_000).map(|number| format!(" a{number}")).collect();
    render(&format!("'<p{attributes}>"), &[]).assert_fails(1, "attributes");
}

#[test]
fn an_error_gives_no_page() {
    let ran = render("a = 1\nb = 1m + 1s", &[]);
    ran.assert_fails(1, "sheet.cpd:2");
    assert_eq!(ran.stdout, "");
    assert_eq!(run(&["calcpad", "--trust-html", "-e", "1"]).status, 2);
    assert_eq!(render("1", &["--values"]).status, 2);
}
