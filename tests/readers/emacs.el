;; -*- lexical-binding: t -*-
(defun read-all (name)
  (with-temp-buffer
    (let ((coding-system-for-read 'utf-8-unix))
      (insert-file-contents name))
    (goto-char (point-max))
    (insert "\n)")
    (goto-char (point-min))
    (insert "(")
    (backward-char)
    ;; A stray bracket would end our list early.
    (prog1 (read (current-buffer))
      (unless (eobp) (error "A bracket too many")))))

(let ((print-escape-newlines t)
      (print-escape-nonascii t)
      (print-circle t))
  (while (let ((name (ignore-errors (read-string ""))))
           (when name
             (prin1 (condition-case nil (read-all name) (error 'ERROR)))
             (terpri)
             t))))
