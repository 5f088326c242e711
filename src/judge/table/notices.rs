//! What the judge says of a table, in English and in Traditional Chinese.

use super::{Refusal, Remark};
use crate::judge::wording::{Locale, pick};

impl Locale {
    pub fn refusal(self, refusal: &Refusal) -> String {
        match refusal {
            Refusal::NoHeader => pick!(
                self,
                "it is not a table of ours, since no row has the headings `program` and `passed`; \
                 name another file",
                "它不是我們寫的成績表，因為找不到「程式」和「通過」這兩個標題；請換一個檔名",
            ),
            Refusal::UnknownEncoding => pick!(
                self,
                "it is neither Unicode nor Big5; save it as CSV UTF-8",
                "它的編碼不是 Unicode，也不是 Big5；請另存為「CSV UTF-8」",
            ),
            Refusal::CannotHold(lacking) => pick!(
                self,
                "it is in Big5, which has no {lacking}; save it as CSV UTF-8",
                "它的編碼是 Big5，存不了「{lacking}」；請另存為「CSV UTF-8」",
            ),
            Refusal::UnclosedQuote => {
                pick!(self, "a quotation mark in it is never closed", "裡面有一個引號沒有成對",)
            }
            Refusal::RepeatedColumn(heading) => pick!(
                self,
                "two columns have the heading {heading}; rename one",
                "有兩欄的標題都是 {heading}；請把其中一欄改名",
            ),
            Refusal::Namesake { old, new } => pick!(
                self,
                "its column {old} may or may not be the case {new}; give the cases as you did \
                 before, or name another file",
                "看不出 {old} 這一欄是不是 {new}；請照上次的寫法指定測試資料，或換一個檔名",
            ),
        }
    }

    pub fn remark(self, remark: &Remark) -> String {
        match remark {
            Remark::EarlierCases { first, count } => pick!(
                self,
                "the scores also count cases that are not in this run: {count}, from {first} on",
                "總分也包含這次沒有批改的 {count} 份測試資料（從 {first} 起）",
            ),
            Remark::Corrected { program, column } => pick!(
                self,
                "the row of {program} was corrected by hand, so it stays as it is; to have today's \
                 marks entered, clear its cell under `{column}`",
                "{program} 這一列有人改過，所以維持原樣；要填入這次的成績，請先清除它在「{column}」欄的內容",
            ),
            Remark::Changed { program, case, old, new } => pick!(
                self,
                "the mark of {program} for {case} was `{old}`, and is now `{new}`",
                "{program} 在 {case} 的成績原本是「{old}」，現在是「{new}」",
            ),
            Remark::NotRun { program } => pick!(
                self,
                "{program} did not start or printed only an error, so its earlier marks stay",
                "{program} 無法啟動或只印出錯誤訊息，所以保留原本的成績",
            ),
        }
    }
}
