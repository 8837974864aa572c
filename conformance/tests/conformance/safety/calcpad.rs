//! The texts that probe the limits in calcpad.

use super::Probes;

#[rustfmt::skip]
pub const PROBES: Probes = Probes {
    nested: &[
        ["(", "1", ")"],
        ["abs(", "1", ")"],
        ["-(", "1", ")"],
        ["1^", "1", ""],
        ["0 ∨ 1 ∧ 1 < 1 + 1 - 1*(", "1", ")"],
        ["if(1; ", "1", "; 0)"],
        ["$Block{a = ", "1", "}"],
        ["$Sum{", "k", " @ k = 1 : 1}"],
        ["#if 1\n", "1\n", "#end if\n"],
        ["#repeat 1\n", "1\n", "#loop\n"],
    ],
    flat: &[
        ["1", " + 1", "", "100000"],
        ["1m", " - 0m", "", "1 m"],
        ["sum(1", "; 1", ")", "100000"],
        ["$Sum{k", " + k", " @ k = 1 : 1}", "100000"],
        ["$Block{a = 1", "; a = a + 1", "}", "100000"],
        ["switch(", "0; 0; ", "7)", "7"],
        ["#if 0\n", "#else if 0\n", "#else\n7\n#end if", "7"],
    ],
    deep_values: &["a = 1kg\n#repeat 10000\na = a*m\n#loop\na"],
    deep_recursion: &[],
    endless_recursion: &["f(x) = f(x)\nf(1)", "f(x) = x\ng(x) = f(x)\nf(x) = g(x)\nf(1)"],
    too_large: &[],
    growing: &[],
    endless: &[
        "#repeat\n#repeat\n#loop\n#loop",
        "#while 1\n#for k = 1 : 10^8\n#loop\n#loop",
        "$While{1; 1}",
        "$While{1; 1i}",
        "$Sum{$Sum{j*k @ j = 1 : 10^8} @ k = 1 : 10^8}",
        "$Repeat{$Product{1 @ j = 1 : 10^8} @ k = 1 : 10^8}",
        "$Area{$Area{$Area{abs(sin(10^4*x*y*z)) @ x = 0 : 1} @ y = 0 : 1} @ z = 0 : 1}",
        "$Sup{$Inf{$Sup{$Inf{$Sup{$Inf{a + b + c + d + u + v @ a = 1 : 2} @ b = 1 : 2} @ c = 1 : 2} @ d = 1 : 2} \
         @ u = 1 : 2} @ v = 1 : 2}",
    ],
    outside: &[],
    file: ("'Café roof\na = ?°\nb = max(1;\n2) + _\n3\n#if b > 1\na*b\n#end if\n\u{b}6\n", "30 °"),
    words: &[
        "1", "0", "2.5", "2i", "x", "f", "m", "kN", "°", "%", ".u", "?", "+", "-", "*", "/", "^", "!", "\\", "<", "∠",
        "(", ")", "{", "}", ";", ":", "@", "|", "=", "←", "'", "\n", " _\n", "sin(", "line(", "f(x) = ", "$Sum{",
        "$Root{", "$Block{", "@ x = 0 : 2}", "\n#if ", "\n#else\n", "\n#end if\n", "\n#for x = ", "\n#repeat 2\n",
        "\n#break\n", "\n#loop\n", "\n#noc\n",
    ],
    arguments: &["0", "1", "-1", "0.5", "3", "171", "10^308", "10^-320", "1/0", "0/0", "2i", "1 - 1i", "2m", "30°", "5%"],
    separator: "; ",
    special: &[
        "random", "+", "-", "*", "/", "\\", "⦼", "^", "∠", "≡", "≠", "<", ">", "≤", "≥", "∧", "∨", "⊕",
    ],
};
