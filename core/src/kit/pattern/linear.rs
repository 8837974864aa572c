//! Matching in linear time, on the engine of the regex crate.

use std::sync::OnceLock;

use memchr::memmem::Finder;
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, NFA, State, Transition};
use regex_automata::util::primitives::StateID;
use regex_automata::util::syntax;
use regex_automata::{Anchored, Input, meta};
use regex_syntax::hir::{Hir, HirKind};

use super::{Captures, SIZE_LIMIT, Search, too_large};
use crate::error::Result;

pub(super) struct Linear {
    text: String,
    regex: meta::Regex,
    required: Option<Finder<'static>>,
    /// The engine looks ahead only for how a match starts. A literal further in turns most texts away sooner.
    checks_required: bool,
    not_empty: OnceLock<Option<PikeVM>>,
}

impl Linear {
    pub fn new(text: String) -> Result<Self> {
        let config = meta::Config::new().utf8_empty(false).nfa_size_limit(Some(SIZE_LIMIT));
        let tree = syntax::parse_with(&text, &on_bytes()).map_err(|_| too_large())?;
        let regex = meta::Builder::new().configure(config).build_from_hir(&tree).map_err(|_| too_large())?;
        let literal = longest_literal(&tree);
        let is_anchored = !tree.properties().look_set_prefix().is_empty();
        Ok(Self {
            text,
            regex,
            required: literal.map(|(_, literal)| Finder::new(literal).into_owned()),
            checks_required: literal.is_some_and(|(position, _)| position > 0 && !is_anchored),
            not_empty: OnceLock::new(),
        })
    }

    pub fn required_literal(&self) -> Option<&[u8]> {
        self.required.as_ref().map(Finder::needle)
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
            let machine =
                self.not_empty.get_or_init(|| not_empty_machine(&self.text)).as_ref().ok_or_else(too_large)?;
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

fn on_bytes() -> syntax::Config {
    syntax::Config::new().unicode(false).utf8(false).nest_limit(1000)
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
