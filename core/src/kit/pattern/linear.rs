//! Matching in linear time, on the engine of the regex crate.

use std::sync::OnceLock;

use memchr::memmem::Finder;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State, Transition};
use regex_automata::util::prefilter::Prefilter;
use regex_automata::util::primitives::StateID;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, MatchKind, meta};
use regex_syntax::hir::literal::Extractor;
use regex_syntax::hir::{Class, Hir, HirKind, Look};

use super::{Captures, SIZE_LIMIT, Search, too_large};
use crate::error::Result;

pub(super) struct Linear {
    text: String,
    /// The levels of its groups.
    depth: usize,
    size: usize,
    regex: meta::Regex,
    required: Option<Finder<'static>>,
    /// The engine looks ahead only for how a match starts. A literal further in turns most texts away sooner.
    checks_required: bool,
    /// Whether the matches in many lines at once are just those in each.
    keeps_to_lines: bool,
    not_empty: OnceLock<Option<PikeVM>>,
}

impl Linear {
    pub fn new(text: String, depth: usize) -> Result<Self> {
        with_stack_for(depth, || Self::compile(text, depth))
    }

    fn compile(text: String, depth: usize) -> Result<Self> {
        let tree = syntax::parse_with(&text, &on_bytes()).map_err(|_| too_large())?;
        let config = meta::Config::new().utf8_empty(false).nfa_size_limit(Some(SIZE_LIMIT)).prefilter(openings(&tree));
        let regex = meta::Builder::new().configure(config).build_from_hir(&tree).map_err(|_| too_large())?;
        let literal = longest_literal(&tree);
        let is_anchored = !tree.properties().look_set_prefix().is_empty();
        Ok(Self {
            text,
            depth,
            size: regex.memory_usage(),
            regex,
            required: literal.map(|(_, literal)| Finder::new(literal).into_owned()),
            checks_required: literal.is_some_and(|(position, _)| position > 0 && !is_anchored),
            keeps_to_lines: keeps_to_lines(&tree),
            not_empty: OnceLock::new(),
        })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// An offset in the first line that may match by itself, or else the length of the text.
    pub fn first_candidate(&self, lines: &[u8]) -> usize {
        let found = match &self.required {
            _ if self.keeps_to_lines => {
                self.regex.search_half(&Input::new(lines).earliest(true)).map(|end| end.offset())
            }
            Some(literal) => literal.find(lines),
            None => Some(0),
        };
        found.unwrap_or(lines.len())
    }

    #[inline]
    pub fn is_match(&self, text: &[u8], anchored: bool) -> bool {
        let required = self.required.as_ref().filter(|_| self.checks_required);
        required.is_none_or(|literal| literal.find(text).is_some()) && self.regex.is_match(input(text, 0, anchored))
    }

    pub fn search(&self, search: Search) -> Result<Option<Captures>> {
        let input = input(search.text, search.start, search.anchored);
        let mut found = self.regex.create_captures();
        if search.not_empty {
            let machine = self.not_empty.get_or_init(|| with_stack_for(self.depth, || not_empty_machine(&self.text)));
            let machine = machine.as_ref().ok_or_else(too_large)?;
            machine.search(&mut machine.create_cache(), &input, &mut found);
        } else {
            self.regex.search_captures(&input, &mut found);
        }
        Ok(found.is_match().then(|| Captures(found.iter().map(|group| group.map(|span| span.range())).collect())))
    }
}

/// The longest literal that every match contains, and its position among the parts of the pattern.
fn longest_literal(tree: &Hir) -> Option<(usize, &[u8])> {
    const SHORTEST: usize = 3;
    let parts = if let HirKind::Concat(parts) = tree.kind() { parts } else { std::slice::from_ref(tree) };
    let literals = parts.iter().enumerate().filter_map(|(position, part)| match part.kind() {
        HirKind::Literal(literal) if literal.0.len() >= SHORTEST => Some((position, &*literal.0)),
        _ => None,
    });
    literals.max_by_key(|(_, literal)| literal.len())
}

/// A search for the few literals that matches start with. The engine by itself would settle for a
/// first byte that they share, however common that is in the text.
fn openings(tree: &Hir) -> Option<Prefilter> {
    let mut openings = Extractor::new().limit_total(64).extract(tree);
    let is_whole_pattern = openings.is_exact();
    openings.keep_first_bytes(8);
    openings.sort();
    openings.dedup();
    let literals = openings.literals().filter(|literals| (2..=16).contains(&literals.len()) && !is_whole_pattern)?;
    if openings.min_literal_len()? < 4 { None } else { Prefilter::new(MatchKind::LeftmostFirst, literals) }
}

/// Whether it can neither match an LF nor tell one from an end of the text.
fn keeps_to_lines(tree: &Hir) -> bool {
    match tree.kind() {
        HirKind::Literal(literal) => !literal.0.contains(&b'\n'),
        HirKind::Class(Class::Bytes(class)) => {
            !class.iter().any(|range| (range.start()..=range.end()).contains(&b'\n'))
        }
        HirKind::Class(Class::Unicode(class)) => {
            !class.iter().any(|range| (range.start()..=range.end()).contains(&'\n'))
        }
        HirKind::Look(look) => matches!(look, Look::WordAscii | Look::WordAsciiNegate),
        other => other.subs().iter().all(keeps_to_lines),
    }
}

/// The engine's compiler recurses over groups, and over each quantifier after one.
fn with_stack_for<T>(depth: usize, work: impl FnOnce() -> T) -> T {
    let needed = (depth + 4) * (64 << 10);
    stacker::maybe_grow(needed, needed, work)
}

fn on_bytes() -> syntax::Config {
    syntax::Config::new().unicode(false).utf8(false).nest_limit(4000)
}

#[inline]
fn input(text: &[u8], start: usize, anchored: bool) -> Input<'_> {
    Input::new(text).range(start..).anchored(if anchored { Anchored::Yes } else { Anchored::No })
}

