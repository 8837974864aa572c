//! `dialects calcpad`.
