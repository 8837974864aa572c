Module: intervals
Synopsis: Interval arithmetic through the ordinary operators, with exact bounds.

define class <interval> (<number>)
  constant slot low :: <real>, required-init-keyword: low:;
  constant slot high :: <real>, required-init-keyword: high:;
end class <interval>;

// The least interval that holds all the numbers.
define function spanning (#rest numbers) => (span :: <interval>)
  make(<interval>, low: apply(min, numbers), high: apply(max, numbers))
end function;

define method \+ (a :: <interval>, b :: <interval>) => (sum :: <interval>)
  spanning(a.low + b.low, a.high + b.high)
end method;

define method \/ (a :: <real>, b :: <interval>) => (quotient :: <interval>)
  if (b.low <= 0 & b.high >= 0)
    error("%d to %d includes zero", b.low, b.high)
  end;
  spanning(a / b.low, a / b.high)
end method;

define function resistor (ohms, #key tolerance = 5/100)
  spanning(ohms * (1 - tolerance), ohms * (1 + tolerance))
end function;

// Written for numbers, and now good for intervals too.
define function parallel (a, b)
  1 / (1 / a + 1 / b)
end function;

format-out("nominal: %d ohms\n", parallel(100, 220));

let total = parallel(resistor(100), resistor(220, tolerance: 1/100));
format-out("actual:  %d to %d ohms\n", as(<single-float>, total.low), as(<single-float>, total.high));

block ()
  parallel(total, spanning(-1, 1))
exception (problem :: <error>)
  format-out("refused: %s\n", problem)
end;