/// The automaton twice over: reading a byte leads into the second copy, and only that one accepts.
fn not_empty_machine(text: &str) -> Option<PikeVM> {
    let config = thompson::Config::new().utf8(false).nfa_size_limit(Some(SIZE_LIMIT));
    let nfa = NFA::compiler().syntax(on_bytes()).configure(config).build(text).ok()?;
    let mut builder = thompson::Builder::new();
    builder.start_pattern().ok()?;
    for has_read in [false, true] {
        for state in nfa.states() {
            copy_state(&mut builder, state, has_read, nfa.states().len())?;
        }
    }
    let start = nfa.start_anchored();
    builder.finish_pattern(start).ok()?;
    // The machine moves the start along by itself; a second start state only tells it that it may.
    let unanchored = builder.add_union(vec![start, start]).ok()?;
    PikeVM::new_from_nfa(builder.build(start, unanchored).ok()?).ok()
}

fn copy_state(builder: &mut thompson::Builder, state: &State, has_read: bool, count: usize) -> Option<StateID> {
    let second = |id: StateID| StateID::must(id.as_usize() + count);
    let same = |id: &StateID| if has_read { second(*id) } else { *id };
    let reading = |transition: &Transition| Transition { next: second(transition.next), ..*transition };
    let added = match state {
        State::ByteRange { trans } => builder.add_range(reading(trans)),
        State::Sparse(sparse) => builder.add_sparse(sparse.transitions.iter().map(reading).collect()),
        State::Look { look, next } => builder.add_look(same(next), *look),
        State::Union { alternates } => builder.add_union(alternates.iter().map(same).collect()),
        State::BinaryUnion { alt1, alt2 } => builder.add_union(vec![same(alt1), same(alt2)]),
        State::Capture { next, group_index, slot, .. } if slot.as_usize() % 2 == 0 => {
            builder.add_capture_start(same(next), group_index.as_u32(), None)
        }
        State::Capture { next, group_index, .. } => builder.add_capture_end(same(next), group_index.as_u32()),
        State::Match { .. } if has_read => builder.add_match(),
        State::Match { .. } | State::Fail => builder.add_fail(),
        State::Dense(_) => return None,
    };
    added.ok()
}
