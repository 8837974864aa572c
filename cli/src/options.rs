//! The options that every dialect takes, and the engine that they describe.

use std::io;

use clap::{Args, ValueEnum};
use dialects::{Access, Capture, Dialect, Engine, Error, Follow, Limits, Sink};

use crate::{console, diagnostics};

/// The options that come right after a dialect's name.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct Common {
    /// Whose answer to give where the manual and the original disagree
    #[arg(long, global = true, value_name = "WHOM", default_value = "manual")]
    follow: Whom,
    /// Print the result as JSON
    #[arg(long, global = true)]
    pub json: bool,
    /// Make the random functions repeatable
    #[arg(long, global = true, value_name = "N")]
    seed: Option<u64>,
    /// Stop after N steps of work [default: never]
    #[arg(long, global = true, value_name = "N", help_heading = "Limits")]
    max_steps: Option<u64>,
    /// Refuse a larger value; K, M or G may follow the number [default: 1G]
    #[arg(long, global = true, value_name = "BYTES", help_heading = "Limits", value_parser = parse_size)]
    max_memory: Option<usize>,
    /// Refuse brackets, calls or blocks that nest deeper; at most 2048 [default: 512]
    #[arg(long, global = true, value_name = "LEVELS", help_heading = "Limits", value_parser = parse_nesting)]
    max_nesting: Option<usize>,
    /// Stop when more calls are under way at once [default: 10000]
    #[arg(long, global = true, value_name = "CALLS", help_heading = "Limits")]
    max_recursion: Option<usize>,
    /// With `--json`, what the program prints, which must not come between the braces.
    #[arg(skip)]
    pub printed: Capture,
}

/// The values of `--follow`.
#[derive(Clone, Copy, ValueEnum)]
pub enum Whom {
    Manual,
    Original,
}

impl From<Whom> for Follow {
    fn from(whom: Whom) -> Self {
        match whom {
            Whom::Manual => Self::Manual,
            Whom::Original => Self::Original,
        }
    }
}

impl Common {
    /// An engine with these options, which may read files and the environment, and writes to the console.
    pub fn engine<D: Dialect>(&self) -> Engine<D> {
        let sink = ConsoleSink { dialect: D::NAME, held: self.json.then(|| self.printed.clone()) };
        let engine = Engine::new().with_follow(self.follow.into()).with_limits(self.limits());
        self.seed.into_iter().fold(engine, Engine::with_seed).with_access(Access::ALL).with_sink(sink)
    }

    fn limits(&self) -> Limits {
        let limits = Limits::new().with_memory_gauge(resident_bytes);
        let limits = self.max_steps.into_iter().fold(limits, Limits::with_steps);
        let limits = self.max_memory.into_iter().fold(limits, Limits::with_memory);
        let limits = self.max_nesting.into_iter().fold(limits, Limits::with_nesting);
        self.max_recursion.into_iter().fold(limits, Limits::with_recursion)
    }
}

fn resident_bytes() -> usize {
    memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem)
}

fn parse_size(text: &str) -> Result<usize, String> {
    let (digits, suffix) = text.split_at(text.find(|next: char| !next.is_ascii_digit()).unwrap_or(text.len()));
    let unit: Option<usize> = match suffix.to_ascii_uppercase().as_str() {
        "" | "B" => Some(1),
        "K" | "KB" | "KIB" => Some(1 << 10),
        "M" | "MB" | "MIB" => Some(1 << 20),
        "G" | "GB" | "GIB" => Some(1 << 30),
        _ => None,
    };
    let size = unit.and_then(|unit| digits.parse::<usize>().ok()?.checked_mul(unit));
    size.ok_or_else(|| "expected a number of bytes, such as 500000, 64M or 2G".to_owned())
}

fn parse_nesting(text: &str) -> Result<usize, String> {
    let levels = text.parse().ok().filter(|&levels| levels <= Limits::MAX_NESTING);
    levels.ok_or_else(|| format!("expected a number up to {}", Limits::MAX_NESTING))
}

struct ConsoleSink {
    dialect: &'static str,
    held: Option<Capture>,
}

impl Sink for ConsoleSink {
    fn print(&self, bytes: &[u8]) -> io::Result<()> {
        self.held.as_ref().map_or_else(|| console::write_raw(bytes), |held| held.print(bytes))
    }

    fn warn(&self, warning: &Error) {
        diagnostics::warning(warning, Some(self.dialect));
    }

    fn trace(&self, text: &str) {
        console::aside(text.as_bytes());
    }
}
