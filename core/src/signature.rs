//! Reads a function's name and number of arguments from its written signature.

use crate::error::Error;

/// The parts of `name(a, [b], c=1, rest...)`.
#[derive(Debug, PartialEq)]
pub(crate) struct Signature<'a> {
    pub name: &'a str,
    pub fewest: usize,
    pub most: Option<usize>,
}

impl<'a> Signature<'a> {
    pub fn parse(text: &'a str) -> Self {
        let name = text.split('(').next().unwrap_or(text).trim();
        let is_open = |parameter: &str| parameter.ends_with("...") || parameter.ends_with(':');
        let is_required =
            |parameter: &&str| !(is_open(parameter) || parameter.starts_with('[') || parameter.contains('='));
        let parameters: Vec<&str> = parameters(text).collect();
        Self {
            name,
            fewest: parameters.iter().rposition(is_required).map_or(0, |last| last + 1),
            most: (!parameters.iter().copied().any(is_open)).then_some(parameters.len()),
        }
    }
}

/// The error for `count` arguments to a function that takes from `fewest` to `most`.
#[cold]
pub fn wrong_arity(function: &str, fewest: usize, most: Option<usize>, count: usize) -> Error {
    let wanted = match most {
        None => format!("at least {fewest}"),
        Some(most) if most == fewest => most.to_string(),
        Some(most) => format!("{fewest} to {most}"),
    };
    let plural = if most.unwrap_or(fewest) == 1 { "" } else { "s" };
    Error::arguments(format!("`{function}` takes {wanted} argument{plural}, not {count}"))
}

/// The parameters as written, parted by `,` or by Calcpad's `;`.
pub(crate) fn parameters(signature: &str) -> impl Iterator<Item = &str> {
    let list = signature.split_once('(').map_or("", |(_, list)| list.trim_end());
    let list = list.strip_suffix(')').unwrap_or(list);
    list.split([',', ';']).map(str::trim).filter(|parameter| !parameter.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_decide_the_number_of_arguments() {
        for (text, name, fewest, most) in [
            ("time()", "time", 0, Some(0)),
            ("atan2(x; y)", "atan2", 2, Some(2)),
            ("left([text], length)", "left", 2, Some(2)),
            ("round(x, digits=0)", "round", 1, Some(2)),
            ("min(first, rest...)", "min", 1, None),
            ("sort(sequence, test:)", "sort", 1, None),
        ] {
            assert_eq!(Signature::parse(text), Signature { name, fewest, most });
        }
    }
}
