;; The forms that are macros over the others: promises, several values, and `case-lambda`.

;; A promise is (tag done? . value-or-thunk). `force` lets a chain of them share one state, so that
;; forcing a long chain takes constant space.
(define %promise (list 'promise))

(define (promise? x) (and (pair? x) (eq? (car x) %promise)))

(define (make-promise x) (if (promise? x) x (cons %promise (cons #t x))))

(define (force promise)
  (let loop ()
    (cond ((not (promise? promise)) promise)
          ((cadr promise) (cddr promise))
          (else (let ((next (make-promise ((cddr promise)))))
                  (unless (cadr promise)
                    (set-car! (cdr promise) (cadr next))
                    (set-cdr! (cdr promise) (cddr next))
                    (set-cdr! next (cdr promise)))
                  (loop))))))

;; These expansions hold procedures, not their names, which a program may bind to something else.
(define-macro (delay-force expression)
  `(,cons ',%promise (,cons #f (lambda () ,expression))))

(define-macro (delay expression)
  `(,cons ',%promise (,cons #f (lambda () (,cons ',%promise (,cons #t ,expression))))))

(define (%names formals)
  (let loop ((rest formals))
    (cond ((pair? rest) (cons (car rest) (loop (cdr rest))))
          ((null? rest) '())
          (else (list rest)))))

;; An expression for the list of what each of the formals is bound to.
(define (%bound formals expression)
  `(,call-with-values (lambda () ,expression) (lambda ,formals (,list ,@(%names formals)))))

(define-macro (let-values bindings . body)
  `(,apply (lambda ,(apply append (map %names (map car bindings))) ,@body)
           (,append ,@(map (lambda (binding) (apply %bound binding)) bindings))))

(define-macro (let*-values bindings . body)
  (let nest ((rest bindings))
    (if (null? rest)
        `(let () ,@body)
        `(,call-with-values (lambda () ,@(cdar rest)) (lambda ,(caar rest) ,(nest (cdr rest)))))))

(define-macro (define-values formals expression)
  (let ((all (gensym)) (names (%names formals)))
    `(begin (define ,all ,(%bound formals expression))
            ,@(let next ((rest names) (index 0))
                (if (null? rest)
                    '()
                    `((define ,(car rest) (,list-ref ,all ,index)) ,@(next (cdr rest) (+ index 1))))))))

(define (%choose shapes . procedures)
  (lambda arguments
    (let next ((shapes shapes) (procedures procedures))
      (if (null? shapes)
          (error "case-lambda: no clause takes the arguments" arguments)
          (let match ((formals (car shapes)) (rest arguments))
            (cond ((and (pair? formals) (pair? rest)) (match (cdr formals) (cdr rest)))
                  ((or (symbol? formals) (eq? formals rest)) (apply (car procedures) arguments))
                  (else (next (cdr shapes) (cdr procedures)))))))))

(define-macro (case-lambda . clauses)
  `(,%choose ',(map car clauses) ,@(map (lambda (clause) (cons 'lambda clause)) clauses)))
