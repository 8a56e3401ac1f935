//! Cuts source text into tokens, in one pass over its bytes.
//!
//! The lexer never fails. A mistake becomes an `Invalid` token, so that an error earlier in the
//! file is still the one reported first.

use polylect_core::Span;

use super::names::{Name, Names};
use super::token::{Keyword, Kind, Token};
use super::tree::BinaryOp;

const OPEN_TAG: &str = "<?lily";
const BYTE_ORDER_MARK: char = '\u{feff}';

pub(super) struct Lexed {
    /// The last one is always `End`.
    pub tokens: Vec<Token>,
    /// The magnitudes of Integers, and the bits of Doubles.
    pub numbers: Vec<u64>,
    pub mistakes: Vec<String>,
}

/// Why some text is no token, and the bytes to mark.
pub(super) struct Mistake(pub String, pub Span);

pub(super) type Scanned = Result<(Kind, u32), Mistake>;

pub(super) struct Lexer<'a> {
    pub text: &'a str,
    /// Where the current token began.
    pub start: usize,
    pub at: usize,
    pub names: &'a mut Names,
    pub out: Lexed,
    is_page: bool,
    recent: RecentWords<'a>,
}

/// Most words were seen a moment ago, and then need neither hashing nor the list of keywords.
struct RecentWords<'a>([(&'a str, Kind, Name); 64]);

impl<'a> RecentWords<'a> {
    fn look_up(&mut self, word: &'a str, names: &mut Names) -> (Kind, Name) {
        let mix = word.bytes().take(8).fold(word.len(), |mix, byte| mix * 5 + usize::from(byte));
        let slot = &mut self.0[mix % 64];
        if slot.0.len() != word.len() || !slot.0.bytes().eq(word.bytes()) {
            *slot = (word, Keyword::of(word).map_or(Kind::Word, Kind::Key), names.intern(word));
        }
        (slot.1, slot.2)
    }
}

/// Whether `text` is a page: text with code between `<?lily` and `?>`.
pub(crate) fn is_page(text: &str) -> bool {
    text.trim_start_matches(BYTE_ORDER_MARK).starts_with(OPEN_TAG)
}

pub(super) fn lex(text: &str, names: &mut Names) -> Lexed {
    let is_page = is_page(text);
    let mark = text.len() - text.trim_start_matches(BYTE_ORDER_MARK).len();
    let at = mark + if is_page { OPEN_TAG.len() } else { 0 };
    let tokens = Vec::with_capacity(text.len() / 3 + 1);
    let out = Lexed { tokens, numbers: Vec::new(), mistakes: Vec::new() };
    let recent = RecentWords([("", Kind::Word, Name::EMPTY); 64]);
    let mut lexer = Lexer { text, start: at, at, names, out, is_page, recent };
    while lexer.skip_blanks() {
        lexer.push_token();
    }
    // The end is on the last line, not after its line break.
    let body = text.strip_suffix('\n').unwrap_or(text);
    let end = body.strip_suffix('\r').unwrap_or(body).len();
    lexer.out.tokens.push(Token { kind: Kind::End, data: 0, span: Span::new(end, end) });
    lexer.out
}

