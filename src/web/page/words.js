// Everything that the page says, in English and in Traditional Chinese. A {name} is filled in.
const WORDS = {
  language: ["Language", "語言"],
  project1: ["Project 1: read and print", "Project 1：讀入與列印"],
  project2: ["Project 2: evaluate", "Project 2：求值"],
  project3: ["Project 3: procedures", "Project 3：函式"],
  project4: ["Project 4: input and output", "Project 4：輸入輸出"],
  examples: ["Examples:", "範例："],
  lists: ["Lists", "串列"],
  errors: ["Errors", "錯誤"],
  procedures: ["Procedures", "函式"],
  macros: ["Scheme", "Scheme"],
  otherLocale: ["中文", "English"],
  input: ["Input", "輸入"],
  open: ["Open a file", "開啟檔案"],
  encoding: ["Encoding", "編碼"],
  automatic: ["automatic", "自動"],
  undo: ["Bring my text back", "還原我的內容"],
  redo: ["Redo", "重做"],
  languageRestored: ["The language went with the text, and is now {language}.", "語言跟著內容一起換成 {language}。"],
  run: ["Run", "執行"],
  pairs: ["Pairs", "結構圖"],
  compare: ["Compare", "比對"],
  format: ["Format", "排版"],
  readAs: ["Read as {language}", "以 {language} 解讀"],
  notices: ["Third-party notices", "第三方授權聲明"],
  stop: ["Stop", "停止"],
  paste: ["Paste your program's output for this input, or the grader's report:", "貼上你的程式對這份輸入的輸出，或批改系統的報告："],
  useCase: ["Put the report's input in the editor", "把報告的輸入放進編輯區"],
  dialect: ["Dialect", "方言"],
  width: ["Width", "寬度"],
  useFormatted: ["Replace the input", "取代輸入"],
  useRepaired: ["Put the brackets right", "修正括號"],
  running: ["Running…", "執行中…"],
  stopped: ["Stopped. Edit the input to run it again.", "已停止。修改輸入就會重新執行。"],
  failed: ["That needed more memory or depth than a page has.", "所需的記憶體或深度超過網頁的上限。"],
  tooMuch: ["There is too much output to show.", "輸出太多，無法顯示。"],
  previewCut: ["(What it printed after this is not shown.)", "（之後印出的內容沒有顯示。）"],
  pick: ["Pick a reply, or use the arrow keys in it, to see its expression.", "點選一個回應（或用方向鍵），就能看到對應的運算式。"],
  skipped: ["The first line was skipped as the test number.", "第一行是測試編號，已略過。"],
  noExpression: ["There is no whole expression yet.", "還沒有完整的運算式。"],
  tooLarge: ["That expression is too large to draw.", "這個運算式太大，畫不下。"],
  atCursor: ["The expression at the cursor: ", "游標所在的運算式："],
  same: ["No difference.", "完全相同。"],
  legend: ["· is a space, → a tab and ↵ a line end.", "· 是空格，→ 是 Tab，↵ 是換行。"],
  onlyExpected: ["This report has no output of yours. Put its input in the editor, then paste your output.", "這份報告裡沒有你的輸出。請先把它的輸入放進編輯區，再貼上你的輸出。"],
  damaged: ["This report may be damaged: here + is our own output.", "這份報告可能不完整：下面的 + 是我們的輸出。"],
  cut: ["This report is cut short.", "這份報告被截斷了。"],
  noProject: ["Compare is for projects 1 to 4. Choose one as the language, or paste the grader's report.", "「比對」只適用於 Project 1 到 4。請在「語言」選擇其中一個，或貼上批改系統的報告。"],
  unfinished: ["{expression}, on line {line}, did not finish. ", "第 {line} 行的 {expression} 沒有執行完。"],
  hasError: ["The expression at the cursor has an error: {error}", "游標所在的運算式有錯誤：{error}"],
  error: ["{message} at line {line}, column {column}", "第 {line} 行第 {column} 個字：{message}"],
  insertion: ["line {line}, column {column}: add {inserted}", "第 {line} 行第 {column} 個字：加上 {inserted}"],
  deletion: ["line {line}, column {column}: delete {deleted}", "第 {line} 行第 {column} 個字：刪除 {deleted}"],
  swap: ["line {line}, column {column}: change {deleted} to {inserted}", "第 {line} 行第 {column} 個字：把 {deleted} 改成 {inserted}"],
  more: ["and {count} more", "還有 {count} 處"],
  separator: ["; ", "；"],
  wouldRepair: ["The repair would be at {changes}", "修正的方式是：{changes}"],
  repaired: ["Repaired at {changes}", "已修正：{changes}"],
  useSuggestion: ["Make the suggested change", "採用建議的修改"],
  onlyGuess: ["This is only a suggestion, since ", "這只是建議，因為"],
  Misshapen: ["it would leave a form with the wrong items.", "改完之後，有個運算式的項目還是不對。"],
  noRepair: ["There is no repair, since ", "無法自動修正，因為"],
  NotBrackets: ["brackets and quotes alone do not mend this.", "只改括號或引號並不能解決。"],
  NoIndentation: ["this form has no indentation to show where its lists end.", "這個運算式沒有縮排，看不出串列在哪裡結束。"],
  SeveralWays: ["more than one repair fits.", "不只一種改法說得通。"],
  ManyEdits: ["it takes several edits, which may belong elsewhere.", "需要改好幾個地方，位置不一定對。"],
  StrayLine: ["the indentation does not quite fit it.", "縮排和這個改法不太吻合。"],
  NoBody: ["it would leave a form with no body.", "那樣會讓某個運算式沒有主體。"],
  OtherReader: ["Chez Scheme may see other brackets in this form.", "Chez Scheme 可能會用不同的方式讀這個運算式的括號。"],
  CloserInName: ["a ] or } in this form is part of a name, and may stand for ).", "這個運算式裡的 ] 或 } 被當成名稱的一部分，可能是 ) 打錯了。"],
  TokensChange: ["it would change another token.", "那樣會改到別的 token。"],
  StringEnd: ["it is not clear where the string should end.", "看不出字串該在哪裡結束。"],
  opened: ["Opened {name}", "已開啟 {name}"],
  openedAs: ["Opened {name} as {label}", "已用 {label} 編碼開啟 {name}"],
  garbled: ["Opened {name}, but some of it is not in this encoding. Name its encoding.", "已開啟 {name}，但有些內容不是這種編碼，請指定編碼。"],
  unreadable: ["{name} cannot be read, or there is no such encoding.", "無法讀取 {name}，或沒有這種編碼。"],
  noFile: ["Open a file first. If it looks garbled, name its encoding here.", "請先開啟檔案；如果出現亂碼，再在這裡指定它的編碼。"],
  editsKept: ["You have changed the text since {name} was opened, so it stays as it is.", "開啟 {name} 之後你改過內容，所以維持原樣。"],
  reopen: ["Open it again in this encoding", "用這個編碼重新開啟"],
  notKept: ["This browser will not keep the input over a reload.", "這個瀏覽器無法在重新載入後保留輸入。"],
};

