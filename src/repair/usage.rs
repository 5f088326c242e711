//! How a file uses each name: at the head of a list or elsewhere, and with how many items.

use rustc_hash::FxHashMap;

use super::Region;
use super::chunks::Chunk;
use crate::syntax::lossless::{Class, each_token};

/// No more than this is read before the error, or after it.
const REACH: usize = 96 << 10;

#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    pub as_head: u32,
    pub elsewhere: u32,
    /// How many of those lists are in sound forms, and a bit for each length that they have.
    pub calls: u32,
    pub lengths: u32,
}

impl Uses {
    pub fn has_length(self, length: usize) -> bool {
        self.lengths >> length.min(31) & 1 == 1
    }
}

pub(super) struct Usage<'a>(FxHashMap<&'a [u8], Uses>);

impl<'a> Usage<'a> {
    pub fn of(region: Region<'a>, chunks: &[Chunk]) -> Self {
        let Region { text, error_start, dialect, .. } = region;
        let (mut names, mut open) =
            (FxHashMap::<_, Uses>::default(), Vec::<(Option<&[u8]>, usize)>::new());
        let mut broken =
            chunks.iter().filter(|chunk| !chunk.is_sound).map(|it| &it.range).peekable();
        let near = |&start: &usize| start + REACH >= error_start;
        let start =
            [region.context_start, region.start].into_iter().find(near).unwrap_or(error_start);
        let mut follows_prefix = false;
        each_token(text, start, dialect, |class, range| {
            while broken.next_if(|chunk| chunk.end <= range.start).is_some() {}
            let is_sound = broken.peek().is_none_or(|chunk| range.start < chunk.start);
            if let Class::Close(_) = class {
                if let Some((Some(head), length)) = open.pop().filter(|_| is_sound) {
                    let uses = names.entry(head).or_default();
                    (uses.calls, uses.lengths) =
                        (uses.calls + 1, uses.lengths | 1 << length.min(31));
                }
            } else if !class.is_trivia() {
                let (word, list) = (&text[range.clone()], open.last_mut());
                let is_head =
                    !follows_prefix && list.as_ref().is_some_and(|(_, length)| *length == 0);
                let is_word = matches!(class, Class::Atom(_));
                if is_word && !follows_prefix {
                    let uses = names.entry(word).or_default();
                    *(if is_head { &mut uses.as_head } else { &mut uses.elsewhere }) += 1;
                }
                if let Some((head, length)) = list.filter(|_| !follows_prefix) {
                    *head = head.or((is_head && is_word).then_some(word));
                    *length += 1;
                }
                follows_prefix = class.is_prefix();
                open.extend(matches!(class, Class::Open(..)).then_some((None, 0)));
            }
            range.end < error_start + REACH
        });
        Self(names)
    }

    /// The uses of a name, but for one that is written at the head of a list, or is not.
    pub fn besides(&self, name: &[u8], is_head: bool) -> Uses {
        let mut uses = self.0.get(name).copied().unwrap_or_default();
        let own = if is_head { &mut uses.as_head } else { &mut uses.elsewhere };
        *own = own.saturating_sub(1);
        uses
    }
}