fn is_word_byte(byte: u8) -> bool {
    const TABLE: [bool; 256] = {
        let (mut table, mut byte) = ([true; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
            byte += 1;
        }
        table
    };
    TABLE[usize::from(byte)]
}

impl Lexer<'_> {
    /// The byte `ahead` of the cursor, or 0 past the end.
    pub fn peek(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    pub fn rest(&self) -> &str {
        self.text.get(self.at..).unwrap_or_default()
    }

    pub fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let rest = self.text.as_bytes().get(self.at..).unwrap_or_default();
        self.at += rest.iter().position(|&byte| !wanted(byte)).unwrap_or(rest.len());
    }

    /// Steps over one line break of any convention, if there is one.
    pub fn skip_line_break(&mut self) -> bool {
        let before = self.at;
        self.at += usize::from(self.peek(0) == b'\r');
        self.at += usize::from(self.peek(0) == b'\n');
        self.at != before
    }

    /// A mistake that covers the current token so far.
    pub fn mistake<T>(&self, message: impl Into<String>) -> Result<T, Mistake> {
        Err(Mistake(message.into(), Span::new(self.start, self.at)))
    }

    fn skip_line(&mut self) {
        self.skip_while(|byte| byte != b'\n' && byte != b'\r');
    }

    /// Skips space and comments, and tells whether anything is left.
    fn skip_blanks(&mut self) -> bool {
        loop {
            while matches!(self.peek(0), b' ' | b'\t' | b'\n' | b'\r') {
                self.at += 1;
            }
            if self.peek(0) != b'#' || self.rest().starts_with("###") {
                return self.at < self.text.len();
            }
            if self.peek(1) != b'[' {
                self.skip_line();
            } else if let Some(length) = self.rest().find("]#") {
                self.at += length + 2;
            } else {
                return true;
            }
        }
    }

    fn push_token(&mut self) {
        self.start = self.at;
        let token = match self.scan() {
            Ok((kind, data)) => Token { kind, data, span: Span::new(self.start, self.at) },
            Err(Mistake(message, span)) => {
                self.out.mistakes.push(message);
                self.skip_line();
                Token { kind: Kind::Invalid, data: self.out.mistakes.len() as u32 - 1, span }
            }
        };
        self.out.tokens.push(token);
    }

    fn scan(&mut self) -> Scanned {
        match (self.peek(0), self.peek(1)) {
            (b'0'..=b'9', _) | (b'.', b'0'..=b'9') => self.number(),
            (b'"', _) | (b'B', b'"') => self.string(),
            (first, _) if is_word_byte(first) => Ok(self.word(0, Kind::Word)),
            (b':', next) if is_word_byte(next) => Ok(self.word(1, Kind::Label)),
            (b'@', next) if is_word_byte(next) && !next.is_ascii_digit() => {
                Ok(self.word(1, Kind::Property))
            }
            (b'\'', _) => self.character(),
            (b'#', b'[') => {
                self.at = self.text.len();
                let opening = Span::new(self.start, self.start + 2);
                Err(Mistake("this comment is never closed with `]#`".into(), opening))
            }
            (b'#', _) => self.docblock(),
            (b'?', b'>') if self.is_page => Ok(self.page_text()),
            _ => self.punctuation(),
        }
    }

    fn word(&mut self, prefix: usize, kind: Kind) -> (Kind, u32) {
        self.at += prefix;
        self.skip_while(is_word_byte);
        let word = &self.text[self.start + prefix..self.at];
        let (plain, name) = self.recent.look_up(word, self.names);
        (if kind == Kind::Word { plain } else { kind }, name.0)
    }

    fn docblock(&mut self) -> Scanned {
        let before = &self.text[..self.at];
        let indented = before.trim_end_matches([' ', '\t']);
        let indent = before.len() - indented.len();
        if !(indented.is_empty() || indented.ends_with(['\n', '\r', BYTE_ORDER_MARK])) {
            self.at += 3;
            return self.mistake("a docblock (`###`) must start its line; a comment is one `#`");
        }
        loop {
            self.skip_line();
            let end = self.at;
            self.skip_line_break();
            let line = self.at;
            self.skip_while(|byte| byte == b' ' || byte == b'\t');
            let problem = match self.rest().as_bytes() {
                [b'#', b'#', b'#', ..] if self.at - line == indent => continue,
                [b'#', b'#', b'#', ..] => "the lines of a docblock must be indented alike",
                [b'#', ..] => "every line of a docblock must start with `###`",
                _ => {
                    self.at = end;
                    return Ok((Kind::Docblock, 0));
                }
            };
            return Err(Mistake(problem.into(), Span::new(self.at, self.at + 1)));
        }
    }

    /// The text after `?>`, but for a line break right after the tag.
    fn page_text(&mut self) -> (Kind, u32) {
        self.at += 2;
        self.skip_line_break();
        let rest = &self.text[self.at..];
        let content = rest.split_once(OPEN_TAG).map_or(rest, |(content, _)| content);
        self.at = self.text.len().min(self.at + content.len() + OPEN_TAG.len());
        (Kind::Text, self.names.intern(content).0)
    }

    fn punctuation(&mut self) -> Scanned {
        use BinaryOp::*;
        let (kind, length) = match [self.peek(0), self.peek(1), self.peek(2)] {
            [b'(', b'|', _] => (Kind::LambdaOpen, 1),
            [b'(', ..] => (Kind::ParenOpen, 1),
            [b')', ..] => (Kind::ParenClose, 1),
            [b'{', ..] => (Kind::BraceOpen, 1),
            [b'}', ..] => (Kind::BraceClose, 1),
            [b'[', ..] => (Kind::BracketOpen, 1),
            [b']', b'>', _] => (Kind::TupleClose, 2),
            [b']', ..] => (Kind::BracketClose, 1),
            [b',', ..] => (Kind::Comma, 1),
            [b':', ..] => (Kind::Colon, 1),
            [b'?', ..] => (Kind::Question, 1),
            [b'~', ..] => (Kind::Tilde, 1),
            [b'.', b'.', b'.'] => (Kind::Ellipsis, 3),
            [b'.', b'.', _] => return self.stray(2, "a range has three dots: `1...10`"),
            [b'.', ..] => (Kind::Dot, 1),
            [b'@', b'(', _] => (Kind::CastOpen, 2),
            [b'$', b'1', _] => (Kind::Scoop, 2),
            [b'=', b'=', _] => (Kind::Operator(Equal), 2),
            [b'=', b'>', _] => (Kind::Arrow, 2),
            [b'=', ..] => (Kind::Assign, 1),
            [b'!', b'=', _] => (Kind::Operator(NotEqual), 2),
            [b'!', ..] => (Kind::Not, 1),
            [b'&', b'&', _] => (Kind::Operator(And), 2),
            [b'|', b'|', _] => (Kind::Operator(Or), 2),
            [b'|', b'>', _] => (Kind::Operator(Pipe), 2),
            [b'+', b'+', b'='] => return self.stray(3, "there is no `++=`; write `a = a ++ b`"),
            [b'+', b'+', _] => (Kind::Operator(Concat), 2),
            [b'+', b'0'..=b'9', _] => (Kind::Sign(Add), 1),
            [b'-', b'0'..=b'9', _] => (Kind::Sign(Subtract), 1),
            [b'<', b'<', _] => self.arithmetic(ShiftLeft, 2),
            [b'>', b'>', _] => self.arithmetic(ShiftRight, 2),
            [b'<', b'[', _] => (Kind::TupleOpen, 2),
            [b'<', b'=', _] => (Kind::Operator(LessEqual), 2),
            [b'>', b'=', _] => (Kind::Operator(GreaterEqual), 2),
            [b'<', ..] => (Kind::Operator(Less), 1),
            [b'>', ..] => (Kind::Operator(Greater), 1),
            [b'+', ..] => self.arithmetic(Add, 1),
            [b'-', ..] => self.arithmetic(Subtract, 1),
            [b'*', ..] => self.arithmetic(Multiply, 1),
            [b'/', b'/', _] => return self.stray(2, "a comment starts with `#`, not `//`"),
            [b'/', ..] => self.arithmetic(Divide, 1),
            [b'%', ..] => self.arithmetic(Remainder, 1),
            [b'&', ..] => self.arithmetic(BitAnd, 1),
            [b'|', ..] => self.arithmetic(BitOr, 1),
            [b'^', ..] => self.arithmetic(BitXor, 1),
            [b';', ..] => return self.stray(1, "Lily has no semicolons; remove this one"),
            [other, ..] => {
                let shown = char::from(other).escape_debug();
                return self.stray(1, &format!("`{shown}` has no meaning here"));
            }
        };
        self.at += length;
        Ok((kind, 0))
    }

    /// An operator of `length` bytes, which a following `=` makes an assignment.
    fn arithmetic(&self, op: BinaryOp, length: usize) -> (Kind, usize) {
        match self.peek(length) {
            b'=' => (Kind::Update(op), length + 1),
            _ => (Kind::Operator(op), length),
        }
    }

    fn stray(&mut self, length: usize, message: &str) -> Scanned {
        self.at += length;
        self.mistake(message)
    }
}
