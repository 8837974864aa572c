//! `dialects functions` and `dialects help`.

use clap::{Args, Command};
use dialects::{AnyDialect, Description, Error, NameKind, Result};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::{console, operations};

#[derive(Args)]
pub struct ListArguments {
    /// drel, dylan, specs, calcpad or glish
    dialect: Option<String>,
    /// Print the functions as JSON, with their examples
    #[arg(long)]
    json: bool,
}

#[derive(Args)]
pub struct HelpArguments {
    /// A dialect, or another command
    #[arg(value_name = "DIALECT")]
    topic: Option<String>,
    /// A function of that dialect
    #[arg(allow_hyphen_values = true)]
    function: Option<String>,
}

/// The dialect that the command calls `name`.
pub fn find(name: &str) -> Option<&'static dyn AnyDialect> {
    let name = if name == "specs-alu" { "specs" } else { name };
    dialects::ALL.iter().copied().find(|dialect| dialect.name().eq_ignore_ascii_case(name))
}

fn require(name: &str) -> Outcome<&'static dyn AnyDialect> {
    find(name).ok_or_else(|| {
        let known: Vec<&str> = dialects::ALL.iter().map(|dialect| dialect.name()).collect();
        Failure::Usage(format!("unknown dialect `{name}`; there are {}", known.join(", ")))
    })
}

/// `dialects functions`.
pub fn list(arguments: &ListArguments) -> Outcome {
    let chosen = match &arguments.dialect {
        Some(name) => vec![require(name)?],
        None => dialects::ALL.to_vec(),
    };
    if arguments.json {
        let functions = chosen.iter().flat_map(|&dialect| {
            dialect.functions().into_iter().map(move |function| function_to_json(dialect, function))
        });
        return Ok(console::json(&functions.collect())?);
    }
    for (index, dialect) in chosen.into_iter().enumerate() {
        if index > 0 {
            console::line("")?;
        }
        list_functions(dialect)?;
    }
    Ok(())
}

/// Prints a dialect's functions, family by family.
pub fn list_functions(dialect: &dyn AnyDialect) -> Result<()> {
    for (index, family) in dialect.functions().chunk_by(|one, next| one.family() == next.family()).enumerate() {
        console::line(format_args!("{}{}: {}", if index > 0 { "\n" } else { "" }, dialect.name(), family[0].family()))?;
        let rows = family.iter().map(|function| {
            let aliases = other_names(function).map(|names| format!(" ({names})")).unwrap_or_default();
            [format!("  {}", function.signature()), format!("{}{aliases}", function.summary())]
        });
        console::table(&rows.collect::<Vec<_>>())?;
    }
    Ok(())
}

/// `dialects help`, within the whole `command`.
pub fn help(arguments: &HelpArguments, mut command: Command) -> Outcome {
    command.build();
    let Some(topic) = &arguments.topic else { return Ok(print_usage(&mut command)?) };
    let Some(usage) = command.find_subcommand_mut(topic) else {
        return Err(Failure::Usage(format!("unknown dialect or command `{topic}`; `dialects help` lists them")));
    };
    match &arguments.function {
        None => print_usage(usage)?,
        Some(name) => match usage.find_subcommand_mut(name) {
            Some(usage) => print_usage(usage)?,
            None => explain(require(topic)?, name)?,
        },
    }
    Ok(())
}

/// Prints a function's signature, meaning and examples.
pub fn explain(dialect: &dyn AnyDialect, name: &str) -> Result<()> {
    let function = dialect.function(name).ok_or_else(|| unknown_function(dialect, name))?;
    let aliases = other_names(function).map(|names| format!("  ({names})")).unwrap_or_default();
    console::line(format_args!("{}{aliases}\n\n{}.\n", function.signature(), function.summary()))?;
    for example in function.examples() {
        if let Some(input) = example.input {
            console::line(format_args!("  on the input {input:?}:"))?;
        }
        let indented = |text: &str| text.replace('\n', "\n  ");
        console::line(format_args!("  {} ⇒ {}", indented(example.source), indented(example.result)))?;
    }
    Ok(())
}

fn print_usage(command: &mut Command) -> Result<()> {
    console::write(command.render_help().to_string().as_bytes())
}

fn unknown_function(dialect: &dyn AnyDialect, name: &str) -> Error {
    let error = Error::unknown(NameKind::Function, name, dialect.functions().into_iter().flat_map(Description::names));
    operations::translate(name, dialect.name()).into_iter().fold(error, Error::with_hint)
}

fn other_names(function: &Description) -> Option<String> {
    (!function.aliases().is_empty()).then(|| format!("also {}", function.aliases().join(", ")))
}

fn function_to_json(dialect: &dyn AnyDialect, function: &Description) -> serde_json::Value {
    let examples = function.examples().iter();
    let examples =
        examples.map(|example| json!({ "source": example.source, "input": example.input, "result": example.result }));
    json!({
        "dialect": dialect.name(),
        "name": function.name(),
        "aliases": function.aliases(),
        "signature": function.signature(),
        "parameters": function.parameters().collect::<Vec<_>>(),
        "family": function.family(),
        "summary": function.summary(),
        "examples": examples.collect::<Vec<_>>(),
    })
}
