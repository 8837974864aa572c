//! `dialects compare`: one operation in every dialect.

use clap::Args;
use dialects::{AnyDialect, Error, Follow, NameKind, Result, Value};
use serde_json::json;

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::operations::{Literal, OPERATIONS, Operation};
use crate::options::Whom;

#[derive(Args)]
pub struct Arguments {
    /// The operation; with none, they are listed
    operation: Option<String>,
    /// Numbers, `true`, `false` or words
    #[arg(allow_negative_numbers = true)]
    arguments: Vec<String>,
    /// Whose answer to give where a manual and its original disagree
    #[arg(long, value_name = "WHOM", default_value = "manual")]
    follow: Whom,
    /// Print the rows as JSON
    #[arg(long)]
    json: bool,
}

/// A dialect's call and what came of it, unless it has no such operation.
struct Row {
    dialect: &'static str,
    evaluation: Option<(String, Result<(Value, String)>)>,
}

pub fn run(arguments: &Arguments) -> Outcome {
    let Some(name) = &arguments.operation else { return Ok(list(arguments.json)?) };
    let operation = Operation::find(name).ok_or_else(|| {
        let unknown = Error::unknown(NameKind::Any, name, OPERATIONS.iter().flat_map(Operation::names));
        Failure::Usage(format!(
            "unknown operation `{name}`; {}",
            unknown.hint().unwrap_or("`dialects compare` lists them")
        ))
    })?;
    if !operation.takes(arguments.arguments.len()) {
        return Err(Failure::Usage(format!("the call is `dialects compare {}`", operation.usage())));
    }
    let literals: Vec<Literal> = arguments.arguments.iter().map(|argument| Literal::parse(argument)).collect();
    let rows = dialects::ALL.iter().map(|&dialect| Row::new(dialect, operation, &literals, arguments.follow.into()));
    if arguments.json {
        Ok(console::json(&rows.map(Row::into_json).collect())?)
    } else {
        Ok(console::table(&rows.map(Row::into_cells).collect::<Vec<_>>())?)
    }
}

fn list(as_json: bool) -> Result<()> {
    if !as_json {
        let rows = OPERATIONS.iter().map(|operation| [operation.usage(), operation.summary.to_owned()]);
        return console::table(&rows.collect::<Vec<_>>());
    }
    let operations = OPERATIONS.iter().map(|operation| {
        json!({
            "name": operation.name(),
            "aliases": operation.names().skip(1).collect::<Vec<_>>(),
            "parameters": operation.parameters().collect::<Vec<_>>(),
            "summary": operation.summary,
        })
    });
    console::json(&operations.collect())
}

impl Row {
    fn new(dialect: &dyn AnyDialect, operation: &Operation, arguments: &[Literal], follow: Follow) -> Self {
        let evaluation = operation.spell(dialect.name(), arguments).map(|call| {
            let result = dialect.evaluate(&call, follow);
            (call, result)
        });
        Self { dialect: dialect.name(), evaluation }
    }

    fn into_cells(self) -> [String; 3] {
        let (call, result) = match self.evaluation {
            Some((call, Ok((_, text)))) => (call, text),
            Some((call, Err(error))) => (call, format!("error: {}", error.kind())),
            None => ("-".to_owned(), "no such operation".to_owned()),
        };
        [self.dialect.to_owned(), call, result].map(|cell| cell.replace('\n', "⏎"))
    }

    fn into_json(self) -> serde_json::Value {
        let dialect = self.dialect;
        match self.evaluation {
            Some((call, Ok((value, text)))) => {
                json!({ "dialect": dialect, "call": call, "value": value, "text": text })
            }
            Some((call, Err(error))) => {
                json!({ "dialect": dialect, "call": call, "error": { "message": error.kind().to_string() } })
            }
            None => json!({ "dialect": dialect, "call": null }),
        }
    }
}
