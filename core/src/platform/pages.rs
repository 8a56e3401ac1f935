//! Asks Linux for huge pages. They take a fraction of the page faults to fill, and reading them at
//! random seldom misses the processor's cache of pages. On other systems nothing happens.
#![allow(unsafe_code)]

const HUGE_PAGE: usize = 2 << 20;

/// For a large vector that is about to be filled.
#[inline]
pub(crate) fn prefer_huge_pages<T>(vector: &Vec<T>) {
    const PAGE: usize = 4096;
    let bytes = vector.capacity() * size_of::<T>();
    if bytes > HUGE_PAGE {
        // With the allocator's own words around it, or its mapping is split and cannot be moved.
        let before = vector.as_ptr().addr() % PAGE;
        advise(vector.as_ptr().addr() - before, before + bytes + size_of::<usize>());
    }
}

/// For a process that does nothing but run scripts: past its first megabyte or two, glibc's heap
/// gets huge pages. That takes a third off compiling a large source, and costs a small one nothing.
pub fn prefer_huge_heap() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        const RESERVED: usize = 32 << 20;
        /// Setting one option ends glibc's own choice of this, which starts at 128 KiB and rises.
        const LEAST_MAPPED: usize = 4 << 20;
        // SAFETY: the options change only where glibc gets its memory, and `sbrk(0)` only reads.
        let (start, end) = unsafe {
            libc::mallopt(libc::M_TOP_PAD, RESERVED as i32);
            libc::mallopt(libc::M_MMAP_THRESHOLD, LEAST_MAPPED as i32);
            let start = libc::sbrk(0).addr();
            // This makes the heap grow by the padding. None of that is touched.
            drop(std::hint::black_box(Vec::<u8>::with_capacity(HUGE_PAGE / 8)));
            (start, libc::sbrk(0).addr())
        };
        let first = start.saturating_add(HUGE_PAGE / 2).next_multiple_of(HUGE_PAGE);
        if first < end {
            advise(first, end - first);
        }
    }
}

#[cfg(target_os = "linux")]
fn advise(address: usize, bytes: usize) {
    // SAFETY: this advice changes no contents, and fails harmlessly on a range that is not mapped.
    unsafe { libc::madvise(std::ptr::without_provenance_mut(address), bytes, libc::MADV_HUGEPAGE) };
}

#[cfg(not(target_os = "linux"))]
fn advise(_address: usize, _bytes: usize) {}
