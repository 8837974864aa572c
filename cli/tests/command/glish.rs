//! `dialects glish`.
