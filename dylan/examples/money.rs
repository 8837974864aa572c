//! A Rust type joins Dylan's arithmetic: `cargo run -p dialects-dylan --example money`.

use std::fmt;

use dialects_dylan::{Engine, Error, Host, HostClass, Number, Result, Settings, functions};

#[derive(Clone, Copy)]
struct Money {
    cents: i64,
}

impl HostClass for Money {
    const NAME: &str = "<money>";
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, cents) = (if self.cents < 0 { "-" } else { "" }, self.cents.unsigned_abs());
        write!(f, "{sign}${}.{:02}", cents / 100, cents % 100)
    }
}

fn add(Host(a): Host<Money>, Host(b): Host<Money>) -> Result<Host<Money>> {
    let cents = a.cents.checked_add(b.cents).ok_or_else(|| Error::overflow("too much money"))?;
    Ok(Host(Money { cents }))
}

/// Rounds to the nearest cent.
fn scale(factor: Number, Host(money): Host<Money>) -> Result<Host<Money>> {
    let (cents, _) = functions::round(functions::multiply(factor, money.cents.into())?)?;
    Ok(Host(Money { cents }))
}

fn main() -> Result<()> {
    let settings = Settings::new()
        .with_class::<Money>()?
        .with_method("usd", &["<real>"], |dollars: Number| scale(dollars, Host(Money { cents: 100 })))?
        .with_method("+", &["<money>", "<money>"], add)?
        .with_method("*", &["<real>", "<money>"], scale)?
        .with_method("<", &["<money>", "<money>"], |Host(a): Host<Money>, Host(b): Host<Money>| a.cents < b.cents)?;

    if let Err(refusal) = settings.clone().with_method("+", &["<integer>", "<integer>"], |_: i64, _: i64| 5) {
        println!("2 + 2 stays 4: {refusal}");
    }

    // `sort`, `max` and `>` go through `<`, and a program can add methods of its own.
    let engine = Engine::new().with_settings(settings);
    let mut session = engine.session();
    session.eval(r"define method \- (a :: <money>, b :: <money>) a + -1 * b end")?;
    println!("{}", session.eval_text("sort(map(usd, #(20, 4.5, 1/3)))")?);
    println!("{}", session.eval_text("max(usd(5) - usd(7), usd(-3))")?);

    // A compiled formula has the same class and methods.
    let with_tax = engine.compile("net + 19/100 * net", &["net"])?;
    let gross = with_tax.call_datum(vec![Host(Money { cents: 1999 }).into()])?;
    if let Some(gross) = gross.as_host::<Money>() {
        println!("{} cents with tax", gross.cents);
    }
    Ok(())
}
