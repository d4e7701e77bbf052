#lang eopl

;; An interpreter for a subset of Obliq: procedures, assignable variables, and objects that have
;; no class.

(provide scan&parse eval-program run)

;;; Syntax

(define lexical-spec
  '((white-space (whitespace) skip)
    (identifier (letter (arbno (or letter digit "?" "$"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)
    (number (digit (arbno digit) "." digit (arbno digit)) number)
    (number ("-" digit (arbno digit) "." digit (arbno digit)) number)
    (text ("\"" (arbno (not #\")) "\"") string)
    (character ("'" (or letter digit) "'") string)))

(define grammar-spec
  '((program (expression) a-program)

    (expression (number) number-exp)
    (expression (text) string-exp)
    (expression (character) character-exp)
    (expression ("true") true-exp)
    (expression ("false") false-exp)
    (expression ("ok") ok-exp)
    (expression (identifier) name-exp)
    (expression (primitive "(" (arbno expression) ")") primitive-exp)
    (expression (predicate "(" (separated-list expression ",") ")") predicate-exp)
    (expression
     ("let" (separated-list identifier "=" expression ",") "in" expression "end") let-exp)
    (expression
     ("var" (separated-list identifier "=" expression ",") "in" expression "end") var-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression)
               "in" expression "end")
     letrec-exp)
    (expression ("set" identifier ":=" expression) set-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression
     ("if" expression "then" expression (arbno "elseif" expression "then" expression)
           "else" expression "end")
     if-exp)
    (expression ("for" identifier "=" expression "to" expression "do" expression "end") for-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression "end") proc-exp)
    (expression ("apply" identifier "(" (separated-list expression ",") ")") apply-exp)
    (expression ("object" "{" (arbno identifier "=>" expression) "}") object-exp)
    (expression ("meth" "(" identifier (arbno "," identifier) ")" expression "end") meth-exp)
    (expression ("get" identifier "." identifier) get-exp)
    (expression ("update" identifier "." identifier ":=" expression) update-exp)
    (expression
     ("send" identifier "." identifier "(" (separated-list expression ",") ")") send-exp)
    (expression ("clone" "(" identifier (arbno "," identifier) ")") clone-exp)

    (primitive ("+") add-prim)
    (primitive ("-") subtract-prim)
    (primitive ("*") multiply-prim)
    (primitive ("/") divide-prim)
    (primitive ("%") remainder-prim)
    (primitive ("&") concatenate-prim)
    (primitive ("add1") increment-prim)
    (primitive ("sub1") decrement-prim)
    (primitive ("list") list-prim)

    (predicate ("<") less-pred)
    (predicate ("<=") at-most-pred)
    (predicate (">") greater-pred)
    (predicate (">=") at-least-pred)
    (predicate ("is") is-pred)
    (predicate ("not") not-pred)
    (predicate ("and") and-pred)
    (predicate ("or") or-pred)))

(sllgen:make-define-datatypes lexical-spec grammar-spec)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar-spec))

;;; Cells and environments

(define (make-cell val assignable?) (vector val assignable?))
(define (cell->value cell) (vector-ref cell 0))
(define (cell-assignable? cell) (vector-ref cell 1))
(define (cell-set! cell val) (vector-set! cell 0 val))

;; An environment is a list of names paired with cells, the nearest first.
(define (extend-env names vals assignable? env)
  (append (map (lambda (name val) (cons name (make-cell val assignable?))) names vals) env))

