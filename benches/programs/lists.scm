; Building, copying and walking short-lived lists.
(define (count-up n items)
  (if (= n 0) items (count-up (- n 1) (cons n items))))

(define (doubled items)
  (if (null? items)
      '()
      (cons (* 2 (car items)) (doubled (cdr items)))))

(define (sum items total)
  (if (null? items) total (sum (cdr items) (+ total (car items)))))

(define (repeat times total)
  (if (= times 0)
      total
      (repeat (- times 1) (sum (doubled (count-up 1000 '())) total))))

(write (repeat 15000 0))
