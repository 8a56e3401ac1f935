//! Writes programs in the dynamic dialects. They loop, and their variables change type on the way.
//!
//! A grammar is a list of rules, each a letter and its alternatives. In those, `§` and a letter
//! stand for that rule. The first two alternatives of a rule must lead to an end.

type Grammar = &'static [(char, &'static [&'static str])];

#[rustfmt::skip]
const UL4: Grammar = &[
    ('P', &["<?code a = 1?><?code b = 2?><?code c = 3?><?code s = ''?><?code l = [1, 2, 3]?><?code d = {'k': 1, 2: 3}?>\
        <?def f(a, b=2)?><?code c = 1?><?code i = a?><?if §C?><?return §n?><?end if?><?return §n?><?end def?>\
        <?def t(a, i)?>(<?print §N?>)<?end def?><?for i in range(60)?>§S§S§S§S<?end for?><?print [a, b, c, s, l, d]?>"]),
    ('S', &["<?print §N?>,", "<?code §V = §N % 1000003?>", "<?code §V = §N if §C else 7?>", "<?code §V += §K?>",
        "<?if §C?>§S<?else?>§S<?end if?>", "<?if i > 40?>§S<?end if?>", "<?for j in l[:4]?>§S<?printx j?><?end for?>",
        "<?for j in range(3)?>§S<?if §C?><?break?><?end if?><?end for?>", "<?code s += §T?>", "<?code s = s[-300:] + §T + §T?>",
        "<?code l.append(§N)?>", "<?code l[i % 3] = §N?>", "<?code d[i % 5] = §N?>", "<?code d.k = §N?>", "<?render t(§N, i)?>",
        "<?for (k, v) in list(d.items())?><?print v?><?end for?>", "<?print sum(x * §K for x in l[:5])?>", "<?printx §T?>",
        "<?print sorted(l[:6], key=f)?>", "<?if i == 55?><?print §N // (i - 55)?><?end if?>", "<?code §V = f(§N, §N)?>"]),
    ('N', &["§n", "§n", "(§N + §N)", "(§N - §N)", "(§n * §n)", "(§N // §K)", "(§N % §K)", "(§N / §K)", "(§N // (i + 1))",
        "(§N % (i - 70))", "(i << (i % 70))", "(int(§N) >> 3)", "(int(§N) & i)", "(i ^ 21)", "len(s)", "len(l)", "f(§N)",
        "l[i % 3]", "l[-1]", "d.k", "d[2]", "d.get(i % 7, 0)", "(§N if §C else §N)", "(§N or §N)", "-§n", "(§C)"]),
    ('n', &["§V", "i", "§K", "(§V + i)", "(§V % 97)"]),
    ('K', &["3", "8", "1", "-7", "1000", "0.5", "-2.25", "4611686018427387904", "9007199254740993"]),
    ('V', &["a", "b", "c"]),
    ('C', &["§n < §n", "i % 3 == 0", "§n >= §n", "§n == §n", "§n != §n", "i > 30", "not (§n)", "s == 'ab'", "s[:2] != '<b'"]),
    ('T', &["'ab'", "'<b>&'", "str(i)", "'a text that is too long to be inline'", "s[:40]"]),
];

/// A space is a token that gives its operand, so it comes before a number and never after one.
#[rustfmt::skip]
const PYTH: Grammar = &[
    ('P', &["=Y[1 2 3)J1K2L§nV60§S§S§S§S)JKYk"]),
    ('S', &["p§N", "=§V%§N 1000003", "=§V?§C§N 7", "=+§V§K", "I§C§S)", "I>N40§S)", "Fdr0 3=+Jd)", "=+k§T", "=k+>300k§T", " aY§N",
        " XY%N3§N", "psm+d§N 5", "pu+G%*H§N 97U4 0", "plf<T§N<Y9", "po%_N7U5", "p.x/§N-N55 0", "IqN58/1 0)", "=§Vy§N"]),
    ('N', &["§V", "N", "+§N§N", "-§N§N", "*§K%§N 9973", "/§N§K", "%§N§K", "c§N§K", "/§NhN", "%§N-N70", " .<N%N70", " .&N21",
        "lk", "lY", "y§N", "@YN", "eY", "?§C§N§N", "|§N§N", "_§N", "h§N", "t§N", "§K"]),
    ('n', &["b", "+b1", "*b§K", "%b§K", "?<b20+bJ-b§K"]),
    ('K', &[" 3", " 8", " 1", "_7", " 1000", " 1.5", " 4611686018427387904", " 9007199254740993"]),
    ('V', &["J", "K"]),
    ('C', &["<§N§N", "!%N3", "q§N§N", "n§N§N", "gN30", "qk\"ab\""]),
    ('T', &["\"ab\"", "`N", "\"a text that is too long to be inline\"", "<k40"]),
];

#[rustfmt::skip]
const WMLS: Grammar = &[
    ('P', &["function f(a, i) { var b = 2, c = 3, s = \"\"; if (§C) return §n; return §n; }\n\
        extern function main() { var a = 1, b = 2, c = 3, s = \"\";\n\
        for (var i = 0; i < 60; i++) { §S §S §S §S }\nreturn \"\" + a + b + c + s; }"]),
    ('S', &["Console.print(§N);", "§V = §N;", "§V += §K;", "§V++;", "if (§C) { §S } else { §S }", "if (i > 40) { §S }",
        "if (!isvalid §V) { a = i; b = 2; c = 0.5; }", "s += §N;", "§V = f(§N, i);", "while (a > 0 && a < 9) { a += 4; }"]),
    ('N', &["§n", "§n", "(§N + §N)", "(§N - §N)", "(§N * §N)", "(§N / §N)", "(§N div §N)", "(§N % §N)", "(§N << §n)",
        "(§N >> §n)", "(§N >>> §n)", "(§N & §N)", "(§N ^ §N)", "(§C ? §N : §N)", "f(§N, i)", "(§C)", "String.length(s)"]),
    ('n', &["§V", "i", "§K", "(§V + i)"]),
    ('K', &["3", "8", "(-1)", "0", "1000", "0.5", "3.0e38", "1.5e-38", "2147483647", "65536", "\"12\""]),
    ('V', &["a", "b", "c"]),
    ('C', &["§n < §n", "i % 3 == 0", "§n >= §n", "§n == §n", "§n != §n", "i > 30", "!§n", "s == \"\""]),
];

const DEPTH: usize = 5;

/// SplitMix64.
pub struct Random(u64);

impl Random {
    pub fn new(seed: u64) -> Random {
        Random(seed)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % bound
    }

    fn expand(&mut self, grammar: Grammar, rule: char, depth: usize) -> String {
        let alternatives = grammar.iter().find(|known| known.0 == rule).expect("a rule").1;
        let choices = if depth < DEPTH { alternatives.len() } else { 2 };
        let mut letters = alternatives[self.below(choices)].chars();
        let mut text = String::new();
        while let Some(letter) = letters.next() {
            match letter {
                '§' => text += &self.expand(grammar, letters.next().expect("a letter"), depth + 1),
                _ => text.push(letter),
            }
        }
        text
    }

    pub fn ul4(&mut self) -> String {
        self.expand(UL4, 'P', 0)
    }

    pub fn pyth(&mut self) -> String {
        self.expand(PYTH, 'P', 0)
    }

    pub fn wmls(&mut self) -> String {
        self.expand(WMLS, 'P', 0)
    }
}
