(define (show . items) (for-each (lambda (x) (write x) (display " ")) items) (display "|") (newline))

(define (make-account balance)
  (define (withdraw amount)
    (if (> amount balance) 'insufficient (begin (set! balance (- balance amount)) balance)))
  (define (deposit amount) (set! balance (+ balance amount)) balance)
  (lambda (message . arguments)
    (apply (case message ((withdraw) withdraw) ((deposit) deposit) (else (lambda () balance)))
           arguments)))
(define a (make-account 100))
(define b (make-account 5))
(a 'withdraw 30)
(b 'deposit 1)
(show (a 'withdraw 80) (a 'balance) (b 'balance))

;; Each turn of a loop has variables of its own.
(define thunks (do ((i 0 (+ i 1)) (all '() (cons (lambda () i) all))) ((= i 3) all)))
(show (map (lambda (thunk) (thunk)) thunks))

(define (compose . procedures)
  (if (null? procedures) values (lambda (x) ((car procedures) ((apply compose (cdr procedures)) x)))))
(show ((compose car cdr reverse) '(1 2 3)))

(show (letrec ((even? (lambda (n) (if (= n 0) #t (odd? (- n 1)))))
               (odd? (lambda (n) (if (= n 0) #f (even? (- n 1))))))
        (even? 1001)))
(show (letrec* ((x 1) (y (+ x 1))) (list x y)) (let* ((x 1) (x (+ x 1))) x) (let ((x 1)) (let ((x 2) (y x)) y)))
(show ((lambda all all)) ((lambda (x . rest) rest) 1 2) (let ((if list)) (if 1 2 3)))
