#lang eopl

;; An interpreter for CLASSES, the object language of EOPL's third edition. Each variable and each
;; field is a cell. An object has one cell for each field, those of its own class first.

(provide scan&parse value-of-program run)

;;; Syntax

(define lexical-spec
  '((white-space (whitespace) skip)
    (comment ("%" (arbno (not #\newline))) skip)
    (identifier (letter (arbno (or letter digit "_" "-" "?"))) symbol)
    (number (digit (arbno digit)) number)
    (number ("-" digit (arbno digit)) number)))

(define grammar-spec
  '((program ((arbno class-decl) expression) a-program)

    (class-decl
     ("class" identifier "extends" identifier (arbno "field" identifier) (arbno method-decl))
     a-class-decl)
    (method-decl
     ("method" identifier "(" (separated-list identifier ",") ")" expression)
     a-method-decl)

    (expression (number) const-exp)
    (expression (identifier) var-exp)
    (expression ("+" "(" expression "," expression ")") sum-exp)
    (expression ("-" "(" expression "," expression ")") diff-exp)
    (expression ("zero?" "(" expression ")") zero?-exp)
    (expression ("list" "(" (separated-list expression ",") ")") list-exp)
    (expression ("if" expression "then" expression "else" expression) if-exp)
    (expression ("let" (arbno identifier "=" expression) "in" expression) let-exp)
    (expression ("proc" "(" (separated-list identifier ",") ")" expression) proc-exp)
    (expression ("(" expression (arbno expression) ")") call-exp)
    (expression
     ("letrec" (arbno identifier "(" (separated-list identifier ",") ")" "=" expression)
               "in" expression)
     letrec-exp)
    (expression ("set" identifier "=" expression) assign-exp)
    (expression ("begin" expression (arbno ";" expression) "end") begin-exp)
    (expression ("new" identifier "(" (separated-list expression ",") ")") new-exp)
    (expression ("self") self-exp)
    (expression ("send" expression identifier "(" (separated-list expression ",") ")") send-exp)
    (expression ("super" identifier "(" (separated-list expression ",") ")") super-exp)))

(sllgen:make-define-datatypes lexical-spec grammar-spec)

(define scan&parse (sllgen:make-string-parser lexical-spec grammar-spec))

;;; Values

(define-datatype expval expval?
  (num-val (n number?))
  (bool-val (truth boolean?))
  (list-val (items (list-of expval?)))
  (proc-val (params (list-of symbol?)) (body expression?) (env list?))
  (obj-val (class class?) (fields list?)))

(define (expval->num val)
  (cases expval val
    (num-val (n) n)
    (else (eopl:error 'value-of "not a number"))))

(define (expval->bool val)
  (cases expval val
    (bool-val (truth) truth)
    (else (eopl:error 'value-of "not a boolean"))))

;;; Cells and environments

(define (make-cell val) (vector val))
(define (cell->value cell) (vector-ref cell 0))
(define (cell-set! cell val) (vector-set! cell 0 val))

;; An environment is a list of names paired with cells, the nearest first.
(define (extend-env names vals env)
  (unless (= (length names) (length vals))
    (eopl:error 'call "expected ~s arguments, got ~s" (length names) (length vals)))
  (append (map (lambda (name val) (cons name (make-cell val))) names vals) env))

(define (find-cell env name)
  (let ((entry (assq name env)))
    (if entry (cdr entry) (eopl:error 'lookup "unbound variable ~s" name))))

(define (apply-env env name)
  (cell->value (find-cell env name)))

(define (initial-env)
  (extend-env '(i v x) (map num-val '(1 5 10)) '()))

(define (extend-env-recursively names paramss bodies env)
  (let ((inner (extend-env names names env)))
    (let fill ((entries inner) (paramss paramss) (bodies bodies))
      (unless (null? bodies)
        (cell-set! (cdar entries) (proc-val (car paramss) (car bodies) inner))
        (fill (cdr entries) (cdr paramss) (cdr bodies))))
    inner))

;;; Classes and objects

;; `fields` has the class's own names and then the inherited ones. `object` has the parent #f.
(define-datatype class class?
  (a-class (parent (maybe class?)) (fields (list-of symbol?)) (methods (list-of method-decl?))))

(define (class->parent c)
  (cases class c
    (a-class (parent fields methods) parent)))

(define (class->fields c)
  (cases class c
    (a-class (parent fields methods) fields)))

(define (class->methods c)
  (cases class c
    (a-class (parent fields methods) methods)))

(define the-classes '())

(define (find-class name)
  (let ((entry (assq name the-classes)))
    (if entry (cdr entry) (eopl:error 'class "unknown class ~s" name))))

(define (declare-classes! decls)
  (set! the-classes (list (cons 'object (a-class #f '() '()))))
  (for-each declare-class! decls))

(define (declare-class! decl)
  (cases class-decl decl
    (a-class-decl (name parent-name fields methods)
      (let* ((parent (find-class parent-name))
             (c (a-class parent (append fields (class->fields parent)) methods)))
        (set! the-classes (cons (cons name c) the-classes))))))

;; A field that was never set holds a symbol, which is not an expval.
(define (new-object c)
  (let ((names (class->fields c)))
    (obj-val c (extend-env names (map (lambda (name) 'unset) names) '()))))

(define (object->class obj)
  (cases expval obj
    (obj-val (c fields) c)
    (else (eopl:error 'send "not an object"))))

;; The fields that the methods of `host` see are the last ones of the object.
(define (visible-fields obj host)
  (cases expval obj
    (obj-val (c fields) (list-tail fields (- (length fields) (length (class->fields host)))))
    (else (eopl:error 'send "not an object"))))

(define (find-own-method name decls)
  (and (pair? decls)
       (cases method-decl (car decls)
         (a-method-decl (own-name params body)
           (if (eq? name own-name) (car decls) (find-own-method name (cdr decls)))))))

;; Searches for the method from the class `host` upwards, and calls it.
(define (invoke name host self args)
  (cond
    ((not host) (eopl:error 'send "no method ~s" name))
    ((find-own-method name (class->methods host))
     => (lambda (decl) (apply-method decl host self args)))
    (else (invoke name (class->parent host) self args))))

;; No program can write the names %self and %super, so no variable hides them.
(define (apply-method decl host self args)
  (cases method-decl decl
    (a-method-decl (name params body)
      (let ((env (extend-env '(%self %super)
                             (list self (class->parent host))
                             (visible-fields self host))))
        (value-of body (extend-env params args env))))))

;;; Evaluation

(define (run text)
  (value-of-program (scan&parse text)))

(define (value-of-program pgm)
  (cases program pgm
    (a-program (decls body)
      (declare-classes! decls)
      (value-of body (initial-env)))))

(define (value-of exp env)
  (cases expression exp
    (const-exp (n) (num-val n))
    (var-exp (name) (apply-env env name))
    (sum-exp (left right) (calculate + left right env))
    (diff-exp (left right) (calculate - left right env))
    (zero?-exp (rand) (bool-val (zero? (expval->num (value-of rand env)))))
    (list-exp (rands) (list-val (values-of rands env)))
    (if-exp (test yes no)
      (value-of (if (expval->bool (value-of test env)) yes no) env))
    (let-exp (names rands body)
      (value-of body (extend-env names (values-of rands env) env)))
    (proc-exp (params body) (proc-val params body env))
    (call-exp (rator rands)
      (let* ((proc (value-of rator env))
             (args (values-of rands env)))
        (apply-procedure proc args)))
    (letrec-exp (names paramss bodies body)
      (value-of body (extend-env-recursively names paramss bodies env)))
    (assign-exp (name rhs)
      (let ((cell (find-cell env name)))
        (cell-set! cell (value-of rhs env))
        (num-val 27)))
    (begin-exp (first others) (car (reverse (values-of (cons first others) env))))
    (new-exp (class-name rands)
      (let* ((args (values-of rands env))
             (obj (new-object (find-class class-name))))
        (invoke 'initialize (object->class obj) obj args)
        obj))
    (self-exp () (apply-env env '%self))
    (send-exp (receiver name rands)
      (let* ((args (values-of rands env))
             (obj (value-of receiver env)))
        (invoke name (object->class obj) obj args)))
    (super-exp (name rands)
      (let ((args (values-of rands env)))
        (invoke name (apply-env env '%super) (apply-env env '%self) args)))))

(define (values-of rands env)
  (if (null? rands)
      '()
      (let ((first (value-of (car rands) env)))
        (cons first (values-of (cdr rands) env)))))

(define (calculate operator left right env)
  (num-val (apply operator (map expval->num (values-of (list left right) env)))))

(define (apply-procedure proc args)
  (cases expval proc
    (proc-val (params body env) (value-of body (extend-env params args env)))
    (else (eopl:error 'call "not a procedure"))))
