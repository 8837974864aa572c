//! Taking many lines at once gives what a cycle for each gives.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use crate::run;

#[test]
fn records_that_a_search_passes_over_are_still_counted() {
    let input: String = (0..30_000).map(|number| format!("item {number} of many\n")).collect();
    let units = |condition| format!("IF {condition} THEN w2 1 PRINT recno() nw READ w2 nw ENDIF EOF PRINT number() 1");
    let searched = run(&units("rsearch(,'[13]777.of')"), &input);
    assert_eq!(searched, run(&units("rsearch(,'[13]777.of')+0"), &input));
    assert!(searched.starts_with("1777 1778 1778\n3777 3778 3778\n") && searched.ends_with("\n29994\n"));
}

const SETTINGS: &[&str] = &["", "", "fs ,", "ws ,b pad _", "ws a"];
const SOURCES: &[&str] = &[
    "w1", "w2", "w5", "w-1", "w-3", "w2-3", "w3:2", "w2-*", "f1", "f3", "f-1", "f2-3", "1-*", "3.40", "-2", "9:2",
    "//", "/text/", "a: w2", "b: 2-3", "b: f-2",
];
const PLACEMENTS: &[&str] =
    &["1", "n", "nw", "nw", "nf", ".", "nw.3 right", "n.4 center", "nf.40 right", "20.5", "90", "4090", "n.5000"];
const PATTERNS: &[&str] = &["ab", "a+,b", "^a1", "1$", r"\\bb1", "a[^a]b", "(a1a1|b,b,)[ab]", "a*", r"(.)\\1,", "a.b"];

fn lines() -> impl Strategy<Value = String> {
    let length = prop_oneof![8 => 1..3_usize, 1 => 28..36_usize, 1 => 60..66_usize];
    let stretch = (select(&["a", "b", "1", " ", " ", "\t", ",", "\r", "\n", "a1", "b,"][..]), length);
    prop::collection::vec(stretch.prop_map(|(text, count)| text.repeat(if text == "\n" { 1 } else { count })), 0..150)
        .prop_map(|stretches| stretches.concat())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 300, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default()
    })]

    #[test]
    fn plain_fields_give_what_they_give_in_a_block(
        settings in select(SETTINGS),
        fields in prop::collection::vec((select(SOURCES), select(PLACEMENTS)), 1..5),
        input in lines(),
    ) {
        let fields: String = fields.iter().map(|(source, placement)| format!("{source} {placement} ")).collect();
        let summary = "EOF PRINT recno() 1 PRINT fmap_dump(a) n PRINT fmap_dump(b) n";
        let in_block = run(&format!("{settings} IF 1 THEN {fields} ENDIF {summary}"), &input);
        prop_assert_eq!(run(&format!("{settings} {fields} {summary}"), &input), in_block);
    }

    #[test]
    fn a_lone_search_finds_what_one_in_a_sum_finds(
        function in select(&["rsearch", "rmatch"][..]),
        pattern in select(PATTERNS),
        input in lines(),
    ) {
        let units = |rest| format!("IF ({function}(,'{}'){rest}) THEN PRINT recno() 1", pattern.replace('\\', r"\\"));
        prop_assert_eq!(run(&units(""), &input), run(&units("+0"), &input));
    }
}
