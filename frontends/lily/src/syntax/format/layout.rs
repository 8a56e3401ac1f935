//! Chooses line breaks and indentation for a stream of text, in linear time and without recursion.
//!
//! As in Oppen's pretty printer, text is nested in groups, and a group that does not fit in its
//! line takes all of its own breaks. A break indents from the line on which its group opened.

const WIDTH: usize = 100;
const INDENT: usize = 4;

#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Text(&'a str),
    /// Text that counts for nothing in the choice of breaks.
    Comment(&'a str),
    Space,
    /// The space before a comment, which does not count either.
    CommentSpace,
    /// Opens a group. What comes before the item at `measured_until` must fit, or the group breaks.
    Open {
        measured_until: usize,
    },
    Close,
    /// A place where the line ends, `level` steps deeper than the group, if `when` says so.
    Break {
        when: When,
        level: usize,
    },
    /// Ends the line for a comment's sake, unless a break has. With no level, it keeps the indent.
    EndLine {
        level: Option<usize>,
    },
    /// Adds an empty line to the line break at this place.
    Blank,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum When {
    Always,
    /// If the group does not fit.
    Broken,
    /// If the text up to the next break does not fit.
    Full,
    /// As `Broken`, but not after a lone `)` that is level with the group's first line.
    Chained,
}

/// Running totals of the items before some item.
#[derive(Clone, Copy, Default)]
struct Totals {
    width: usize,
    forced_breaks: usize,
}

#[derive(Default)]
pub(super) struct Layout<'a> {
    items: Vec<Item<'a>>,
    /// One for each item.
    before: Vec<Totals>,
    totals: Totals,
}

impl<'a> Layout<'a> {
    pub fn push(&mut self, item: Item<'a>) {
        self.before.push(self.totals);
        match item {
            Item::Text(text) => self.totals.width += width(text.lines().next().unwrap_or("")),
            Item::Space => self.totals.width += 1,
            Item::Break { when: When::Always, .. } | Item::EndLine { .. } => {
                self.totals.forced_breaks += 1;
            }
            _ => {}
        }
        self.items.push(item);
    }

    /// The index of the next item.
    pub fn position(&self) -> usize {
        self.items.len()
    }

    pub fn has_forced_break_since(&self, position: usize) -> bool {
        self.before.get(position).is_some_and(|then| then.forced_breaks < self.totals.forced_breaks)
    }

    /// Closes the group that opened at `start`. Its items from `measured_until` on may break
    /// without breaking it.
    pub fn close(&mut self, start: usize, measured_until: usize) {
        self.items[start] = Item::Open { measured_until };
        self.push(Item::Close);
    }

    pub fn render(mut self, line_end: &str) -> String {
        self.before.push(self.totals);
        let next_breaks = self.next_breaks();
        let width_between =
            |from: usize, to: usize| self.before[next_breaks[to]].width - self.before[from].width;
        let mut page = Page { line_end, ..Page::default() };
        let mut groups: Vec<Group> = Vec::new();
        for (index, &item) in self.items.iter().enumerate() {
            let group = groups.last().copied().unwrap_or_default();
            match item {
                Item::Text(text) | Item::Comment(text) => page.write(text),
                Item::Space | Item::CommentSpace => page.wants_space = true,
                Item::Open { measured_until: end } => {
                    let is_forced =
                        self.before[index].forced_breaks < self.before[end].forced_breaks;
                    let is_broken = is_forced || !page.has_room_for(width_between(index, end));
                    groups.push(Group { indent: page.indent, is_broken });
                }
                Item::Close => drop(groups.pop()),
                Item::Break { when, level } => {
                    let is_taken = match when {
                        When::Always => true,
                        When::Broken => group.is_broken,
                        When::Full => !page.has_room_for(width_between(index, index + 1)),
                        When::Chained => {
                            group.is_broken && !(page.indent == group.indent && page.only_closes())
                        }
                    };
                    if is_taken {
                        page.end_line(group.indent + level * INDENT);
                    }
                }
                Item::EndLine { .. } if page.is_line_ended => {}
                Item::EndLine { level } => {
                    page.end_line(level.map_or(page.indent, |level| group.indent + level * INDENT));
                }
                Item::Blank => page.wants_blank = page.is_line_ended,
            }
        }
        if page.is_line_ended && !page.text.is_empty() {
            page.text.push_str(line_end);
        }
        page.text
    }

    /// For each index, that of the first break from there on.
    fn next_breaks(&self) -> Vec<usize> {
        let mut next_breaks = vec![self.items.len(); self.items.len() + 1];
        for (index, item) in self.items.iter().enumerate().rev() {
            let is_break = matches!(item, Item::Break { .. } | Item::EndLine { .. });
            next_breaks[index] = if is_break { index } else { next_breaks[index + 1] };
        }
        next_breaks
    }
}

#[derive(Clone, Copy, Default)]
struct Group {
    /// That of the line on which it opened.
    indent: usize,
    is_broken: bool,
}

/// The output. Space is written only when text follows, so no line ends in any.
#[derive(Default)]
struct Page<'a> {
    text: String,
    line_end: &'a str,
    /// Where the current line's text starts, after its indentation.
    line_start: usize,
    indent: usize,
    column: usize,
    is_line_ended: bool,
    wants_space: bool,
    wants_blank: bool,
}

impl Page<'_> {
    fn end_line(&mut self, indent: usize) {
        self.is_line_ended = true;
        self.indent = indent;
        self.column = indent;
    }

    fn has_room_for(&self, width: usize) -> bool {
        self.column + usize::from(self.wants_space && !self.is_line_ended) + width <= WIDTH
    }

    /// Whether the current line has nothing but closing brackets.
    fn only_closes(&self) -> bool {
        self.text[self.line_start..].bytes().all(|byte| b")]>".contains(&byte))
    }

    fn write(&mut self, text: &str) {
        if self.text.is_empty() {
            // Nothing comes before the first line.
        } else if self.is_line_ended {
            self.text.push_str(&self.line_end.repeat(1 + usize::from(self.wants_blank)));
            self.text.push_str(&" ".repeat(self.indent));
            self.line_start = self.text.len();
        } else if self.wants_space {
            self.text.push(' ');
            self.column += 1;
        }
        self.is_line_ended = false;
        self.wants_space = false;
        self.wants_blank = false;
        self.text.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last_line)) => width(last_line),
            None => self.column + width(text),
        };
    }
}

fn width(text: &str) -> usize {
    text.chars().count()
}
