//! `dialects drel`.
