(define (show x) (write x) (newline))

(define-macro (swap! a b)
  (let ((old (gensym))) `(let ((,old ,a)) (set! ,a ,b) (set! ,b ,old))))
(show (let ((old 1) (new 2)) (swap! old new) (list old new)))

(define-macro (while test . body)
  (let ((loop (gensym))) `(let ,loop () (when ,test ,@body (,loop)))))
(show (let ((i 0) (total 0)) (while (< i 5) (set! total (+ total i)) (set! i (+ i 1))) total))

;; A macro that defines a macro.
(define-macro (define-alias short long)
  `(define-macro (,short . operands) `(,',long ,@operands)))
(define-alias fn lambda)
(show ((fn (x y) (* x y)) 6 7))

(define (local x)
  (define-macro (twice e) `(begin ,e ,e))
  (twice (set! x (* x x)))
  x)
(show (local 3))

(show `(1 ,@'() ,@(list 2 3) . ,(+ 2 2)))
(show `#(a ,(+ 1 1) ,@(map - '(3 4))))
(show (equal? `(a `(b ,(c ,(+ 1 2)))) '(a `(b ,(c 3)))))
(show (equal? (let ((x 'p) (y 'q)) `(a `(b ,,x ,',y))) '(a `(b ,p ,'q))))
(show (equal? `(1 ```,,@,,@(list (+ 1 2)) 4) '(1 ```,,@,3 4)))
