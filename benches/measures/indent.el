;;; indent.el --- Indent a file as Emacs does  -*- lexical-binding: t -*-

;; Usage: emacs -Q --batch -l indent.el MODE FILE
;; The result goes to standard output.  Nothing in the file is evaluated.

;; Whoever edits Emacs Lisp has these loaded, with their rules for indenting.
(mapc #'require '(cl-lib cl-macs ert gv pcase seq subr-x))

(defun learn-declared-indents ()
  "Take in each (declare (indent N)) of the buffer, as loading it would."
  (goto-char (point-min))
  (while (re-search-forward "^(\\(?:cl-\\)?def\\(?:macro\\|un\\|subst\\) " nil t)
    (goto-char (match-beginning 0))
    (let* ((form (read (current-buffer)))
           (indent (assq 'indent (cdr (assq 'declare (nthcdr 3 form))))))
      (when (or (integerp (cadr indent)) (eq (cadr indent) 'defun))
        (put (cadr form) 'lisp-indent-function (cadr indent))))))

(let ((mode (intern (pop command-line-args-left)))
      (coding-system-for-read 'utf-8)
      (inhibit-message t))
  (with-temp-buffer
    (insert-file-contents (pop command-line-args-left))
    (funcall mode)
    (when (and (eq mode 'emacs-lisp-mode) (not (getenv "PLAIN")))
      (ignore-errors (learn-declared-indents)))
    (setq indent-tabs-mode nil)
    (indent-region (point-min) (point-max))
    (send-string-to-terminal (encode-coding-string (buffer-string) 'utf-8))))
