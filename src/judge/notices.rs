//! What the judge says of cases, programs and a class, in English and in Traditional Chinese.

use std::io;

use super::attempt::Verdict;
use super::mark::Mark;
use super::wording::{Locale, pick};
use crate::dialog::open_point::OpenPoint;

pub(crate) enum Notice<'a> {
    Note(&'a str),
    Error(&'a str),
    CannotRead(&'a str, &'a str),
    CannotWrite(&'a str, &'a str),
    CannotStart(&'a str, &'a str),
    NameItsFolder(&'a str),
    Interrupted,
    Skipped(&'a str, &'a str),
    Strays { first: &'a str, more: usize },
    NotText,
    NotAFile,
    NoOutput,
    NoInput,
    Ambiguous(&'a str),
    BadReport(&'a str),
    SeveralOutputs { input: &'a str, chosen: &'a str },
    StandIn(&'a str, u8),
    Endless(&'a str),
    NoCases,
    Unfair(&'a str, OpenPoint),
    NoTestNumber(&'a str),
    OnlyLastLineEnd,
    Seed(u64),
    RandomInput(u64),
    MoreBugs(usize),
    Written(u64, &'a str),
    HasOtherCases(&'a str),
    Totals { passed: usize, failed: usize },
    MorePrograms,
    NoPlaceholder,
    NoMatch(&'a str),
    NoneStarted,
    Unfinished { finished: usize, count: usize },
    Score { passed: usize, count: usize },
    NotStarted,
    Hardest,
    FailedBy { failed: usize, count: usize },
    ClassTotals { passed: usize, failed: usize },
    Program,
}

impl Locale {
    pub fn tell(self, notice: Notice<'_>) -> String {
        use Notice::*;
        match notice {
            Note(text) => pick!(self, "note: {text}", "注意：{text}"),
            Error(text) => pick!(self, "error: {text}", "錯誤：{text}"),
            CannotRead(name, why) => {
                pick!(self, "cannot read {name}: {why}", "無法讀取 {name}：{why}")
            }
            CannotWrite(name, why) => {
                pick!(self, "cannot write in {name}: {why}", "無法寫入 {name}：{why}")
            }
            CannotStart(name, why) => {
                pick!(self, "cannot start {name}: {why}", "無法啟動 {name}：{why}")
            }
            NameItsFolder(name) => pick!(self, "; name it as ./{name}", "；請寫成 ./{name}"),
            Interrupted => pick!(self, "interrupted", "已中斷"),
            Skipped(name, why) => pick!(self, "skipped {name}: {why}", "略過 {name}：{why}"),
            Strays { first, more: 0 } => pick!(
                self,
                "skipped {first}: it is not part of a case",
                "略過 {first}：它不是測試資料"
            ),
            Strays { first, more } => pick!(
                self,
                "skipped {first} and {more} more: they are not part of a case",
                "略過 {first} 和另外 {more} 個檔案：它們不是測試資料",
            ),
            NotText => pick!(self, "it is not a text file", "它不是文字檔"),
            NotAFile => pick!(self, "it is not a regular file", "它不是一般的檔案"),
            NoOutput => pick!(
                self,
                "it is neither NAME.in nor a saved report of the grader, and no expected output \
                 has a name like it",
                "它不是 NAME.in，也不是批改系統的報告，而且找不到檔名相近的答案",
            ),
            NoInput => pick!(
                self,
                "it is an expected output, but no input has a name like it",
                "它是答案，但找不到檔名相近的輸入",
            ),
            Ambiguous(names) => pick!(
                self,
                "it is ambiguous which of these belong together: {names}",
                "看不出這些檔案要怎麼配對：{names}",
            ),
            BadReport(why) => pick!(self, "{why}", "這份批改報告不完整"),
            SeveralOutputs { input, chosen } => pick!(
                self,
                "of several outputs for {input}, we expect {chosen}",
                "{input} 有好幾份輸出，以 {chosen} 為答案",
            ),
            StandIn(name, project) => pick!(
                self,
                "{name} has no expected output, so our own for project {project} stands in",
                "{name} 沒有答案，所以用我們在 project {project} 的輸出代替",
            ),
            Endless(name) => pick!(
                self,
                "{name} has no expected output, and our own dialog does not finish it in time",
                "{name} 沒有答案，而我們的直譯器也無法在時間內跑完",
            ),
            NoCases => pick!(
                self,
                "no cases: expected inputs with their outputs, or saved reports of the grader",
                "沒有測試資料：需要成對的輸入和答案，或是批改系統的報告",
            ),
            Unfair(name, point) => {
                let point = self.open_point(point);
                pick!(
                    self,
                    "{name} may be unfair: it depends on {point}, which the course leaves open",
                    "{name} 可能不公平：它的答案取決於「{point}」，而課程沒有規定",
                )
            }
            NoTestNumber(name) => pick!(
                self,
                "{name} may be unfair: it has no test number, so a program will skip its start",
                "{name} 可能不公平：第一行沒有測試編號，學生的程式會略過它的開頭",
            ),
            OnlyLastLineEnd => pick!(
                self,
                "this input has no line end after its last line; with one, your program passes",
                "這份輸入的最後一行沒有換行；加上換行，你的程式就會通過",
            ),
            Seed(seed) => {
                pick!(self, "random inputs, from --seed {seed}", "隨機輸入，來自 --seed {seed}")
            }
            RandomInput(number) => pick!(self, "random input {number}", "隨機輸入 {number}"),
            MoreBugs(count) => pick!(
                self,
                "and {count} more, some perhaps from these faults; --all shows them",
                "另外還有 {count} 種，有些可能出自同樣的原因；加上 --all 可以看到全部",
            ),
            Written(count, folder) => pick!(
                self,
                "wrote {count} cases in {folder}",
                "已把 {count} 份測試資料寫進 {folder}"
            ),
            HasOtherCases(name) => pick!(
                self,
                "it has other cases, such as {name}, perhaps of another project; name a new folder",
                "裡面已經有別的測試資料（例如 {name}），可能屬於別的 project；請換一個資料夾",
            ),
            Totals { passed, failed } => {
                pick!(self, "{passed} passed, {failed} failed", "{passed} 份通過，{failed} 份失敗")
            }
            MorePrograms => pick!(
                self,
                "only the first program runs, with the rest as its arguments; --each grades each",
                "只會執行第一個程式，其餘都是它的參數；要逐一批改，請用 --each",
            ),
            NoPlaceholder => pick!(
                self,
                "with --each, the command needs {{}} where each program's name goes",
                "使用 --each 時，指令裡要有 {{}}，代表每個程式的名稱",
            ),
            NoMatch(pattern) => {
                pick!(self, "no program matches {pattern}", "找不到符合 {pattern} 的程式")
            }
            NoneStarted => pick!(
                self,
                "no program started, so nothing is graded; are the command and the names right?",
                "沒有任何程式能啟動，所以沒有批改；指令和名稱寫對了嗎？",
            ),
            Unfinished { finished, count } => pick!(
                self,
                "interrupted when {finished} of {count} programs were done",
                "已中斷，批改完 {finished} / {count} 個程式",
            ),
            Score { passed, count } => {
                pick!(self, "{passed} of {count} passed", "通過 {passed} / {count}")
            }
            NotStarted => pick!(self, "not started", "無法啟動"),
            Hardest => {
                pick!(self, "the cases that most of them fail:", "多數程式都沒通過的測試資料：")
            }
            FailedBy { failed, count } => {
                pick!(self, "{failed} of {count} fail", "{failed} / {count} 個程式失敗")
            }
            ClassTotals { passed, failed } => pick!(
                self,
                "{passed} passed every case, {failed} did not",
                "{passed} 個程式全部通過，{failed} 個沒有",
            ),
            Program => pick!(self, "program", "程式"),
        }
    }

    pub fn mark(self, mark: &Mark) -> String {
        let verdict = self.verdict(mark.verdict);
        if mark.has_right_output && mark.verdict != Verdict::Passed {
            return pick!(self, "{verdict} after the right output", "{verdict}，但輸出正確");
        }
        verdict
    }

    /// The system's own words, but for the commonest causes.
    pub fn cause(self, cause: &io::Error) -> String {
        match cause.kind() {
            io::ErrorKind::NotFound => pick!(self, "{cause}", "找不到這個檔案"),
            io::ErrorKind::PermissionDenied => pick!(self, "{cause}", "沒有權限"),
            _ => cause.to_string(),
        }
    }

    fn open_point(self, point: OpenPoint) -> String {
        use OpenPoint::*;
        match point {
            FloatDigits => pick!(self, "how a float is rounded", "浮點數怎麼四捨五入"),
            IntegerSpelling => pick!(self, "a number's leading zeros", "數字開頭的 0"),
            WideInteger => pick!(self, "an integer beyond 32 bits", "超過 32 位元的整數"),
            UnusualCharacter => pick!(self, "a tab or a wide character", "Tab 或全形字的寬度"),
            TokenSpelling => pick!(self, "how an error spells a token", "錯誤訊息裡 token 的寫法"),
            NotText => pick!(self, "bytes that are not text", "不是文字的位元組"),
            UnendedLine => pick!(self, "a last line with no line end", "沒有換行的最後一行"),
            SetFormat => pick!(self, "the error for a malformed set!", "set! 格式錯誤時的訊息"),
            EvalWithoutValue => pick!(self, "an eval with no value", "沒有回傳值的 eval"),
            EarlyZeroDivisor => pick!(self, "a division like (/ 1 0 nil)", "(/ 1 0 nil) 這類除法"),
            ProcedureEquality => {
                pick!(self, "a test like (eqv? car car)", "(eqv? car car) 這類比較")
            }
            NilAsList => pick!(self, "the value of (list? nil)", "(list? nil) 的值"),
            TooFewForLambda => pick!(self, "too few arguments for a lambda", "lambda 的引數太少"),
            SpecialFormAsValue => pick!(self, "a special form as a value", "把特殊形式當成值"),
            RepeatedName => pick!(self, "a name that is bound twice", "重複的區域變數名稱"),
            EvalAmongLocals => pick!(self, "eval among local names", "eval 看不看得到區域變數"),
            NoValueInBody => pick!(self, "an expression with no value", "沒有回傳值的運算式"),
            StringPrefix => pick!(self, "the order of \"a\" and \"a \"", "\"a\" 和 \"a \" 的順序"),
            MixedDivision => pick!(self, "a division like (/ 7 2 2.0)", "(/ 7 2 2.0) 這類除法"),
            MixedEquality => pick!(self, "a test like (eqv? 3 3.0)", "(eqv? 3 3.0) 這類比較"),
            FloatSpelling => pick!(self, "a test like (eqv? 1.5 1.50)", "(eqv? 1.5 1.50) 這類比較"),
            ProcedureAsSymbol => pick!(self, "a test like (symbol? car)", "(symbol? car) 這類判斷"),
            NoValueInTest => pick!(self, "a test that has no value", "沒有回傳值的條件式"),
            Limit => pick!(self, "a limit of size or depth", "大小或深度的上限"),
        }
    }
}
