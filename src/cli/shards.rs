//! Cuts a large file into *shards*, and reads them on all cores. If the file may have an error, the
//! caller reads it again in order, so neither the errors nor the output depend on threads.

use std::io::{self, Read, Write};
use std::ops::Range;
use std::sync::Mutex;

use crate::print::{Buffer, UnknownValue};
use crate::project::Store;
use crate::support::parallel;
use crate::{Datum, Encoding, Options, Reader, Recovery, Style};

/// A shard is about this large, and a file of less than two starts no thread.
const SHARD: u64 = 512 << 10;
/// How far a place to cut is looked for.
const REACH: u64 = 32 << 10;
/// The most output that may wait for its turn, for each shard.
const MOST_OUTPUT: usize = 8 << 20;

/// How far the shards of a file could be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    Whole,
    /// This many expressions are done, and the rest must be read in order.
    Expressions(usize),
}

pub(super) fn is_clean(store: &Store, options: Options) -> bool {
    match of_large(store, options) {
        Some(shards) => matches!(shards.read(None, &mut io::sink()), Ok(Progress::Whole)),
        None => options.reads_clean(store.read_from(0)),
    }
}

/// Prints each expression on its own lines, in a style that shows no positions.
pub(super) fn print(
    store: &Store,
    options: Options,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<Progress> {
    match of_large(store, options) {
        Some(shards) => shards.read(Some(style), out),
        None => Ok(Progress::Expressions(0)),
    }
}

struct Shards<'a> {
    store: &'a Store,
    options: Options,
    /// Where each shard starts, and where the last ends.
    cuts: Vec<u64>,
}

enum Halt {
    Doubt,
    Output(io::Error),
}

/// `None` if there is nothing to gain by cutting it.
fn of_large(store: &Store, options: Options) -> Option<Shards<'_>> {
    if store.len < 2 * SHARD || options.encoding != Encoding::UTF_8 || parallel::cores() == 1 {
        return None;
    }
    Shards::new(store, SHARD, options).ok().filter(|shards| shards.cuts.len() > 2)
}

impl<'a> Shards<'a> {
    fn new(store: &'a Store, shard: u64, options: Options) -> io::Result<Self> {
        let mut cuts = vec![0];
        let mut sample = Vec::with_capacity(REACH as usize);
        for start in (1..store.len / shard).map(|index| index * shard) {
            sample.clear();
            store.read_from(start).take(REACH).read_to_end(&mut sample)?;
            let cut = likely_top(&sample).map(|at| start + at as u64);
            cuts.extend(cut.filter(|cut| cuts.last() < Some(cut) && *cut < store.len));
        }
        cuts.push(store.len);
        Ok(Self { store, options: options.recovery(Recovery::Line), cuts })
    }

    fn read(&self, style: Option<Style>, out: &mut dyn Write) -> io::Result<Progress> {
        let shards: Vec<_> = self.cuts.windows(2).map(|ends| ends[0]..ends[1]).collect();
        let (mut reached, mut count) = (0, 0);
        // Fresh memory for each shard's output would cost a page fault every few kilobytes.
        let spares = Mutex::new(Vec::new());
        let spare = || spares.lock().ok().and_then(|mut spares| spares.pop()).unwrap_or_default();
        let outcome = parallel::in_close_order(
            &shards,
            |shard| (shards.len() > 1).then(|| self.read_alone(shard, style, spare())).flatten(),
            |shard, alone| {
                reached = match alone {
                    _ if shard.start < reached => reached,
                    Some((expressions, text)) => {
                        count += expressions;
                        out.write_all(&text).map_err(Halt::Output)?;
                        if let Ok(mut spares) = spares.lock() {
                            spares.push(text);
                        }
                        shard.end
                    }
                    None => self.read_across(shard.start, style, &mut count, out)?,
                };
                Ok(())
            },
        );
        match outcome {
            Ok(()) => Ok(Progress::Whole),
            Err(Halt::Doubt) => Ok(Progress::Expressions(count)),
            Err(Halt::Output(error)) => Err(error),
        }
    }

    /// A shard that reads clean by itself ends at top level, just where the next one starts. Gives
    /// the number of its expressions, and their output.
    fn read_alone(
        &self,
        shard: &Range<u64>,
        style: Option<Style>,
        mut text: Vec<u8>,
    ) -> Option<(usize, Vec<u8>)> {
        text.clear();
        let len = shard.end - shard.start;
        let mut reader =
            Reader::with_options(self.store.read_from(shard.start).take(len), self.options);
        let (mut text, mut count, mut end) = (Limited(text), 0, 0);
        let mut out = Buffer::new(&mut text as &mut dyn Write);
        while let Some(read) = reader.read() {
            let datum = read.ok()?;
            (count, end) = (count + 1, datum.span().end as u64);
            print_one(datum, style, &self.options, &mut out).ok()?;
        }
        out.flush().ok()?;
        // A token that has taken in the last line end may go on.
        (end < len && !reader.has_met_directive()).then_some((count, text.0))
    }

