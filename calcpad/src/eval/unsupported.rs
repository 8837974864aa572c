//! The original's functions that are refused by name. A worksheet may still define them itself.

use dialects_core::Error;

const ARRAY_FUNCTIONS: &str = "add adj augment cholesky clrunits clsolve cmsolve cofactor col column cond copy count \
    cross det diag2vec diagonal dot eigen eigenvals eigenvecs extract fft fill find first fprod getunits hlookup hp \
    hprod identity ift inverse ishp join kprod last len lookup lsolve ltriang lu matmul matrix mcount mfill mfind \
    mnorm mresize msearch msolve n_cols n_rows norm order qr range rank resize reverse revorder row rsort search \
    setunits size slice slsolve smsolve sort stack submatrix svd symmetric trace transp unit utriang vec2col vec2diag \
    vec2row vector vlookup";
/// What may follow a `_` in one of those: `matrix_hp`, `find_ge`, `sort_rows`, `norm_1`.
const VARIANTS: &str = "hp eq ne lt le gt ge col cols row rows 1 2 e i p";

/// The error for a call of `name`, if that is such a function or an element such as `v.(k)`.
pub(super) fn refusal(name: &str) -> Option<Error> {
    let has = |list: &str, word: &str| list.split_whitespace().any(|known| known.eq_ignore_ascii_case(word));
    let stem = name.rsplit_once('_').filter(|(_, variant)| has(VARIANTS, variant)).map_or(name, |(stem, _)| stem);
    if name.ends_with('.') || has(ARRAY_FUNCTIONS, name) || has(ARRAY_FUNCTIONS, stem) {
        return Some(Error::unsupported(format!("vectors and matrices (`{name}`)")));
    }
    name.eq_ignore_ascii_case("timer").then(|| Error::unsupported("`timer`"))
}
