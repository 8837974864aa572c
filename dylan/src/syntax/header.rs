//! The header of a source file: `Module: name` and the like, up to the first blank line.

/// The offset at which a file's code starts.
pub(crate) fn code_start(text: &str) -> usize {
    let header = text.trim_start();
    if !opens_with_field(header) {
        return 0;
    }
    let lines = header.split_inclusive('\n').take_while(|line| !line.trim().is_empty());
    text.len() - header.len() + lines.map(str::len).sum::<usize>()
}

fn opens_with_field(text: &str) -> bool {
    let rest = text.trim_start_matches(|next: char| next.is_ascii_alphanumeric() || next == '-');
    text.starts_with(|first: char| first.is_ascii_alphabetic())
        && rest.strip_prefix(':').is_some_and(|value| !value.starts_with([':', '=']))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_of_blanks_ends_the_header() {
        let text = "\nModule: a\nSynopsis: b\n  c\n \t\n1";
        assert_eq!(text[code_start(text)..].trim(), "1");
    }

    #[test]
    fn an_assignment_is_no_header() {
        assert_eq!(code_start("x:= 1;\n\n2"), 0);
    }
}
