//! Runs one worksheet for several spans, and one compiled formula over a column.

use dialects_calcpad::worksheet::Worksheet;
use dialects_calcpad::{Engine, Result};

fn main() -> Result<()> {
    let engine = Engine::new();
    let mut sheet = Worksheet::parse("l = ? {6}m\nq = 12kN/m\nM = q*l^2/8")?;
    for span in [4.0, 5.0, 6.0] {
        sheet.set_input("l", span)?;
        print!("{}", sheet.note(&engine)?);
    }

    let moment = engine.compile("q*l^2/8", &["q", "l"])?;
    let mut moments = [0.0; 3];
    moment.eval_columns(&[&[12.0; 3], &[4.0, 5.0, 6.0]], &mut moments)?;
    println!("{moments:?}");
    Ok(())
}
