; Cutting, joining and scanning strings.
(define (count-spaces text)
  (do ((i 0 (+ i 1))
       (count 0 (if (char=? (string-ref text i) #\space) (+ count 1) count)))
      ((= i (string-length text)) count)))

(define (rotate text n)
  (string-append (substring text n (string-length text)) (substring text 0 n)))

(write (do ((i 0 (+ i 1))
            (text "a line of text that is cut in two and joined again" (rotate text 7))
            (total 0 (+ total (count-spaces (string-append text (number->string i))))))
           ((= i 150000) total)))
