//! What stays of the HTML in comments. Formulas and figures pass through the same sieve.

use std::borrow::Cow;

/// Elements that stay besides the sanitiser's own choice, which covers text, lists, tables, links and images.
const ELEMENTS: &str = "address big font label main section tfoot \
    svg circle clipPath defs desc ellipse g image line linearGradient marker mask path pattern polygon polyline \
    radialGradient rect stop symbol text textPath tspan use \
    math mfrac mi mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mspace msqrt mstyle msub \
    msubsup msup mtable mtd mtext mtr munder munderover semantics";
/// Elements that go with their content. Without its script, a list of choices would show the wrong one.
const DROPPED: &str = "annotation button iframe noembed noframes select template textarea title";
const ATTRIBUTES: &str = "align aria-label bgcolor border cellpadding cellspacing class color dir face height hidden \
    id open role size style valign width \
    alignment-baseline baseline-shift clip-path clip-rule clipPathUnits cx cy d display dominant-baseline dx dy fill \
    fill-opacity fill-rule font-family font-size font-style font-weight fx fy gradientTransform gradientUnits \
    letter-spacing marker-end marker-mid marker-start markerHeight markerUnits markerWidth mask maskUnits offset \
    opacity orient overflow paint-order pathLength patternContentUnits patternTransform patternUnits points \
    preserveAspectRatio r refX refY rotate rx ry shape-rendering spreadMethod startOffset stop-color stop-opacity \
    stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit stroke-opacity \
    stroke-width text-anchor text-decoration textLength transform transform-origin vector-effect viewBox visibility \
    x x1 x2 y y1 y2 \
    accent columnalign displaystyle form linethickness lspace mathvariant movablelimits rspace stretchy";
/// Elements of a drawing that may refer to another part of it.
const REFERRING: [&str; 5] = ["linearGradient", "pattern", "radialGradient", "textPath", "use"];

pub(super) fn clean(html: &str) -> String {
    let mut sanitiser = ammonia::Builder::new();
    sanitiser
        .add_tags(ELEMENTS.split(' '))
        .add_clean_content_tags(DROPPED.split(' '))
        .add_generic_attributes(ATTRIBUTES.split(' '))
        .add_tag_attributes("a", ["name"])
        .add_tag_attributes("image", ["href"])
        .add_url_schemes(["data"])
        .attribute_filter(|element, attribute, value| is_kept(element, attribute, value).then_some(Cow::from(value)));
    for element in REFERRING {
        sanitiser.add_tag_attributes(element, ["href"]);
    }
    sanitiser.clean(html).to_string()
}

/// A `data:` address may only be that of an image, and a drawing may refer only to this page.
fn is_kept(element: &str, attribute: &str, value: &str) -> bool {
    match (element, attribute) {
        ("img" | "image", _) => true,
        (_, "href") if REFERRING.contains(&element) => value.starts_with('#'),
        (_, "href" | "cite") => !ammonia::Url::parse(value).is_ok_and(|address| address.scheme() == "data"),
        _ => true,
    }
}