// Syntax errors in Chinese, by their codes. The English comes with each error.
const ERRORS = {
  "expected-expression": "這裡應該是運算式，卻出現了 {token}",
  "expected-close": "這裡應該是右括號，卻出現了 {token}",
  "no-closing-quote": "少了結尾的引號",
  "unclosed-list": "這個串列少了右括號",
  "no-more-input": "這裡應該是運算式，但輸入已經結束",
  "unexpected-character": "不該出現的字元 {token}",
  "too-deep": "巢狀太深",
  "too-large": "輸入太大",
  "unclosed-comment": "區塊註解沒有結尾",
  "mismatched-bracket": "右括號 {token} 和左括號不成對",
  "invalid-escape": "無效的跳脫序列 {token}",
  "invalid-character": "沒有 {token} 這個字元",
  "invalid-number": "無效的數字 {token}",
  "number-too-large": "數字太大：{token}",
  "invalid-byte": "這裡應該是 0 到 255 的整數，卻出現了 {token}",
  "unsupported-syntax": "這個語言沒有 {token} 這種語法",
  malformed: "這個語言不接受 {token} 這裡的寫法",
  "foreign-reader": "{token} 有自己的語法，所以這個檔案不是 S 運算式",
};
const MOST_CHANGES = 10;

const fillIn = (words, values) => words.replace(/\{(\w+)\}/g, (_, name) => values[name]);
const say = (word, values) => fillIn(WORDS[word][Number(isChinese())], values);

/**
 * @param {string} project A value of the Language control.
 * @returns {string}
 */
const sayProject = (project) => (project === "scheme" ? "Scheme" : `Project ${project}`);

function sayError(error) {
  const message = isChinese() && error.code in ERRORS ? fillIn(ERRORS[error.code], error) : error.message;
  return say("error", { ...error, message });
}

function sayChanges(changes) {
  const kind = ({ deleted, inserted }) => (!deleted ? "insertion" : !inserted ? "deletion" : "swap");
  const said = changes.slice(0, MOST_CHANGES).map((change) => say(kind(change), change));
  if (changes.length > MOST_CHANGES) said.push(say("more", { count: changes.length - MOST_CHANGES }));
  return said.join(say("separator"));
}

const EXAMPLES = {
  lists: ["1", `(1 . (2 . (3 . nil)))\n((a . b) "two words" 3.14159)\n'(x . y)\n(exit)\n`],
  errors: ["1", `(a . b c) the rest of this line is dropped\n"no closing quote\n(1 2\n   . )\n(exit)\n`],
  procedures: ["3", `(define (factorial n)\n  (if (< n 2) 1 (* n (factorial (- n 1)))))\n(factorial 10)\n(car 5)\n(exit)\n`],
  macros: ["scheme", `(define (squares n)\n  (do ((i n (- i 1))\n       (all '() (cons (* i i) all)))\n      ((= i 0) all)))\n(squares 5)\n(/ (expt 2 100) 6)\n`],
};
