//! `dialects calcpad`.

use clap::Args;
use dialects::calcpad::worksheet::{Comments, Worksheet};
use dialects::calcpad::{Angle, Calcpad, Datum, Engine, Settings};
use dialects::{Result, Source, Value};
use serde_json::json;

use crate::console;
use crate::driver::{self, Input, Program};
use crate::failure::{Failure, Outcome};
use crate::options::Common;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    /// Print the variables in place of the calculation note
    #[arg(long)]
    values: bool,
    /// Print the calculation note as an HTML page, with typeset formulas and plots
    #[arg(long, conflicts_with = "values")]
    html: bool,
    /// Keep the scripts, event handlers, style sheets and forms in the page's comments
    #[arg(long, requires = "html")]
    trust_html: bool,
    /// Replace the value of the input field in `NAME = ?`; may be repeated
    #[arg(long = "set", value_name = "NAME=VALUE", value_parser = parse_input)]
    inputs: Vec<(String, f64)>,
    /// Plain angles are in degrees [default]
    #[arg(long, overrides_with_all = ["deg", "rad", "gra"])]
    deg: bool,
    /// Plain angles are in radians
    #[arg(long, overrides_with_all = ["deg", "rad", "gra"])]
    rad: bool,
    /// Plain angles are in grads
    #[arg(long, overrides_with_all = ["deg", "rad", "gra"])]
    gra: bool,
    /// Compute with complex numbers, even if the text has no imaginary one
    #[arg(long)]
    complex: bool,
    #[command(flatten)]
    common: Common,
}

/// What is printed for a worksheet.
#[derive(Clone, Copy)]
enum Report {
    Result,
    Values,
    Note,
    Page(Comments),
}

pub fn run(arguments: &Arguments) -> Outcome {
    let engine = arguments.common.engine::<Calcpad>().with_settings(arguments.settings());
    let (source, report) = match arguments.input.read(&engine)? {
        Program::Expression(source) | Program::File(source) if arguments.values => (source, Report::Values),
        Program::Expression(source) | Program::File(source) if arguments.html => {
            (source, Report::Page(if arguments.trust_html { Comments::Trusted } else { Comments::Sanitised }))
        }
        Program::Expression(source) => (source, Report::Result),
        Program::File(source) => (source, Report::Note),
        Program::Interactive if arguments.values || arguments.html || !arguments.inputs.is_empty() => {
            return Err(Failure::Usage("--values, --html and --set need a worksheet".to_owned()));
        }
        Program::Interactive => return driver::run(engine, &arguments.common, Program::Interactive),
    };
    let sheet = arguments.worksheet(source);
    if arguments.common.json {
        return driver::print_json(&arguments.common, sheet.and_then(|sheet| report.to_json(&sheet, &engine)));
    }
    Ok(report.print(&sheet?, &engine)?)
}

impl Arguments {
    fn settings(&self) -> Settings {
        let angle = match (self.rad, self.gra) {
            (true, _) => Angle::Radians,
            (_, true) => Angle::Grads,
            _ => Angle::Degrees,
        };
        Settings::new().with_angle(angle).with_complex(self.complex)
    }

    fn worksheet(&self, source: Source) -> Result<Worksheet> {
        let mut sheet = Worksheet::parse(source)?;
        self.inputs.iter().try_for_each(|(name, value)| sheet.set_input(name, *value))?;
        Ok(sheet)
    }
}

impl Report {
    fn print(self, sheet: &Worksheet, engine: &Engine) -> Result<()> {
        match self {
            Self::Result => sheet.result(engine)?.map_or(Ok(()), console::line),
            Self::Values => sheet
                .values(engine)?
                .iter()
                .try_for_each(|(name, value)| console::line(format_args!("{name} = {value}"))),
            Self::Note => console::write(sheet.note(engine)?.to_string().as_bytes()),
            Self::Page(comments) => console::write(sheet.html(engine, comments)?.as_bytes()),
        }
    }

    fn to_json(self, sheet: &Worksheet, engine: &Engine) -> Result<serde_json::Value> {
        let describe =
            |datum: Datum| Ok(json!({ "value": Value::try_from(datum.clone())?, "text": datum.to_string() }));
        match self {
            Self::Result => sheet.result(engine)?.map_or(Ok(json!({})), describe),
            Self::Values => {
                let values =
                    sheet.values(engine)?.into_iter().map(|(name, datum)| Ok((name, json!(Value::try_from(datum)?))));
                Ok(json!({ "values": values.collect::<Result<serde_json::Map<_, _>>>()? }))
            }
            Self::Note => Ok(json!({ "output": sheet.note(engine)?.to_string() })),
            Self::Page(comments) => Ok(json!({ "output": sheet.html(engine, comments)? })),
        }
    }
}

fn parse_input(text: &str) -> Result<(String, f64), String> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    let value = value.trim().parse().ok().filter(|value: &f64| value.is_finite());
    Ok((name.trim().to_owned(), value.ok_or("the value must be a plain number; the field keeps its unit")?))
}
