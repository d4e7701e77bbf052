#lang eopl

;; An interpreter for the object language of EOPL's second edition. An object is one vector of
;; fields, those of its most remote ancestor first.

(provide scan&parse eval-program run)

;;; Syntax

(define lexical-spec
  '((white-space (whitespace) skip)
    (comment ("%" (arbno (not #\newline))) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)))

(define grammar-spec
  '((program ((arbno class-decl) expression) a-program)

    (class-decl
     ("class" identifier "extends" identifier (arbno "field" identifier) (arbno method-decl))
     a-class-decl)
    (method-decl
     ("method" identifier "(" (separated-list identifier ",") ")" expression)
     a-method-decl)

    (expression (number) lit-exp)
    (expression (identifier) var-exp)
    (expression (primitive "(" (separated-list expression ",") ")") primapp-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression) proc-exp)
    (expression ("(" expression (arbno expression) ")") app-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression)
               "in" expression)
     letrec-exp)
    (expression ("set" identifier "=" expression) set-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression ("new" identifier "(" (separated-list expression ",") ")") new-exp)
    (expression ("send" expression identifier "(" (separated-list expression ",") ")") send-exp)
    (expression ("super" identifier "(" (separated-list expression ",") ")") super-exp)

    (primitive ("+") add-prim)
    (primitive ("-") subtract-prim)
    (primitive ("*") multiply-prim)
    (primitive ("add1") increment-prim)
    (primitive ("sub1") decrement-prim)
    (primitive ("zero?") zero-prim)
    (primitive ("list") list-prim)
    (primitive ("cons") cons-prim)
    (primitive ("nil") nil-prim)
    (primitive ("car") car-prim)
    (primitive ("cdr") cdr-prim)
    (primitive ("null?") null-prim)))

(sllgen:make-define-datatypes lexical-spec grammar-spec)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar-spec))

;;; Environments

(define-datatype environment environment?
  (empty-env)
  (extended-env (names (list-of symbol?)) (cells vector?) (outer environment?)))

(define-datatype reference reference?
  (a-ref (cells vector?) (index integer?)))

(define (extend-env names vals env)
  (extended-env names (list->vector vals) env))

(define (extend-env-recursively names paramss bodies env)
  (let* ((cells (make-vector (length names)))
         (inner (extended-env names cells env)))
    (let fill ((index 0) (paramss paramss) (bodies bodies))
      (unless (null? bodies)
        (vector-set! cells index (closure (car paramss) (car bodies) inner))
        (fill (+ index 1) (cdr paramss) (cdr bodies))))
    inner))

