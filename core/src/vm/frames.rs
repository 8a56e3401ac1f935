//! The calls under way. They are on the VM's own stack, never on Rust's.
//!
//! A frame points to its caller's instance without counting. That is kept alive by the closure
//! just below the registers of the nearest call that was not direct.
#![allow(unsafe_code)]

use std::ptr::null;

use super::{Context, Instance, Linked};
use crate::budget::Charge;
use crate::compile::{Instr, Reg};
use crate::error::Unwound;
use crate::{Error, Limit, Result};

/// The `window` of a frame that returns to Rust.
pub(super) const BOUNDARY: u32 = u32::MAX;

const FRAMES_PER_STEP: usize = 4;

/// A place in running code: just after an instruction. Either pointer is null if there is none.
#[derive(Clone, Copy)]
pub(super) struct Site {
    pub pc: *const Instr,
    pub linked: *const Linked,
}

impl Site {
    const HOST: Site = Site { pc: null(), linked: null() };

    pub fn linking(linked: &Linked) -> Site {
        Site { pc: null(), linked }
    }

    /// # Safety
    /// The site's instance is alive.
    pub unsafe fn unwound(self) -> Option<Unwound> {
        // SAFETY: by the caller's promise; `pc` is in that instance's code.
        unsafe {
            let linked = self.linked.as_ref().filter(|_| !self.pc.is_null())?;
            let instruction = self.pc.offset_from_unsigned(linked.code) - 1;
            Some(Unwound { instance: linked.instance().as_ref().clone(), instruction })
        }
    }
}

/// Where a call returns to.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Frame {
    pub site: Site,
    /// How many bytes above the caller's registers the callee's start.
    pub window: u32,
    pub dst: Reg,
}

pub(super) struct Frames {
    /// Its length is not used, only its capacity. That is one more than is ever pushed, because compiled code
    /// writes a frame before it knows whether there is room.
    storage: Vec<Frame>,
    /// Just past the innermost frame.
    pub top: *mut Frame,
    /// Where `top` is when the storage is full, or a limit is reached.
    pub limit: *mut Frame,
    /// The code that called the running native.
    pub site: Site,
    host_limit: usize,
    language_limit: usize,
    is_limit_chosen: bool,
    charge: Charge,
}

impl Default for Frames {
    fn default() -> Frames {
        let mut storage = Vec::new();
        Frames {
            top: storage.as_mut_ptr(),
            limit: storage.as_mut_ptr(),
            storage,
            site: Site::HOST,
            host_limit: usize::MAX,
            language_limit: 0,
            is_limit_chosen: false,
            charge: Charge::default(),
        }
    }
}

impl Frames {
    pub fn host_limit(&self) -> usize {
        self.host_limit
    }

    pub fn set_host_limit(&mut self, calls: Option<usize>) {
        self.host_limit = calls.unwrap_or(usize::MAX);
    }

    #[inline]
    pub fn begin_run(&mut self) {
        self.language_limit = 0;
        self.is_limit_chosen = false;
        self.limit = self.storage.as_mut_ptr();
    }

    #[inline]
    pub fn end_run(&mut self) {
        if self.capacity() > 1024 {
            self.free();
        }
    }

    #[cold]
    fn free(&mut self) {
        self.storage = Vec::new();
        self.top = self.storage.as_mut_ptr();
        self.limit = self.top;
        self.charge.record(0);
    }

    #[inline(always)]
    fn capacity(&self) -> usize {
        self.storage.capacity().saturating_sub(1)
    }

    #[inline(always)]
    pub fn depth(&self) -> usize {
        // SAFETY: `top` is in the storage.
        unsafe { self.top.offset_from_unsigned(self.storage.as_ptr()) }
    }

    #[inline(always)]
    pub fn all(&mut self) -> &mut [Frame] {
        // SAFETY: the frames below `top` have been written.
        unsafe { std::slice::from_raw_parts_mut(self.storage.as_mut_ptr(), self.depth()) }
    }

    #[inline(always)]
    fn truncate(&mut self, depth: usize) {
        self.top = self.top.min(self.storage.as_mut_ptr().wrapping_add(depth));
    }

    pub fn language_limit(&self) -> usize {
        self.language_limit
    }

