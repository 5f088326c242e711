;; The dynamic environment is an unchanging map from small integers to values, which continuations
;; share. The keys are 0, 1 and 2 for the current ports, 3 for the handlers, 4 for the innermost
;; `dynamic-wind`, and one for each parameter.

(define %last-key (list 4))

(define (%within dynamic thunk)
  (let* ((outer (%set-dynamic! dynamic))
         (result (thunk)))
    (%set-dynamic! outer)
    result))

;; A wind is #(depth before after outside), where `outside` is the environment that its thunks run in.
(define (%wind dynamic) (%lookup dynamic 4 '#(0)))

(define (dynamic-wind before thunk after)
  (before)
  (let* ((outside (%dynamic))
         (wind (vector (+ 1 (vector-ref (%wind outside) 0)) before after outside))
         (result (%within (%extend outside (cons 4 wind)) thunk)))
    (after)
    result))

;; Leaves the winds that are not in `target`, innermost first, and then enters its remaining ones.
(define (%travel target)
  (define (outer wind) (%wind (vector-ref wind 3)))
  (define (cross wind thunk) (%set-dynamic! (vector-ref wind 3)) (thunk))
  (let loop ((here (%wind (%dynamic))) (there (%wind target)) (entering '()))
    (cond ((eq? here there)
           (for-each (lambda (wind) (cross wind (vector-ref wind 1))) entering)
           (%set-dynamic! target))
          ((> (vector-ref here 0) (vector-ref there 0))
           (cross here (vector-ref here 2))
           (loop (outer here) there entering))
          (else (loop here (outer there) (cons there entering))))))

(define (%rewind target continuation results)
  (%travel target)
  (apply continuation results))

(define (exit . status)
  (%travel '())
  (apply emergency-exit status))

(define (make-parameter initial . converter)
  (let* ((convert (if (null? converter) values (car converter)))
         (value (convert initial))
         (key (+ (car %last-key) 1)))
    (define (parameter . arguments)
      (cond ((null? arguments) (%lookup (%dynamic) key value))
            ((eq? (car arguments) %entry) (cons %entry (cons key (convert (cadr arguments)))))
            (else (error "a parameter takes no arguments, but was given" arguments))))
    (set-car! %last-key key)
    parameter))

;; The key of a parameter, paired with its new value.
(define (%entry parameter value)
  (cond ((eq? parameter current-input-port) (cons 0 value))
        ((eq? parameter current-output-port) (cons 1 value))
        ((eq? parameter current-error-port) (cons 2 value))
        (else (let ((answer (and (procedure? parameter) (parameter %entry value))))
                (if (and (pair? answer) (eq? (car answer) %entry))
                    (cdr answer)
                    (error "parameterize: expected a parameter, found" parameter))))))

(define-syntax parameterize
  (syntax-rules ()
    ((_ ((parameter value) ...) first rest ...)
     (%within (%extend (%dynamic) (%entry parameter value) ...) (lambda () first rest ...)))))

(define (%handlers) (%lookup (%dynamic) 3 '()))

(define (with-exception-handler handler thunk)
  (unless (procedure? handler) (error "with-exception-handler: expected a procedure, found" handler))
  (%within (%extend (%dynamic) (cons 3 (cons handler (%handlers)))) thunk))

;; While a handler runs, only the handlers outside it are installed.
(define (%handle object finish)
  (let ((handlers (%handlers)))
    (when (null? handlers) (%uncaught object))
    (%within (%extend (%dynamic) (cons 3 (cdr handlers)))
             (lambda () (finish ((car handlers) object))))))

(define (raise-continuable object) (%handle object values))

(define (raise object)
  (%handle object (lambda (result) (error "a handler returned, after a raise of" object))))

;; `choose` runs in the guard's own environment. It is given the object, and a way to raise it again
;; where it was first raised.
(define (%guard thunk choose)
  ((call/cc
    (lambda (leave)
      (let ((result (with-exception-handler
                     (lambda (object)
                       ((call/cc
                         (lambda (return)
                           (define (again) (return (lambda () (raise-continuable object))))
                           (leave (lambda () (choose object again)))))))
                     thunk)))
        (lambda () result))))))

(define-syntax guard
  (syntax-rules (else)
    ((_ (name clause ... (else . last)) first rest ...)
     (%guard (lambda () first rest ...) (lambda (name again) (cond clause ... (else . last)))))
    ((_ (name clause ...) first rest ...)
     (%guard (lambda () first rest ...) (lambda (name again) (cond clause ... (else (again))))))))
