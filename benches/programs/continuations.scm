; Every call returns through a continuation.
(define (fib n)
  (call/cc
   (lambda (return)
     (if (< n 2)
         (return n)
         (return (+ (fib (- n 1)) (fib (- n 2))))))))

(write (fib 33))
