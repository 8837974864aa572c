//! Keeps the requests of a log that took longer than a threshold, and ends with their mean time.

use std::io;

use dialects_specs_alu::{Engine, Result, Settings, Specification};

const LOG: &str = "GET /index.html 0.012\nPOST /api/orders 1.870\nGET /img/logo.png 0.004\nGET /report 2.4\n";

const SLOW_REQUESTS: &str = "
    IF word(3)>@threshold THEN
        w2 1.16   t: w3 nw.6 right
    ENDIF
    EOF /mean/ 1   PRINT fmt(average(t),'f',3) 18.6 right";

fn main() -> Result<()> {
    let engine = Engine::new().with_settings(Settings::new().with_value("threshold", "0.5"));
    Specification::new(&engine, SLOW_REQUESTS)?.run(LOG.as_bytes(), io::stdout())
}
