//! Holds the HTML of a page to the limits before the sanitiser sees it.
//!
//! The sanitiser cannot be stopped, and its parser's time grows with the square of the open elements and of a
//! tag's attributes. So the same parser first reads the page piece by piece, without building anything.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::rc::Rc;

use dialects_core::kit::Meter;
use dialects_core::{Error, Limit, Result};
use html5ever::interface::{ElementFlags, NodeOrText, QuirksMode, Tracer, TreeSink};
use html5ever::tendril::{StrTendril, TendrilSink};
use html5ever::{Attribute, ExpandedName, ParseOpts, Parser, QualName, local_name, ns};

const MOST_ATTRIBUTES: usize = 500;
/// The parser holds the document, its root and its context, and a line adds its paragraph.
const OWN_ELEMENTS: usize = 4;
/// What an element or a text takes in the sanitiser's tree, apart from its attributes and characters.
const BYTES_PER_NODE: usize = 160;

type Handle = Rc<QualName>;

pub(super) struct Guard {
    parser: Parser<Tally>,
    tags: Tags,
}

impl Guard {
    pub fn new() -> Self {
        let context = QualName::new(None, ns!(html), local_name!("div"));
        let tally = Tally { document: Rc::new(context.clone()), bytes: Cell::new(0), root_attributes: Cell::new(0) };
        let parser = html5ever::parse_fragment(tally, ParseOpts::default(), context, Vec::new(), false);
        Self { parser, tags: Tags::default() }
    }

    /// Reads a piece that has one tag at most, or that closes all that it opens.
    pub fn read(&mut self, html: &str, meter: &Meter) -> Result<()> {
        let too_many = || Error::unsupported(format!("an HTML tag with more than {MOST_ATTRIBUTES} attributes"));
        if !html.bytes().all(|byte| self.tags.read(byte) <= MOST_ATTRIBUTES) {
            return Err(too_many());
        }
        self.parser.process(html.into());
        let builder = &self.parser.tokenizer.sink;
        if builder.sink.root_attributes.get() > MOST_ATTRIBUTES {
            return Err(too_many());
        }
        let open = OpenElements::default();
        builder.trace_handles(&open);
        let limit = meter.limits().nesting();
        if open.count() > limit + OWN_ELEMENTS {
            return Err(Limit::Nesting(limit).into());
        }
        meter.admit(builder.sink.bytes.get())
    }
}

/// The elements that are open, or that the parser will open again.
#[derive(Default)]
struct OpenElements(RefCell<Vec<*const QualName>>);

impl OpenElements {
    fn count(self) -> usize {
        let mut elements = self.0.into_inner();
        elements.sort_unstable();
        elements.dedup();
        elements.len()
    }
}

impl Tracer for OpenElements {
    type Handle = Handle;

    fn trace_handle(&self, element: &Handle) {
        self.0.borrow_mut().push(Rc::as_ptr(element));
    }
}

/// Counts what a tree would take.
struct Tally {
    document: Handle,
    bytes: Cell<usize>,
    /// Each `<html>` tag adds its attributes to the one root.
    root_attributes: Cell<usize>,
}

impl Tally {
    fn add_node(&self, bytes: usize) {
        self.bytes.set(self.bytes.get().saturating_add(BYTES_PER_NODE + bytes));
    }

    fn add_leaf(&self) -> Handle {
        self.add_node(0);
        self.document.clone()
    }
}

impl TreeSink for Tally {
    type Handle = Handle;
    type Output = ();
    type ElemName<'a> = ExpandedName<'a>;

    fn create_element(&self, name: QualName, attributes: Vec<Attribute>, _: ElementFlags) -> Handle {
        self.add_node(attributes.iter().map(|attribute| size_of::<Attribute>() + attribute.value.len()).sum());
        Rc::new(name)
    }

    fn append(&self, _: &Handle, child: NodeOrText<Handle>) {
        if let NodeOrText::AppendText(text) = child {
            self.add_node(text.len());
        }
    }

