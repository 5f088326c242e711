; Recursion a million calls deep.
(define (depth n)
  (if (= n 0) 0 (+ 1 (depth (- n 1)))))

(define (repeat times total)
  (if (= times 0) total (repeat (- times 1) (+ total (depth 1000000)))))

(write (repeat 40 0))
