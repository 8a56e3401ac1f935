//! Vectors that are indexed by typed numbers.
//!
//! Trees link their nodes by these numbers, so dropping a deep one needs no recursion.

use std::ops::{Index, IndexMut};

/// What an [`Arena`] holds. [`numbered`] implements it.
pub(crate) trait Numbered {
    type Id: Copy;

    fn id(index: usize) -> Self::Id;

    fn index(id: Self::Id) -> usize;
}

/// Declares `$Id`, the number of an `$Item` in its arena.
macro_rules! numbered {
    ($($Item:ty => $Id:ident),* $(,)?) => {$(
        #[derive(Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) struct $Id(u32);

        impl $Id {
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl $crate::arena::Numbered for $Item {
            type Id = $Id;

            fn id(index: usize) -> $Id {
                $Id(index as u32)
            }

            fn index(id: $Id) -> usize {
                id.index()
            }
        }
    )*};
}

pub(crate) use numbered;

#[derive(Clone)]
pub(crate) struct Arena<T>(Vec<T>);

impl<T: Numbered> Arena<T> {
    pub fn add(&mut self, item: T) -> T::Id {
        self.0.push(item);
        T::id(self.0.len() - 1)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more);
    }

    pub fn ids(&self) -> impl DoubleEndedIterator<Item = T::Id> + use<T> {
        (0..self.0.len()).map(T::id)
    }
}

impl<T> Default for Arena<T> {
    fn default() -> Self {
        Arena(Vec::new())
    }
}

impl<T: Numbered> Index<T::Id> for Arena<T> {
    type Output = T;

    fn index(&self, id: T::Id) -> &T {
        &self.0[T::index(id)]
    }
}

impl<T: Numbered> IndexMut<T::Id> for Arena<T> {
    fn index_mut(&mut self, id: T::Id) -> &mut T {
        &mut self.0[T::index(id)]
    }
}
