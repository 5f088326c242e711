//! Marks the neighbours that a long line keeps together, such as a keyword and its value.

use super::pieces::{Gap, Piece, Sort};
use super::rule::{Pairs, is_bound_in_query, is_operand};
use super::rules::Rules;

const CLAUSE_WORDS: &str = "for as with repeat while until always never thereis when unless if \
    else end and do doing collect collecting append appending nconc nconcing sum summing count \
    counting maximize maximizing minimize minimizing return initially finally named concat vconcat";

/// How the heads start whose items [`bind_items`] binds in a Lisp.
const BINDING_HEADS: [[u8; 4]; 5] = [*b"setq", *b"setf", *b"pset", *b"loop", *b"cl-l"];

pub(super) fn bind(text: &[u8], rules: &Rules, pieces: &mut [Piece]) {
    let (keyword, pairs) = (rules.table.keyword.as_bytes(), rules.table.pairs);
    // In a Lisp few words bind anything, and their first letters tell without a wrong guess.
    let may_bind = |start: &[u8]| match (pairs, start.first_chunk()) {
        (Pairs::None, _) => start[0] == keyword[0],
        (Pairs::Lisp, Some(&letters)) => {
            (letters[0] == keyword[0]) | (letters[0] == b'&') | BINDING_HEADS.contains(&letters)
        }
        _ => true,
    };
    let mut value = None;
    for index in 0..pieces.len() {
        if !may_bind(&text[pieces[index].start as usize..]) {
            continue;
        }
        let is_head = index > 0 && pieces[index - 1].opens();
        if is_head {
            bind_items(index - 1, text, pairs, pieces);
        }
        let (piece, Some(&next)) = (pieces[index], pieces.get(index + 1)) else { break };
        let word = if piece.sort == Sort::Word { piece.text(text) } else { b"" };
        // A keyword at the head of a list is no key, and nor is one that is a value.
        let is_key = !is_head
            && value != Some(index)
            && word.first() == keyword.first()
            && word.starts_with(keyword);
        let is_bound = match pairs {
            _ if is_key => true,
            Pairs::Lisp | Pairs::Clojure => word.first() == Some(&b'&'),
            Pairs::Wat => {
                !piece.opens()
                    && piece.sort != Sort::Close
                    && next.sort == Sort::Word
                    && is_operand(next.text(text))
            }
            Pairs::Query => is_bound_in_query(word, next.text(text)),
            Pairs::None => false,
        };
        value = is_key.then_some(index + 1);
        if is_bound {
            pieces[index + 1].gap = Gap::Bound;
        }
    }
}

/// Binds the items of a list that has pairs or clauses, and gives each of those a line.
fn bind_items(open: usize, text: &[u8], pairs: Pairs, pieces: &mut [Piece]) {
    let word = |index: usize| {
        pieces.get(index).filter(|piece| piece.sort == Sort::Word).map(|piece| piece.text(text))
    };
    let is_bindings = || {
        matches!(
            word(open.wrapping_sub(1)),
            Some(b"let" | b"loop" | b"binding" | b"for" | b"doseq")
        )
    };
    // Which items of each two are bound, by their index. Without that, it has clauses.
    let second = match (pairs, word(open + 1).unwrap_or_default(), pieces[open].text(text)) {
        (
            Pairs::Lisp,
            b"setq" | b"setf" | b"psetq" | b"psetf" | b"setq-local" | b"setq-default",
            _,
        ) => Some(0),
        (Pairs::Lisp, b"loop" | b"cl-loop", _) if word(open + 2).is_some_and(is_clause_word) => {
            None
        }
        (Pairs::Clojure, _, b"{") if !text[..pieces[open].start as usize].ends_with(b"#") => {
            Some(1)
        }
        (Pairs::Clojure, _, b"[") if is_bindings() => Some(1),
        (Pairs::Wat, b"func", _) => return pieces[open].has_lists = true,
        _ => return,
    };
    pieces[open].has_lists = true;
    let (mut index, mut count, mut is_prefixed, mut follows_clause_word) =
        (open + 1, 0, false, false);
    while index < pieces[open].last as usize {
        let piece = pieces[index];
        if !piece.is_comment() {
            let starts_clause =
                second.is_none() && is_clause_word(piece.text(text)) && !follows_clause_word;
            let is_free = second.map_or(starts_clause, |second| count % 2 != second);
            if !is_prefixed && count > 0 {
                // Each further form after `do` may have a line too.
                let is_form =
                    second.is_none() && piece.opens() && pieces[index - 1].sort == Sort::Close;
                pieces[index].gap = if is_free || is_form { Gap::Free } else { Gap::Bound };
            }
            follows_clause_word = starts_clause && !matches!(piece.text(text), b"end");
            count += usize::from(!is_prefixed);
            is_prefixed = matches!(piece.sort, Sort::Prefix | Sort::Remark);
        }
        index = piece.last as usize + 1;
    }
}

fn is_clause_word(word: &[u8]) -> bool {
    let word = word.strip_prefix(b":").unwrap_or(word);
    CLAUSE_WORDS.split_ascii_whitespace().any(|known| known.as_bytes().eq_ignore_ascii_case(word))
}
