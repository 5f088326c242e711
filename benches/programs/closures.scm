; Making and calling closures: Fibonacci in continuation-passing style.
(define (fib n return)
  (if (< n 2)
      (return n)
      (fib (- n 1) (lambda (a) (fib (- n 2) (lambda (b) (return (+ a b))))))))

(write (fib 34 (lambda (n) n)))