    pub fn set_language_limit(&mut self, calls: usize) {
        self.language_limit = calls;
        self.is_limit_chosen = true;
        self.place_limit();
    }

    /// With several dialects in one run, the most generous limit holds until a program sets one.
    #[inline]
    pub fn allow_depth(&mut self, calls: usize) {
        if calls > self.language_limit && !self.is_limit_chosen {
            self.language_limit = calls;
            self.place_limit();
        }
    }

    #[inline(always)]
    fn place_limit(&mut self) {
        let room = self.capacity().min(self.host_limit).min(self.language_limit);
        self.limit = self.storage.as_mut_ptr().wrapping_add(room);
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) -> Result<()> {
        while !self.push_if_room(frame) {
            self.make_room()?;
        }
        Ok(())
    }

    #[inline(always)]
    pub fn push_if_room(&mut self, frame: Frame) -> bool {
        let top = self.top;
        if top >= self.limit {
            return false;
        }
        // SAFETY: `limit` is never past the storage.
        unsafe {
            top.write(frame);
            self.top = top.add(1);
        }
        true
    }

    #[cold]
    fn make_room(&mut self) -> Result<()> {
        let depth = self.depth();
        let limit = self.host_limit.min(self.language_limit);
        if depth >= limit {
            return Err(Error::spent(
                Limit::Depth,
                format!("calls are nested more than {limit} deep"),
            ));
        }
        if depth == self.capacity() {
            let capacity = depth + depth.max(16);
            self.charge.resize_without_fuel(capacity * size_of::<Frame>())?;
            // SAFETY: those frames have been written. The length only tells `reserve` to keep them.
            unsafe { self.storage.set_len(depth) };
            self.storage.reserve_exact(capacity + 1 - depth);
            self.top = self.storage.as_mut_ptr().wrapping_add(depth);
        }
        self.place_limit();
        Ok(())
    }

    /// # Safety
    /// There is a frame.
    #[inline(always)]
    pub unsafe fn pop(&mut self) -> Frame {
        // SAFETY: by the caller's promise.
        unsafe {
            self.top = self.top.sub(1);
            self.top.read()
        }
    }

    /// Moves the frames above `depth` to `into`.
    #[inline]
    pub fn suspend(&mut self, depth: usize, into: &mut Vec<Frame>) {
        // There are seldom more than two, for which a call of `memcpy` is slower.
        self.all()[depth..].iter().for_each(|&frame| into.push(frame));
        self.truncate(depth);
        // This pays for moving them back too.
        crate::budget::spend(into.len() / FRAMES_PER_STEP);
    }

    pub fn calling_instance(&self) -> Option<Instance> {
        // SAFETY: a site is only set while its code is waiting for a native.
        unsafe { self.site.linked.as_ref().map(Linked::instance) }
    }

    /// The places of all calls under way, innermost first.
    pub fn under_way(&self) -> impl Iterator<Item = Unwound> {
        // SAFETY: the frames below `top` have been written.
        let frames = unsafe { std::slice::from_raw_parts(self.storage.as_ptr(), self.depth()) };
        let sites = [self.site].into_iter().chain(frames.iter().rev().map(|frame| frame.site));
        // SAFETY: the instances of the calls under way are alive.
        sites.filter_map(|site| unsafe { site.unwound() })
    }
}

impl Context<'_> {
    /// Runs `action` as if called from `site`. Afterwards the site and the frames are as they
    /// were, even if a native panics, so that none outlasts its instance.
    ///
    /// # Safety
    /// The site's instance outlives the call.
    #[inline(always)]
    pub(super) unsafe fn at_site<R>(
        &mut self,
        site: Site,
        action: impl FnOnce(&mut Self) -> R,
    ) -> R {
        struct Restore<'a, 'run>(&'a mut Context<'run>, Site, usize);
        impl Drop for Restore<'_, '_> {
            #[inline(always)]
            fn drop(&mut self) {
                self.0.vm.frames.site = self.1;
                self.0.vm.frames.truncate(self.2);
            }
        }

        let (outer, depth) = (std::mem::replace(&mut self.vm.frames.site, site), self.depth());
        action(Restore(self, outer, depth).0)
    }
}
