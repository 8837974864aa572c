//! The operations that dialects share, and how each dialect spells them.

mod literal;
mod table;

pub use literal::Literal;
pub use table::OPERATIONS;

/// The dialects, in the order of an operation's spellings.
const COLUMNS: [&str; 5] = ["drel", "dylan", "specs", "calcpad", "glish"];

/// One operation.
pub struct Operation {
    /// Its name, then its other names, parted by blanks.
    names: &'static str,
    /// Its parameters, parted by blanks. `values` takes all the remaining arguments.
    parameters: &'static str,
    pub summary: &'static str,
    /// For each dialect a template, empty if it has no such operation. `{x}` is the argument `x`;
    /// `{x:real}` writes an integer with a point, `{x:base}` brackets a negative number, and
    /// `{x:text}` quotes a number.
    spellings: [&'static str; 5],
}

impl Operation {
    const REST: &str = "values";

    /// The operation that goes by `name`.
    pub fn find(name: &str) -> Option<&'static Self> {
        OPERATIONS.iter().find(|operation| operation.names().any(|own| own.eq_ignore_ascii_case(name)))
    }

    pub fn name(&self) -> &'static str {
        self.names().next().unwrap_or_default()
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.names.split(' ')
    }

    pub fn parameters(&self) -> impl Iterator<Item = &'static str> {
        self.parameters.split(' ')
    }

    /// How it is called: `round X`, `sum VALUES...`.
    pub fn usage(&self) -> String {
        format!("{} {}{}", self.name(), self.parameters.to_uppercase(), if self.is_variadic() { "..." } else { "" })
    }

    /// Whether it takes that many arguments.
    pub fn takes(&self, count: usize) -> bool {
        count == self.parameters().count() || self.is_variadic() && count > self.parameters().count()
    }

    /// The call in `dialect`'s spelling, unless the dialect lacks the operation or such values.
    pub fn spell(&self, dialect: &str, arguments: &[Literal]) -> Option<String> {
        let separator = if dialect == "calcpad" { "; " } else { ", " };
        self.fill(dialect, |parameter, form| {
            let position = self.parameters().position(|own| own == parameter)?;
            let taken = arguments.iter().skip(position).take(if parameter == Self::REST { usize::MAX } else { 1 });
            Some(taken.map(|argument| argument.spell(dialect, form)).collect::<Option<Vec<_>>>()?.join(separator))
        })
    }

    fn is_variadic(&self) -> bool {
        self.parameters.ends_with(Self::REST)
    }

    fn template(&self, dialect: &str) -> Option<&'static str> {
        let column = COLUMNS.iter().position(|name| *name == dialect)?;
        Some(self.spellings[column]).filter(|template| !template.is_empty())
    }

    fn fill(&self, dialect: &str, argument: impl Fn(&str, &str) -> Option<String>) -> Option<String> {
        let mut pieces = self.template(dialect)?.split('{');
        let start = pieces.next()?.to_owned();
        pieces.try_fold(start, |text, piece| {
            let (placeholder, after) = piece.split_once('}')?;
            let (parameter, form) = placeholder.split_once(':').unwrap_or((placeholder, ""));
            Some(text + &argument(parameter, form)? + after)
        })
    }

    /// Whether `name` is `dialect`'s function for it, and not one that needs a fixed first argument.
    fn calls(&self, dialect: &str, name: &str) -> bool {
        let call = self.template(dialect).and_then(|template| template.split_once('('));
        call.is_some_and(|(function, rest)| function.eq_ignore_ascii_case(name) && !rest.starts_with(['1', '<', '\\']))
    }
}

/// What `dialect` writes for the function that another dialect calls `name`.
pub fn translate(name: &str, dialect: &str) -> Option<String> {
    let operation = OPERATIONS.iter().find(|operation| COLUMNS.iter().any(|other| operation.calls(other, name)))?;
    let own = operation.fill(dialect, |parameter, _| Some(parameter.to_owned()))?;
    let others: Vec<&str> = COLUMNS.into_iter().filter(|other| operation.calls(other, name)).collect();
    (!others.contains(&dialect)).then(|| format!("`{name}` is from {}; in {dialect} it is `{own}`", others.join(", ")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn another_dialects_name_is_translated() {
        assert_eq!(translate("ceil", "calcpad").unwrap(), "`ceil` is from specs; in calcpad it is `ceiling(x)`");
        assert_eq!(translate("ln", "dylan").unwrap(), "`ln` is from drel, calcpad, glish; in dylan it is `log(x)`");
        assert_eq!(translate("ceiling", "calcpad"), None);
    }

    #[test]
    fn no_two_operations_share_a_name() {
        let mut names: Vec<&str> = OPERATIONS.iter().flat_map(Operation::names).collect();
        names.sort_unstable();
        assert_eq!(names.windows(2).find(|pair| pair[0] == pair[1]), None);
    }
}
