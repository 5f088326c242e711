//! The judge's words, in English and in Traditional Chinese, for the terminal and the page alike.
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "the page says only some of them"))]

use super::attempt::Verdict;
use super::finding::{Difference, ErrorPart, Finding, Habit, ValueKind, Values};

#[derive(Clone, Copy, Default)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Locale {
    /// English
    #[default]
    #[cfg_attr(feature = "cli", value(name = "en"))]
    English,
    /// Traditional Chinese
    #[cfg_attr(feature = "cli", value(name = "zh-TW"))]
    Chinese,
}

pub(crate) enum Phrase<'a> {
    InGreeting,
    InReplyToEnd,
    InReply { line: usize },
    FirstDiffers { line: usize, column: usize },
    OutputEnds,
    CrashedHere,
    HungHere,
    StopsAlways,
    CrashedAtEnd,
    HungAtEnd,
    HandoutDiffers,
    StandardError,
    Input,
    Expected,
    Yours,
    Shrunk,
    PartlyShrunk,
    Saved(&'a str),
    Damaged,
    NumberHasComment,
    NotShrunk,
    OfProject(u8),
    TryProject(u8),
    Progress { done: u64, count: u64, failed: usize },
    Bug(usize),
    Bugs(usize),
    Seen(usize),
}

/// Formats the one of two literals that the locale asks for.
macro_rules! pick {
    ($locale:expr, $english:literal, $chinese:literal $(,)?) => {
        match $locale {
            Locale::English => format!($english),
            Locale::Chinese => format!($chinese),
        }
    };
}
#[cfg(feature = "cli")]
pub(super) use pick;

impl Locale {
    pub fn say(self, phrase: Phrase<'_>) -> String {
        use Phrase::*;
        match phrase {
            InGreeting => {
                pick!(self, "in the greeting, before any input", "出錯的是開頭的歡迎訊息")
            }
            InReplyToEnd => {
                pick!(self, "in the reply to the end of the input", "出錯的是輸入結束時的回應")
            }
            InReply { line } => pick!(
                self,
                "in the reply to this, at line {line} of the input:",
                "出錯的是輸入第 {line} 行這個運算式的回應：",
            ),
            FirstDiffers { line, column } => pick!(
                self,
                "the output first differs at line {line}, column {column} (- expected, + yours):",
                "輸出從第 {line} 行第 {column} 個字開始不同（- 是正確的，+ 是你的）：",
            ),
            OutputEnds => pick!(self, "(your output ends here)", "（你的輸出到這裡就結束了）"),
            CrashedHere => pick!(
                self,
                "your program crashed here, and lost the output that it had not flushed",
                "你的程式在這裡當掉，還在緩衝區裡的輸出也跟著不見了",
            ),
            HungHere => pick!(
                self,
                "your program hung here, and lost the output that it had not flushed",
                "你的程式卡在這裡，還在緩衝區裡的輸出也跟著不見了",
            ),
            StopsAlways => pick!(
                self,
                "no output arrived, and the same happens if the input has only (exit)",
                "沒有收到任何輸出；就算輸入只有 (exit)，結果也一樣",
            ),
            CrashedAtEnd => pick!(
                self,
                "the output was right, but your program must also end with status 0",
                "輸出是正確的，但你的程式還必須正常結束，而且結束代碼是 0",
            ),
            HungAtEnd => pick!(
                self,
                "the output was right, but your program did not end",
                "輸出是正確的，但你的程式沒有結束",
            ),
            HandoutDiffers => pick!(
                self,
                "note: the handout says `lambda expression` here, but the grader prints `lambda`",
                "注意：講義寫的是 lambda expression，但批改系統印的是 lambda",
            ),
            StandardError => pick!(self, "its standard error ends with:", "標準錯誤的最後幾行："),
            Input => pick!(self, "input:   ", "輸入：   "),
            Expected => pick!(self, "expected:", "正確的： "),
            Yours => pick!(self, "yours:   ", "你的：   "),
            Shrunk => {
                pick!(self, "shrunk, this input still fails:", "縮短之後，這份輸入仍然出錯：")
            }
            PartlyShrunk => pick!(
                self,
                "shrunk, as far as time allowed, this input still fails:",
                "在時間內盡量縮短之後，這份輸入仍然出錯：",
            ),
            Saved(path) => pick!(self, "saved as {path}", "已存成 {path}"),
            Damaged => pick!(
                self,
                "this case may be damaged: its expected output differs from ours in every project",
                "這份測試資料可能有損壞：不論哪個 project，它的答案都和我們的不同",
            ),
            NumberHasComment => pick!(
                self,
                "the comment after the test number makes us read the number as input; remove it",
                "測試編號後面有註解，所以我們把編號當成了輸入；請刪掉那個註解",
            ),
            NotShrunk => pick!(self, ", and it is not shrunk", "，所以沒有縮短"),
            OfProject(n) => pick!(
                self,
                "not shrunk: this case is of project {n}; is --project right?",
                "沒有縮短：這份測試資料屬於 project {n}，--project 寫對了嗎？",
            ),
            TryProject(n) => pick!(
                self,
                "your program behaves like an interpreter for project {n}; try --project {n}",
                "你的程式看起來是 project {n} 的直譯器，請試試 --project {n}",
            ),
            Progress { done, count, failed } => pick!(
                self,
                "{done} of {count} inputs tried, {failed} failed",
                "已測試 {done} / {count} 份輸入，{failed} 份失敗",
            ),
            Bug(number) => pick!(self, "bug {number}", "錯誤 {number}"),
            Bugs(1) => pick!(self, "1 distinct bug:", "共 1 種錯誤："),
            Bugs(count) => pick!(self, "{count} distinct bugs:", "共 {count} 種錯誤："),
            Seen(count) => pick!(self, "({count} seen)", "（{count} 份輸入）"),
        }
    }

