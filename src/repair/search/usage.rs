//! How a file uses each name: as what a list calls or as a value, and with how many items.

use rustc_hash::FxHashMap;

use crate::language::shape::{ItemKind, Role, Rule, Walk};
use crate::layout::Conventions;
use crate::repair::Region;
use crate::repair::chunks::Chunk;
use crate::source::find_line_end;
use crate::syntax::scan::each_token;
use crate::syntax::tokens::lexeme::Lexeme;

/// No more than this is read before the error, or after it.
const REACH: usize = 96 << 10;

#[derive(Clone, Copy, Default)]
pub(super) struct Uses {
    pub as_head: u32,
    pub as_value: u32,
    /// Where it is defined or may be bound, which does not show whether it is called.
    pub as_definition: u32,
    /// A bit for each length that its calls have, where their brackets can be trusted.
    pub lengths: u32,
}

impl Uses {
    pub fn has_length(self, length: usize) -> bool {
        self.lengths & length_bit(length) != 0
    }
}

fn length_bit(length: usize) -> u32 {
    1 << length.min(31)
}

pub(in crate::repair) struct Usage<'a>(FxHashMap<&'a [u8], Uses>);

/// A list that is open, as the text is written.
#[derive(Default)]
struct List<'a> {
    start: usize,
    head: Option<&'a [u8]>,
    length: usize,
    walk: Option<Walk<'a>>,
    /// What it is to the list around it.
    role: Option<Role>,
    /// Whether it may be a binding or some parameters, so that its head may be no call.
    may_bind: bool,
}

impl List<'_> {
    fn latest_role(&self) -> Option<Role> {
        Some(self.walk?.slot()?.role)
    }

    /// Its latest item, which is a list.
    fn inner(&self, start: usize) -> Self {
        let role = self.latest_role();
        let may_bind = match self.walk {
            _ if matches!(role, Some(Role::Parameters | Role::Arguments | Role::Data)) => true,
            _ if role == Some(Role::Defined) => false,
            Some(walk) if walk.shape.rule == Rule::Definition => self.length == 2,
            Some(walk) => walk.is_in_header(),
            None => self.head.is_none() && !matches!(self.role, Some(Role::Clause | Role::Case)),
        };
        Self { start, role, may_bind, ..Self::default() }
    }
}

impl<'a> Usage<'a> {
    pub fn of(region: Region<'a>, chunks: &[Chunk], conventions: &'a Conventions) -> Self {
        let Region { text, error_start, dialect, .. } = region;
        let mut usage = Self(FxHashMap::default());
        let mut open = Vec::<List<'_>>::new();
        let mut broken = chunks.iter().filter(|chunk| !chunk.is_sound).peekable();
        let near = |&start: &usize| start + REACH >= error_start;
        let start =
            [region.context_start, region.start].into_iter().find(near).unwrap_or(error_start);
        let mut follows_prefix = false;
        // The start of the latest line's first token, and the end of the latest token.
        let mut line_start = start;
        let mut end = start;
        each_token(text, start, dialect, |lexeme, range| {
            if find_line_end(&text[end..range.start]).is_some() {
                line_start = range.start;
            }
            end = range.end;
            while broken.next_if(|chunk| chunk.range.end <= range.start).is_some() {}
            let is_sound = broken.peek().is_none_or(|chunk| range.start < chunk.range.start);
            if let Lexeme::Close(_) = lexeme {
                // In a broken form, a list that starts a line and ends on it is most likely whole.
                if let Some(list @ List { head: Some(head), may_bind: false, .. }) = open.pop()
                    && (is_sound || list.start == line_start)
                {
                    usage.0.entry(head).or_default().lengths |= length_bit(list.length);
                }
            } else if !lexeme.is_trivia() {
                if !follows_prefix {
                    let word = &text[range.clone()];
                    let mut top_level = List { length: 1, ..List::default() };
                    let list = open.last_mut().unwrap_or(&mut top_level);
                    usage.add_item(list, conventions.kind(lexeme, word), word);
                    if list.length == 1 && list.head.is_some() {
                        let shape = conventions.form(word).shape;
                        list.walk = shape.or_else(|| dialect.calls().exact(word)).map(Walk::new);
                    }
                }
                follows_prefix = lexeme.is_prefix();
                if let Lexeme::Open(..) = lexeme {
                    open.push(
                        open.last().map(|outer| outer.inner(range.start)).unwrap_or_default(),
                    );
                }
            }
            range.end < error_start + REACH
        });
        usage
    }

    fn add_item(&mut self, list: &mut List<'a>, kind: ItemKind, word: &'a [u8]) {
        list.length += 1;
        list.walk = list.walk.map(|walk| walk.take(kind));
        if !kind.is_word() {
            return;
        }
        let uses = self.0.entry(word).or_default();
        let is_head = list.length == 1;
        let is_defined = matches!(list.latest_role(), Some(Role::Defined | Role::DefinedName));
        if is_head {
            list.head = Some(word);
        }
        if is_defined || (is_head && list.may_bind) {
            uses.as_definition += 1;
        } else if is_head {
            uses.as_head += 1;
        } else {
            uses.as_value += 1;
        }
    }

    /// The uses of a name, but for one that is written at the head of a list, or is not.
    pub(super) fn besides(&self, name: &[u8], is_head: bool) -> Uses {
        let mut uses = self.0.get(name).copied().unwrap_or_default();
        let mut own = if is_head { &mut uses.as_head } else { &mut uses.as_value };
        if *own == 0 {
            own = &mut uses.as_definition;
        }
        *own = own.saturating_sub(1);
        uses
    }
}
