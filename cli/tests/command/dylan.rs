//! `dialects dylan`.
