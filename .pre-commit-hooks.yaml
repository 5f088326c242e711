- id: ourscheme-fmt-check
  name: ourscheme fmt --check
  description: Show how S-expression files should be indented, and report their syntax errors.
  entry: ourscheme fmt --skip-foreign --check
  language: rust
  files: &names '(\.(scm|sl[sd]|sps|ss|rkt[ld]?|lisp|lsp|asd|el|clj[sc]?|edn|fnlm?|was?t|smt2|sexp|kicad_(sch|sym|pcb|mod|wks|dru))|(^|/)(dune(-project|-workspace|\.inc)?))$'
- id: ourscheme-fmt
  name: ourscheme fmt
  description: Indent S-expression files, and report their syntax errors.
  entry: ourscheme fmt --skip-foreign --write
  language: rust
  files: *names
