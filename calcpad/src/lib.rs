//! Calcpad engineering worksheets and compiled formulas, with units.
