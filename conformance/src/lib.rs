//! Checks the dialects against their manuals and recorded cases.
