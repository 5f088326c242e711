//! Items that keep their index until a collection finds them unmarked.

use std::ops::{Index, IndexMut};

use super::Bitmap;
use super::vacancies::{BLOCK, Vacancies};

const LIVE: &str = "what a program can reach is never freed";

pub(in crate::eval) struct Slab<T> {
    slots: Vec<Option<T>>,
    vacancies: Vacancies,
    /// The items that a sweep must drop. Any other stays in its slot until that is used again.
    owners: Bitmap,
}

impl<T> Slab<T> {
    pub fn new() -> Self {
        Self { slots: Vec::new(), vacancies: Vacancies::default(), owners: Bitmap::default() }
    }

    /// One more than the highest index.
    pub fn extent(&self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn insert(&mut self, item: T) -> u32 {
        let index = self.insert_plain(item);
        self.owners.insert(index);
        index
    }

    /// Inserts an item that owns no other memory, and so is never dropped.
    #[inline(always)]
    pub fn insert_plain(&mut self, item: T) -> u32 {
        if self.vacancies.is_empty() {
            self.claim_block();
        }
        let index = self.vacancies.take();
        std::mem::forget(self.slots[index as usize].replace(item));
        index
    }

    #[cold]
    fn claim_block(&mut self) {
        let (end, _) = self.vacancies.claim_block();
        if self.slots.len() < end {
            super::make_room(&mut self.slots, BLOCK);
            self.slots.resize_with(end, || None);
            self.owners.words.resize(end / BLOCK, 0);
        }
    }

    #[inline]
    pub fn get(&self, index: u32) -> Option<&T> {
        self.slots.get(index as usize)?.as_ref()
    }

    pub fn iter(&self) -> impl Iterator<Item = (u32, &T)> {
        (0..).zip(&self.slots).filter_map(|(index, slot)| Some((index, slot.as_ref()?)))
    }

    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.slots.iter_mut().flatten()
    }

    pub(super) fn clear_marks(&mut self) {
        self.vacancies.marks = Bitmap::new(self.slots.len());
    }

    /// Marks an item, and returns it if it was not marked before.
    #[inline]
    pub(super) fn mark(&mut self, index: u32) -> Option<&T> {
        if self.vacancies.marks.insert(index) { self.get(index) } else { None }
    }

    /// Frees the unmarked owners, after showing each to `on_free`, which may take it. Keeps `spare`
    /// slots beyond the last live one.
    pub(super) fn sweep(&mut self, spare: usize, mut on_free: impl FnMut(&mut Option<T>)) {
        let words = self.owners.words.iter_mut().zip(&self.vacancies.marks.words);
        for ((owners, marks), block) in words.zip(self.slots.as_chunks_mut::<BLOCK>().0) {
            let mut dead = *owners & !marks;
            *owners &= marks;
            while dead != 0 {
                let slot = &mut block[dead.trailing_zeros() as usize];
                on_free(slot);
                *slot = None;
                dead &= dead - 1;
            }
        }
        super::cut_down(&mut self.slots, self.vacancies.restart(spare));
    }
}

impl<T> Index<u32> for Slab<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: u32) -> &T {
        self.get(index).expect(LIVE)
    }
}

impl<T> IndexMut<u32> for Slab<T> {
    #[inline]
    fn index_mut(&mut self, index: u32) -> &mut T {
        self.slots[index as usize].as_mut().expect(LIVE)
    }
}
