//! The specs text-stream tool and its ALU, with exact 80-bit arithmetic.
