//! Glish, the array scripting language of radio astronomy.
