//! Functions that tell what a value is.

use dialects_core::kit::{Meter, Nesting};
use dialects_core::{Library, Result};

use super::adapter::{Context, Hint, Runtime, Sight, map_numbers};
use crate::Glish;
use crate::print::{FEWEST_BYTES_PER_FIELD, Printer, Purpose, Style};
use crate::value::Datum;
use crate::vector::{Complex64, Text, Type};

const TYPE_TEST: Hint = Hint { sight: Sight::Fails, ..Hint::PLAIN };

macro_rules! type_tests {
    ($($name:ident: $type:literal, $example:literal;)*) => {
        $(
            #[doc = concat!("Whether the type is ", $type, ".")]
            pub fn $name(x: &Datum) -> bool {
                x.type_name() == $type
            }
        )*

        fn register_type_tests(library: &mut Library<Glish>) {$(
            library
                .add(concat!(stringify!($name), "(x)"), $name)
                .hinted(TYPE_TEST)
                .about(concat!("Whether the type is ", $type))
                .example(concat!(stringify!($name), "(", $example, ")"), "T");
        )*}
    };
}

type_tests! {
    is_boolean: "boolean", "1 > 2";
    is_byte: "byte", "as_byte(1)";
    is_short: "short", "as_short(1)";
    is_integer: "integer", "1:3";
    is_float: "float", "as_float(1)";
    is_double: "double", "4/2";
    is_complex: "complex", "complex(1, 2)";
    is_dcomplex: "dcomplex", "2i";
    is_string: "string", "\"a b\"";
    is_record: "record", "[a=1]";
    is_function: "function", "sum";
    is_regex: "regex", "m/a/";
    is_fail: "fail", "(1:3)[4]";
}

/// Whether the type is one of the eight numeric ones, boolean among them.
pub fn is_numeric(x: &Datum) -> bool {
    x.element_type().is_some_and(Type::is_numeric)
}

/// Whether each element is NaN. Other types than the floating ones give one `F`.
pub fn is_nan(x: &Datum) -> Result<Datum> {
    match x.element_type() {
        Some(Type::Float | Type::Double) => map_numbers(x.bare(), f64::is_nan),
        Some(Type::Complex | Type::DComplex) => map_numbers(x.bare(), Complex64::is_nan),
        _ => Ok(false.into()),
    }
}

/// The name of the type.
pub fn type_name(x: &Datum) -> &'static str {
    x.type_name()
}

/// The name of the type with the length, and for a record with those of its fields.
pub fn full_type_name(x: &Datum) -> Result<Text> {
    describe(x, &Meter::default())
}

/// The names of a record's fields.
pub fn field_names(x: &Datum) -> Result<Vec<Text>> {
    Ok(x.record().ok_or_else(|| x.mismatch("a record"))?.names().cloned().collect())
}

/// Whether `x` is a record with a field of that name.
pub fn has_field(x: &Datum, name: &[u8]) -> bool {
    x.record().is_some_and(|record| record.get(name).is_some())
}

fn describe(x: &Datum, meter: &Meter) -> Result<Text> {
    let mut printer = Printer::new(Style::default(), Purpose::Print, meter);
    x.admit_fields(FEWEST_BYTES_PER_FIELD, meter)?;
    write_type(&mut printer, x, Nesting::new(meter.limits()))?;
    Ok(printer.text.into())
}

fn write_type(printer: &mut Printer, x: &Datum, nesting: Nesting) -> Result<()> {
    printer.write(x.type_name().as_bytes())?;
    let Some(record) = x.record() else {
        return if x.len() == 1 { Ok(()) } else { printer.write(format!(" [{}]", x.len()).as_bytes()) };
    };
    printer.write(b" [")?;
    printer.separated(record.iter(), b", ", |printer, (name, field)| {
        printer.write(name)?;
        printer.write(b"=")?;
        nesting.descend(|nesting| write_type(printer, &field.read(), nesting))
    })?;
    printer.write(b"]")
}

fn has_named_field(context: &mut Context, x: &Datum, name: &Datum) -> Result<bool> {
    context.meter().reserve(name.len(), size_of::<Text>()).and_then(|()| name.meter_strings(context.meter()))?;
    Ok(is_record(x) && name.strings()?.iter().any(|name| has_field(x, name)))
}

pub(super) fn register(library: &mut Library<Glish>) {
    library.family("Types");
    register_type_tests(library);
    library
        .add("is_numeric(x)", is_numeric)
        .hinted(TYPE_TEST)
        .about("Whether the type is numeric, as boolean is")
        .example("is_numeric(T)", "T");
    library
        .add("is_agent(x)", |_: &Datum| false)
        .hinted(TYPE_TEST)
        .about("Always F, since there are no agents")
        .example("is_agent([=])", "F");
    library
        .add("is_file(x)", |_: &Datum| false)
        .hinted(TYPE_TEST)
        .about("Always F, since there are no open files")
        .example("is_file('x')", "F");
    library
        .add("is_nan(x)", is_nan)
        .hinted(Hint::makes(1))
        .about("Whether each element is not a number")
        .example("is_nan([1, 0/0])", "[F T]");
    library
        .add("is_const(x)", Datum::is_constant)
        .hinted(Hint { sight: Sight::Constancy, ..Hint::PLAIN })
        .about("Whether a variable or field is constant")
        .example("const k := 1; is_const(k)", "T");
    library
        .add("type_name(x)", |x: &Datum| type_name(x))
        .hinted(TYPE_TEST)
        .about("The name of the type")
        .example("type_name(7/2)", "double");
    library
        .add_with_context("full_type_name(x)", |context: &mut Context, x: &Datum| describe(x, context.meter()))
        .about("The name of the type with the length, and for a record with those of its fields")
        .example("full_type_name([a=1, b=\"x y\"])", "record [a=integer, b=string [2]]");
    library
        .add("field_names(x)", field_names)
        .hinted(Hint::makes(1))
        .about("The names of a record's fields")
        .example("field_names([b=1, a=2])", "b a");
    library
        .add_with_context("has_field(x, name)", has_named_field)
        .about("Whether x is a record with a field of that name")
        .example("has_field([a=1], 'a')", "T");
}