    fn add_attrs_if_missing(&self, _: &Handle, attributes: Vec<Attribute>) {
        self.root_attributes.set(self.root_attributes.get() + attributes.len());
    }

    fn create_comment(&self, _: StrTendril) -> Handle {
        self.add_leaf()
    }

    fn create_pi(&self, _: StrTendril, _: StrTendril) -> Handle {
        self.add_leaf()
    }

    fn get_document(&self) -> Handle {
        self.document.clone()
    }

    fn get_template_contents(&self, _: &Handle) -> Handle {
        self.add_leaf()
    }

    fn elem_name<'a>(&'a self, element: &'a Handle) -> ExpandedName<'a> {
        element.expanded()
    }

    fn same_node(&self, left: &Handle, right: &Handle) -> bool {
        Rc::ptr_eq(left, right)
    }

    fn finish(self) {}
    fn parse_error(&self, _: Cow<'static, str>) {}
    fn set_quirks_mode(&self, _: QuirksMode) {}
    fn append_based_on_parent_node(&self, _: &Handle, _: &Handle, _: NodeOrText<Handle>) {}
    fn append_before_sibling(&self, _: &Handle, _: NodeOrText<Handle>) {}
    fn append_doctype_to_document(&self, _: StrTendril, _: StrTendril, _: StrTendril) {}
    fn remove_from_parent(&self, _: &Handle) {}
    fn reparent_children(&self, _: &Handle, _: &Handle) {}
}

/// A place in a tag.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Start,
    TagName,
    Between,
    Name,
    AfterName,
    BeforeValue,
    Unquoted,
    Quoted(u8),
}

impl Place {
    fn after(self, byte: u8) -> Option<Self> {
        let is_blank = byte.is_ascii_whitespace();
        Some(match (self, byte) {
            (Self::Quoted(quote), _) if quote == byte => Self::Between,
            (Self::Quoted(_), _) => self,
            (Self::Start, b'/' | b'a'..=b'z' | b'A'..=b'Z') => Self::TagName,
            (Self::Start, _) | (_, b'>') => return None,
            (Self::BeforeValue, b'"' | b'\'') => Self::Quoted(byte),
            (Self::BeforeValue, _) if is_blank => self,
            (Self::Name | Self::AfterName, _) if is_blank => Self::AfterName,
            _ if is_blank => Self::Between,
            (Self::BeforeValue | Self::Unquoted, _) => Self::Unquoted,
            (_, b'/') => Self::Between,
            (Self::TagName, _) => self,
            (Self::Name | Self::AfterName, b'=') => Self::BeforeValue,
            _ => Self::Name,
        })
    }
}

/// Counts attributes, which the parser does not show until their tag ends.
///
/// Any `<` may start a tag, so all are followed. Of those at one place, only the highest count matters.
#[derive(Default)]
struct Tags(Vec<(Place, usize)>);

impl Tags {
    /// The most attributes that an unfinished tag may have after this byte.
    fn read(&mut self, byte: u8) -> usize {
        self.0.retain_mut(|(place, count)| {
            let Some(next) = place.after(byte) else { return false };
            *count += usize::from(next == Place::Name && *place != Place::Name);
            *place = next;
            true
        });
        if byte == b'<' {
            self.0.push((Place::Start, 0));
        }
        if self.0.len() > 1 {
            self.0.sort_unstable_by(|left, right| right.cmp(left));
            self.0.dedup_by_key(|(place, _)| *place);
        }
        self.0.iter().map(|&(_, count)| count).max().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn attributes_are_counted_and_the_words_of_their_values_are_not() {
        let most = |html: &str| {
            let mut tags = Tags::default();
            html.bytes().map(|byte| tags.read(byte)).max()
        };
        assert_eq!(most("a < b c <path d = \"M 1 2 > 3\" e='f g' h=i/j k/l> m n"), Some(5));
        assert_eq!(most("<!-- <a b=\" --><c d e f>"), Some(3));
    }
}
