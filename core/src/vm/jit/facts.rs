//! What is known about a register at some point, whichever path has led there.

use std::ops::{BitAnd, BitOr, Sub};

use crate::Value;
use crate::value::Tag;

/// A set of tags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Tags(pub u32);

impl Tags {
    pub const EMPTY: Tags = Tags(0);
    pub const IMMEDIATE: Tags = Tags::between(Tag::Unset, Tag::ShortStr);
    pub const COUNTED: Tags = Tags::between(Tag::Str, Tag::Object);
    pub const ANY: Tags = Tags(Tags::IMMEDIATE.0 | Tags::COUNTED.0);
    pub const CONTAINERS: Tags = Tags::between(Tag::List, Tag::Object);
    pub const SEQUENCES: Tags = Tags::between(Tag::List, Tag::Tuple);
    pub const STRINGS: Tags = Tags(Tags::of(Tag::ShortStr).0 | Tags::of(Tag::Str).0);
    /// Those that are true exactly if their payload is not zero.
    pub const TRUE_BY_PAYLOAD: Tags = Tags::between(Tag::Unset, Tag::Int);

    pub const fn of(tag: Tag) -> Tags {
        Tags(1 << tag as u32)
    }

    const fn between(first: Tag, last: Tag) -> Tags {
        Tags((2 << last as u32) - (1 << first as u32))
    }

    /// The number of its tag, if it has exactly one.
    pub fn only(self) -> Option<u32> {
        self.0.is_power_of_two().then_some(self.0.trailing_zeros())
    }

    pub fn is_within(self, other: impl Into<Tags>) -> bool {
        self - other == Tags::EMPTY
    }

    pub fn overlaps(self, other: impl Into<Tags>) -> bool {
        self & other != Tags::EMPTY
    }

    pub fn may_be_counted(self) -> bool {
        self.overlaps(Tags::COUNTED)
    }

    /// What is worth a guard, after these have been seen. A string may have either form next time.
    pub fn as_guess(self) -> Tags {
        if self == Tags::EMPTY || self.overlaps(Tags::STRINGS) {
            Tags::ANY
        } else if self.only().is_some() {
            self
        } else if self.is_within(Tags::IMMEDIATE) {
            Tags::IMMEDIATE
        } else {
            Tags::ANY
        }
    }
}

impl From<Tag> for Tags {
    fn from(tag: Tag) -> Tags {
        Tags::of(tag)
    }
}

impl<T: Into<Tags>> BitOr<T> for Tags {
    type Output = Tags;

    fn bitor(self, other: T) -> Tags {
        Tags(self.0 | other.into().0)
    }
}

impl<T: Into<Tags>> BitAnd<T> for Tags {
    type Output = Tags;

    fn bitand(self, other: T) -> Tags {
        Tags(self.0 & other.into().0)
    }
}

impl<T: Into<Tags>> Sub<T> for Tags {
    type Output = Tags;

    fn sub(self, other: T) -> Tags {
        Tags(self.0 & !other.into().0)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fact {
    pub tags: Tags,
    /// If this is not 0, the value is a record with at least so many fields.
    pub fields: u32,
    /// The payload of an immediate value, if it is always the same.
    pub constant: Option<u64>,
}

impl Fact {
    pub const UNKNOWN: Fact = Fact::of_tags(Tags::ANY);

    pub const fn of_tags(tags: Tags) -> Fact {
        Fact { tags, fields: 0, constant: None }
    }

    /// All that can be known about `value`.
    #[inline]
    pub fn of(value: &Value) -> Fact {
        Fact {
            tags: value.tag().into(),
            fields: value.as_record().map_or(0, |record| record.field_count() as u32),
            constant: (!value.tag().is_counted()).then_some(value.bits()),
        }
    }

    /// What holds if either does.
    #[inline]
    pub fn join(self, other: Fact) -> Fact {
        Fact {
            tags: self.tags | other.tags,
            fields: self.fields.min(other.fields),
            constant: self.constant.filter(|_| self.constant == other.constant),
        }
    }

    /// What still matters when the register is not read again: whether it must be released.
    pub fn when_dead(self) -> Fact {
        Fact::of_tags(if self.tags.may_be_counted() { self.tags } else { Tags::IMMEDIATE })
    }

    #[inline(always)]
    pub fn holds_for(self, value: &Value) -> bool {
        let has_fields = |record: &crate::Record| record.field_count() >= self.fields as usize;
        self.tags.overlaps(value.tag())
            && self.constant.is_none_or(|bits| bits == value.bits())
            && (self.fields == 0 || value.as_record().is_some_and(has_fields))
    }
}