;; The last position, so that a field hides an inherited one of the same name.
(define (last-position name names)
  (let search ((names names) (index 0) (found #f))
    (if (null? names)
        found
        (search (cdr names) (+ index 1) (if (eq? name (car names)) index found)))))

(define (apply-env-ref env name)
  (cases environment env
    (empty-env () (eopl:error 'apply-env "unbound variable ~s" name))
    (extended-env (names cells outer)
      (let ((index (last-position name names)))
        (if index (a-ref cells index) (apply-env-ref outer name))))))

(define (apply-env env name)
  (cases reference (apply-env-ref env name)
    (a-ref (cells index) (vector-ref cells index))))

(define (setref! ref val)
  (cases reference ref
    (a-ref (cells index) (vector-set! cells index val))))

;;; Procedures

(define-datatype procval procval?
  (closure (params (list-of symbol?)) (body expression?) (env environment?)))

(define (bind-arguments params args env)
  (if (= (length params) (length args))
      (extend-env params args env)
      (eopl:error 'apply "expected ~s arguments, got ~s" (length params) (length args))))

(define (apply-procval proc args)
  (if (procval? proc)
      (cases procval proc
        (closure (params body env) (eval-expression body (bind-arguments params args env))))
      (eopl:error 'apply "not a procedure")))

;;; Classes and objects

;; `fields` includes the inherited ones. `parent` is #f for the class `object`.
(define-datatype class class?
  (a-class (parent (maybe class?)) (fields (list-of symbol?)) (methods (list-of method-decl?))))

(define-datatype object object?
  (an-object (class class?) (fields vector?)))

(define (class->parent c)
  (cases class c
    (a-class (parent fields methods) parent)))

(define (class->fields c)
  (cases class c
    (a-class (parent fields methods) fields)))

(define (class->methods c)
  (cases class c
    (a-class (parent fields methods) methods)))

(define (object->class obj)
  (if (object? obj)
      (cases object obj
        (an-object (c fields) c))
      (eopl:error 'send "not an object")))

(define (object->fields obj)
  (cases object obj
    (an-object (c fields) fields)))

(define the-class-env '())

(define (lookup-class name)
  (let ((entry (assq name the-class-env)))
    (if entry (cdr entry) (eopl:error 'lookup-class "unknown class ~s" name))))

(define (elaborate-class-decls! decls)
  (set! the-class-env (list (cons 'object (a-class #f '() '()))))
  (for-each elaborate-class-decl! decls))

(define (elaborate-class-decl! decl)
  (cases class-decl decl
    (a-class-decl (name parent-name fields methods)
      (let* ((parent (lookup-class parent-name))
             (c (a-class parent (append (class->fields parent) fields) methods)))
        (set! the-class-env (cons (cons name c) the-class-env))))))

(define (new-object c)
  (an-object c (make-vector (length (class->fields c)) 0)))

(define (lookup-method-decl name decls)
  (and (pair? decls)
       (cases method-decl (car decls)
         (a-method-decl (own-name params body)
           (if (eq? name own-name) (car decls) (lookup-method-decl name (cdr decls)))))))

(define (find-method-and-apply name host self args)
  (if host
      (let ((decl (lookup-method-decl name (class->methods host))))
        (if decl
            (apply-method decl host self args)
            (find-method-and-apply name (class->parent host) self args)))
      (eopl:error 'send "no method ~s" name)))

;; No program can spell %super, so nothing can hide it.
(define (apply-method decl host self args)
  (cases method-decl decl
    (a-method-decl (name params body)
      (let* ((field-env (extended-env (class->fields host) (object->fields self) (empty-env)))
             (self-env (extend-env '(%super self) (list (class->parent host) self) field-env)))
        (eval-expression body (bind-arguments params args self-env))))))

;;; Evaluation

(define (run text)
  (eval-program (scan&parse text)))

(define (eval-program pgm)
  (cases program pgm
    (a-program (decls body)
      (elaborate-class-decls! decls)
      (eval-expression body (empty-env)))))

(define (eval-expression exp env)
  (cases expression exp
    (lit-exp (n) n)
    (var-exp (name) (apply-env env name))
    (primapp-exp (prim rands) (apply-primitive prim (eval-rands rands env)))
    (if-exp (test yes no)
      (eval-expression (if (zero? (eval-expression test env)) no yes) env))
    (let-exp (names rands body)
      (eval-expression body (extend-env names (eval-rands rands env) env)))
    (proc-exp (params body) (closure params body env))
    (app-exp (rator rands)
      (let* ((proc (eval-expression rator env))
             (args (eval-rands rands env)))
        (apply-procval proc args)))
    (letrec-exp (names paramss bodies body)
      (eval-expression body (extend-env-recursively names paramss bodies env)))
    (set-exp (name rhs)
      (let ((ref (apply-env-ref env name)))
        (setref! ref (eval-expression rhs env))
        1))
    (begin-exp (first others) (eval-sequence first others env))
    (new-exp (class-name rands)
      (let* ((args (eval-rands rands env))
             (obj (new-object (lookup-class class-name))))
        (find-method-and-apply 'initialize (object->class obj) obj args)
        obj))
    (send-exp (receiver name rands)
      (let* ((args (eval-rands rands env))
             (obj (eval-expression receiver env)))
        (find-method-and-apply name (object->class obj) obj args)))
    (super-exp (name rands)
      (let* ((args (eval-rands rands env))
             (obj (apply-env env 'self)))
        (find-method-and-apply name (apply-env env '%super) obj args)))))

(define (eval-rands rands env)
  (if (null? rands)
      '()
      (let ((first (eval-expression (car rands) env)))
        (cons first (eval-rands (cdr rands) env)))))

(define (eval-sequence first others env)
  (if (null? others)
      (eval-expression first env)
      (begin
        (eval-expression first env)
        (eval-sequence (car others) (cdr others) env))))

;; Racket itself refuses an operand of the wrong kind, or a wrong number of them.
(define (apply-primitive prim args)
  (apply (cases primitive prim
           (add-prim () (lambda (a b) (+ a b)))
           (subtract-prim () (lambda (a b) (- a b)))
           (multiply-prim () (lambda (a b) (* a b)))
           (increment-prim () (lambda (a) (+ a 1)))
           (decrement-prim () (lambda (a) (- a 1)))
           (zero-prim () (lambda (a) (if (zero? a) 1 0)))
           (list-prim () list)
           (cons-prim () cons)
           (nil-prim () (lambda () '()))
           (car-prim () car)
           (cdr-prim () cdr)
           (null-prim () (lambda (a) (if (null? a) 1 0))))
         args))
