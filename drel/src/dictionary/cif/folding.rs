//! Undoes the two ways in which a writer fits any text into a text field.

/// The text that a field stands for, if its first line announces a prefix or folded lines.
pub fn unfold(field: &str, allows_prefix: bool) -> Option<String> {
    let unprefixed = allows_prefix.then(|| remove_prefix(field)).flatten();
    join_lines(unprefixed.as_deref().unwrap_or(field)).or(unprefixed)
}

/// The first line is the prefix and a backslash, or two if the lines are folded too.
fn remove_prefix(field: &str) -> Option<String> {
    let (first, rest) = field.split_once('\n')?;
    let (prefix, after) = first.trim_ascii_end().strip_suffix('\\').map(split_at_backslash)?;
    let mut lines = match after {
        _ if prefix.is_empty() => return None,
        "" => vec![],
        "\\" => vec![after],
        _ => return None,
    };
    for line in rest.split('\n') {
        lines.push(line.strip_prefix(prefix)?);
    }
    Some(lines.join("\n"))
}

/// The first line is a lone backslash, and each line that ends in one goes on in the next.
fn join_lines(field: &str) -> Option<String> {
    let (_, rest) = field.split_once('\n').filter(|(first, _)| first.trim_ascii_end() == "\\")?;
    Some(rest.split_inclusive('\n').map(|line| line.trim_ascii_end().strip_suffix('\\').unwrap_or(line)).collect())
}

fn split_at_backslash(line: &str) -> (&str, &str) {
    line.split_at(line.find('\\').unwrap_or(line.len()))
}
