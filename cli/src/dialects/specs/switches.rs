//! The original's switches, which come before the units.

use std::ffi::{OsStr, OsString};
use std::num::NonZeroUsize;
use std::path::Path;

use dialects::specs_alu::{RecordFormat, Settings};
use dialects::{Error, Result};

pub const HELP: &str = "\
Switches, before the units:
  -f, --specFile FILE    Take the units from FILE, sought also along SPECSPATH
  -i, --inFile FILE      Read FILE, not standard input
  -o, --outFile FILE     Write FILE, not standard output
  -c, --config FILE      Take configured strings from FILE, not from ~/.specs
  -s, --set KEY=VALUE    Configure a string
  -w, --spaceWS          Let only the blank part words
      --timezone NAME    Read and write times in this zone
      --regexType icase  Let regular expressions ignore case
      --linedel C        End each record of the input at the byte C
      --recfm F|FD       Read blocks (F), or lines cut or padded (FD), of --lrecl N bytes
      --force-read-input Run once for each record, even if no unit needs input
      --no-while-guard   Let a WHILE loop run on without reading

Examples:
  dialects specs w2 1 w1 nw < names.txt
  dialects specs a: w3 . EOF PRINT 'average(a)' 1 < prices.txt
  dialects specs -e '22/7'";

#[derive(Default)]
pub struct Switches<'a> {
    pub text: Option<&'a OsStr>,
    pub specification: Option<&'a Path>,
    pub input: Option<&'a Path>,
    pub output: Option<&'a Path>,
    pub configuration: Option<&'a Path>,
    pub units: &'a [OsString],
    values: Vec<(&'a [u8], &'a [u8])>,
    time_zone: Option<&'a OsStr>,
    regex_type: Option<&'a OsStr>,
    delimiter: Option<&'a OsStr>,
    record_format: Option<&'a OsStr>,
    record_length: Option<&'a OsStr>,
    blank_words: bool,
    forces_input: bool,
    no_while_guard: bool,
}

impl<'a> Switches<'a> {
    pub fn read(arguments: &'a [OsString], text: Option<&'a OsStr>) -> Result<Self> {
        let mut switches = Self { text, units: arguments, ..Self::default() };
        // `-1` and `-3:-1` are ranges.
        while let Some([b'-', rest @ ..]) = switches.units.first().map(|argument| argument.as_encoded_bytes())
            && !rest.first().is_some_and(u8::is_ascii_digit)
        {
            let name = switches.operand("")?.to_string_lossy();
            switches.apply(&name)?;
        }
        Ok(switches)
    }

    pub fn asks_for_a_run(&self) -> bool {
        !self.units.is_empty() || self.specification.or(self.input).or(self.output).is_some()
    }

    pub fn settings(&self) -> Result<Settings> {
        let named = [("timezone", self.time_zone), ("regexType", self.regex_type)];
        let named = named.into_iter().filter_map(|(key, value)| Some((key.as_bytes(), value?.as_encoded_bytes())));
        let values = self.values.iter().copied().chain(named);
        Ok(values
            .fold(Settings::new(), |settings, (key, value)| settings.with_value(key, value))
            .with_blank_words(self.blank_words)
            .with_forced_input(self.forces_input)
            .with_while_guard(!self.no_while_guard)
            .with_delimiter(self.delimiter.and_then(|text| text.as_encoded_bytes().first().copied()).unwrap_or(b'\n'))
            .with_record_format(self.record_format()?))
    }

    fn apply(&mut self, name: &str) -> Result<()> {
        match name {
            "-e" => self.text = Some(self.operand(name)?),
            "-f" | "--specFile" => self.specification = Some(self.operand(name)?.as_ref()),
            "-i" | "--inFile" => self.input = Some(self.operand(name)?.as_ref()),
            "-o" | "--outFile" => self.output = Some(self.operand(name)?.as_ref()),
            "-c" | "--config" => self.configuration = Some(self.operand(name)?.as_ref()),
            "-s" | "--set" => self.operand(name).and_then(definition).map(|pair| self.values.push(pair))?,
            "-w" | "--spaceWS" => self.blank_words = true,
            "--timezone" => self.time_zone = Some(self.operand(name)?),
            "--regexType" => self.regex_type = Some(self.operand(name)?),
            "--linedel" => self.delimiter = Some(self.operand(name)?),
            "--recfm" => self.record_format = Some(self.operand(name)?),
            "--lrecl" => self.record_length = Some(self.operand(name)?),
            "--force-read-input" => self.forces_input = true,
            "--no-while-guard" => self.no_while_guard = true,
            "-t" | "--threaded" | "-v" | "--verbose" => {}
            "--pythonFuncs" if self.operand(name)? != "on" => {}
            _ => return Err(refusal(name)),
        }
        Ok(())
    }

    fn operand(&mut self, switch: &str) -> Result<&'a OsStr> {
        let next = self.units.split_off_first();
        next.map(OsString::as_os_str).ok_or_else(|| Error::arguments(format!("`{switch}` needs a value")))
    }

    fn record_format(&self) -> Result<RecordFormat> {
        let length = || {
            let length = self.record_length.and_then(|digits| digits.to_str()?.parse::<NonZeroUsize>().ok());
            length.ok_or_else(|| Error::arguments("this `--recfm` needs `--lrecl` with a positive number of bytes"))
        };
        match self.record_format.map(|name| name.to_string_lossy().to_ascii_uppercase()).as_deref() {
            None | Some("D" | "DELIMITED") => Ok(RecordFormat::Delimited),
            Some("F" | "FIXED") => length().map(RecordFormat::Fixed),
            Some("FD") => length().map(RecordFormat::FixedDelimited),
            Some(other) => Err(Error::arguments(format!("`{other}` is no record format; use `D`, `F` or `FD`"))),
        }
    }
}

fn definition(argument: &OsStr) -> Result<(&[u8], &[u8])> {
    let bytes = argument.as_encoded_bytes();
    match bytes.iter().position(|byte| *byte == b'=') {
        Some(equals @ 1..) => Ok((&bytes[..equals], &bytes[equals + 1..])),
        _ => Err(Error::arguments(format!("`--set` takes KEY=VALUE, not `{}`", argument.display()))),
    }
}

fn refusal(name: &str) -> Error {
    let what = match name.trim_end_matches(|last: char| last.is_ascii_digit()) {
        "-X" | "--shell" | "-C" | "--incmd" => "shell commands",
        "--is" | "--os" => "secondary streams",
        "--pythonFuncs" | "--pythonErr" => "Python functions",
        "--stats" | "--info" | "--toASCII" | "--EXP-UTF" | "--debug-alu-comp" | "--debug-alu-run" => {
            "this switch of the original"
        }
        "--follow" | "--json" | "--seed" | "--max-steps" | "--max-memory" | "--max-nesting" | "--max-recursion" => {
            return Error::arguments(format!("`{name}` must come before the switches of specs"));
        }
        _ => {
            return Error::arguments(format!("unknown switch `{name}`"))
                .with_hint("`dialects specs --help` lists them");
        }
    };
    Error::unsupported(format!("{what} (`{name}`)"))
}
