//! Sets of bytes, which is what every atom of a pattern matches.

use std::fmt;

/// A set of bytes. It displays in a form that both engines read alike.
#[derive(Clone)]
pub(super) struct Class([bool; 256]);

impl Class {
    pub fn of(member: impl Fn(u8) -> bool) -> Self {
        Self(std::array::from_fn(|byte| member(byte as u8)))
    }

    /// The class of `[:name:]`.
    pub fn named(name: &[u8]) -> Option<Self> {
        let member: fn(&u8) -> bool = match name.to_ascii_lowercase().as_slice() {
            b"alnum" => u8::is_ascii_alphanumeric,
            b"alpha" => u8::is_ascii_alphabetic,
            b"ascii" => u8::is_ascii,
            b"blank" => |byte| matches!(byte, b' ' | b'\t'),
            b"cntrl" => u8::is_ascii_control,
            b"digit" | b"d" => u8::is_ascii_digit,
            b"graph" => u8::is_ascii_graphic,
            b"lower" => u8::is_ascii_lowercase,
            b"print" => |byte| matches!(byte, b' '..=b'~'),
            b"punct" => u8::is_ascii_punctuation,
            b"space" | b"s" => |byte| matches!(byte, b' ' | b'\t'..=b'\r'),
            b"upper" => u8::is_ascii_uppercase,
            b"word" | b"w" => |byte| byte.is_ascii_alphanumeric() || *byte == b'_',
            b"xdigit" => u8::is_ascii_hexdigit,
            _ => return None,
        };
        Some(Self::of(|byte| member(&byte)))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::of(|byte| self.has(byte) || other.has(byte))
    }

    pub fn complement_if(&self, negated: bool) -> Self {
        Self::of(|byte| self.has(byte) != negated)
    }

    pub fn in_both_cases(&self) -> Self {
        Self::of(|byte| self.has(byte.to_ascii_lowercase()) || self.has(byte.to_ascii_uppercase()))
    }

    fn has(&self, byte: u8) -> bool {
        self.0[usize::from(byte)]
    }
}

/// What matches nowhere.
pub(super) const NEVER: &str = r"[^\x00-\xFF]";

impl fmt::Display for Class {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let members: Vec<u8> = (0..=u8::MAX).filter(|&byte| self.has(byte)).collect();
        match members[..] {
            [] => f.write_str(NEVER),
            [only] if only.is_ascii() => write!(f, r"\x{only:02X}"),
            _ => {
                f.write_str("[")?;
                for run in members.chunk_by(|low, high| high - low == 1) {
                    write!(f, r"\x{:02X}-\x{:02X}", run[0], run[run.len() - 1])?;
                }
                f.write_str("]")
            }
        }
    }
}
