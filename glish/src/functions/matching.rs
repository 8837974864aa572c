//! Applies regular expressions to strings.

use dialects_core::kit::Meter;
use dialects_core::{Error, Result};

use crate::value::{Data, Datum};
use crate::vector::{Regex, Strings, Text};

/// What applying one or more regular expressions found.
pub struct Matched {
    /// Booleans, or counts where the flag `g` is set.
    pub found: Datum,
    /// The strings after substitutions.
    pub changed: Option<Datum>,
    /// The new value of `$m`.
    pub groups: Datum,
}

pub fn apply(strings: &Datum, regexes: &Datum, meter: &Meter) -> Result<Matched> {
    let Data::Regex(list) = &regexes.bare().0 else { return Err(regexes.mismatch("a regular expression")) };
    let strings = strings.strings()?;
    let (mut groups, mut counts, mut changed) = (Strings::default(), Vec::new(), None);
    if list.iter().all(|regex| !regex.is_substitution()) {
        meter.reserve(strings.len().saturating_mul(list.len()), size_of::<usize>())?;
        for (regex, text) in list.iter().flat_map(|regex| strings.iter().map(move |text| (regex, text))) {
            counts.push(regex.count(text, &mut groups, meter)?);
        }
    } else {
        let mut total = 0;
        for regex in list.iter() {
            changed = Some(substitute(regex, changed.as_deref().unwrap_or(strings), &mut total, &mut groups, meter)?);
        }
        counts.push(total);
    }
    let found = if list.iter().any(|regex| regex.is_global) {
        counts.iter().map(|&count| count.try_into().unwrap_or(i32::MAX)).collect::<Vec<i32>>().into()
    } else {
        counts.iter().map(|&count| count > 0).collect::<Vec<_>>().into()
    };
    Ok(Matched { found, changed: changed.map(Datum::from), groups: groups.items.into() })
}

fn substitute(
    regex: &Regex,
    strings: &[Text],
    total: &mut usize,
    groups: &mut Strings,
    meter: &Meter,
) -> Result<Vec<Text>> {
    if !regex.is_substitution() {
        return Err(Error::wrong_type("matches and substitutions cannot be applied together"));
    }
    let mut results = Strings::default();
    for text in strings {
        *total += regex.substitute(text, &mut results, groups, meter)?;
    }
    Ok(results.items)
}
