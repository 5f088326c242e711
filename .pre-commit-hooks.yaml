# The `--` is in `args`, because pre-commit would put a user's own flags after one in `entry`.
- id: ourscheme-check
  name: ourscheme check
  description: Report the syntax errors of S-expression files.
  entry: ourscheme check --skip-foreign
  args: [--]
  language: rust
  types: [text]
  files: &names '(?i)(\.(scm|sl[sd]|sps|ss|rkt[ld]?|lisp|lsp|cl|asd|sbclrc|el|emacs|clj[sc]?|edn|bb|fnlm?|was?t|smt2|sexp|kicad_[a-z]*)|(^|/)(dune(-project|-workspace|\.inc)?|(fp|sym)-lib-table))$'
- id: ourscheme-fmt-check
  name: ourscheme fmt --check
  description: Show how S-expression files should be indented, and report their syntax errors.
  entry: ourscheme fmt --skip-foreign --check
  args: [--]
  language: rust
  types: [text]
  files: *names
- id: ourscheme-fmt
  name: ourscheme fmt
  description: Indent S-expression files, and report their syntax errors.
  entry: ourscheme fmt --skip-foreign --write
  args: [--]
  language: rust
  types: [text]
  files: *names
