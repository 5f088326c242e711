//! What is left out of R7RS.

/// What is left out of R7RS: its name in messages, its syntax, and its procedures.
pub(in crate::eval) const UNSUPPORTED: [(&str, &str, &str); 6] = [
    (
        "hygienic macros, but has define-macro",
        "define-syntax let-syntax letrec-syntax syntax-rules syntax-error",
        "",
    ),
    ("records", "define-record-type", ""),
    ("libraries", "define-library include include-ci cond-expand", "features"),
    (
        "exception handlers",
        "guard",
        "with-exception-handler raise raise-continuable error-object? error-object-message \
         error-object-irritants read-error? file-error?",
    ),
    ("dynamic extents", "parameterize", "dynamic-wind make-parameter"),
    (
        "ports and the system interface",
        "",
        "current-input-port current-output-port current-error-port port? input-port? output-port? \
         textual-port? binary-port? input-port-open? output-port-open? call-with-port \
         call-with-input-file call-with-output-file call-with-output-string with-input-from-file \
         with-output-to-file open-input-file open-output-file open-binary-input-file \
         open-binary-output-file open-input-string open-output-string get-output-string \
         open-input-bytevector open-output-bytevector get-output-bytevector close-port \
         close-input-port close-output-port flush-output-port read-char peek-char read-line \
         read-string char-ready? read-u8 peek-u8 u8-ready? read-bytevector read-bytevector! write-u8 \
         write-bytevector write-shared write-simple file-exists? delete-file command-line \
         emergency-exit get-environment-variable get-environment-variables",
    ),
];

pub(in crate::eval) fn is_among(name: &str, names: &str) -> bool {
    names.split_ascii_whitespace().any(|known| known == name)
}

pub(in crate::eval) fn is_unsupported_syntax(name: &str) -> bool {
    UNSUPPORTED.iter().any(|(_, syntax, _)| is_among(name, syntax))
}
