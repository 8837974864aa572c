//! Holds every dialect to its manual, its recorded cases and the limits.

// A build with only some of the dialects leaves parts of the shared code unused.
#![cfg_attr(
    not(all(feature = "calcpad", feature = "drel", feature = "dylan", feature = "glish", feature = "specs-alu")),
    allow(dead_code, unused_imports, unused_macros)
)]

mod command;
mod embedding;
mod functions;
mod manuals;
#[cfg(all(feature = "calcpad", feature = "drel", feature = "dylan", feature = "glish", feature = "specs-alu"))]
mod pages;
mod recorded;
mod safety;
mod tolerance;

/// Declares the same tests for one dialect, in a module named after it.
macro_rules! suite {
    ($module:ident, $feature:literal, $dialect:path) => {
        #[cfg(feature = $feature)]
        mod $module {
            use $dialect as Tested;

            use crate::safety::$module::PROBES;
            use crate::{embedding, functions, manuals, recorded, safety};

            suite!(@tests
                the_manuals_examples_match_their_snapshots => manuals::check($feature),
                every_function_has_a_summary_and_true_examples => functions::check(&Tested),
                a_hosts_functions_work_alike => embedding::host_functions(&embedding::with_host_functions!(Tested)),
                a_hosts_variables_work_alike => embedding::variables::<Tested>(),
                a_formula_runs_on_several_threads => embedding::formulas::<Tested>(),
                errors_have_the_same_kinds => embedding::errors::<Tested>(),
                the_recorded_cases_pass => recorded::check($feature),
                nesting_works_to_200_levels_and_is_refused_at_100_000 => safety::nesting::<Tested>(&PROBES),
                flat_chains_are_not_nesting => safety::flat_chains::<Tested>(&PROBES),
                deep_values_overflow_no_stack => safety::deep_values::<Tested>(&PROBES),
                recursion_is_bounded => safety::recursion::<Tested>(&PROBES),
                large_values_are_refused => safety::size::<Tested>(&PROBES),
                the_step_limit_stops_endless_work => safety::steps::<Tested>(&PROBES),
                another_thread_can_cancel => safety::cancelling::<Tested>(&PROBES),
                nothing_outside_is_read_without_leave => safety::isolation::<Tested>(&PROBES),
                files_read_alike_however_they_were_saved => safety::saved_files::<Tested>(&PROBES),
                pasted_characters_work_or_are_named => safety::pasted_text::<Tested>(&PROBES),
                no_text_panics => safety::arbitrary_text::<Tested>(&PROBES),
                no_arguments_make_a_function_panic => safety::arbitrary_arguments::<Tested>(&PROBES),
                calls_by_name_and_compiled_calls_agree => safety::paths_agree::<Tested>(&PROBES),
            );
        }
    };
    (@tests $($name:ident => $check:expr,)*) => {$(
        #[test]
        fn $name() {
            $check;
        }
    )*};
}

suite!(calcpad, "calcpad", dialects::calcpad::Calcpad);
suite!(drel, "drel", dialects::drel::Drel);
suite!(dylan, "dylan", dialects::dylan::Dylan);
suite!(glish, "glish", dialects::glish::Glish);
suite!(specs, "specs-alu", dialects::specs_alu::Specs);