(define (find-cell env name)
  (let ((entry (assq name env)))
    (if entry (cdr entry) (eopl:error 'lookup "unbound name ~s" name))))

(define (apply-env env name)
  (cell->value (find-cell env name)))

(define (initial-env)
  (extend-env '(x y z a b c) '(4 2 5 4 5 6) #t '()))

(define (extend-env-recursively names paramss bodies env)
  (let ((inner (extend-env names names #f env)))
    (let fill ((entries inner) (paramss paramss) (bodies bodies))
      (unless (null? bodies)
        (cell-set! (cdar entries) (closure (car paramss) (car bodies) inner))
        (fill (cdr entries) (cdr paramss) (cdr bodies))))
    inner))

;;; Procedures

(define-datatype procval procval?
  (closure (params (list-of symbol?)) (body expression?) (env list?)))

(define (apply-procedure proc args)
  (unless (procval? proc)
    (eopl:error 'apply "not a procedure"))
  (cases procval proc
    (closure (params body env)
      (unless (= (length params) (length args))
        (eopl:error 'apply "expected ~s arguments, got ~s" (length params) (length args)))
      (eval-expression body (extend-env params args #t env)))))

;;; Objects

;; The fields are a list of names paired with cells, as an environment is.
(define-datatype object object?
  (an-object (fields list?)))

(define (object->fields obj)
  (unless (object? obj)
    (eopl:error 'object "not an object"))
  (cases object obj
    (an-object (fields) fields)))

(define (find-field obj name)
  (let ((entry (assq name (object->fields obj))))
    (if entry (cdr entry) (eopl:error 'object "no field ~s" name))))

(define (copy-field field)
  (cons (car field) (make-cell (cell->value (cdr field)) #t)))

(define (clone-fields objs)
  (if (null? objs)
      '()
      (let ((own (object->fields (car objs)))
            (others (clone-fields (cdr objs))))
        (for-each (lambda (field)
                    (when (assq (car field) others)
                      (eopl:error 'clone "two objects have the field ~s" (car field))))
                  own)
        (append (map copy-field own) others))))

;;; Evaluation

(define (run text)
  (eval-program (scan&parse text)))

(define (eval-program pgm)
  (cases program pgm
    (a-program (body) (eval-expression body (initial-env)))))

(define (eval-expression exp env)
  (cases expression exp
    (number-exp (n) n)
    (string-exp (token) (substring token 1 (- (string-length token) 1)))
    (character-exp (token) (string-ref token 1))
    (true-exp () #t)
    (false-exp () #f)
    (ok-exp () 'ok)
    (name-exp (name) (apply-env env name))
    (primitive-exp (prim rands) (apply-primitive prim (eval-rands rands env)))
    (predicate-exp (pred rands) (apply-predicate pred (eval-rands rands env)))
    (let-exp (names rands body)
      (eval-expression body (extend-env names (eval-rands rands env) #f env)))
    (var-exp (names rands body)
      (eval-expression body (declare-in-turn names rands env)))
    (letrec-exp (names paramss bodies body)
      (eval-expression body (extend-env-recursively names paramss bodies env)))
    (set-exp (name rhs)
      (let ((cell (find-cell env name)))
        (unless (cell-assignable? cell)
          (eopl:error 'set "~s is a constant" name))
        (cell-set! cell (eval-expression rhs env))
        'ok))
    (begin-exp (first others) (eval-sequence first others env))
    (if-exp (test arm tests arms otherwise)
      (eval-if (cons test tests) (cons arm arms) otherwise env))
    (for-exp (name from to body)
      (let ((bounds (eval-rands (list from to) env)))
        (eval-for name (car bounds) (cadr bounds) body env)))
    (proc-exp (params body) (closure params body env))
    (apply-exp (name rands)
      (let ((proc (apply-env env name)))
        (apply-procedure proc (eval-rands rands env))))
    (object-exp (names rands) (an-object (extend-env names (eval-rands rands env) #t '())))
    (meth-exp (self params body) (closure (cons self params) body env))
    (get-exp (name field) (cell->value (find-field (apply-env env name) field)))
    (update-exp (name field rhs)
      (let* ((obj (apply-env env name))
             (val (eval-expression rhs env)))
        (cell-set! (find-field obj field) val)
        'ok))
    (send-exp (name field rands)
      (let* ((obj (apply-env env name))
             (args (eval-rands rands env)))
        (apply-procedure (cell->value (find-field obj field)) (cons obj args))))
    (clone-exp (name names)
      (an-object (clone-fields (map (lambda (name) (apply-env env name)) (cons name names)))))))

(define (eval-rands rands env)
  (if (null? rands)
      '()
      (let ((first (eval-expression (car rands) env)))
        (cons first (eval-rands (cdr rands) env)))))

(define (declare-in-turn names rands env)
  (if (null? names)
      env
      (let ((val (eval-expression (car rands) env)))
        (declare-in-turn (cdr names) (cdr rands) (extend-env (list (car names)) (list val) #t env)))))

(define (eval-sequence first others env)
  (if (null? others)
      (eval-expression first env)
      (begin
        (eval-expression first env)
        (eval-sequence (car others) (cdr others) env))))

(define (eval-if tests arms otherwise env)
  (cond
    ((null? tests) (eval-expression otherwise env))
    ((truth (eval-expression (car tests) env)) (eval-expression (car arms) env))
    (else (eval-if (cdr tests) (cdr arms) otherwise env))))

(define (eval-for name counter last body env)
  (if (<= counter last)
      (begin
        (eval-expression body (extend-env (list name) (list counter) #t env))
        (eval-for name (+ counter 1) last body env))
      'ok))

;;; Operators. Racket itself refuses most operands of the wrong kind, and wrong numbers of them.

(define (nest-right operator last args)
  (if (null? args) last (operator (car args) (nest-right operator last (cdr args)))))

(define (divide a b)
  (if (zero? b) (eopl:error '/ "division by zero") (/ a b)))

(define (apply-primitive prim args)
  (cases primitive prim
    (add-prim () (apply + args))
    (subtract-prim () (nest-right - 0 args))
    (multiply-prim () (apply * args))
    (divide-prim () (nest-right divide 1 args))
    (remainder-prim () (apply remainder args))
    (concatenate-prim () (apply string-append args))
    (increment-prim () (apply (lambda (n) (+ n 1)) args))
    (decrement-prim () (apply (lambda (n) (- n 1)) args))
    (list-prim () args)))

(define (truth val)
  (if (boolean? val) val (eopl:error 'condition "not a boolean")))

(define (all-true? truths)
  (not (memq #f truths)))

(define (each-pair? related? args)
  (when (< (length args) 2)
    (eopl:error 'compare "expected at least two operands"))
  (all-true? (map related? (reverse (cdr (reverse args))) (cdr args))))

(define (same? a b)
  (cond
    ((and (number? a) (number? b)) (= a b))
    ((and (string? a) (string? b)) (string=? a b))
    ((and (pair? a) (pair? b)) (and (same? (car a) (car b)) (same? (cdr a) (cdr b))))
    (else (eqv? a b))))

(define (apply-predicate pred args)
  (cases predicate pred
    (less-pred () (each-pair? < args))
    (at-most-pred () (each-pair? <= args))
    (greater-pred () (each-pair? > args))
    (at-least-pred () (each-pair? >= args))
    (is-pred () (each-pair? same? args))
    (not-pred () (apply not (map truth args)))
    (and-pred () (all-true? (map truth args)))
    (or-pred () (not (all-true? (map not (map truth args)))))))