    pub fn verdict(self, verdict: Verdict) -> String {
        match (self, verdict) {
            (Self::English, _) => verdict.to_string(),
            (_, Verdict::Passed) => "通過".into(),
            (_, Verdict::WrongOutput) => "輸出不同".into(),
            (_, Verdict::Crashed(status)) => format!("程式當掉（{status}）"),
            (_, Verdict::TimedOut(_)) => "超過時間".into(),
            (_, Verdict::TooMuchOutput(_)) => "印個不停".into(),
        }
    }

    pub fn finding(self, finding: &Finding) -> String {
        match finding {
            Finding::Difference(difference) => self.difference(difference),
            Finding::Habits(habits) => {
                let habits: Vec<_> = habits.iter().map(|&habit| self.habit(habit)).collect();
                let habits = habits.join(&pick!(self, ", and ", "，而且"));
                pick!(self, "your program {habits}", "你的程式{habits}")
            }
        }
    }

    fn habit(self, habit: Habit) -> String {
        use Habit::*;
        match habit {
            EchoesTestNumber => pick!(self, "echoes the test number", "把測試編號也印了出來"),
            Greeting => pick!(self, "starts with other text", "開頭的歡迎訊息不對"),
            LineBeforeReply => {
                pick!(self, "prints an extra line before each reply", "在每個回應前多印了一行")
            }
            ExtraLineEnd => {
                pick!(self, "prints an extra line end after each reply", "在每個回應後多換了一行")
            }
            Prompt => pick!(self, "has a wrong blank line or prompt", "每次的空行或提示符號都不對"),
            Chatter => pick!(self, "prints other text between replies", "在回應之間印了別的文字"),
            Farewell => pick!(self, "ends with other text", "結尾的訊息不對"),
        }
    }

    fn difference(self, difference: &Difference) -> String {
        use Difference::*;
        match difference {
            AfterRightOutput => pick!(self, "after the right output", "在印完正確的輸出之後"),
            BeforeEndOfOutput => pick!(self, "before the end of its output", "在輸出印完之前"),
            WhiteSpace => pick!(self, "other white space", "空格或換行不同"),
            InError(title, part) => {
                let (part, word) = match *part {
                    ErrorPart::Line => (pick!(self, "the line", "行號不對"), "in"),
                    ErrorPart::Column => (pick!(self, "the column", "欄號不對"), "in"),
                    ErrorPart::Token => (pick!(self, "the token", "token 不對"), "in"),
                    ErrorPart::Subject(values) => (self.values(values), "in"),
                    ErrorPart::Wording => (pick!(self, "the wording", "文字不對"), "of"),
                };
                pick!(self, "{part} {word} ERROR ({title})", "在 ERROR ({title}) 裡，{part}")
            }
            OtherError { expected, actual } => pick!(
                self,
                "ERROR ({actual}) in place of ERROR ({expected})",
                "該印 ERROR ({expected})，卻印了 ERROR ({actual})",
            ),
            MissingError(title) => pick!(self, "no ERROR ({title})", "少了 ERROR ({title})"),
            NeedlessError(title) => {
                pick!(self, "ERROR ({title}) where there is none", "多了 ERROR ({title})")
            }
            Value(values) => self.values(*values),
        }
    }

    fn values(self, Values { expected, actual }: Values) -> String {
        let (wanted, found) = (self.sort(expected), self.sort(actual));
        let article = if wanted.starts_with(['a', 'i']) { "an" } else { "a" };
        if expected == actual {
            pick!(self, "{article} {wanted} printed otherwise", "{wanted}印得不對")
        } else {
            pick!(self, "{found} in place of {wanted}", "該印「{wanted}」，卻印了「{found}」")
        }
    }

    fn sort(self, sort: ValueKind) -> String {
        match sort {
            ValueKind::Nothing => pick!(self, "nothing", "空白"),
            ValueKind::List => pick!(self, "list structure", "串列"),
            ValueKind::Procedure => pick!(self, "procedure", "程序"),
            ValueKind::Greeting => pick!(self, "greeting", "問候語"),
            ValueKind::Announcement => pick!(self, "announcement", "defined 之類的訊息"),
            ValueKind::String => pick!(self, "string", "字串"),
            ValueKind::Integer => pick!(self, "integer", "整數"),
            ValueKind::Float => pick!(self, "float", "浮點數"),
            ValueKind::Nil => "nil".into(),
            ValueKind::True => "#t".into(),
            ValueKind::Symbol => pick!(self, "symbol", "符號"),
        }
    }
}
