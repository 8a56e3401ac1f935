//! Reads what begins with a parenthesis: groups, lookarounds, conditions, flags and comments.

use polylect_core::internal::call_stack;
use polylect_core::{Result, stack};

use super::parse::{Flags, Parser};
use super::set::Alphabet;
use super::tree::Node;
use crate::text;

/// The tree is dropped by recursion, so it must not be deep.
const MAX_DEPTH: usize = 200;

impl<'a> Parser<'a> {
    /// The parenthesis, at byte `at`, is already taken.
    pub fn group(&mut self, at: usize) -> Result<Option<Node>> {
        if !self.take("?") {
            return self.capture(at).map(Some);
        }
        Ok(Some(if self.take(":") {
            self.body(at)?
        } else if self.take(">") {
            Node::Atomic(Box::new(self.body(at)?))
        } else if let Some(is_negative) = self.take_look("=", "!") {
            Node::Look { body: Box::new(self.body(at)?), is_negative }
        } else if let Some(is_negative) = self.take_look("<=", "<!") {
            Node::Look { body: Box::new(self.lookbehind(at)?), is_negative }
        } else if self.take("P<") {
            self.named_capture(at)?
        } else if self.take("P=") {
            let name = self.name(')', at)?;
            self.reference(self.named_group(name, at)?, at)?
        } else if self.take("(") {
            self.condition(at)?
        } else if self.take("#") {
            let is_closed = self.skip_past(')');
            return if is_closed { Ok(None) } else { self.fail(at, "a comment is not closed") };
        } else if self.rest.starts_with('<') {
            return self.fail(at, "`(?<` is no kind of group; a named one is `(?P<name>...)`");
        } else {
            return self.flags(at);
        }))
    }

    fn take_look(&mut self, positive: &str, negative: &str) -> Option<bool> {
        if self.take(positive) { Some(false) } else { self.take(negative).then_some(true) }
    }

    fn body(&mut self, at: usize) -> Result<Node> {
        self.inside(at, Parser::alternatives)
    }

    /// Reads up to the closing parenthesis, where flags that were set inside end.
    fn inside(&mut self, at: usize, read: impl FnOnce(&mut Self) -> Result<Node>) -> Result<Node> {
        if self.depth == MAX_DEPTH {
            return self.fail(at, format!("groups nest more than {MAX_DEPTH} deep"));
        }
        call_stack::check()?;
        let outer_flags = self.flags;
        self.depth += 1;
        let node = stack::grow(|| read(self))?;
        self.depth -= 1;
        self.flags = outer_flags;
        if self.take(")") { Ok(node) } else { self.fail(at, "a `(` is not closed") }
    }

    fn capture(&mut self, at: usize) -> Result<Node> {
        let group = self.groups.len();
        self.groups.push(None);
        let body = self.body(at)?;
        self.groups[group] = Some(body.width(&self.groups));
        Ok(Node::Group(group, Box::new(body)))
    }

    fn named_capture(&mut self, at: usize) -> Result<Node> {
        let name = self.name('>', at)?;
        let is_identifier = !name.starts_with(char::is_numeric)
            && text::all_chars(name, |c| c == '_' || c.is_alphanumeric());
        if !is_identifier {
            return self.fail(at, format!("{} cannot name a group", text::repr(name)));
        }
        if self.names.insert(name.to_owned(), self.groups.len()).is_some() {
            return self.fail(at, format!("two groups are named {}", text::repr(name)));
        }
        self.capture(at)
    }