    /// Reads on from the start of a shard until an expression starts at a later cut, and gives that
    /// cut. The cuts before it were inside lists, strings or comments.
    fn read_across(
        &self,
        start: u64,
        style: Option<Style>,
        count: &mut usize,
        out: &mut dyn Write,
    ) -> Result<u64, Halt> {
        let mut reader = Reader::with_options(self.store.read_from(start), self.options);
        let mut later = self.cuts.iter().skip_while(|&&cut| cut <= start).peekable();
        let mut out = Buffer::new(out);
        let reached = loop {
            let Some(read) = reader.read() else { break Ok(u64::MAX) };
            let Ok(datum) = read else { break Err(Halt::Doubt) };
            let at = start + datum.span().start as u64;
            while later.next_if(|&&cut| cut < at).is_some() {}
            if later.peek() == Some(&&at) {
                break if reader.has_met_directive() { Err(Halt::Doubt) } else { Ok(at) };
            }
            match print_one(datum, style, &self.options, &mut out) {
                Ok(()) => *count += 1,
                Err(error) if UnknownValue::behind(&error).is_some() => break Err(Halt::Doubt),
                Err(error) => return Err(Halt::Output(error)),
            }
        };
        out.flush().map_err(Halt::Output).and(reached)
    }
}

#[inline]
fn print_one(
    datum: Datum<'_>,
    style: Option<Style>,
    reading: &Options,
    out: &mut Buffer<&mut dyn Write>,
) -> io::Result<()> {
    let Some(style) = style else { return Ok(()) };
    datum.print_as_read(style, reading, out)?;
    out.write_all(b"\n")
}

/// The output of one shard. Deep nesting can make it far larger than the shard.
struct Limited(Vec<u8>);

impl Write for Limited {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(&bytes[..bytes.len().min(MOST_OUTPUT - self.0.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The start of a line that is probably at top level. Never a `#`, since a shard would take `#!/`
/// for a script's first line, nor a quote, with which one of dune's strings may go on.
fn likely_top(bytes: &[u8]) -> Option<usize> {
    let starts_token = |byte: u8| byte.is_ascii_graphic() && byte != b'#' && byte != b'"';
    let unindented = || bytes.windows(2).position(|pair| pair[0] == b'\n' && starts_token(pair[1]));
    let after_gap = memchr::memmem::find(bytes, b"\n\n(").map(|at| at + 1);
    after_gap.or_else(|| memchr::memmem::find(bytes, b"\n(")).or_else(unindented).map(|at| at + 1)
}

#[cfg(test)]
mod tests {
    use super::{Progress, Shards, Store};
    use crate::{Options, Reader, Style};

    #[test]
    fn pieces_agree_with_one_reader_wherever_the_cuts_fall() {
        #[rustfmt::skip]
        const LINES: [&str; 19] = [
            "(a)", "(b\n(c))", "X", "\"s\n(t\"", "; (", "#!fold-case", "(Y #!no-fold-case)", "a\\",
            "#|\n(|#", "|a\n(|", "(;\n(;)", "#<<E\n(\nE", "\"\\| a",
            "?", "#!/x", "'", ")", "(", "\"",
        ];
        let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(1), [0; 2]);
        for _ in 0..3000 {
            let kinds = rng.usize(3..=LINES.len());
            let text: String =
                (0..rng.u8(1..12)).map(|_| format!("{}\n", LINES[rng.usize(..kinds)])).collect();
            let options = Options::new()
                .dialect(rng.choice(crate::Dialect::all().collect::<Vec<_>>()).unwrap());
            let whole: Vec<_> = Reader::with_options(text.as_bytes(), options).collect();

            let mut out = Vec::new();
            let store = Store::of_bytes(String::new(), text.clone().into());
            let shards = Shards::new(&store, rng.u64(1..9), options);
            let progress = shards.unwrap().read(Some(Style::Compact), &mut out).unwrap();
            let done =
                if let Progress::Expressions(count) = progress { count } else { whole.len() };
            let expected = whole[..done].iter().map(|tree| format!("{}\n", tree.as_ref().unwrap()));
            assert_eq!(
                String::from_utf8(out).unwrap(),
                expected.collect::<String>(),
                "{text} in {options:?}"
            );
            let is_plain = whole.iter().all(Result::is_ok) && !text.contains("fold-case");
            assert!(progress == Progress::Whole || !is_plain, "{text} in {options:?}");
            verdicts[usize::from(progress == Progress::Whole)] += 1;
        }
        assert!(verdicts.iter().all(|&count| count > 200), "{verdicts:?}");
    }
}
