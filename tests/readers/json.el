;; -*- lexical-binding: t -*-
(require 'json)

(while (let ((name (ignore-errors (read-string ""))))
         (when name
           (with-temp-buffer
             (insert-file-contents name)
             (princ (condition-case nil (json-encode (read (current-buffer))) (error "ERROR"))))
           (terpri)
           t)))