    fn name(&mut self, end: char, at: usize) -> Result<&'a str> {
        let Some((name, rest)) = self.rest.split_once(end) else {
            return self.fail(at, format!("a group's name lacks its `{end}`"));
        };
        self.rest = rest;
        Ok(name)
    }

    fn named_group(&self, name: &str, at: usize) -> Result<usize> {
        match self.names.get(name) {
            Some(&group) => Ok(group),
            None => self.fail(at, format!("no earlier group is named {}", text::repr(name))),
        }
    }

    pub fn reference(&self, group: usize, at: usize) -> Result<Node> {
        self.check_closed(group, at)?;
        Ok(Node::Reference(group, self.flags.folding()))
    }

    fn check_closed(&self, group: usize, at: usize) -> Result<()> {
        match self.groups.get(group) {
            None => self.fail(at, format!("there is no group {group} before this")),
            Some(None) => self.fail(at, format!("group {group} refers to itself")),
            Some(Some(_)) if self.lookbehind_start.is_some_and(|first| group >= first) => {
                self.fail(at, "a lookbehind cannot refer to its own groups")
            }
            Some(Some(_)) => Ok(()),
        }
    }

    fn lookbehind(&mut self, at: usize) -> Result<Node> {
        let outer_start = self.lookbehind_start;
        self.lookbehind_start.get_or_insert(self.groups.len());
        let body = self.body(at)?;
        self.lookbehind_start = outer_start;
        let from_behind = |part: Node| match part.width(&self.groups) {
            width if width.min == width.max => {
                Ok(Node::Sequence(vec![Node::Back(width.min), part]))
            }
            _ => self.fail(at, "a lookbehind must have a fixed length"),
        };
        match body {
            Node::Alternatives(parts) => {
                parts.into_iter().map(from_behind).collect::<Result<_>>().map(Node::Alternatives)
            }
            body => from_behind(body),
        }
    }

    /// `(?(group)then|otherwise)`.
    fn condition(&mut self, at: usize) -> Result<Node> {
        let name = self.name(')', at)?;
        let group = match name.parse() {
            Ok(group @ 1..) => group,
            _ => self.named_group(name, at)?,
        };
        if self.lookbehind_start.is_some() {
            self.check_closed(group, at)?;
        }
        self.last_tested = self.last_tested.max((group, at));
        self.inside(at, |parser| {
            let then = parser.sequence()?;
            let otherwise =
                if parser.take("|") { parser.sequence()? } else { Node::Sequence(Vec::new()) };
            if parser.rest.starts_with('|') {
                return parser.fail(at, "a condition has more than two branches");
            }
            Ok(Node::IfGroup { group, then: Box::new(then), otherwise: Box::new(otherwise) })
        })
    }

    /// `(?i-s:...)`, or `(?i)`, which holds to the end of the enclosing group.
    fn flags(&mut self, at: usize) -> Result<Option<Node>> {
        let length = self.rest.find(|c| !"aimsux-".contains(c)).unwrap_or(self.rest.len());
        let letters;
        (letters, self.rest) = self.rest.split_at(length);
        match (changed_flags(self.flags, letters), self.next()) {
            (Some(flags), Some(')')) => {
                self.flags = flags;
                Ok(None)
            }
            (Some(flags), Some(':')) => {
                let scoped = |parser: &mut Self| {
                    parser.flags = flags;
                    parser.alternatives()
                };
                self.inside(at, scoped).map(Some)
            }
            (_, None) => self.fail(at, "a `(?` is not closed"),
            (_, Some(end)) => self.fail(at, format!("`(?{letters:.20}{end}` is no kind of group")),
        }
    }
}

/// `None` if `letters` are none, or contradict each other.
fn changed_flags(mut flags: Flags, letters: &str) -> Option<Flags> {
    let (on, off) = letters.split_once('-').unwrap_or((letters, ""));
    let is_mistaken = letters.is_empty()
        || letters.ends_with('-')
        || off.contains(['a', 'u', '-'])
        || (on.contains('a') && on.contains('u'))
        || "imsx".chars().any(|letter| on.contains(letter) && off.contains(letter));
    if is_mistaken {
        return None;
    }
    for (letters, is_on) in [(on, true), (off, false)] {
        for letter in letters.chars() {
            match letter {
                'a' => flags.alphabet = Alphabet::Ascii,
                'u' => flags.alphabet = Alphabet::Unicode,
                'i' => flags.ignore_case = is_on,
                'm' => flags.multiline = is_on,
                's' => flags.dot_matches_newline = is_on,
                _ => flags.verbose = is_on,
            }
        }
    }
    Some(flags)
}
