; From strings to UTF-8, and back.
(define (churn text times)
  (do ((i 0 (+ i 1))
       (text text (utf8->string (string->utf8 text))))
      ((= i times) (bytevector-length (string->utf8 text)))))

(write (list (churn (make-string 100 #\a) 500000)
             (churn (string-append (make-string 90 #\a) (make-string 10 #\x4e2d)) 500000)))
