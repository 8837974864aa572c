//! `dialects specs`.
