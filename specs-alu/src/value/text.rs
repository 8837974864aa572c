//! Byte strings that are cheap to make and to copy.

use std::ops::Deref;
use std::sync::Arc;

/// Room for any number, and for most words.
const INLINE: usize = 30;

#[derive(Clone)]
pub(crate) enum Text {
    Short { length: u8, bytes: [u8; INLINE] },
    Long(Arc<Vec<u8>>),
}

impl Text {
    pub const EMPTY: Self = Self::Short { length: 0, bytes: [0; INLINE] };

    /// Appends in place where nothing shares the bytes, so that a text grows in linear time.
    #[inline]
    pub fn push(&mut self, more: &[u8]) {
        match self {
            Self::Short { length, bytes } => {
                let start = usize::from(*length);
                match bytes.get_mut(start..start + more.len()) {
                    Some(room) => {
                        room.copy_from_slice(more);
                        *length += more.len() as u8;
                    }
                    None => *self = Self::Long(Arc::new([&bytes[..start], more].concat())),
                }
            }
            Self::Long(bytes) => Arc::make_mut(bytes).extend_from_slice(more),
        }
    }

    /// Replaces the bytes, in the same buffer if possible.
    #[inline]
    pub fn assign(&mut self, new: &[u8]) {
        match self {
            Self::Short { length, .. } => *length = 0,
            Self::Long(shared) => match Arc::get_mut(shared) {
                Some(bytes) => bytes.clear(),
                None => *self = Self::EMPTY,
            },
        }
        self.push(new);
    }
}

impl Deref for Text {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Short { length, bytes } => &bytes[..usize::from(*length)],
            Self::Long(bytes) => bytes,
        }
    }
}

impl From<&[u8]> for Text {
    #[inline]
    fn from(bytes: &[u8]) -> Self {
        let mut text = Self::EMPTY;
        text.push(bytes);
        text
    }
}

impl From<Vec<u8>> for Text {
    fn from(bytes: Vec<u8>) -> Self {
        if bytes.len() <= INLINE { bytes.as_slice().into() } else { Self::Long(Arc::new(bytes)) }
    }
}
