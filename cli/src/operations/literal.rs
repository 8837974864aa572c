//! An argument of `dialects compare`, and how each dialect writes it.

/// An argument as the user meant it. It is only ever written as a literal, never as code.
pub enum Literal {
    /// Decimal digits, perhaps with a sign and a point.
    Number(String),
    Truth(bool),
    Text(String),
}

impl Literal {
    pub fn parse(argument: &str) -> Self {
        let digits = argument.strip_prefix('-').unwrap_or(argument);
        let is_plain =
            digits.splitn(2, '.').all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()));
        match (argument.parse::<f64>(), argument.parse()) {
            _ if is_plain => Self::Number(argument.to_owned()),
            // Not every dialect reads an exponent or a plus sign.
            (Ok(number), _) if number.is_finite() => Self::Number(with_point(number.to_string())),
            (_, Ok(truth)) => Self::Truth(truth),
            _ => Self::Text(argument.to_owned()),
        }
    }

    /// The literal in `dialect`, in one of the forms that templates ask for, if the dialect has such values.
    pub fn spell(&self, dialect: &str, form: &str) -> Option<String> {
        match self {
            Self::Number(digits) if form == "text" => quote(digits, dialect),
            Self::Number(digits) if form == "real" => Some(with_point(digits.clone())),
            Self::Number(digits) if form == "base" && digits.starts_with('-') => Some(format!("({digits})")),
            Self::Number(digits) => Some(digits.clone()),
            Self::Truth(truth) => Some(truth_words(dialect)[usize::from(*truth)].to_owned()),
            Self::Text(text) => quote(text, dialect),
        }
    }
}

fn with_point(digits: String) -> String {
    if digits.contains('.') { digits } else { digits + ".0" }
}

fn truth_words(dialect: &str) -> [&'static str; 2] {
    match dialect {
        "drel" => ["false", "true"],
        "dylan" => ["#f", "#t"],
        "glish" => ["F", "T"],
        _ => ["0", "1"],
    }
}

fn quote(text: &str, dialect: &str) -> Option<String> {
    let escaped = |quote: char| text.replace('\\', "\\\\").replace(quote, &format!("\\{quote}"));
    match dialect {
        "drel" => Some(quote_without_escapes(text)),
        "dylan" => Some(format!("\"{}\"", escaped('"').replace('\n', "\\n"))),
        "glish" => Some(format!("'{}'", escaped('\'').replace('\n', "\\n"))),
        "specs" => Some(format!("'{}'", escaped('\''))),
        _ => None,
    }
}

fn quote_without_escapes(text: &str) -> String {
    if !text.contains(['"', '\n']) {
        return format!("\"{text}\"");
    }
    format!("(\"{}\")", text.replace('"', "\" + '\"' + \"").replace('\n', "\" + Char(10) + \""))
}
